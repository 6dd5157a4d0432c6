// A variable whose rows imply both its bounds is free in effect. An equation then defines it, and both go, provided
// that the matrix gains no nonzeros.
import { impliesBound } from '../linear/implied-bounds';
import type { LineReduction } from '../linear/reduction';
import { eliminate } from '../linear/substitution';
import type { WorkingProblem } from '../linear/working-problem';

/** Overlap between rows seldom saves more than this factor of the fill-in that their lengths suggest. */
const LIKELY_OVERLAP = 2;

function isBoundImplied(work: WorkingProblem, j: number, direction: number): boolean {
  const { matrix } = work;
  if ((direction > 0 ? work.upper[j] : -work.lower[j]) === Infinity) return true;
  for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry]) {
    work.operations += 3;
    if (impliesBound(work, entry, direction)) return true;
  }
  return false;
}

export const impliedFreeColumns: LineReduction = {
  name: 'implied-free-columns',
  scope: 'column',
  apply(work, j) {
    const { matrix } = work;
    const height = matrix.columnLength[j];
    let pivot = -1;
    let width = Infinity;
    for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry]) {
      const row = matrix.row[entry];
      if (matrix.rowLength[row] >= width || !work.isEquation(row)) continue;
      pivot = entry;
      width = matrix.rowLength[row];
    }
    work.operations += height;
    if (pivot < 0 || (height - 1) * (width - 1) > LIKELY_OVERLAP * (height + width)) return;
    if (isBoundImplied(work, j, -1) && isBoundImplied(work, j, 1)) eliminate(work, pivot, 2 * matrix.row[pivot], true);
  },
};
