// Large neighbourhood search on a partial order (Godard, Laborie and Nuijten 2005). The tasks of a window of time, of some
// resources or of some jobs are set free, the others keep only their order, and a short learning search mends the schedule.
import { range } from '@nint/numerics';
import type { Lane } from '@nint/rounding';
import { timetableCost } from '../assess';
import type { Scored, SearchContext } from '../search-context';
import type { Shop } from '../shop';
import { Timetable } from '../timetable';
import { ShopTree } from './shop-tree';
import type { Neighbourhood } from './task-model';

/** A neighbourhood is given up after so many conflicts. Its size then falls by a factor, and rises by it if it was closed. */
export const CONFLICTS = 150;
const GROWTH = 1.06;
const FIRST_SIZE = 15;
/** So often the search begins from the schedule itself, and else from one whose free tasks are shaken. */
const GUIDED = 0.5;

type Relaxation = 'window' | 'resources' | 'jobs';
const RELAXATIONS: readonly Relaxation[] = ['window', 'window', 'resources', 'jobs'];

export class NeighbourhoodSearch {
  private readonly sizes = new Map<Relaxation, number>();

  constructor(
    private readonly shop: Shop,
    private readonly context: SearchContext,
  ) {}

  *run(): Lane {
    const { context, sizes, shop } = this;
    for (let current: Scored | null = null; ; yield current ? 'worked' : 'idle') {
      if (context.bestCost() < (current?.cost ?? Infinity)) current = context.incumbent();
      if (!current) continue;
      const relaxation = context.random.pick(RELAXATIONS);
      const size = sizes.get(relaxation) ?? FIRST_SIZE;
      const [found, isClosed]: [Scored, boolean] = yield* this.mend(
        current,
        this.draw(current, relaxation, Math.min(shop.tasks.length, Math.ceil(size))),
      );
      sizes.set(relaxation, Math.max(2, Math.min(shop.tasks.length, size * (isClosed ? GROWTH : 1 / GROWTH))));
      current = found;
    }
  }

  /** A schedule of equal cost is taken too, which carries the search across plateaus. Also tells whether the tree closed. */
  private *mend(current: Scored, part: Neighbourhood): Generator<'worked', [Scored, boolean]> {
    const { shop, context } = this;
    const tree = new ShopTree(shop, 'optimise', part);
    const { model, cost } = tree;
    context.clock.spend(1000 * model.solver.variableCount);
    const { random } = context;
    const shaken = current.starts.map((start, t) =>
      part.isFree[t] === 1 ? start + random.between(-2, 2) * shop.tasks[t].modes[current.modes[t]].duration : start,
    );
    model.guide(random.next() < GUIDED ? current : { modes: current.modes, starts: shaken });
    cost?.requireBelow(current.cost, true);
    for (let best = current; ; yield 'worked') {
      const outcome = tree.advance(context.clock, CONFLICTS - model.solver.conflicts);
      if (outcome === 'solution') {
        const placement = model.placement();
        cost?.requireBetter();
        const found = { ...placement, cost: timetableCost(new Timetable(shop, placement)) };
        if (found.cost <= best.cost) best = found;
        if (found.cost < context.bestCost()) context.offer(found);
      } else if (outcome !== 'stopped' || model.solver.conflicts >= CONFLICTS) return [best, outcome !== 'stopped'];
    }
  }

  private draw(current: Scored, relaxation: Relaxation, size: number): Neighbourhood {
    const { tasks, jobs, resources } = this.shop;
    const { random } = this.context;
    const { starts, modes } = current;
    const isFree = new Uint8Array(tasks.length);
    const byStart = range(0, tasks.length).sort((a, b) => starts[a] - starts[b]);
    const first = Math.max(0, Math.min(tasks.length - size, random.below(tasks.length + size) - size));
    if (relaxation === 'window') {
      const [from, to] = [starts[byStart[first]], starts[byStart[first + size - 1]]];
      starts.forEach((start, t) => (isFree[t] = Number(from <= start && start <= to)));
      return { starts, modes, isFree, isWindow: true };
    }
    // Whole jobs or whole resources, in a random order. Those of one project are told apart by chance alone.
    const lots = new Float64Array(relaxation === 'jobs' ? jobs.length : resources.length).map(() => random.next());
    const keys = tasks.map(
      (task, t) =>
        (relaxation === 'jobs'
          ? lots[task.job]
          : (lots[task.modes[modes[t]].holds.at(random.below(task.modes[modes[t]].holds.length))?.of ?? -1] ??
            random.next())) +
        1e-6 * random.next(),
    );
    for (const t of byStart.sort((a, b) => keys[a] - keys[b]).slice(0, size)) isFree[t] = 1;
    return { starts, modes, isFree, isWindow: false };
  }
}
