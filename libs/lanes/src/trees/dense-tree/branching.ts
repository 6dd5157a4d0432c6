// Pseudocost branching (Bénichou and others). A variable's pseudocost is the mean rise of the LP bound for each unit by
// which branching has moved it.
import type { DualSimplex, Tableau } from '@nint/lp';
import { WHOLE } from '@nint/rounding';
import type { Node } from './open-nodes';

/** Keeps a branch that costs nothing on one side from hiding what it costs on the other. */
const LEAST_RISE = 1e-6;
const DOWN = 0;
const UP = 1;

/** Chooses where to split a node, from one pivot's look-ahead and from what earlier splits have cost. */
export class Branching {
  /** At 2j + side, the rises of the objective for each unit that variable j was moved, and their number. */
  private readonly riseSum: Float64Array;
  private readonly riseCount: Float64Array;
  private readonly sureRates = new Float64Array(2);

  constructor(
    private readonly tableau: Tableau,
    private readonly simplex: DualSimplex,
    private readonly integer: Uint8Array,
  ) {
    this.riseSum = new Float64Array(2 * integer.length);
    this.riseCount = new Float64Array(2 * integer.length);
  }

  learn({ variable, step, parentObjective }: Node, objective: number): void {
    if (step === 0 || objective === Infinity) return;
    const at = 2 * variable + (step > 0 ? UP : DOWN);
    this.riseSum[at] += Math.max(0, objective - parentObjective) / Math.abs(step);
    this.riseCount[at]++;
  }

  /** The two halves of the solved node, the more promising last. None if every integer is whole. */
  split(parent: Node): Node[] {
    const { basic, value, height, variableCount, objective } = this.tableau;
    let chosen = -1;
    let bestScore = 0;
    let estimate = objective;
    for (let i = 0; i < height; i++) {
      const j = basic[i];
      const fraction = value[j] - Math.floor(value[j]);
      if (j >= variableCount || !this.integer[j] || !(fraction > WHOLE && fraction < 1 - WHOLE)) continue;
      this.simplex.ratesOfRise(i, this.sureRates);
      const down = fraction * this.likelyRate(j, DOWN);
      const up = (1 - fraction) * this.likelyRate(j, UP);
      const score = (down + LEAST_RISE * fraction) * (up + LEAST_RISE * (1 - fraction));
      estimate += Math.min(down, up);
      if (score <= bestScore) continue;
      chosen = i;
      bestScore = score;
    }
    return chosen < 0 ? [] : this.halves(parent, chosen, estimate);
  }

  private halves(parent: Node, row: number, parentEstimate: number): Node[] {
    const { basic, value, lower, upper, objective } = this.tableau;
    const variable = basic[row];
    this.simplex.ratesOfRise(row, this.sureRates);
    const ends = [Math.floor(value[variable]), Math.ceil(value[variable])];
    const rises = ends.map((end, side) => Math.abs(end - value[variable]) * this.likelyRate(variable, side));
    const order = rises[UP] <= rises[DOWN] ? [DOWN, UP] : [UP, DOWN];
    return order.map((side) => {
      const step = ends[side] - value[variable];
      return {
        parent,
        variable,
        lower: side === UP ? ends[UP] : lower[variable],
        upper: side === UP ? upper[variable] : ends[DOWN],
        parentObjective: objective,
        step,
        bound: objective + Math.abs(step) * this.sureRates[side],
        estimate: parentEstimate + (rises[side] - rises[order[1]] || 0),
      };
    });
  }

  /** The rise for each unit, of the variable whose sure rates were taken last. */
  private likelyRate(variable: number, side: number): number {
    const at = 2 * variable + side;
    return Math.max(this.sureRates[side], this.riseSum[at] / (this.riseCount[at] || 1));
  }
}
