import { addLine, isFeasible, lineDot, objectiveGradient, objectiveValue, type Problem } from '@nint/model';

/** The duality gap that counts as none, relative to the objective: a hundredth of the gap of an `optimal` result. */
const GAP_TOLERANCE = 1e-6;

/** A reduced cost below this share of the terms that it sums is rounding, or the engines' own tolerance. */
const DUAL_TOLERANCE = 1e-6;

/**
 * Whether x and `duals` meet the optimality conditions, to a solver's tolerances, for a convex objective under linear rows. With d = ∇f(x) − Aᵀy, convexity gives
 *
 *     f(x) − f* ≤ Σ y_i·(A_i·x − the bound that y_i presses on) + Σ d_j·(x_j − the bound that d_j presses on)
 */
export function meetsKkt(problem: Problem, x: Float64Array, duals: Float64Array): boolean {
  if (!isFeasible(problem, x)) return false;
  const { rows, lower, upper, rowLower, rowUpper } = problem;
  const reduced = new Float64Array(x.length);
  objectiveGradient(problem, x, reduced);
  const size = gradientSizes(problem, x);
  let gap = 0;
  for (let i = 0; i < problem.rowCount; i++) {
    const bound = duals[i] > 0 ? rowLower[i] : rowUpper[i];
    if (duals[i] === 0 || !Number.isFinite(bound)) continue;
    gap += Math.abs(duals[i] * (lineDot(rows, i, x) - bound));
    addLine(rows, i, -duals[i], reduced);
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) size[rows.index[k]] += Math.abs(duals[i] * rows.value[k]);
  }
  for (let j = 0; j < x.length; j++) {
    const room = Math.abs(x[j] - (reduced[j] > 0 ? lower[j] : upper[j]));
    const negligible = Math.abs(reduced[j]) <= DUAL_TOLERANCE * size[j] + ZERO_COST;
    gap += Math.abs(reduced[j]) * (negligible ? Math.min(room, 1) * DUAL_TOLERANCE : room);
  }
  return gap <= GAP_TOLERANCE * Math.max(1, Math.abs(objectiveValue(problem, x)));
}

/** A reduced cost that is zero however small its terms are; LP engines allow a hundred times as much. */
const ZERO_COST = 1e-9;

/** Far along a flat ray the terms grow without end and cancel. Counted in full, they would hide the slope of the ray. */
const FARTHEST_COUNTED = 100;

function gradientSizes({ cost, products }: Problem, x: Float64Array): Float64Array {
  const { first, second, value } = products;
  const size = cost.map(Math.abs);
  const reach = (j: number): number => Math.min(Math.abs(x[j]), FARTHEST_COUNTED);
  for (let k = 0; k < value.length; k++) {
    size[first[k]] += Math.abs(value[k]) * reach(second[k]);
    size[second[k]] += Math.abs(value[k]) * reach(first[k]);
  }
  return size;
}
