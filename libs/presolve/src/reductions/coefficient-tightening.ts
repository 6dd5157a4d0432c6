// Coefficient tightening (Savelsbergh, 1994). Let a·x ≤ b have greatest activity M. The row can bind only when each
// integer with |a_j| > M − b is at the bound that loads it. Lowering |a_j| to M − b, and b with it, keeps the integer
// points and cuts off fractional ones. This is what shrinks a big M.
import { ACCURACY } from '../linear/precision';
import type { LineReduction } from '../linear/reduction';
import { signOf, type WorkingProblem } from '../linear/working-problem';

/** A smaller share of a coefficient is not worth taking off. */
const LEAST_GAIN = 1e-3;
/** A coefficient this close to the tolerance would no longer be enforced. */
const LEAST_TOLERANCES = 1e3;

/** Lowers the magnitude of an integer's coefficient in a row that has only this half, and keeps the row as it is at the bound that loads it. */
export function shrinkCoefficient(work: WorkingProblem, half: number, entry: number, magnitude: number): void {
  const { matrix } = work;
  const j = matrix.column[entry];
  const a = signOf(half) * matrix.value[entry];
  const loading = a > 0 ? work.upper[j] : -work.lower[j];
  // In two steps, since the first cancels a big M exactly.
  work.lowerSide(half, Math.abs(a) * loading, 0);
  work.lowerSide(half, -magnitude * loading, 0);
  matrix.set(entry, Math.sign(matrix.value[entry]) * magnitude);
  work.touchRow(half >> 1);
  work.columns.push(j);
  work.changes++;
}

/** The coefficient that suffices for a row that can be violated by this much, or Infinity if it is too small to trust. */
export function sufficientCoefficient(work: WorkingProblem, row: number, excess: number, error: number): number {
  if (excess < LEAST_TOLERANCES * work.tolerance[row]) return Infinity;
  return error <= ACCURACY * excess ? excess : excess + error;
}

export const isWorthShrinking = (from: number, to: number): boolean => to < (1 - LEAST_GAIN) * Math.abs(from);

export const coefficientTightening: LineReduction = {
  name: 'coefficient-tightening',
  scope: 'row',
  keepsForm: true,
  apply(work, row) {
    const { matrix, side } = work;
    const half = side[2 * row] < Infinity ? 2 * row : 2 * row + 1;
    if (side[half ^ 1] < Infinity) return;
    const magnitude = sufficientCoefficient(work, row, work.excess(half), work.excessError(half));
    if (magnitude >= work.widestTerm[row]) return;
    work.operations += matrix.rowLength[row];
    for (let entry = matrix.rowHead[row]; entry >= 0; entry = matrix.nextInRow[entry]) {
      if (work.integer[matrix.column[entry]] && isWorthShrinking(matrix.value[entry], magnitude))
        shrinkCoefficient(work, half, entry, magnitude);
    }
  },
};
