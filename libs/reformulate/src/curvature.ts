import { dot, type IndexedProblem, isBinary, lineDot, Random } from '@nint/model';
import type * as Algebra from 'ml-matrix';

/** Up to this many variables a full decomposition takes a few milliseconds. */
const DENSE_LIMIT = 64;
/** The estimate sets a starting weight, so a few percent of error is harmless. */
const POWER_STEPS = 60;

/** Multiplies by the objective's matrix Q on the unit box. A binary's square counts as linear. */
function curvatureOperator(problem: IndexedProblem, width: Float64Array): (u: Float64Array) => Float64Array {
  return (u) => {
    const x = u.map((value, j) => value * width[j]);
    return x.map((value, j) => {
      const square = isBinary(problem, j) ? 0 : problem.squares[j];
      return width[j] * (lineDot(problem.couplings, j, x) / 2 + square * value);
    });
  };
}

function leastByDecomposition(multiply: (u: Float64Array) => Float64Array, size: number): number {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded late, since linear models never need it
  const { EigenvalueDecomposition, Matrix } = require('ml-matrix') as typeof Algebra;
  const columns = Array.from({ length: size }, (_, j) => multiply(new Float64Array(size).fill(1, j, j + 1)));
  return Math.min(...new EigenvalueDecomposition(new Matrix(columns), { assumeSymmetric: true }).realEigenvalues);
}

/** The Rayleigh quotient and the growth of the dominant direction of `multiply − shift`. */
function powerIteration(multiply: (u: Float64Array) => Float64Array, size: number, shift: number): [number, number] {
  const random = new Random(1);
  let u: Float64Array = new Float64Array(size).map(() => random.between(-1, 1));
  let [quotient, growth] = [0, 0];
  for (let step = 0; step < POWER_STEPS / 2; step++) {
    const length = Math.sqrt(dot(u, u));
    if (length === 0) break;
    const unit = u.map((value) => value / length);
    u = multiply(unit).map((value, j) => value - shift * unit[j]);
    [quotient, growth] = [dot(u, unit), Math.sqrt(dot(u, u))];
  }
  return [quotient, growth];
}

/** The least eigenvalue of the objective's matrix on a box of the given widths, scaled to the unit box. */
export function leastCurvature(problem: IndexedProblem, width: Float64Array): number {
  if (problem.products.value.length === 0) return 0;
  const multiply = curvatureOperator(problem, width);
  if (problem.variableCount <= DENSE_LIMIT) return leastByDecomposition(multiply, problem.variableCount);
  // Shifted down by its spectral radius, the matrix has its least eigenvalue as the dominant one.
  const [, radius] = powerIteration(multiply, problem.variableCount, 0);
  return powerIteration(multiply, problem.variableCount, radius)[0] + radius;
}
