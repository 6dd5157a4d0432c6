// A safe bound on a quadratic problem from any point x and multipliers y. Let P be the products of the Lagrangian, and
// let P(δ) ≥ Σ m_j·δ_j². With d the Lagrangian's gradient at x, every feasible z has
//
//     f(z)  ≥  offset + Σ y_i·side_i − P(x) + Σ min { d_j·z_j + m_j·(z_j − x_j)² : lower_j ≤ z_j ≤ upper_j }
//
// So a slight slope counts for as far as it can run, and curvature stands in for a missing bound.
import {
  clamp,
  EnclosedSum,
  OBJECTIVE,
  type Problem,
  ProblemBuilder,
  productError,
  type Products,
  readingError,
  roundedDown,
  sumError,
  weakerProof,
} from '@nint/model';
import { curvatureOf } from './curvature';
import { lagrangianBound, NO_BOUND, type ProvedBound, reducedCostsOf, usableMultipliers } from './safe-bound';

/** On a variable with neither curvature nor a bound, a slope below this share of its terms is the solver's error. */
const NEGLIGIBLE_SLOPE = 1e-10;
/** Far along a flat ray the terms grow without end and cancel. Counted in full, they would hide the slope of the ray. */
const FARTHEST_COUNTED = 100;

function lagrangianProducts(problem: Problem, duals: Float64Array): Products {
  const { products, rowProducts } = problem;
  if (!duals.some((y, i) => y !== 0 && rowProducts.start[i + 1] > rowProducts.start[i])) return products;
  const builder = new ProblemBuilder();
  problem.cost.forEach(() => builder.addVariable());
  products.value.forEach((q, k) => builder.addProduct(OBJECTIVE, products.first[k], products.second[k], q));
  duals.forEach((y, i) => {
    for (let k = rowProducts.start[i]; k < rowProducts.start[i + 1]; k++)
      builder.addProduct(OBJECTIVE, rowProducts.first[k], rowProducts.second[k], -y * rowProducts.value[k]);
  });
  return builder.build().products;
}

/** The least of slope·δ + curvature·δ² for δ from 0 to `room`. */
function leastChange(slope: number, curvature: number, room: number): number {
  const step = clamp(-slope / (2 * curvature), 0, room);
  return roundedDown(roundedDown(step * (slope + curvature * step)));
}

/** There is none unless the Lagrangian is convex. */
export function convexBound(problem: Problem, point: Float64Array, multipliers: Float64Array): ProvedBound {
  const { lower, upper, variableCount } = problem;
  const x = point.map((value, j) => clamp(value, lower[j], upper[j]));
  const duals = usableMultipliers(problem, multipliers);
  const products = lagrangianProducts(problem, duals);
  const curvature = curvatureOf({ variableCount, products });
  if (!curvature) return NO_BOUND;

  const gradient = reducedCostsOf(problem, duals);
  const { value, error, size } = gradient;
  const addSlope = (j: number, q: number, factor: number): void => {
    error[j] += Math.abs(productError(q, factor)) + Math.abs(sumError(value[j], q * factor));
    error[j] += Math.abs(factor) * readingError(q);
    value[j] += q * factor;
    size[j] += Math.abs(q) * Math.min(Math.abs(factor), FARTHEST_COUNTED);
  };
  const constant = new EnclosedSum();
  constant.addMultiple(1, problem.offset);
  products.value.forEach((q, k) => {
    const [a, b] = [products.first[k], products.second[k]];
    addSlope(a, q, x[b]);
    addSlope(b, q, x[a]);
    constant.addMultiple(-x[a] * x[b], q);
    constant.widen(Math.abs(q * productError(x[a], x[b])));
  });
  curvature.least.forEach((m, j) => {
    if (m === 0) return;
    const doubt = 2 * error[j];
    const above = leastChange(value[j] - doubt, m, upper[j] - x[j]);
    constant.addMultiple(1, Math.min(above, leastChange(-value[j] - doubt, m, x[j] - lower[j])));
    constant.addMultiple(value[j], x[j]);
    constant.widen(doubt * Math.abs(x[j]));
    value[j] = error[j] = 0;
  });
  const { bound, kind } = lagrangianBound({ ...problem, offset: constant.least }, duals, gradient, NEGLIGIBLE_SLOPE);
  // The products of several rows were summed with rounding.
  return { bound, kind: weakerProof(kind, products === problem.products ? curvature.kind : 'floating-point') };
}
