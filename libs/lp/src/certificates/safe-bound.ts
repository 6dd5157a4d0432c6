// Safe bounds from approximate multipliers (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear
// programming", 2004). For any y, with d = c − Aᵀy, every feasible x has
//
//     c·x  ≥  Σ y_i · (the side that y_i presses on)  +  Σ min { d_j·x_j : lower_j ≤ x_j ≤ upper_j }
//
// Each d_j is known to within the exact errors of its own operations, and those of reading the data.
import { EnclosedSum, type Problem, productError, type ProofKind, readingError, sumError } from '@nint/model';
import type { NodeBox } from '../relaxation';

/** Allows for the rounding of the sums of errors themselves. */
const ERROR_MARGIN = 1 + 1e-6;

export interface ProvedBound {
  readonly bound: number;
  /** `floating-point` where a reduced cost at the level of rounding, on a variable with no bound, was taken as zero. */
  readonly kind: ProofKind;
}

export const NO_BOUND: ProvedBound = { bound: -Infinity, kind: 'checked' };

/** A reduced cost below this share of the terms that it sums is rounding. */
export const NEGLIGIBLE = 1e-13;

export type LinearData = NodeBox & Pick<Problem, 'rows' | 'cost' | 'offset'>;

/** d = c − Aᵀy, each with a bound on its error and the size of its terms. */
export interface ReducedCosts {
  readonly value: Float64Array;
  readonly error: Float64Array;
  readonly size: Float64Array;
}

/** A multiplier that presses on a missing side, or is no number, counts as zero. */
export function usableMultipliers({ rowLower, rowUpper }: NodeBox, duals: Float64Array): Float64Array {
  return duals.map((y, i) => (Number.isFinite(y) && Number.isFinite(y > 0 ? rowLower[i] : rowUpper[i]) ? y : 0));
}

export function reducedCostsOf({ rows, cost }: Pick<LinearData, 'rows' | 'cost'>, duals: Float64Array): ReducedCosts {
  const [value, error, size] = [cost.slice(), cost.map(readingError), cost.map(Math.abs)];
  for (let i = 0; i < duals.length; i++) {
    const y = -duals[i];
    if (y === 0) continue;
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      const j = rows.index[k];
      const a = rows.value[k];
      error[j] += Math.abs(productError(y, a)) + Math.abs(sumError(value[j], y * a)) + Math.abs(y) * readingError(a);
      value[j] += y * a;
      size[j] += Math.abs(y * a);
    }
  }
  return { value, error, size };
}

/** The bound that usable multipliers and their reduced costs give. */
export function lagrangianBound(
  data: Omit<LinearData, 'rows' | 'cost'>,
  duals: Float64Array,
  { value, error, size }: ReducedCosts,
  negligible: number,
): ProvedBound {
  const sum = new EnclosedSum();
  let kind: ProofKind = 'checked';
  sum.addMultiple(1, data.offset);
  duals.forEach((y, i) => y !== 0 && sum.addMultiple(y, y > 0 ? data.rowLower[i] : data.rowUpper[i]));
  for (let j = 0; j < value.length; j++) {
    const d = value[j];
    const doubt = ERROR_MARGIN * error[j];
    if (d === 0 && doubt === 0) continue;
    const near = d > 0 ? data.lower[j] : data.upper[j];
    const far = d > 0 ? data.upper[j] : data.lower[j];
    const reach = Math.abs(d) >= doubt ? Math.abs(near) : Math.max(Math.abs(near), Math.abs(far));
    if (reach < Infinity) {
      sum.addMultiple(d, near);
      sum.widen((Math.abs(d) >= doubt ? 1 : 3) * doubt * reach);
    } else if (Math.abs(d) <= doubt + negligible * size[j]) kind = 'floating-point';
    else return NO_BOUND;
  }
  return Number.isFinite(sum.least) ? { bound: sum.least, kind } : NO_BOUND;
}

/** A lower bound on cost·x + offset over the linear rows, from any multipliers of them. */
export function safeBound(data: LinearData, duals: Float64Array, negligible = NEGLIGIBLE): ProvedBound {
  const usable = usableMultipliers(data, duals);
  return lagrangianBound(data, usable, reducedCostsOf(data, usable), negligible);
}

/** A bound of +∞ if the multipliers combine the rows into 0 > 0, as in Farkas's lemma; else none. */
export function farkasBound(data: LinearData, ray: Float64Array, negligible = NEGLIGIBLE): ProvedBound {
  const { bound, kind } = safeBound({ ...data, offset: 0, cost: new Float64Array(data.cost.length) }, ray, negligible);
  return bound > 0 ? { bound: Infinity, kind } : NO_BOUND;
}
