// A file that says 0.333333333333 means a third. A proof of infeasibility must not rest on such last digits.
import { isExactlyRead, leastRowTolerance, type Problem, statedBounds } from '@nint/model';

/** A number with no more significant digits than this is taken to be meant as it stands. */
const MEANT_DIGITS = 6;
/** A longer one may be off by this many units of its last digit, since a variable multiplies it. */
const LAST_DIGIT_UNITS = 100;
/** Its relative error is at least that of a long sum of doubles, and at most that of the verification. */
const RELATIVE_ERROR = { least: 1e-13, most: 1e-6 };

function errorOf(value: number): number {
  if (!Number.isFinite(value) || isExactlyRead(value)) return 0;
  const digits = Math.abs(value).toExponential().indexOf('e') - 1;
  if (digits <= MEANT_DIGITS) return 0;
  const relative = Math.min(RELATIVE_ERROR.most, Math.max(RELATIVE_ERROR.least, LAST_DIGIT_UNITS * 10 ** -digits));
  return relative * Math.abs(value);
}

/** By how much the rounding of its numbers may have moved a row with these sides. It is at most half the tolerance. */
export function dataError(problem: Problem, row: number, lower: number, upper: number): number {
  const { rows } = problem;
  let error = Math.max(errorOf(lower), errorOf(upper));
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const j = rows.index[k];
    error += errorOf(rows.value[k]);
    if (!problem.integer[j])
      error += Math.abs(rows.value[k]) * Math.max(errorOf(problem.lower[j]), errorOf(problem.upper[j]));
  }
  if (error === 0) return 0;
  const tolerance = leastRowTolerance(problem, row, Math.min(Math.abs(lower), Math.abs(upper)));
  // One digit keeps exact arithmetic short.
  return Number(Math.min(error, tolerance / 2).toPrecision(1));
}

export function dataErrors(problem: Problem): Float64Array {
  const { rowLower, rowUpper } = statedBounds(problem);
  return rowLower.map((lower, i) => dataError(problem, i, lower, rowUpper[i]));
}
