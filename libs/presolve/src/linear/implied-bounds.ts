import { halfOf, type WorkingProblem } from './working-problem';

/** Longer rows are not measured anew for the sake of one column, which would take quadratic time. */
const LONGEST_REMEASURED = 200;

/** Measures a row unless that is too dear, and says whether it is measured. */
export function tryMeasure(work: WorkingProblem, row: number): boolean {
  if (work.matrix.rowLength[row] <= LONGEST_REMEASURED) work.measure(row);
  return work.isMeasured[row] === 1;
}

/** The least activity of a measured half without one term, whose own least value is given. */
export function leastOfOthers(work: WorkingProblem, half: number, ownLeast: number): number {
  if (ownLeast === -Infinity) return work.unbounded[half] === 1 ? work.least[half] : -Infinity;
  return work.unbounded[half] === 0 ? work.least[half] - ownLeast : -Infinity;
}

/** Whether an entry's row, with the bounds of its other variables, implies the upper (1) or lower (−1) bound of its own. */
export function impliesBound(work: WorkingProblem, entry: number, direction: number): boolean {
  const { matrix, lower, upper } = work;
  const j = matrix.column[entry];
  const row = matrix.row[entry];
  const a = Math.abs(matrix.value[entry]);
  const half = halfOf(row, direction * matrix.value[entry]);
  if (work.side[half] === Infinity || !tryMeasure(work, row)) return false;
  const near = direction > 0 ? lower[j] : -upper[j];
  const far = direction > 0 ? upper[j] : -lower[j];
  const beyond = work.side[half] - leastOfOthers(work, half, a * near) - a * far;
  return work.isNegligible(row, beyond, work.slackError(half));
}
