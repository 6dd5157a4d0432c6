import { entryCount, FEASIBILITY_TOLERANCE, type IndexedProblem, largestMagnitude } from '@nint/model';
import { IndexSet } from '@nint/numerics';

const TOLERANCE = FEASIBILITY_TOLERANCE / 2;
/** A missing bound is put this many times further out than any side or bound of the problem, within these limits. */
const BOX = { factor: 10, least: 1e5, most: 1e8 };
/** A continuous bound moves only by at least this share of its size or its range, or propagation could creep for ever. */
const LEAST_PROGRESS = 1e-3;
/** A variable that one propagation narrows more often than this is on a cycle of rows that cannot hold. */
const MAX_NARROWINGS = 12;

/**
 * Ranges of the variables of a linear problem, with each row's least and greatest activity. Unlike a `Domain` it
 * proves nothing: it bounds every variable, carries on past violated rows, and lets a range move to where it was not.
 */
export class PartialAssignment {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The ranges after propagation, before any fixing. */
  readonly rootLower: Float64Array;
  readonly rootUpper: Float64Array;
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** The rows that no values in the ranges can keep. */
  readonly violated: IndexSet;
  operations = 0;
  /** Past this count of operations only integers are narrowed. A long chain of continuous ranges can move at every fixing. */
  continuousLimit = Infinity;
  private readonly widestTerm: Float64Array;
  /** A ring of the rows that may narrow some range. */
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  /** `round`, plus how often this propagation has narrowed each variable. */
  private readonly narrowings: Float64Array;
  private round = 0;
  private isCycling = false;
  private head = 0;
  private queued = 0;
  private trail = new Float64Array(1024);
  private trailLength = 0;

  constructor(readonly problem: IndexedProblem) {
    const { rowCount, lower, upper, rowLower, rowUpper } = problem;
    const sizes = [lower, upper, rowLower, rowUpper].map((sides) => largestMagnitude(sides.filter(Number.isFinite)));
    const far = Math.ceil(Math.max(BOX.least, Math.min(BOX.factor * Math.max(...sizes), BOX.most)));
    this.rootLower = lower.map((bound, j) => (bound > -Infinity ? bound : Math.min(upper[j], 0) - far));
    this.rootUpper = upper.map((bound, j) => (bound < Infinity ? bound : Math.max(lower[j], 0) + far));
    this.lower = this.rootLower.slice();
    this.upper = this.rootUpper.slice();
    this.least = new Float64Array(rowCount);
    this.most = new Float64Array(rowCount);
    this.widestTerm = new Float64Array(rowCount);
    this.violated = new IndexSet(rowCount);
    this.queue = new Int32Array(rowCount + 1);
    this.isQueued = new Uint8Array(rowCount);
    this.narrowings = new Float64Array(lower.length);
    this.reset();
    for (let i = 0; i < rowCount; i++) this.enqueue(i);
    this.propagate(false);
    // If the guessed box leaves no room, what was derived from it is worthless.
    if (this.violated.size > 0) return;
    this.rootLower.set(this.lower);
    this.rootUpper.set(this.upper);
  }

  /** Back to the root's ranges, with the activities summed afresh. */
  reset(): void {
    const { rootLower, rootUpper, problem } = this;
    const { start, index, value } = problem.rows;
    this.lower.set(rootLower);
    this.upper.set(rootUpper);
    for (let i = 0; i < problem.rowCount; i++) {
      let [least, most, widest] = [0, 0, 0];
      for (let k = start[i]; k < start[i + 1]; k++) {
        const atLower = value[k] * rootLower[index[k]];
        const atUpper = value[k] * rootUpper[index[k]];
        least += Math.min(atLower, atUpper);
        most += Math.max(atLower, atUpper);
        widest = Math.max(widest, Math.abs(atUpper - atLower));
      }
      this.least[i] = least;
      this.most[i] = most;
      this.widestTerm[i] = widest;
      this.violated.include(i, this.violation(i, 0) > 0);
    }
    this.trailLength = 0;
    this.clearQueue();
    this.operations += 2 * entryCount(problem);
  }

  /** By how much a row would miss, if its activities moved by `change`. */
  violation(row: number, change: number): number {
    const { rowLower, rowUpper } = this.problem;
    const above = this.least[row] + change - rowUpper[row];
    if (above > TOLERANCE) return above;
    const below = rowLower[row] - this.most[row] - change;
    return below > TOLERANCE ? below : 0;
  }

  mark(): number {
    return this.trailLength;
  }

  undoTo(mark: number): void {
    const { trail } = this;
    for (let at = this.trailLength - 3; at >= mark; at -= 3)
      this.assign(trail[at], trail[at + 1], trail[at + 2], false);
    this.trailLength = mark;
    this.clearQueue();
  }

