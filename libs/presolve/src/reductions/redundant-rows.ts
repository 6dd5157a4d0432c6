import type { LineReduction } from '../linear/reduction';

/** A side that no point of the box can violate is dropped. One that every point violates proves infeasibility. */
export const redundantRows: LineReduction = {
  name: 'redundant-rows',
  scope: 'row',
  keepsForm: true,
  apply(work, row) {
    const isEmpty = work.matrix.rowLength[row] === 0;
    // An equation stays whole while either half matters, since searches look for equations.
    const isEquation = work.isEquation(row);
    let redundant = 0;
    for (let half = 2 * row; half <= 2 * row + 1; half++) {
      if (work.side[half] === Infinity) continue;
      if (work.unbounded[half] === 0 && work.slack(half) < -work.tolerance[row] - work.slackError(half)) {
        work.isInfeasible = true;
      } else if (isEmpty || work.isNegligible(row, work.excess(half), work.excessError(half))) {
        if (isEquation) redundant++;
        else work.removeHalf(half);
      }
    }
    if (redundant === 2) work.removeRow(row);
  },
};
