// Dual substitution. Let the objective favour a direction of x in which only one row locks it, and let that row imply
// the bound on that side. Then x can move until the row is tight, so the row defines it.
import { impliesBound } from '../linear/implied-bounds';
import type { LineReduction } from '../linear/reduction';
import { eliminate } from '../linear/substitution';
import { halfOf, type WorkingProblem } from '../linear/working-problem';

/** The entry of the only row that locks the direction, or −1. */
function onlyLock(work: WorkingProblem, j: number, direction: number): number {
  const { matrix } = work;
  let lock = -1;
  for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry]) {
    work.operations++;
    if (work.side[halfOf(matrix.row[entry], direction * matrix.value[entry])] === Infinity) continue;
    if (lock >= 0) return -1;
    lock = entry;
  }
  return lock;
}

function substituteTowards(work: WorkingProblem, j: number, direction: number): boolean {
  const { matrix } = work;
  const lock = direction * work.cost[j] <= 0 ? onlyLock(work, j, direction) : -1;
  if (lock < 0) return false;
  const row = matrix.row[lock];
  // Any other case would add nonzeros.
  if (work.isEquation(row) || (matrix.rowLength[row] > 2 && matrix.columnLength[j] > 2)) return false;
  const isUnbounded = (direction > 0 ? work.upper[j] : -work.lower[j]) === Infinity;
  if (!isUnbounded && !impliesBound(work, lock, direction)) return false;
  return eliminate(work, lock, halfOf(row, direction * matrix.value[lock]), false);
}

export const dualSubstitution: LineReduction = {
  name: 'dual-substitution',
  scope: 'column',
  apply(work, j) {
    if (!substituteTowards(work, j, -1)) substituteTowards(work, j, 1);
  },
};
