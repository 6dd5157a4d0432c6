import {
  largestMagnitude,
  OBJECTIVE,
  objectiveGradient,
  type Problem,
  ProblemBuilder,
  type SparseMatrix,
} from '@nint/model';

/** A row's drift along a ray, below this share of its own terms, is rounding. */
const ROUNDING = 1e-14;

/** A fall along a ray counts when it is this share of its own terms: far above what that drift could explain. */
const CLEAR_FALL = 1e-6;

/**
 * Whether a quadratic objective under linear rows falls without end from a feasible point, along a ray d that keeps
 * every row and bound. Either Q·d = 0 and c·d < 0, the only way for a convex objective, or dᵀQd < 0, which is tried on
 * the ray that is steepest at `point`.
 */
export function provesUnbounded(
  problem: Problem,
  point: Float64Array,
  solveLinear: (rays: Problem) => Float64Array | null,
): boolean {
  return descentRay(problem, point, solveLinear) !== null;
}

/** The ray of that proof, if there is one. */
export function descentRay(
  problem: Problem,
  point: Float64Array,
  solveLinear: (rays: Problem) => Float64Array | null,
): Float64Array | null {
  if (problem.lower.every(Number.isFinite) && problem.upper.every(Number.isFinite)) return null;
  const { cost, products } = problem;
  const { first, second, value } = products;
  const bestRay = (builder: ProblemBuilder): Float64Array | null => {
    const rays = builder.build();
    normaliseRows(rays.rows);
    const ray = solveLinear(rays);
    return ray && isRay(rays, ray) ? ray : null;
  };

  const flat = bestRay(withoutCurvature(rayProgram(problem, cost), problem));
  if (flat && falls(cost.map((c, j) => c * flat[j]))) return flat;

  const gradient = new Float64Array(point.length);
  objectiveGradient(problem, point, gradient);
  const steepest = bestRay(rayProgram(problem, gradient));
  return steepest && falls(value.map((q, k) => q * steepest[first[k]] * steepest[second[k]])) ? steepest : null;
}

/** min cost·d over the directions, with |d_j| ≤ 1, that keep every finite bound of the rows and variables. */
function rayProgram({ lower, upper, rows, rowLower, rowUpper }: Problem, cost: Float64Array): ProblemBuilder {
  const builder = new ProblemBuilder();
  const largestCost = largestMagnitude(cost) || 1;
  for (let j = 0; j < cost.length; j++) {
    builder.addVariable(lower[j] === -Infinity ? -1 : 0, upper[j] === Infinity ? 1 : 0);
    builder.addLinear(OBJECTIVE, j, cost[j] / largestCost);
  }
  const throughOrigin = (bound: number): number => (Number.isFinite(bound) ? 0 : bound);
  for (let i = 0; i < rowLower.length; i++) {
    builder.addRow(throughOrigin(rowLower[i]), throughOrigin(rowUpper[i]));
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) builder.addLinear(i, rows.index[k], rows.value[k]);
  }
  return builder;
}

/** Adds the rows Q·d = 0. */
function withoutCurvature(builder: ProblemBuilder, { variableCount, rowCount, products }: Problem): ProblemBuilder {
  for (let j = 0; j < variableCount; j++) builder.addRow(0, 0);
  products.value.forEach((value, k) => {
    builder.addLinear(rowCount + products.first[k], products.second[k], value);
    builder.addLinear(rowCount + products.second[k], products.first[k], value);
  });
  return builder;
}

/** Lest an engine's absolute tolerance take a small coefficient for none. The bounds, 0 or infinite, need no change. */
function normaliseRows({ start, value }: SparseMatrix): void {
  for (let i = 0; i + 1 < start.length; i++) {
    const largest = largestMagnitude(value.subarray(start[i], start[i + 1]));
    for (let k = start[i]; k < start[i + 1]; k++) value[k] /= largest;
  }
}

/** An engine's own tolerances are too loose for a proof. */
function isRay({ rows, rowLower, rowUpper, lower, upper }: Problem, ray: Float64Array): boolean {
  if (ray.some((value, j) => (value < 0 && lower[j] === 0) || (value > 0 && upper[j] === 0))) return false;
  for (let i = 0; i < rowLower.length; i++) {
    let sum = 0;
    let size = 0;
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      sum += rows.value[k] * ray[rows.index[k]];
      size += Math.abs(rows.value[k] * ray[rows.index[k]]);
    }
    if (sum < rowLower[i] - ROUNDING * size || sum > rowUpper[i] + ROUNDING * size) return false;
  }
  return true;
}

function falls(terms: Float64Array): boolean {
  return terms.reduce((sum, term) => sum + term, 0) < -CLEAR_FALL * largestMagnitude(terms);
}
