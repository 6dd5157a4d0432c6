import { lineDot } from '@nint/model';
import type { Lagrangian } from './lagrangian';

/** What counts as one unit of each variable, of each row and of the objective, near a point. */
export interface Scales {
  readonly variable: Float64Array;
  readonly row: Float64Array;
  readonly objective: number;
}

/** A wider range is more likely a stand-in for infinity than the size of the variable's values. */
const WIDEST_TELLING_RANGE = 1e3;

export function measureScales({ problem, columns, x }: Lagrangian): Scales {
  const { lower, upper, rowCount } = problem;
  const { start, row, linear, hessian } = columns;
  const variable = x.map((value, j) => {
    const range = upper[j] - lower[j];
    return range <= WIDEST_TELLING_RANGE ? range || 1 : Math.min(range, Math.max(1, Math.abs(value)));
  });

  const squares = new Float64Array(rowCount);
  let logarithms = 0;
  let costed = 0;
  for (let j = 0; j < x.length; j++) {
    for (let e = start[j]; e < start[j + 1]; e++) {
      // The second derivatives give a size to a term that is flat at x.
      let square = (linear[e] + lineDot(hessian, e, x)) ** 2;
      for (let k = hessian.start[e]; k < hessian.start[e + 1]; k++) {
        square += (hessian.value[k] * variable[hessian.index[k]]) ** 2;
      }
      square *= variable[j] ** 2;
      if (row[e] < rowCount) {
        squares[row[e]] += square;
      } else if (square > 0) {
        logarithms += Math.log(square) / 2;
        costed++;
      }
    }
  }
  // The geometric mean, so that a few prohibitive costs do not hide the rest.
  const objective = costed > 0 ? Math.exp(logarithms / costed) : 1;
  return { variable, row: squares.map((square) => Math.sqrt(square) || 1), objective };
}
