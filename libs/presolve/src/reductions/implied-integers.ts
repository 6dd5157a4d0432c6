// Implied integers. A continuous variable is whole in every solution if an equation gives it as a sum of whole
// multiples of integers. It is whole in some optimum if that is so for each of its rows, and its bounds are whole.
import { isWhole, ratioOf } from '../linear/precision';
import type { SweepReduction } from '../linear/reduction';
import type { WorkingProblem } from '../linear/working-problem';
import { StepKind } from '../postsolve-stack';

/** Beyond this, a ratio may be whole by accident, and integrality says little. */
const LARGEST_MULTIPLE = 1e6;
/** A bound this close to an integer is that integer. */
const WHOLE = 1e-6;

/** Whether the entry's row, divided by it, has whole sides and otherwise only whole multiples of integers. */
function isLatticeRow(work: WorkingProblem, pivot: number, integer: Uint8Array): boolean {
  const { matrix, side, sideError } = work;
  const row = matrix.row[pivot];
  const isMultiple = (value: number): boolean => {
    const ratio = ratioOf(value, matrix.value[pivot]);
    return isWhole(ratio) && (Math.abs(ratio) <= LARGEST_MULTIPLE || value === Infinity);
  };
  if (!isMultiple(side[2 * row]) || !isMultiple(side[2 * row + 1])) return false;
  if (sideError[2 * row] + sideError[2 * row + 1] > work.tolerance[row] / 1e3) return false;
  for (let entry = matrix.rowHead[row]; entry >= 0; entry = matrix.nextInRow[entry]) {
    work.operations += 2;
    if (entry !== pivot && !(integer[matrix.column[entry]] && isMultiple(matrix.value[entry]))) return false;
  }
  return true;
}

function isImplied(work: WorkingProblem, j: number, integer: Uint8Array): boolean {
  const { matrix } = work;
  let allRows = isWhole(work.lower[j]) && isWhole(work.upper[j]) && matrix.columnLength[j] > 0;
  for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry]) {
    const isEquation = work.isEquation(matrix.row[entry]);
    work.operations++;
    if (!isEquation && !allRows) continue;
    if (!isLatticeRow(work, entry, integer)) allRows = false;
    else if (isEquation) return true;
  }
  return allRows;
}

/** The implied integers, each of which rests only on those before it. */
function findImplied(work: WorkingProblem, limit: number): { implied: number[]; isAll: boolean } {
  const integer = work.integer.slice();
  const implied: number[] = [];
  let rest: number[] = [];
  for (let j = 0; j < work.variableCount; j++) if (!integer[j] && work.isActive(j)) rest.push(j);
  for (let count = -1; count < implied.length && work.operations < limit;) {
    count = implied.length;
    rest = rest.filter((j) => {
      if (work.operations >= limit || !isImplied(work, j, integer)) return true;
      integer[j] = 1;
      implied.push(j);
      return false;
    });
  }
  return { implied, isAll: rest.length === 0 };
}

/**
 * They are declared integers if that makes the problem purely integer, or else only if they become binaries. Beside
 * other continuous variables an LP has to be solved anyway, and it settles a wide range better than a search does.
 */
export const impliedIntegers: SweepReduction = {
  name: 'implied-integers',
  scope: 'problem',
  share: 0.05,
  apply(work, limit) {
    if (!work.integer.some((whole, j) => whole && work.isActive(j))) return;
    const { implied, isAll } = findImplied(work, limit);
    for (const j of implied) {
      if (!isAll && (work.upper[j] - work.lower[j] > 1 || !isImplied(work, j, work.integer))) continue;
      const slack = WHOLE + work.boundError[j];
      const [lower, upper] = [Math.ceil(work.lower[j] - slack), Math.floor(work.upper[j] + slack)];
      if (lower > upper) continue;
      work.integer[j] = 1;
      work.boundError[j] = 0;
      work.steps.push(StepKind.Round, j, work.cost[j] < 0 ? 1 : -1);
      work.setBounds(j, lower, upper);
    }
  },
};
