import { clamp } from '@nint/model';
import { StepKind } from '../postsolve-stack';
import { isSameNumber, isWhole, ratioOf, SUM_ERROR, sumError } from './precision';
import { signOf, type WorkingProblem } from './working-problem';

/** A pivot is at least this share of each coefficient in its row and its column, or errors would be magnified. */
const LEAST_PIVOT = 1e-3;
/** A substitution makes no coefficient outside this range. */
const SAFE_COEFFICIENTS = { least: 1e-4, most: 1e6 };
/** A sum of fractions that keeps less than this share of its terms, but not zero, has lost too many digits. */
const LEAST_REMAINDER = 1e-2;
/** A substitution adds at most this many times the least cost to a cost or the offset, or small costs would drown. */
const COST_SPREAD = { cost: 1e7, offset: 1e9 };
/** The small values of a continuous variable are lost beside a larger constant. */
const LARGEST_CONSTANT = 1e7;

/** x = constant + Σ factor·y. */
export interface Definition {
  readonly variables: readonly number[];
  readonly factors: readonly number[];
  readonly constant: number;
  readonly constantError: number;
}

const sumOf = (a: number, b: number): number => (isSameNumber(a, -b) ? 0 : a + b);

function isStableSum(a: number, b: number): boolean {
  const sum = sumOf(a, b);
  return sum === 0 || Math.abs(sum) >= LEAST_REMAINDER * Math.abs(a) || sumError(a, b) === 0;
}

function keepsCosts({ cost, leastCost }: WorkingProblem, j: number, { factors, constant }: Definition): boolean {
  if (cost[j] === 0) return true;
  const spread = Math.abs(cost[j]) / leastCost;
  if (spread * Math.abs(constant) > COST_SPREAD.offset) return false;
  return factors.every((factor) => spread * Math.abs(factor) <= COST_SPREAD.cost);
}

/** The entries that the rows other than `source` would gain, less those they would lose; Infinity if it is not safe. */
export function fillIn(work: WorkingProblem, j: number, definition: Definition, source: number): number {
  const { matrix } = work;
  const { variables, factors, constant } = definition;
  if (!keepsCosts(work, j, definition) || (!work.integer[j] && Math.abs(constant) > LARGEST_CONSTANT)) return Infinity;
  if (matrix.columnLength[j] > 1 && variables.length * (matrix.columnLength[j] - 1) > matrix.room) return Infinity;
  let fill = 0;
  for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry]) {
    const row = matrix.row[entry];
    if (row === source) continue;
    fill--;
    for (let k = 0; k < variables.length; k++) {
      const added = matrix.value[entry] * factors[k];
      const isInRange = Math.abs(added) >= SAFE_COEFFICIENTS.least && Math.abs(added) <= SAFE_COEFFICIENTS.most;
      if (!isInRange && Math.abs(factors[k]) !== 1) return Infinity;
      const target = matrix.find(row, variables[k]);
      work.operations += 4 + Math.min(matrix.rowLength[row], matrix.columnLength[variables[k]]);
      if (target < 0) fill++;
      else if (!isStableSum(matrix.value[target], added)) return Infinity;
      else if (sumOf(matrix.value[target], added) === 0) fill--;
    }
  }
  return fill;
}

/** Replaces a variable by its definition in the objective and in every row. The caller sees to its bounds. */
export function substitute(work: WorkingProblem, j: number, definition: Definition): void {
  const { matrix, cost, steps } = work;
  const { variables, factors, constant, constantError } = definition;
  steps.push(
    work.integer[j] ? StepKind.SolveInteger : StepKind.Solve,
    j,
    constant,
    constant,
    work.lower[j],
    work.upper[j],
  );
  for (let k = 0; k < variables.length; k++) {
    steps.addTerm(variables[k], -factors[k]);
    const added = cost[j] * factors[k];
    const sum = cost[variables[k]] + added;
    // A cost may be the sum of many such terms, so what cancels leaves more than one rounding error.
    cost[variables[k]] = Math.abs(sum) <= SUM_ERROR * Math.abs(added) && sumError(sum, added) > 0 ? 0 : sum;
    work.columns.push(variables[k]);
  }
  work.offset += cost[j] * constant;
  while (matrix.columnHead[j] >= 0) {
    const entry = matrix.columnHead[j];
    const row = matrix.row[entry];
    const a = matrix.value[entry];
    matrix.remove(entry);
    for (let k = 0; k < variables.length; k++) {
      const target = matrix.find(row, variables[k]);
      work.operations += 4 + Math.min(matrix.rowLength[row], matrix.columnLength[variables[k]]);
      if (target < 0) matrix.insert(row, variables[k], a * factors[k]);
      else matrix.set(target, sumOf(matrix.value[target], a * factors[k]));
    }
    work.addConstant(row, a * constant, Math.abs(a) * constantError);
  }
  work.removeColumn(j, 0);
}

