// WalkMIP: takes a violated row at random, and shifts the range of one of its variables so as to mend it, at the least
// weighted harm to the other rows. A row's weight rises while it resists (Morris's breakout method).
import { clamp } from '@nint/model';
import type { Random } from '@nint/numerics';
import type { PartialAssignment } from './partial-assignment';

/** Of a longer row, only so many shifts are compared. */
const SAMPLE_SIZE = 60;
/** A variable rests for so many steps after a shift. */
const TENURE = 3;
/** The chance of a shift at random, where none is a gain. */
const NOISE = 0.02;

export class WalkRepair {
  private readonly weight: Float64Array;
  private readonly restsUntil: Float64Array;
  private steps = 0;

  constructor(
    private readonly assignment: PartialAssignment,
    private readonly rowScale: Float64Array,
    private readonly random: Random,
  ) {
    this.weight = new Float64Array(rowScale.length);
    this.restsUntil = new Float64Array(assignment.lower.length);
  }

  forgetWeights(): void {
    this.rowScale.forEach((scale, i) => (this.weight[i] = 1 / scale));
  }

  /** Leaves the assignment at the fewest violated rows that it met. Says whether there are none. */
  run(maxSteps: number): boolean {
    const { assignment, random } = this;
    const { violated } = assignment;
    let [fewest, bestMark] = [violated.size, assignment.mark()];
    for (let step = 0; step < maxSteps && violated.size > 0; step++) {
      this.mend(violated.items[random.below(violated.size)]);
      if (violated.size <= fewest) [fewest, bestMark] = [violated.size, assignment.mark()];
    }
    if (violated.size > 0) assignment.undoTo(bestMark);
    return violated.size === 0;
  }

  private mend(row: number): void {
    const { assignment, random } = this;
    const { lower, upper, rootLower, rootUpper, problem } = assignment;
    const { start, index, value } = problem.rows;
    const isAbove = assignment.least[row] > problem.rowUpper[row];
    const wanted = assignment.violation(row, 0) * (isAbove ? -1 : 1);
    const length = start[row + 1] - start[row];
    const offset = random.below(length);
    let chosen = -1;
    let chosenShift = 0;
    let leastHarm = Infinity;
    let seen = 0;
    const isNoisy = random.next() < NOISE;
    this.steps++;
    for (let compared = 0; seen < length && compared < SAMPLE_SIZE; seen++) {
      const k = start[row] + ((seen + offset) % length);
      const j = index[k];
      if (this.restsUntil[j] > this.steps) continue;
      const exact = wanted / value[k];
      const whole = problem.integer[j] ? Math.sign(exact) * Math.ceil(Math.abs(exact) - 1e-9) : exact;
      const shift = clamp(whole, rootLower[j] - lower[j], rootUpper[j] - upper[j]);
      if (shift === 0) continue;
      compared++;
      const harm = this.harmOf(j, shift);
      if (harm < leastHarm) [chosen, chosenShift, leastHarm] = [j, shift, harm];
      if (isNoisy) break;
    }
    assignment.operations += 2 * seen + 10;
    if (leastHarm >= 0) this.weight[row] += 1 / this.rowScale[row];
    if (chosen < 0) return;
    assignment.setRange(chosen, lower[chosen] + chosenShift, upper[chosen] + chosenShift);
    this.restsUntil[chosen] = this.steps + 1 + random.below(TENURE) + 1;
  }

  private harmOf(j: number, shift: number): number {
    const { assignment, weight } = this;
    const { start, index, value } = assignment.problem.columns;
    let harm = 0;
    for (let k = start[j]; k < start[j + 1]; k++) {
      const i = index[k];
      harm += weight[i] * (assignment.violation(i, value[k] * shift) - assignment.violation(i, 0));
    }
    assignment.operations += 3 * (start[j + 1] - start[j]);
    return harm;
  }
}
