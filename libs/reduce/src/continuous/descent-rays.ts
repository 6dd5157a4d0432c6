import { largestMagnitude, OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';

/**
 * The LP whose optimum is negative if a QP with linear rows has a ray along which it falls linearly:
 *
 *     min c·d     Q·d = 0,   d keeps every finite bound of the rows and variables,   |d_j| ≤ 1
 *
 * A feasible convex QP is unbounded only along such a ray. Costs and rows are scaled to a largest entry of 1, lest the
 * engine's tolerance take a small curvature for none.
 */
export function descentRayProblem(problem: Problem): Problem {
  const { variableCount, rows, products } = problem;
  const builder = new ProblemBuilder();
  const largestCost = largestMagnitude(problem.cost) || 1;
  for (let j = 0; j < variableCount; j++) {
    builder.addVariable(problem.lower[j] === -Infinity ? -1 : 0, problem.upper[j] === Infinity ? 1 : 0);
    builder.addLinear(OBJECTIVE, j, problem.cost[j] / largestCost);
    builder.addRow(0, 0);
  }
  products.value.forEach((value, k) => {
    builder.addLinear(products.first[k], products.second[k], value);
    builder.addLinear(products.second[k], products.first[k], value);
  });
  const throughOrigin = (bound: number): number => (Number.isFinite(bound) ? 0 : bound);
  for (let i = 0; i < problem.rowCount; i++) {
    const row = builder.addRow(throughOrigin(problem.rowLower[i]), throughOrigin(problem.rowUpper[i]));
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) builder.addLinear(row, rows.index[k], rows.value[k]);
  }
  const rays = builder.build();
  for (let i = 0; i < rays.rowCount; i++) {
    const line = rays.rows.value.subarray(rays.rows.start[i], rays.rows.start[i + 1]);
    const largest = largestMagnitude(line);
    for (let k = 0; k < line.length; k++) line[k] /= largest;
  }
  return rays;
}

/** A fall or a row's drift below this share of its own terms is rounding. */
const ROUNDING = 1e-12;

/** Checks a solution of `descentRayProblem`: an engine's absolute tolerances are too loose for a proof. */
export function isDescentRay({ cost, rows, rowLower, rowUpper, lower, upper }: Problem, ray: Float64Array): boolean {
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
  const terms = cost.map((c, j) => c * ray[j]);
  return terms.reduce((sum, term) => sum + term, 0) < -Math.sqrt(ROUNDING) * largestMagnitude(terms);
}
