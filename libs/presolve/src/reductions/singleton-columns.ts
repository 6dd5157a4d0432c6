// A variable that stands in one row is that row's slack. In an equation, the row defines it and becomes a range; this
// also unfolds an objective that a row defines. In a range, one without a cost only widens the sides.
import type { LineReduction } from '../linear/reduction';
import { absorbTerm, eliminate, recordSolve } from '../linear/substitution';

/** Each removal stores its row, so a long range does not lose its singletons one by one. */
const LONGEST_RANGE = 200;
/** The value of a variable with a smaller coefficient could not be recovered from its row. */
const LEAST_COEFFICIENT = 1e-3;

export const singletonColumns: LineReduction = {
  name: 'singleton-columns',
  scope: 'column',
  apply(work, j) {
    const { matrix, side } = work;
    if (matrix.columnLength[j] !== 1) return;
    const entry = matrix.columnHead[j];
    const row = matrix.row[entry];
    if (work.isEquation(row)) return void eliminate(work, entry, 2 * row, false);
    const a = Math.abs(matrix.value[entry]);
    const width = side[2 * row] + side[2 * row + 1];
    if (work.cost[j] !== 0 || width === Infinity || matrix.rowLength[row] > LONGEST_RANGE || a < LEAST_COEFFICIENT)
      return;
    // The steps of an integer must not jump over the range.
    if (work.integer[j] && width < a) return;
    const value = recordSolve(work, entry);
    absorbTerm(work, entry);
    work.removeColumn(j, value);
  },
};