  setRange(variable: number, lower: number, upper: number): void {
    if (this.trailLength + 3 > this.trail.length) {
      const longer = new Float64Array(2 * this.trail.length);
      longer.set(this.trail);
      this.trail = longer;
    }
    this.trail[this.trailLength++] = variable;
    this.trail[this.trailLength++] = this.lower[variable];
    this.trail[this.trailLength++] = this.upper[variable];
    this.assign(variable, lower, upper, true);
  }

  /** Narrows the ranges by the rows that can still hold. Says whether no more rows are violated than `allowed`. */
  propagate(stopsAtViolation: boolean, allowed = 0): boolean {
    const { queue, violated } = this;
    this.round += MAX_NARROWINGS + 1;
    this.isCycling = false;
    while (this.queued > 0 && !(stopsAtViolation && this.isCycling)) {
      if (stopsAtViolation && violated.size > allowed) return false;
      const row = queue[this.head];
      this.head = this.head + 1 === queue.length ? 0 : this.head + 1;
      this.queued--;
      if (!violated.has(row)) this.narrowBy(row);
      this.isQueued[row] = 0;
    }
    this.clearQueue();
    return !this.isCycling && violated.size <= allowed;
  }

  clearQueue(): void {
    const { queue } = this;
    for (; this.queued > 0; this.queued--) {
      this.isQueued[queue[this.head]] = 0;
      this.head = this.head + 1 === queue.length ? 0 : this.head + 1;
    }
  }

  private enqueue(row: number): void {
    if (this.isQueued[row]) return;
    this.isQueued[row] = 1;
    this.queue[(this.head + this.queued++) % this.queue.length] = row;
  }

  private assign(j: number, lower: number, upper: number, wakes: boolean): void {
    const { least, most, widestTerm, violated } = this;
    const { columns, rowLower, rowUpper } = this.problem;
    const { index, value } = columns;
    const lowerChange = lower - this.lower[j];
    const upperChange = upper - this.upper[j];
    const end = columns.start[j + 1];
    this.lower[j] = lower;
    this.upper[j] = upper;
    for (let k = columns.start[j]; k < end; k++) {
      const i = index[k];
      const a = value[k];
      const leastChange = a * (a > 0 ? lowerChange : upperChange);
      const mostChange = a * (a > 0 ? upperChange : lowerChange);
      const roomAbove = rowUpper[i] - (least[i] += leastChange);
      const roomBelow = (most[i] += mostChange) - rowLower[i];
      if (roomAbove < -TOLERANCE || roomBelow < -TOLERANCE) violated.add(i);
      else {
        if (violated.size > 0) violated.delete(i);
        if (wakes && ((leastChange > 0 && roomAbove < widestTerm[i]) || (mostChange < 0 && roomBelow < widestTerm[i])))
          this.enqueue(i);
      }
    }
    this.operations += 3 * (end - columns.start[j]) + 6;
  }

  /** Each term may use no more than the room that the others leave at either side. */
  private narrowBy(row: number): void {
    const { lower, upper, least, most } = this;
    const { rows, rowLower, rowUpper, integer } = this.problem;
    const { index, value } = rows;
    const end = rows.start[row + 1];
    this.operations += end - rows.start[row] + 4;
    for (let k = rows.start[row]; k < end; k++) {
      const j = index[k];
      const range = upper[j] - lower[j];
      if (range === 0) continue;
      const size = Math.abs(value[k]);
      const roomAbove = Math.max(0, rowUpper[row] - least[row]);
      const roomBelow = Math.max(0, most[row] - rowLower[row]);
      if (size * range <= Math.min(roomAbove, roomBelow) + TOLERANCE) continue;
      const rise = value[k] > 0 ? roomAbove : roomBelow;
      const fall = value[k] > 0 ? roomBelow : roomAbove;
      let newUpper = upper[j];
      let newLower = lower[j];
      if (integer[j]) {
        newUpper = Math.min(newUpper, lower[j] + Math.floor((rise + TOLERANCE) / size));
        newLower = Math.max(newLower, upper[j] - Math.floor((fall + TOLERANCE) / size));
      } else if (this.operations < this.continuousLimit) {
        if (isProgress(range - rise / size, range, upper[j])) newUpper = lower[j] + rise / size;
        if (isProgress(range - fall / size, range, lower[j])) newLower = upper[j] - fall / size;
      }
      if (newUpper === upper[j] && newLower === lower[j]) continue;
      this.narrowings[j] = Math.max(this.narrowings[j], this.round) + 1;
      if (this.narrowings[j] < this.round + MAX_NARROWINGS) this.setRange(j, Math.min(newLower, newUpper), newUpper);
      else this.isCycling = true;
    }
  }
}

function isProgress(change: number, range: number, bound: number): boolean {
  return change > TOLERANCE + LEAST_PROGRESS * Math.min(range, 1 + Math.abs(bound));
}
