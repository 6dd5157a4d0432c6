import type { LineReduction } from '../linear/reduction';
import { eliminate } from '../linear/substitution';

/** An equation a·x + b·y = c defines x by y, and turns the bounds of x into bounds of y. An integer must stay whole. */
export const doubletonEquations: LineReduction = {
  name: 'doubleton-equations',
  scope: 'row',
  apply(work, row) {
    const { matrix } = work;
    if (matrix.rowLength[row] !== 2 || !work.isEquation(row)) return;
    const first = matrix.rowHead[row];
    const second = matrix.nextInRow[first];
    const [x, y] = [matrix.column[first], matrix.column[second]];
    // The shorter column is the cheaper to move.
    const prefersFirst = matrix.columnLength[x] <= matrix.columnLength[y];
    if (!eliminate(work, prefersFirst ? first : second, 2 * row, false))
      eliminate(work, prefersFirst ? second : first, 2 * row, false);
  },
};
