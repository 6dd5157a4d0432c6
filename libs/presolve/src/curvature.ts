import { clamp, dot, entryCount, type IndexedProblem, isBinary, lineDot } from '@nint/model';
import { Random } from '@nint/numerics';
import type * as Algebra from 'ml-matrix';

/** Up to this many variables a full decomposition takes a few milliseconds. */
const DENSE_LIMIT = 64;
/** The estimate sets a starting weight, so a few percent of error is harmless, and a vast problem gets few steps. */
const LANCZOS_STEPS = [8, 24] as const;
const LANCZOS_ENTRIES = 3e7;
/** A residual this much shorter than its product says that the space is exhausted. */
const EXHAUSTED = 1e-9;

type Operator = (u: Float64Array, product: Float64Array) => Float64Array;

/** Multiplies by the objective's matrix Q on the unit box. A binary's square counts as linear. */
function curvatureOperator(problem: IndexedProblem, width: Float64Array): Operator {
  const x = new Float64Array(width.length);
  return (u, product) => {
    for (let j = 0; j < x.length; j++) x[j] = u[j] * width[j];
    for (let j = 0; j < x.length; j++) {
      const square = isBinary(problem, j) ? 0 : problem.squares[j];
      product[j] = width[j] * (lineDot(problem.couplings, j, x) / 2 + square * x[j]);
    }
    return product;
  };
}

function denseMatrix(multiply: Operator, size: number): Float64Array[] {
  return Array.from({ length: size }, (_, j) =>
    multiply(new Float64Array(size).fill(1, j, j + 1), new Float64Array(size)),
  );
}

/** Lanczos's tridiagonal matrix, whose extreme eigenvalues approach the operator's from within. */
function lanczosMatrix(multiply: Operator, size: number, steps: number): Float64Array[] {
  const random = new Random(1);
  let next = new Float64Array(size).map(() => random.between(-1, 1));
  let [current, previous] = [new Float64Array(size), new Float64Array(size)];
  const matrix = Array.from({ length: steps }, () => new Float64Array(steps));
  for (let k = 0, length = Math.sqrt(dot(next, next)); k < steps; k++) {
    if (k > 0) matrix[k][k - 1] = matrix[k - 1][k] = length;
    [previous, current, next] = [current, next, previous];
    for (let j = 0; j < size; j++) current[j] /= length;
    matrix[k][k] = dot(multiply(current, next), current);
    const before = Math.sqrt(dot(next, next));
    for (let j = 0; j < size; j++) next[j] -= matrix[k][k] * current[j] + length * previous[j];
    length = Math.sqrt(dot(next, next));
    if (length <= EXHAUSTED * before) return matrix.slice(0, k + 1).map((row) => row.slice(0, k + 1));
  }
  return matrix;
}

/** The least eigenvalue of the objective's matrix on a box of the given widths, scaled to the unit box. */
export function leastCurvature(problem: IndexedProblem, width: Float64Array): number {
  if (problem.products.value.length === 0) return 0;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded late, since linear models never need it
  const { EigenvalueDecomposition, Matrix } = require('ml-matrix') as typeof Algebra;
  const multiply = curvatureOperator(problem, width);
  const steps = clamp(Math.ceil(LANCZOS_ENTRIES / entryCount(problem)), ...LANCZOS_STEPS);
  const size = problem.variableCount;
  const matrix = size <= DENSE_LIMIT ? denseMatrix(multiply, size) : lanczosMatrix(multiply, size, steps);
  return Math.min(...new EigenvalueDecomposition(new Matrix(matrix), { assumeSymmetric: true }).realEigenvalues);
}
