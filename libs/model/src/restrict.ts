import type { Expressions } from './expression/expressions';
import { Formula } from './expression/formula';
import { expressionRange, Regularity } from './expression/ranges';
import { FormulaSplitter } from './expression/split';
import { hasExpressionIn, isLinearRow, type Problem, variablesWhere } from './problem';
import { OBJECTIVE, ProblemBuilder, visitTerms } from './problem-builder';
import { toleranceAt } from './row-check';

/** A problem on a smaller box, without the variables that the box fixes and the rows that it settles. */
export interface Restriction {
  readonly problem: Problem;
  /** For each variable of `problem`, its number in the full problem. */
  readonly kept: Int32Array;
  /** A full point that holds the fixed values. */
  readonly fixed: Float64Array;
}

export function expandPoint({ kept, fixed }: Omit<Restriction, 'problem'>, x: Float64Array): Float64Array {
  const full = new Float64Array(fixed);
  for (let k = 0; k < kept.length; k++) full[kept[k]] = x[k];
  return full;
}

export function projectPoint({ kept }: Pick<Restriction, 'kept'>, full: Float64Array): Float64Array {
  const x = new Float64Array(kept.length);
  for (let k = 0; k < kept.length; k++) x[k] = full[kept[k]];
  return x;
}

/** The least and greatest activity of a row on a box, by interval arithmetic. */
export function activityRange(
  problem: Problem,
  row: number,
  lower: Float64Array,
  upper: Float64Array,
): [number, number] {
  const { rows, rowProducts } = problem;
  let least = 0;
  let most = 0;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const a = rows.value[k];
    const j = rows.index[k];
    least += a * (a > 0 ? lower[j] : upper[j]);
    most += a * (a > 0 ? upper[j] : lower[j]);
  }
  for (let k = rowProducts.start[row]; k < rowProducts.start[row + 1]; k++) {
    const q = rowProducts.value[k];
    const [low, high] = productRange(rowProducts.first[k], rowProducts.second[k], lower, upper);
    least += q * (q > 0 ? low : high);
    most += q * (q > 0 ? high : low);
  }
  const range = problem.expressions && expressionRange(problem.expressions, row, lower, upper);
  return range ? [least + range.least, most + range.most] : [least, most];
}

function productRange(a: number, b: number, lower: Float64Array, upper: Float64Array): [number, number] {
  // 0·∞ is 0 here: the factor is exactly zero.
  const corners = [lower[a] * lower[b], lower[a] * upper[b], upper[a] * lower[b], upper[a] * upper[b]].map(
    (c) => c || 0,
  );
  const least = Math.min(...corners);
  return [a === b ? Math.max(0, least) : least, Math.max(...corners)];
}

/** A reduced problem is made again and again, so sums are multiplied out into no more products than this. */
const MAX_EXPANDED_PAIRS = 1e4;

/**
 * Restricts a problem to a box inside its own. An expression that the fixed values leave linear or quadratic becomes
 * plain terms. Returns null where some row cannot hold on that box, or an expression is defined nowhere on it.
 */
export function restrict(problem: Problem, lower: Float64Array, upper: Float64Array): Restriction | null {
  const kept = variablesWhere(problem, (j) => lower[j] !== upper[j]);
  const builder = new ProblemBuilder();
  const position = new Int32Array(problem.variableCount).fill(-1);
  for (const j of kept) position[j] = builder.addVariable(lower[j], upper[j], problem.integer[j] === 1);

  let target = OBJECTIVE;
  const linear = (j: number, c: number): void => {
    if (position[j] < 0) builder.addConstant(target, c * lower[j]);
    else if (c !== 0) builder.addLinear(target, position[j], c);
  };
  const product = (a: number, b: number, c: number): void => {
    if (position[a] < 0) linear(b, c * lower[a]);
    else if (position[b] < 0) linear(a, c * lower[b]);
    else builder.addProduct(target, position[a], position[b], c);
  };
  const splitter = new FormulaSplitter(builder, MAX_EXPANDED_PAIRS);
  const expression = (weight: number, nodes: Expressions, root: number): void => {
    const formula = new Formula();
    formula.pushCopy(nodes, root, (j) =>
      position[j] < 0 ? formula.pushConstant(lower[j]) : formula.pushVariable(position[j]),
    );
    builder.addConstant(target, splitter.add(target, formula, weight));
  };
  const visitor = { linear, product, expression };
  const regularityOf = (row: number): Regularity =>
    problem.expressions ? expressionRange(problem.expressions, row, lower, upper).regularity : Regularity.Smooth;
  const rowConstant: number[] = [];

  if (regularityOf(OBJECTIVE) === Regularity.Nowhere) return null;
  builder.offset = problem.offset;
  visitTerms(problem, OBJECTIVE, visitor);
  for (let i = 0; i < problem.rowCount; i++) {
    const rowLower = problem.rowLower[i];
    const rowUpper = problem.rowUpper[i];
    const [least, most] = activityRange(problem, i, lower, upper);
    const regularity = regularityOf(i);
    if (regularity === Regularity.Nowhere) return null;
    if (least > rowUpper + toleranceAt(rowUpper) || most < rowLower - toleranceAt(rowLower)) return null;
    // A row that always holds where it is defined still confines the point to its domain.
    const isTotal = regularity >= Regularity.Continuous && (most - least < Infinity || !hasExpressionIn(problem, i));
    if (isTotal && (least === most || isImplied(least, most, rowLower, rowUpper))) continue;
    // A side that is reachable only within the tolerance moves to where it is reachable.
    const exactRange = isLinearRow(problem, i);
    target = exactRange
      ? builder.addRow(Math.min(rowLower, most), Math.max(rowUpper, least))
      : builder.addRow(rowLower, rowUpper);
    visitTerms(problem, i, visitor);
    if (!problem.rowConstant) continue;
    const moved = rowUpper < Infinity ? rowUpper - builder.rowUpper[target] : rowLower - builder.rowLower[target];
    rowConstant.push(problem.rowConstant[i] + (moved || 0));
  }
  const smaller = { ...builder.build(), ...(problem.rowConstant && { rowConstant: Float64Array.from(rowConstant) }) };
  return { problem: smaller, kept, fixed: lower.map((value, j) => (position[j] < 0 ? value : 0)) };
}

/** Rounding in a propagated bound must not keep the row that it came from. */
const ROUNDING_SLACK = 1e-12;

function isImplied(least: number, most: number, rowLower: number, rowUpper: number): boolean {
  return (
    least >= rowLower - ROUNDING_SLACK * Math.max(1, Math.abs(rowLower)) &&
    most <= rowUpper + ROUNDING_SLACK * Math.max(1, Math.abs(rowUpper))
  );
}