function isStablePivot({ matrix }: WorkingProblem, pivot: number): boolean {
  const limit = Math.abs(matrix.value[pivot]) / LEAST_PIVOT;
  const j = matrix.column[pivot];
  // A singleton's value enters no other row, and a pivot of 1 or more does not magnify its own row's error.
  if (matrix.columnLength[j] === 1 && Math.abs(matrix.value[pivot]) >= 1) return true;
  for (let entry = matrix.rowHead[matrix.row[pivot]]; entry >= 0; entry = matrix.nextInRow[entry])
    if (Math.abs(matrix.value[entry]) > limit) return false;
  for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry])
    if (Math.abs(matrix.value[entry]) > limit) return false;
  return true;
}

/** The pivot's variable in terms of the others, when the half holds with equality. Null if it could lose its integrality. */
function definitionBy(work: WorkingProblem, pivot: number, half: number): Definition | null {
  const { matrix, integer } = work;
  const a = matrix.value[pivot];
  const isInteger = integer[matrix.column[pivot]] === 1;
  const constant = ratioOf(signOf(half) * work.side[half], a);
  const constantError = work.sideError[half] / Math.abs(a);
  if (isInteger && (!isWhole(constant) || constantError > 0)) return null;
  const variables: number[] = [];
  const factors: number[] = [];
  for (let entry = matrix.rowHead[half >> 1]; entry >= 0; entry = matrix.nextInRow[entry]) {
    if (entry === pivot) continue;
    const factor = ratioOf(-matrix.value[entry], a);
    work.operations += 3;
    if (isInteger && !(integer[matrix.column[entry]] && isWhole(factor))) return null;
    variables.push(matrix.column[entry]);
    factors.push(factor);
  }
  return { variables, factors, constant, constantError };
}

/** Takes an entry out of its row, whose sides widen by all that the term could contribute. */
export function absorbTerm(work: WorkingProblem, entry: number): void {
  const { matrix, lower, upper } = work;
  const row = matrix.row[entry];
  const j = matrix.column[entry];
  const a = matrix.value[entry];
  const error = Math.abs(a) * work.boundError[j];
  matrix.remove(entry);
  for (let half = 2 * row; half <= 2 * row + 1; half++) {
    const least = signOf(half) * a * (signOf(half) * a > 0 ? lower[j] : upper[j]);
    if (least === -Infinity) work.side[half] = Infinity;
    else work.lowerSide(half, least, error);
  }
  work.touchRow(row);
  if (work.hasRow(row)) work.touchColumnsOf(row);
  else work.removeRow(row);
}

/**
 * Gaussian elimination of the pivot's variable by a half that may be taken to hold with equality. The row stays, as the
 * variable's bounds, unless those are implied. Does nothing, and says so, if that is unsafe or adds nonzeros.
 */
export function eliminate(work: WorkingProblem, pivot: number, half: number, hasImpliedBounds: boolean): boolean {
  const { matrix } = work;
  const row = half >> 1;
  const j = matrix.column[pivot];
  const definition = definitionBy(work, pivot, half);
  if (definition === null || !isStablePivot(work, pivot)) return false;
  if (fillIn(work, j, definition, row) > (hasImpliedBounds ? matrix.rowLength[row] : 1)) return false;
  work.side[half ^ 1] = -work.side[half];
  work.sideError[half ^ 1] = work.sideError[half];
  if (hasImpliedBounds) work.removeRow(row);
  else absorbTerm(work, pivot);
  substitute(work, j, definition);
  return true;
}

/** Records that postsolve has to move an entry's variable until its row holds. Returns the value to begin from. */
export function recordSolve(work: WorkingProblem, pivot: number): number {
  const { matrix, side, steps } = work;
  const row = matrix.row[pivot];
  const j = matrix.column[pivot];
  const a = matrix.value[pivot];
  const [low, high] = a > 0 ? [-side[2 * row + 1] / a, side[2 * row] / a] : [side[2 * row] / a, -side[2 * row + 1] / a];
  steps.push(work.integer[j] ? StepKind.SolveInteger : StepKind.Solve, j, low, high, work.lower[j], work.upper[j]);
  for (let entry = matrix.rowHead[row]; entry >= 0; entry = matrix.nextInRow[entry])
    if (entry !== pivot) steps.addTerm(matrix.column[entry], matrix.value[entry] / a);
  work.operations += 3 * matrix.rowLength[row];
  return clamp(0, work.lower[j], work.upper[j]);
}
