import type { Demand, Shop } from '../../shop';
import type { ShopDefinition } from '../definition';

/** A shop from a public format as tables, so that it can be changed and replanned like any other. */
export function definitionOfPublic({ name, jobs, tasks, precedences, resources, budgets }: Shop): ShopDefinition {
  const texts = (demands: readonly Demand[], list: readonly { id: string }[]): string[] =>
    demands.map(({ of, units }) => `${list[of].id}:${units}`);
  return {
    name,
    jobs: jobs.map(({ id }) => ({ id })),
    tasks: tasks.map(({ id, job }) => ({ id, job: jobs[job].id })),
    modes: tasks.flatMap(({ id, modes }) =>
      modes.map(({ duration, holds, spends }) => ({
        task: id,
        duration,
        needs: texts(holds, resources),
        spends: texts(spends, budgets),
      })),
    ),
    precedences: precedences.map(({ before, after }) => ({ before: tasks[before].id, after: tasks[after].id })),
    resources: resources.map(({ id, capacity }) => ({ id, capacity })),
    budgets,
  };
}
