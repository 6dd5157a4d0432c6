import { LpEngines } from '@nint/lp';
import { improves, indexProblem, isFeasible, objectiveValue, type Problem, roundedPoint } from '@nint/model';
import { Clock, type Incumbent, Random } from '@nint/numerics';
import { detectStructure, scale } from '@nint/presolve';
import { type ReduceContext, Rounder } from '@nint/rounding';

/** A thread on a counted clock. Its incumbent is the best feasible point that it was offered. */
export async function contextFor(source: Problem, seed = 1): Promise<ReduceContext & { rounder: Rounder }> {
  const problem = indexProblem(source);
  const clock = new Clock(true);
  let best: Incumbent | null = null;
  const context: ReduceContext = {
    ...{ problem, clock, timeBudget: 1, random: new Random(seed), engines: await LpEngines.load('highs', clock) },
    ...{ structure: detectStructure(problem), scaling: scale(problem) },
    incumbent: () => best,
    offer(point) {
      const x = roundedPoint(problem, point);
      const objective = objectiveValue(problem, x);
      if (isFeasible(problem, x) && improves(objective, best?.objective ?? Infinity)) best = { x, objective };
    },
    conclude: () => undefined,
    isOver: () => false,
  };
  return { ...context, rounder: new Rounder(context, () => null) };
}
