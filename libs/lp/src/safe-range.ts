// The magnitudes within which floating-point presolve and HiGHS's tree are believed. `bench/safe-range.ts` measures them.
import { OBJECTIVE, type Problem, statedBounds } from '@nint/model';
import { nearlyParallelRow } from './nearly-parallel';

export const SAFE_RANGE = {
  leastEntry: 1e-5,
  largestEntry: 1e6,
  /** Of the largest entry of a row to its smallest. */
  rowRatio: 1e6,
  costRatio: 1e7,
  /** Of the finite sides and bounds. */
  largestValue: 1e9,
  /** Of those that are not zero, in a row or on a variable that is continuous. */
  leastValue: 1e-5,
} as const;

export interface Magnitudes {
  readonly least: number;
  readonly most: number;
}

/** Of the values that are finite and not zero. With none, `most` is 0. */
export function magnitudeRange(values: ArrayLike<number>, from = 0, to = values.length): Magnitudes {
  let least = Infinity;
  let most = 0;
  for (let k = from; k < to; k++) {
    const size = Math.abs(values[k]);
    if (size === 0 || size === Infinity) continue;
    if (size < least) least = size;
    if (size > most) most = size;
  }
  return { least, most };
}

/** A place where a problem leaves the safe range. The objective is row `OBJECTIVE`. */
export interface RangeFault extends Magnitudes {
  readonly kind: 'coefficients' | 'parallel' | 'side' | 'bound';
  /** The variable's number for a bound, and else the row's. */
  readonly index: number;
}

function valueFault(kind: 'side' | 'bound', lower: Float64Array, upper: Float64Array): RangeFault | null {
  const isUnsafe = (value: number): boolean =>
    value !== 0 &&
    Number.isFinite(value) &&
    (Math.abs(value) > SAFE_RANGE.largestValue || Math.abs(value) < SAFE_RANGE.leastValue);
  for (let index = 0; index < lower.length; index++) {
    if (isUnsafe(lower[index]) || isUnsafe(upper[index]))
      return { kind, index, ...magnitudeRange([lower[index], upper[index]]) };
  }
  return null;
}

/** The row whose linear terms lie furthest outside the range, or else a side or a bound that does. */
export function constraintFault(problem: Problem): RangeFault | null {
  const { start, value } = problem.rows;
  const { leastEntry, largestEntry, rowRatio } = SAFE_RANGE;
  let [fault, worst]: [RangeFault | null, number] = [null, 1];
  for (let index = 0; index < problem.rowCount; index++) {
    const { least, most } = magnitudeRange(value, start[index], start[index + 1]);
    const excess = Math.max(leastEntry / least, most / largestEntry, most / least / rowRatio);
    if (excess > worst) [fault, worst] = [{ kind: 'coefficients', index, least, most }, excess];
  }
  const { lower, upper, rowLower, rowUpper } = statedBounds(problem);
  return fault ?? valueFault('side', rowLower, rowUpper) ?? valueFault('bound', lower, upper);
}

/** A fault of the coefficients comes before one of a side or a bound. */
export function rangeFault(problem: Problem): RangeFault | null {
  const fault = constraintFault(problem);
  if (fault?.kind === 'coefficients') return fault;
  const costs = magnitudeRange(problem.cost);
  if (costs.most > SAFE_RANGE.costRatio * costs.least) return { kind: 'coefficients', index: OBJECTIVE, ...costs };
  const index = nearlyParallelRow(problem);
  const { start, value } = problem.rows;
  return index < 0 ? fault : { kind: 'parallel', index, ...magnitudeRange(value, start[index], start[index + 1]) };
}

/** Presolve bounds the errors of its own sums, so it needs only the coefficients to lie in the range. */
export function hasSafeCoefficients(problem: Problem): boolean {
  const kind = rangeFault(problem)?.kind;
  return kind !== 'coefficients' && kind !== 'parallel';
}

export function isInSafeRange(problem: Problem): boolean {
  return rangeFault(problem) === null;
}
