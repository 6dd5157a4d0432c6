// The core of a problem (Caprara, Fischetti and Toth): most variables of a large model have so high a reduced cost that
// no good solution moves them from their bound, and a search is far quicker without them.
import type { IndexedProblem } from '@nint/model';
import type { RelaxedPoint } from '@nint/numerics';

/** A relaxed value this near to a bound is at it. */
const AT_BOUND = 1e-3;
/** Each row keeps at least so many of its variables for each unit of the core's size, so that it can be mended. */
const KEPT_IN_ROW = 2;

/** How far from the core each integer is: in a core of that size or more, it may move. */
export function coreRanks(problem: IndexedProblem, { x, reducedCosts }: RelaxedPoint): Float64Array {
  const { lower, integer, columns } = problem;
  const resting = Int32Array.from(x.keys()).filter((j) => integer[j] === 1 && x[j] - lower[j] < AT_BOUND);
  resting.sort((a, b) => reducedCosts[a] - reducedCosts[b]);
  const used = Math.max(1, integer.reduce((sum, whole) => sum + whole, 0) - resting.length);
  const ranks = new Float64Array(x.length);
  const metInRow = new Int32Array(problem.rowCount);
  resting.forEach((j, place) => {
    ranks[j] = (place + 1) / used;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const row = columns.index[k];
      const helps = columns.value[k] > 0 ? problem.rowLower[row] > 0 : problem.rowUpper[row] < 0;
      if (helps) ranks[j] = Math.min(ranks[j], ++metInRow[row] / KEPT_IN_ROW);
    }
  });
  return ranks;
}
