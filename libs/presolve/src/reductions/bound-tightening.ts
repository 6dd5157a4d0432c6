// Bound tightening: in a·x ≤ b, each term is at most b less the least value of the others. This covers singleton
// rows, which become bounds, and forcing rows, which fix all their variables.
import { isWhole, SAME_NUMBER } from '../linear/precision';
import type { LineReduction } from '../linear/reduction';
import { signOf, type WorkingProblem } from '../linear/working-problem';

/** A bound moves only by at least this share of its range, or propagation could creep for ever. */
const LEAST_PROGRESS = { continuous: 0.05, integer: 1e-3 };
/** A derived bound beyond this is useless, and would swamp the sums that it enters. */
const LARGEST_DERIVED_BOUND = 1e10;
/** A narrower range, left by propagation that converges on a point, is numerically worse than the range it was. */
const LEAST_WIDTH = 1e-4;

/** Imposes sign(a)·x ≤ limit, which has that error. Says whether the bounds now imply it. */
function impose(work: WorkingProblem, entry: number, a: number, limit: number, error: number): boolean {
  const { matrix, lower, upper } = work;
  const j = matrix.column[entry];
  const row = matrix.row[entry];
  const isSingleton = matrix.rowLength[row] === 1;
  const near = a > 0 ? lower[j] : -upper[j];
  const far = a > 0 ? upper[j] : -lower[j];
  const isInteger = work.integer[j] === 1;
  // The tolerance belongs to the row, not to the variable, so that a big M cannot hide a fraction.
  let bound = Math.max(near, isInteger ? Math.floor(limit + error + work.tolerance[row] / Math.abs(a)) : limit);
  if (bound >= far) return !isInteger;
  const isAccurate = isInteger || work.isAccurate(j, bound, error);
  if (!isAccurate) bound += error;
  if (bound > near && !(isSingleton && isAccurate)) {
    if (Math.abs(bound) > LARGEST_DERIVED_BOUND) return false;
    const range = near > -Infinity ? far - near : Math.abs(far);
    const progress = isInteger ? LEAST_PROGRESS.integer : LEAST_PROGRESS.continuous;
    if (far < Infinity && far - bound <= progress * range) return false;
    if (!isInteger && bound - near < LEAST_WIDTH * Math.max(1, Math.abs(bound))) return false;
  }
  if (!isInteger && isAccurate) work.boundError[j] = Math.max(work.boundError[j], error);
  if (a > 0) work.setBounds(j, lower[j], bound);
  else work.setBounds(j, -bound, upper[j]);
  return !isInteger && isAccurate;
}

function tightenBy(work: WorkingProblem, half: number): void {
  const { matrix, lower, upper } = work;
  const row = half >> 1;
  const unbounded = work.unbounded[half];
  const slack = work.slack(half);
  if (unbounded > 1 || (unbounded === 0 && slack >= work.widestTerm[row])) return;
  const slackError = work.slackError(half);
  if (unbounded === 0 && slack < -work.tolerance[row] - slackError) {
    work.isInfeasible = true;
    return;
  }
  work.operations += matrix.rowLength[row];
  for (let entry = matrix.rowHead[row]; entry >= 0; entry = matrix.nextInRow[entry]) {
    const j = matrix.column[entry];
    const a = signOf(half) * matrix.value[entry];
    const near = a > 0 ? lower[j] : -upper[j];
    if (unbounded === 1 ? near > -Infinity : Math.abs(a) * (upper[j] - lower[j]) <= slack) continue;
    const step = unbounded === 0 && slack <= slackError ? 0 : slack / Math.abs(a);
    const limit = unbounded === 1 ? step : near + step;
    const ownError = isWhole(step) && isWhole(limit) ? 0 : SAME_NUMBER * (Math.abs(step) + Math.abs(limit));
    const isImplied = impose(work, entry, a, limit, (2 * slackError) / Math.abs(a) + ownError);
    if (isImplied && matrix.rowLength[row] === 1) return work.removeHalf(half);
  }
}

export const boundTightening: LineReduction = {
  name: 'bound-tightening',
  scope: 'row',
  keepsForm: true,
  apply(work, row) {
    for (let half = 2 * row; half <= 2 * row + 1 && !work.isInfeasible; half++) {
      if (work.side[half] === Infinity) continue;
      work.measure(row);
      tightenBy(work, half);
    }
  },
};
