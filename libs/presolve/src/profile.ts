import {
  hasExpressions,
  hasNonlinearRows,
  hasQuadraticRows,
  integerVariables,
  isBinary,
  isLinear,
  type Problem,
} from '@nint/model';
import type { Structure } from '@nint/numerics';
import { isPackingRow } from './structure';

/** The traits of a problem by which its strategy and its lanes are chosen. */
export interface Profile {
  readonly hasRows: boolean;
  readonly hasIntegers: boolean;
  readonly hasContinuous: boolean;
  readonly quadraticObjective: boolean;
  readonly quadraticRows: boolean;
  readonly hasExpressions: boolean;
  readonly hasNonlinearRows: boolean;
  /** Nearly every row is a packing or a covering row. */
  readonly packsOrCovers: boolean;
  /** Every row packs, and every variable is a binary of the same worth. */
  readonly isStableSet: boolean;
  /** Every row belongs to a table of choices, so exchanges keep all rows satisfied. */
  readonly onlyChoices: boolean;
  readonly hasAssignment: boolean;
  readonly variableBounds: number;
}

/** A few side rows do not change the character of a packing or covering model. */
const NEARLY_ALL = 0.9;

export function isStableSet(problem: Problem): boolean {
  return (
    isLinear(problem) &&
    problem.cost.every((c, j) => c < 0 && c === problem.cost[0] && isBinary(problem, j)) &&
    problem.rowUpper.every((_, row) => isPackingRow(problem, row))
  );
}

export function profileOf(problem: Problem, structure: Structure): Profile {
  const { rowCount } = problem;
  const integers = integerVariables(problem).length;
  const choiceRows = structure.choices.reduce((sum, table) => sum + table.rows.length, 0);
  return {
    hasRows: rowCount > 0,
    hasIntegers: integers > 0,
    hasContinuous: integers < problem.variableCount,
    quadraticObjective: problem.products.value.length > 0,
    quadraticRows: hasQuadraticRows(problem),
    hasExpressions: hasExpressions(problem),
    hasNonlinearRows: hasNonlinearRows(problem),
    packsOrCovers: structure.packingRows.length + structure.coveringRows.length > NEARLY_ALL * rowCount,
    isStableSet: isStableSet(problem),
    onlyChoices: rowCount > 0 && choiceRows === rowCount,
    hasAssignment: structure.choices.some((table) => table.permutation),
    variableBounds: structure.variableBounds.bounded.length,
  };
}
