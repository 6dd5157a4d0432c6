// If the column and the cost of y are λ times those of x, only x + λ·y matters, and one variable stands for that sum.
import { mergeParallelLines } from '../linear/parallel-lines';
import { isSameNumber, sumError } from '../linear/precision';
import type { SweepReduction } from '../linear/reduction';
import type { WorkingProblem } from '../linear/working-problem';
import { StepKind } from '../postsolve-stack';

/** Beyond these, the smaller part of the sum would be lost in its rounding. */
const LARGEST_FACTOR = 1e3;
const LARGEST_BOUND = 1e7;

function merge(work: WorkingProblem, x: number, y: number, factor: number): number {
  const { matrix, lower, upper, integer, cost, steps } = work;
  if (integer[x] !== integer[y] || !isSameNumber(cost[y], factor * cost[x])) return -1;
  // A sum of integers with another factor could have gaps among its values.
  const spread = Math.max(Math.abs(factor), 1 / Math.abs(factor));
  if (spread > (integer[x] ? 1 : LARGEST_FACTOR)) return -1;
  const least = factor * (factor > 0 ? lower[y] : upper[y]);
  const most = factor * (factor > 0 ? upper[y] : lower[y]);
  if ([lower[x], upper[x], least, most].some((bound) => Number.isFinite(bound) && Math.abs(bound) > LARGEST_BOUND))
    return -1;

  steps.push(StepKind.Merge, x, lower[x], upper[x], lower[y], upper[y]);
  steps.addTerm(y, factor);
  const errorOf = (a: number, b: number): number => (Number.isFinite(a + b) ? sumError(a, b) : 0);
  work.boundError[x] +=
    Math.abs(factor) * work.boundError[y] + Math.max(errorOf(lower[x], least), errorOf(upper[x], most));
  while (matrix.columnHead[y] >= 0) matrix.remove(matrix.columnHead[y]);
  work.removeColumn(y, 0);
  work.setBounds(x, lower[x] + least, upper[x] + most);
  return y;
}

export const parallelColumns: SweepReduction = {
  name: 'parallel-columns',
  scope: 'problem',
  share: 1,
  apply(work) {
    const { columns } = work.snapshot();
    work.operations += 2 * columns.index.length;
    mergeParallelLines(columns, work.cost, (x, y, factor) => merge(work, x, y, factor));
  },
};
