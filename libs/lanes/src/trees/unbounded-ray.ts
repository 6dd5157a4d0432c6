import { hasQuadraticRows, type Problem, projectPoint, restrict, variablesInExpressions } from '@nint/model';
import { ContinuousSolver, provesUnbounded } from '@nint/rounding';
import type { ModelContext } from '../model-lane';

/**
 * With the variables of the expressions and of the rows' products held at a solution, a ray of what is left is a ray of
 * the problem. It has rational entries, so some multiple of it keeps the integers whole.
 */
export function hasUnboundedRay(context: ModelContext, x: Float64Array): boolean {
  const { problem, engines, timeBudget } = context;
  const isHeld = variablesInExpressions(problem);
  for (const factors of [problem.rowProducts.first, problem.rowProducts.second]) for (const j of factors) isHeld[j] = 1;
  const held = (bounds: Float64Array): Float64Array => bounds.map((bound, j) => (isHeld[j] ? x[j] : bound));
  const rest = restrict(problem, held(problem.lower), held(problem.upper));
  if (!rest || rest.problem.variableCount === 0 || rest.problem.expressions || hasQuadraticRows(rest.problem))
    return false;
  const point = projectPoint(rest, x);
  const solveRays = (rays: Problem): Float64Array | null =>
    new ContinuousSolver(engines).solve(rays, point, timeBudget / 10).point;
  return provesUnbounded(rest.problem, point, solveRays);
}
