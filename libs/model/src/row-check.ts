// Whether a point keeps a row. With I the terms of integer variables alone, and C the others, a side b holds if
//
//     C − (b − I)  ≤  1e-6 · max(1, min(|b|, |b − I|))  +  the rounding of the terms to doubles
//
// So neither a big M nor a large budget widens the tolerance. The sums are compensated, and add no error of their own.
import { CompensatedSum, isExactlyRead, UNIT_ROUNDOFF } from './compensated-sum';
import { expressionValue } from './expression/expressions';
import { isLinearRow, type Problem } from './problem';

/** Rows and bounds hold to this, times max(1, |bound|). Integers are exact. */
export const FEASIBILITY_TOLERANCE = 1e-6;

/** A continuous term is rounded in its coefficient and in each factor. */
const CONTINUOUS_ROUNDING = 4 * UNIT_ROUNDOFF;

export function toleranceAt(bound: number): number {
  return FEASIBILITY_TOLERANCE * Math.max(1, Math.abs(bound));
}

/** The most tolerance at a side of a row: also no more than at that side as its expression was written. */
export function rowToleranceAt({ rowConstant }: Problem, row: number, side: number): number {
  return rowConstant ? Math.min(toleranceAt(side), toleranceAt(side + rowConstant[row])) : toleranceAt(side);
}

/** The tolerance that a side has whatever the integers are. A search that stays within it is always accepted. */
export function leastRowTolerance(problem: Problem, row: number, side: number): number {
  const { rows, rowProducts, integer } = problem;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) if (integer[rows.index[k]]) return FEASIBILITY_TOLERANCE;
  for (let k = rowProducts.start[row]; k < rowProducts.start[row + 1]; k++) {
    if (integer[rowProducts.first[k]] && integer[rowProducts.second[k]]) return FEASIBILITY_TOLERANCE;
  }
  return rowToleranceAt(problem, row, side);
}

/** A row's terms at a point, summed accurately. */
export class RowSum {
  readonly total = new CompensatedSum();
  /** The sum of the terms of integer variables alone. */
  integerPart = 0;
  /** The sum of the magnitudes of the other terms. */
  continuousMass = 0;
  /** The most by which rounding the coefficients and the values to doubles can have changed the sum. */
  rounding = 0;

  measure(problem: Problem, row: number, x: Float64Array): this {
    const { rows, rowProducts, integer } = problem;
    this.total.reset();
    this.integerPart = this.continuousMass = this.rounding = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      this.add(rows.value[k], x[rows.index[k]], 1, integer[rows.index[k]]);
    }
    for (let k = rowProducts.start[row]; k < rowProducts.start[row + 1]; k++) {
      const a = rowProducts.first[k];
      const b = rowProducts.second[k];
      this.add(rowProducts.value[k], x[a], x[b], integer[a] & integer[b]);
    }
    if (problem.expressions) this.add(1, expressionValue(problem.expressions, row, x), 1, 0);
    return this;
  }

  /** By how much more than rounding the sum passes an upper side (sign 1) or a lower one (sign −1). */
  excess(side: number, sign: number): number {
    if (!Number.isFinite(side)) return -sign * side;
    return sign * this.total.minus(side) - this.rounding - (isExactlyRead(side) ? 0 : UNIT_ROUNDOFF * Math.abs(side));
  }

  private add(coefficient: number, first: number, second: number, isInteger: number): void {
    const term = coefficient * first * second;
    this.total.addTriple(coefficient, first, second);
    if (isInteger) {
      this.integerPart += term;
      if (!isExactlyRead(coefficient) || !Number.isSafeInteger(first)) this.rounding += UNIT_ROUNDOFF * Math.abs(term);
    } else {
      this.continuousMass += Math.abs(term);
      this.rounding += CONTINUOUS_ROUNDING * Math.abs(term);
    }
  }
}

const scratch = new RowSum();

/** Whether a plain sum, with its worst error, keeps a linear row to within `slack`. Most rows need no more. */
export function plainlyHolds(
  { rows: { start, index, value } }: Problem,
  row: number,
  x: Float64Array,
  lower: number,
  upper: number,
  slack: number,
): boolean {
  let sum = 0;
  let mass = 0;
  for (let k = start[row], end = start[row + 1]; k < end; k++) {
    const term = value[k] * x[index[k]];
    sum += term;
    mass += Math.abs(term);
  }
  const room = slack - Number.EPSILON * (start[row + 1] - start[row] + 1) * mass;
  return sum - upper <= room && lower - sum <= room && mass < Infinity;
}

function sideHolds(problem: Problem, row: number, sum: RowSum, side: number, sign: number): boolean {
  const excess = sum.excess(side, sign);
  if (excess === Infinity) return false;
  return excess <= Math.min(rowToleranceAt(problem, row, side), toleranceAt(side - sum.integerPart));
}

/** Whether the body of a row lies between two sides at x, as verification judges it. */
export function rowHolds(problem: Problem, row: number, x: Float64Array, lower: number, upper: number): boolean {
  if (isLinearRow(problem, row) && plainlyHolds(problem, row, x, lower, upper, FEASIBILITY_TOLERANCE)) return true;
  const sum = scratch.measure(problem, row, x);
  return (
    Number.isFinite(sum.total.value) &&
    sideHolds(problem, row, sum, upper, 1) &&
    sideHolds(problem, row, sum, lower, -1)
  );
}

/** The largest magnitude among a row's linear and quadratic coefficients. */
export function largestCoefficient({ rows, rowProducts }: Problem, row: number): number {
  let largest = 0;
  for (const { start, value } of [rows, rowProducts])
    for (let k = start[row]; k < start[row + 1]; k++) largest = Math.max(largest, Math.abs(value[k]));
  return largest;
}
