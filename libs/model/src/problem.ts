import type { Logic } from './logic-conditions';
import { type Expressions, visitVariables } from './expression/expressions';
import type { SparseMatrix } from './sparse';

/** The sum of `value[k] · x[first[k]] · x[second[k]]`. Each pair stands once, with `first[k] ≤ second[k]`. */
export interface Products {
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly value: Float64Array;
}

/** The products of all rows: row i has those from `start[i]` to `start[i + 1] - 1`. */
export interface RowProducts extends Products {
  readonly start: Int32Array;
}

/**
 * The numbers of a model, with no names. It is always minimised:
 *
 *     min offset + cost·x + products(x) + expressions(x)
 *     rowLower ≤ rows·x + rowProducts(x) + expressions(x) ≤ rowUpper
 *     lower ≤ x ≤ upper,   x_j whole where integer[j] = 1
 *
 * A missing bound is ±Infinity. No stored coefficient is zero, and a row's indices ascend.
 */
export interface Problem {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly offset: number;
  readonly cost: Float64Array;
  readonly products: Products;
  readonly rows: SparseMatrix;
  readonly rowProducts: RowProducts;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** Absent from a linear or quadratic problem. Code that cannot take them into account must stand aside. */
  readonly expressions?: Expressions;
  /** The constant that was moved from each row's expression to its sides, which must not widen the row's tolerance. */
  readonly rowConstant?: Float64Array;
  /** Semi-continuous variables, SOS sets and indicator rows. Only a user's own problem has them, and never a plan's. */
  readonly logic?: Logic;
}

export type Sense = 'min' | 'max';

/** A user's model. With `sense: 'max'`, `problem` holds the negated objective. */
export interface Model {
  readonly name: string;
  readonly sense: Sense;
  readonly variableNames: readonly string[];
  readonly rowNames: readonly string[];
  readonly problem: Problem;
  /** What the reader had to assume, in sentences. */
  readonly warnings: readonly string[];
  /** The file's own starting point, with NaN for each value that it does not give. It need not be feasible. */
  readonly start?: Float64Array;
}

/** Turns a value of the minimised objective into the user's sense. */
export function inUserSense(sense: Sense, value: number): number {
  return sense === 'max' ? 0 - value : value;
}

export function isBinary(problem: Problem, variable: number): boolean {
  return problem.integer[variable] === 1 && problem.lower[variable] === 0 && problem.upper[variable] === 1;
}

export function isQuadraticRow(problem: Problem, row: number): boolean {
  return problem.rowProducts.start[row + 1] > problem.rowProducts.start[row];
}

export function hasQuadraticRows(problem: Problem): boolean {
  return problem.rowProducts.value.length > 0;
}

export function hasExpressions(problem: Problem): boolean {
  return problem.expressions !== undefined;
}

/** Whether a row, or the objective as row −1, has a term that is neither linear nor quadratic. */
export function hasExpressionIn({ expressions }: Problem, row: number): boolean {
  return expressions !== undefined && expressions.termStart[row + 2] > expressions.termStart[row + 1];
}

/** 1 for each variable that stands in an expression. */
export function variablesInExpressions({ variableCount, expressions }: Problem): Uint8Array {
  const stands = new Uint8Array(variableCount);
  expressions?.weight.forEach((_, term) => visitVariables(expressions, term, (j) => (stands[j] = 1)));
  return stands;
}

export function isLinearRow(problem: Problem, row: number): boolean {
  return !isQuadraticRow(problem, row) && !hasExpressionIn(problem, row);
}

export function hasNonlinearRows(problem: Problem): boolean {
  const { expressions } = problem;
  return (
    hasQuadraticRows(problem) || (expressions !== undefined && expressions.weight.length > expressions.termStart[1])
  );
}

export function isLinear(problem: Problem): boolean {
  return problem.products.value.length === 0 && !hasQuadraticRows(problem) && !hasExpressions(problem);
}

/** The size of one pass over the problem, for counting work. */
export function entryCount(problem: Problem): number {
  const { variableCount, rowCount, rows, products, rowProducts } = problem;
  const nodes = problem.expressions?.op.length ?? 0;
  return variableCount + rowCount + rows.value.length + products.value.length + rowProducts.value.length + nodes;
}

/** The variables for which `test` holds, ascending. */
export function variablesWhere(problem: Problem, test: (variable: number) => boolean): Int32Array {
  const chosen: number[] = [];
  for (let j = 0; j < problem.variableCount; j++) if (test(j)) chosen.push(j);
  return Int32Array.from(chosen);
}

export function integerVariables(problem: Problem): Int32Array {
  return variablesWhere(problem, (j) => problem.integer[j] === 1);
}
