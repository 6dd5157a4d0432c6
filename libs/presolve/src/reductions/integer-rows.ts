// Euclidean reduction: a row over integers whose coefficients are multiples of a step is divided by that step, and its
// sides are rounded inward.
import { EXACT_LIMIT, isWhole, ratioOf, SAME_NUMBER } from '../linear/precision';
import type { LineReduction } from '../linear/reduction';
import type { WorkingProblem } from '../linear/working-problem';

/** A side within this share of a step of the next multiple is not rounded away from it. */
const LARGEST_FORGIVEN = 1e-3;
/** Beyond this, a ratio of fractions may be whole by accident. */
const LARGEST_MULTIPLE = 1e6;

/** The step between the values of a row, or 0 if none is known. */
function latticeStep({ matrix, integer }: WorkingProblem, row: number): number {
  const { rowHead, nextInRow, column, value } = matrix;
  let divisor = 0;
  let smallest = Infinity;
  let areWhole = true;
  for (let entry = rowHead[row]; entry >= 0; entry = nextInRow[entry]) {
    if (!integer[column[entry]]) return 0;
    let a = Math.abs(value[entry]);
    if (a < smallest) smallest = a;
    areWhole &&= isWhole(a) && a < EXACT_LIMIT;
    while (areWhole && divisor !== 1 && a !== 0) {
      const remainder = divisor % a;
      divisor = a;
      a = remainder;
    }
  }
  if (areWhole) return divisor;
  for (let entry = rowHead[row]; entry >= 0; entry = nextInRow[entry]) {
    const multiple = ratioOf(value[entry], smallest);
    if (!isWhole(multiple) || Math.abs(multiple) > LARGEST_MULTIPLE) return 0;
  }
  return smallest;
}

export const integerRows: LineReduction = {
  name: 'integer-rows',
  scope: 'row',
  keepsForm: true,
  apply(work, row) {
    const { matrix, side, sideError } = work;
    const step = latticeStep(work, row);
    work.operations += matrix.rowLength[row];
    if (step === 0) return;
    const forgiven = Math.min(work.tolerance[row] / step, LARGEST_FORGIVEN);
    let isChanged = step !== 1;
    for (let half = 2 * row; half <= 2 * row + 1; half++) {
      const steps = side[half] / step;
      const error = sideError[half] / step + (isWhole(steps) ? 0 : SAME_NUMBER * Math.abs(steps));
      const rounded = isWhole(steps) && error < 0.5 ? steps : Math.floor(steps + forgiven + error);
      isChanged ||= rounded !== side[half];
      side[half] = rounded + 0;
      sideError[half] = 0;
    }
    if (side[2 * row] < -side[2 * row + 1]) work.isInfeasible = true;
    if (!isChanged) return;
    for (let entry = matrix.rowHead[row]; entry >= 0 && step !== 1; entry = matrix.nextInRow[entry])
      matrix.set(entry, Math.round(matrix.value[entry] / step));
    work.touchRow(row);
    work.changes++;
  },
};
