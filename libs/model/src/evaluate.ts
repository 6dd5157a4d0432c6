import { expressionValue } from './expression/expressions';
import { tapeOf } from './expression/tape';
import type { Problem, Products } from './problem';
import { OBJECTIVE } from './problem-builder';
import { addLine, lineDot } from './sparse';

function sumProducts({ first, second, value }: Products, from: number, to: number, x: Float64Array): number {
  let sum = 0;
  for (let k = from; k < to; k++) sum += value[k] * x[first[k]] * x[second[k]];
  return sum;
}

function addProductGradient(
  { first, second, value }: Products,
  from: number,
  to: number,
  x: Float64Array,
  factor: number,
  gradient: Float64Array,
): void {
  for (let k = from; k < to; k++) {
    gradient[first[k]] += factor * value[k] * x[second[k]];
    gradient[second[k]] += factor * value[k] * x[first[k]];
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

/** NaN where an expression is undefined, as is a row's activity. */
export function objectiveValue(problem: Problem, x: Float64Array): number {
  const { offset, cost, products, expressions } = problem;
  const plain = offset + dot(cost, x) + sumProducts(products, 0, products.value.length, x);
  return expressions ? plain + expressionValue(expressions, OBJECTIVE, x) : plain;
}

/** How far the rounding of the data, of x and of the sum may have moved a linear or quadratic objective. */
export function objectiveRounding(
  { offset, cost, products: { first, second, value } }: Problem,
  x: Float64Array,
): number {
  let mass = Math.abs(offset);
  for (let j = 0; j < cost.length; j++) mass += Math.abs(cost[j] * x[j]);
  for (let k = 0; k < value.length; k++) mass += Math.abs(value[k] * x[first[k]] * x[second[k]]);
  return 4 * Number.EPSILON * mass;
}

/** Writes ∇f(x) into `gradient`. */
export function objectiveGradient(problem: Problem, x: Float64Array, gradient: Float64Array): void {
  gradient.set(problem.cost);
  addProductGradient(problem.products, 0, problem.products.value.length, x, 1, gradient);
  if (problem.expressions) tapeOf(problem.expressions).addGradient(OBJECTIVE, x, 1, gradient);
}

export function rowActivity(problem: Problem, row: number, x: Float64Array): number {
  const { start } = problem.rowProducts;
  const plain = lineDot(problem.rows, row, x) + sumProducts(problem.rowProducts, start[row], start[row + 1], x);
  return problem.expressions ? plain + expressionValue(problem.expressions, row, x) : plain;
}

/** Adds `factor` times the row's gradient at x to `gradient`. */
export function addRowGradient(
  problem: Problem,
  row: number,
  x: Float64Array,
  factor: number,
  gradient: Float64Array,
): void {
  const { start } = problem.rowProducts;
  addLine(problem.rows, row, factor, gradient);
  addProductGradient(problem.rowProducts, start[row], start[row + 1], x, factor, gradient);
  if (problem.expressions) tapeOf(problem.expressions).addGradient(row, x, factor, gradient);
}

export function clamp(value: number, lower: number, upper: number): number {
  return value < lower ? lower : value > upper ? upper : value;
}

/** How far `value` lies outside an interval; 0 inside. */
export function distanceOutside(value: number, lower: number, upper: number): number {
  return value < lower ? lower - value : value > upper ? value - upper : 0;
}

/** The nearest integer, and never −0. */
export function nint(value: number): number {
  return Math.round(value) + 0;
}

/** NaN where a row is undefined. */
export function largestViolation(problem: Problem, x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < problem.rowCount; i++) {
    const activity = rowActivity(problem, i, x);
    if (Number.isNaN(activity)) return NaN;
    largest = Math.max(largest, distanceOutside(activity, problem.rowLower[i], problem.rowUpper[i]));
  }
  return largest;
}

export function largestFractionality(problem: Problem, x: Float64Array): number {
  let largest = 0;
  for (let j = 0; j < problem.variableCount; j++) {
    if (problem.integer[j]) largest = Math.max(largest, Math.abs(x[j] - Math.round(x[j])));
  }
  return largest;
}

/** A copy of x inside the bounds, with every integer variable at its nearest integer. */
export function roundedPoint(problem: Problem, x: Float64Array): Float64Array {
  const { lower, upper, integer } = problem;
  const rounded = new Float64Array(x.length);
  for (let j = 0; j < x.length; j++) rounded[j] = clamp(integer[j] ? nint(x[j]) : x[j], lower[j], upper[j]);
  return rounded;
}
