import { isFeasible } from '@nint/model';
import type { ModelContext } from '../../model-lane';

/**
 * Offers a point of the learning solver. Its continuous values lie on a grid, so an LP may mend or better them.
 * Says whether the best solution has changed.
 */
export function handOver(context: ModelContext, x: Float64Array): boolean {
  const { problem, rounder } = context;
  const before = context.incumbent();
  const holds = isFeasible(problem, x);
  if (holds) context.offer(x);
  if (!holds || problem.cost.some((cost, j) => cost !== 0 && !problem.integer[j])) rounder.takeFixing(x);
  return context.incumbent() !== before;
}
