// Of two rows that are multiples of each other, one takes the tighter sides and the other goes.
import { mergeParallelLines } from '../linear/parallel-lines';
import { isWhole, SAME_NUMBER } from '../linear/precision';
import type { SweepReduction } from '../linear/reduction';
import type { WorkingProblem } from '../linear/working-problem';

/** With kept = factor·removed. Returns the removed row, or −1 if the sides nearly contradict each other. */
function merge(work: WorkingProblem, kept: number, removed: number, factor: number): number {
  const sides = [work.side[2 * kept], work.side[2 * kept + 1]];
  const errors = [work.sideError[2 * kept], work.sideError[2 * kept + 1]];
  for (let k = 0; k < 2; k++) {
    const source = 2 * removed + (factor > 0 ? k : 1 - k);
    const side = Math.abs(factor) * work.side[source];
    if (side >= sides[k]) continue;
    sides[k] = side;
    errors[k] = Math.abs(factor) * work.sideError[source] + (isWhole(side) ? 0 : SAME_NUMBER * Math.abs(side));
  }
  const overlap = sides[0] + sides[1];
  const error = errors[0] + errors[1];
  if (overlap < -error - work.tolerance[kept]) work.isInfeasible = true;
  if (overlap < 0) {
    if (!work.isNegligible(kept, -overlap, error)) return -1;
    sides[1] = -sides[0];
    errors.fill(error);
  }
  work.side.set(sides, 2 * kept);
  work.sideError.set(errors, 2 * kept);
  work.touchRow(kept);
  work.removeRow(removed);
  return removed;
}

export const parallelRows: SweepReduction = {
  name: 'parallel-rows',
  scope: 'problem',
  keepsForm: true,
  share: 1,
  apply(work) {
    const { rows } = work.snapshot();
    work.operations += 2 * rows.index.length;
    // The larger row stays, so that what it tolerates the other tolerates too.
    mergeParallelLines(rows, null, (first, second, factor) =>
      Math.abs(factor) > 1 ? merge(work, second, first, factor) : merge(work, first, second, 1 / factor),
    );
  },
};
