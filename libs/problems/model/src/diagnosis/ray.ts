import type { LpEngines } from '@nint/lp';
import { largestMagnitude, type Problem, variablesInExpressions, variablesWhere } from '@nint/model';
import { lowerLogic } from '@nint/presolve';
import { descentRay } from '@nint/rounding';
import type { Finding, Findings } from '@nint/problems/common';
import { findingsOf } from './diagnosis';

/** A smaller part of a ray, beside its largest, is rounding. */
const LEAST_RATE = 1e-12;

/** The variables that move along a ray, the fastest first. Helpers, which come after them, are left out. */
export function rayFindings(problem: Problem, ray: Float64Array): Findings {
  const fastest = largestMagnitude(ray);
  const moving = [...variablesWhere(problem, (j) => Math.abs(ray[j]) > LEAST_RATE * fastest)];
  moving.sort((a, b) => Math.abs(ray[b]) - Math.abs(ray[a]));
  return findingsOf(
    'ray',
    moving.map((index): Finding => ({
      kind: 'variable',
      index,
      lower: null,
      upper: null,
      value: ray[index] / fastest,
    })),
  );
}

/** A ray that moves no variable of a nonlinear row or of an expression is a ray of the linear terms alone. */
function withNonlinearHeld(problem: Problem): Problem {
  const isHeld = variablesInExpressions(problem);
  for (const factors of [problem.rowProducts.first, problem.rowProducts.second]) for (const j of factors) isHeld[j] = 1;
  const held = (bounds: Float64Array): Float64Array => bounds.map((bound, j) => (isHeld[j] ? 0 : bound));
  return { ...problem, expressions: undefined, lower: held(problem.lower), upper: held(problem.upper) };
}

/** For a problem that is proved unbounded. `near` is a solution, or any point if none is known. */
export function findRay(
  original: Problem,
  near: Float64Array,
  engines: LpEngines,
  timeBudget: number,
): Findings | null {
  const problem = original.logic ? lowerLogic(original, 'restrict')?.problem : original;
  if (!problem) return null;
  const point = problem.cost.map((_, j) => near[j] ?? 0);
  const ray = descentRay(withNonlinearHeld(problem), point, (rays) => {
    const program = engines.openOnce(rays);
    const found = program.solve(timeBudget) === 'optimal' ? program.point() : null;
    program.dispose();
    return found;
  });
  return ray && rayFindings(original, ray);
}
