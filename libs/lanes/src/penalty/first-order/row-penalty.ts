import { largestMagnitude, lineDot } from '@nint/model';
import type { SearchContext } from '../engine';

/** A row's weight begins at this many times the integers' common one, for each typical move that it is violated by. */
const FIRST_WEIGHT = 3;
const GROWTH = 1.15;
const MAX_WEIGHT = 1e6;
/** A violation below this share of a typical move is the first-order method's own error. */
const NEARLY_HOLDS = 0.01;

/**
 * The weights y_i of the rows in `both`. An absolute penalty is exact once it exceeds the row's dual value, so each
 * weight is twice that of the root relaxation, plus a part that rises with z and with the row's own failures.
 */
export class RowPenalty {
  readonly weights: Float64Array;
  private readonly factors: Float64Array;

  constructor(
    private readonly context: SearchContext,
    private readonly rootDuals: Float64Array,
  ) {
    this.weights = new Float64Array(rootDuals.length);
    this.factors = new Float64Array(rootDuals.length);
  }

  get form(): 'squared' | 'absolute' {
    return this.context.penalty === 'squared' ? 'squared' : 'absolute';
  }

  get largest(): number {
    return largestMagnitude(this.weights);
  }

  reset(): void {
    this.factors.fill(FIRST_WEIGHT);
  }

  /** The change of so many stages at once. */
  raise(x: Float64Array, stages: number): void {
    const { problem, scaling, schedule, clock } = this.context;
    const isBroken = (i: number): boolean => {
      const activity = lineDot(problem.rows, i, x);
      const violation = Math.max(problem.rowLower[i] - activity, activity - problem.rowUpper[i]);
      return violation > NEARLY_HOLDS * scaling.rowScale[i] && this.factors[i] < MAX_WEIGHT;
    };
    schedule.raise(this.factors, isBroken, GROWTH ** stages);
    clock.spend(2 * problem.rows.value.length);
  }

  /** Sets `weights` for the integers' common weight z, with the objective multiplied by `costFactor`. */
  weigh(z: number, costFactor: number): void {
    const { weights, factors, rootDuals } = this;
    const { rowScale } = this.context.scaling;
    for (let i = 0; i < weights.length; i++) {
      const weight = 2 * costFactor * Math.abs(rootDuals[i]) + (factors[i] * z) / rowScale[i];
      weights[i] = this.form === 'squared' ? weight / rowScale[i] : weight;
    }
  }
}
