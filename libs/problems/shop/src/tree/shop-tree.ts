// A shop, or a neighbourhood of one of its schedules, for search by lazy clause generation.
import type { SearchOutcome } from '@nint/learning';
import { type Clock, sumOver } from '@nint/numerics';
import { networkOf } from '../network';
import { NONE, perShop, type Shop } from '../shop';
import { CostModel } from './cost-model';
import { addCrew, addEdgeFinding, MachineModel, usesOf } from './resource-model';
import { type Neighbourhood, TaskModel } from './task-model';

/** Operations between two looks at the clock. */
const BATCH = 3e5;

/**
 * `optimise` has the costs. `decide` asks only whether there is a schedule, and checks energy too. `relax` also leaves out
 * the orders on machines, so it is small, but only its `infeasible` means anything.
 */
export type Purpose = 'optimise' | 'decide' | 'relax';

/** For each resource, the tasks that may hold it. */
export const userCounts = perShop((shop): number[] => {
  const counts = shop.resources.map(() => 0);
  networkOf(shop).modes.forEach((modes, t) => {
    for (const r of new Set(modes.flatMap((m) => shop.tasks[t].modes[m].holds.map(({ of }) => of)))) counts[r]++;
  });
  return counts;
});

/** The pairs of tasks that may meet on a machine, which is what the size of a tree's model grows with. */
export function pairCount(shop: Shop): number {
  return sumOver(userCounts(shop).entries(), ([r, count]) =>
    shop.resources[r].capacity === 1 ? (count * (count - 1)) / 2 : 0,
  );
}

export class ShopTree {
  readonly model: TaskModel;
  readonly cost: CostModel | null;

  constructor(shop: Shop, purpose: Purpose, part: Neighbourhood | null = null) {
    const model = (this.model = new TaskModel(shop, part));
    const setupViews = usesOf(model).flatMap((uses, r) => {
      const { capacity, setups } = shop.resources[r];
      if (capacity !== 1) addCrew(model, r, uses, purpose !== 'optimise');
      else if (part === null) addEdgeFinding(model, uses);
      if (capacity !== 1 || purpose === 'relax' || uses.length === 0) return [];
      const machine = new MachineModel(model, r, uses);
      machine.addOrders();
      return setups === NONE ? [] : machine.addSetups();
    });
    this.cost = purpose === 'optimise' ? new CostModel(model, setupViews) : null;
    model.arcs.post(model.solver);
  }

  /** Searches for a few milliseconds, and for at most so many conflicts. */
  advance(clock: Clock, conflicts = Infinity): SearchOutcome {
    const { solver } = this.model;
    const before = solver.operations;
    const outcome = solver.solve({ operations: BATCH, conflicts });
    clock.spend(solver.operations - before);
    return outcome;
  }
}
