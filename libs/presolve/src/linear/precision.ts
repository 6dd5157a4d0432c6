import { FEASIBILITY_TOLERANCE } from '@nint/model';

/** A bound on the relative error of a sum, with room for the errors that earlier reductions left in its terms. */
export const SUM_ERROR = 1e-13;
/** Two numbers that differ by this share are one decimal number, rounded in two ways. */
export const SAME_NUMBER = 4 * Number.EPSILON;
/** A row of unit scale is violated only beyond this, so that what presolve accepts, verification accepts too. */
export const ROW_TOLERANCE = FEASIBILITY_TOLERANCE / 2;
/** A derived number whose error is within this share of it is used as it is. A worse one is padded, or not used. */
export const ACCURACY = 1e-9;
/** Sums of integers below this are exact. */
export const EXACT_LIMIT = 2 ** 52;

export function isWhole(value: number): boolean {
  return Math.floor(value) === value;
}

export function isSameNumber(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_NUMBER * Math.abs(a);
}

/** a/b, as the integer that it is but for rounding, if there is one. */
export function ratioOf(a: number, b: number): number {
  const ratio = a / b;
  const whole = Math.round(ratio);
  return isSameNumber(ratio, whole) ? whole : ratio;
}

/** A bound on the error of a + b, which is zero for integers. */
export function sumError(a: number, b: number): number {
  const magnitude = Math.abs(a) + Math.abs(b);
  return isWhole(a) && isWhole(b) && magnitude < EXACT_LIMIT ? 0 : SAME_NUMBER * magnitude;
}
