import { sumOver } from '@nint/numerics';
import type { ScheduleContext, ScheduleLane, Work } from '@nint/problems/common';
import { boundKind, costBound, pathsOf } from './bounds';
import { networkOf } from './network';
import { isClassic } from './objective';
import { ListEvolution, SHIFTS, TASKS_PER_SECOND } from './project/list-evolution';
import { profileWords } from './project/serial-decoder';
import { searchContext } from './search-context';
import { ListAnnealing, WEIGHT_RISE } from './sequence/list-annealing';
import { perShop, placementAt, type Shop } from './shop';
import { ELITE_SIZE, PathRelinking, WALKS } from './tabu/path-relinking';
import { CONFLICTS, NeighbourhoodSearch } from './tree/neighbourhoods';
import { MAX_PAIRS, proofLane } from './tree/proof';
import { pairCount } from './tree/shop-tree';

/** The serial decoder keeps a profile with an entry for each step of time, so it needs short tasks and a short horizon. */
const MAX_PROFILE = { meanDuration: 60, entries: 2e6 };

/** Each neighbourhood's model holds all tasks, so beyond this many it takes longer to build than to search. */
const MAX_TASKS_TO_RELAX = 600;
/** The tree closes shops with up to so many pairs on machines in seconds, and projects with up to so many tasks often. */
const CLOSABLE = { pairs: 1000, projectTasks: 65 };
/** Beside a search, which has 1. The special searches leave the neighbourhoods little to find. */
const SHARES = { even: 1, fair: 0.4, slight: 0.1 };

function divisorOf(a: number, b: number): number {
  return b === 0 ? a : divisorOf(b, a % b);
}

/** The step that divides every duration and lag, and the time that the tasks take one after another. */
function gridOf({ tasks, precedences }: Shop): { tick: number; longest: number } {
  const spans = [
    ...tasks.flatMap(({ modes }) => modes.map(({ duration }) => duration)),
    ...precedences.map(({ minLag }) => minLag),
  ];
  const work = sumOver(tasks, ({ modes }) => modes.reduce((most, { duration }) => Math.max(most, duration), 0));
  return { tick: spans.reduce(divisorOf, 0) || 1, longest: work + sumOver(precedences, ({ minLag }) => minLag) };
}

/** The search that suits a shop best. Null where some task has no mode or no time, which the proof lane explains. */
const methodFor = perShop((shop): 'tabu' | 'activity-lists' | 'list-annealing' | null => {
  const { tasks, resources, budgets } = shop;
  if (pathsOf(shop).ends.some((end) => end > shop.horizon)) return null;
  const { tick, longest } = gridOf(shop);
  const { earliestStart, modes } = networkOf(shop);
  if (!isClassic(shop) || longest + earliestStart.reduce((a, b) => Math.max(a, b), 0) > shop.horizon)
    return 'list-annealing';
  const isOnMachines = tasks.every(
    (task, t) => task.modes.length === modes[t].length && task.modes.every(({ holds }) => holds.length <= 1),
  );
  const isDistinct = tasks.every(
    (task) => new Set(task.modes.map(({ holds }, m) => holds[0]?.of ?? -1 - m)).size === task.modes.length,
  );
  if (isOnMachines && isDistinct && budgets.length === 0 && resources.every(({ capacity }) => capacity === 1))
    return 'tabu';
  const fits =
    longest / tick <= Math.min(MAX_PROFILE.meanDuration * tasks.length, MAX_PROFILE.entries / profileWords(shop));
  return fits && earliestStart.every((time) => time === 0) ? 'activity-lists' : 'list-annealing';
});

function proofShare(shop: Shop): number {
  if (methodFor(shop) === 'activity-lists')
    return shop.tasks.length <= CLOSABLE.projectTasks ? SHARES.fair : SHARES.slight;
  if (pairCount(shop) <= CLOSABLE.pairs) return SHARES.even;
  return methodFor(shop) === 'tabu' ? SHARES.slight : SHARES.fair;
}

function* bounded(context: ScheduleContext<Shop>, search: Work): Work {
  // The first schedule comes before the bounds, which take as long.
  if (!search.next().done) context.raiseBound(costBound(context.problem), boundKind(context.problem));
  yield* search;
}

export const SHOP_LANES: readonly ScheduleLane<Shop>[] = [
  {
    method: 'tabu',
    description:
      'Tabu search on critical blocks (N7) and between machines, with path relinking (Peng, Lü and Cheng 2015).',
    role: 'heuristic',
    parameters: { eliteSize: ELITE_SIZE, walks: WALKS },
    applies: (shop) => methodFor(shop) === 'tabu',
    open: (context) => bounded(context, new PathRelinking(context.problem, searchContext(context)).run()),
  },
  {
    method: 'activity-lists',
    description:
      'A genetic algorithm on activity lists, with forward-backward improvement and repair of budgets (Hartmann 2001).',
    role: 'penalty',
    parameters: { tasksPerSecond: TASKS_PER_SECOND, shifts: SHIFTS },
    applies: (shop) => methodFor(shop) === 'activity-lists',
    open(context) {
      const { tick, longest } = gridOf(context.problem);
      return bounded(context, new ListEvolution(context.problem, searchContext(context), tick, longest).run());
    },
  },
  {
    method: 'list-annealing',
    description:
      'Tuned dispatching, then annealing of a task list with incremental timing, under calendars, setups and due dates.',
    role: 'penalty',
    parameters: { weightRise: WEIGHT_RISE },
    applies: (shop) => methodFor(shop) === 'list-annealing',
    open: (context) =>
      bounded(
        context,
        new ListAnnealing(context.problem, searchContext(context)).run(
          context.start && placementAt(context.problem, context.start),
        ),
      ),
  },
  {
    method: 'partial-orders',
    description:
      'Large neighbourhood search that relaxes a window of time, some resources or some jobs to a partial order (Godard, Laborie and Nuijten 2005).',
    role: 'heuristic',
    parameters: { conflicts: CONFLICTS },
    applies: (shop) => methodFor(shop) !== null && shop.tasks.length <= MAX_TASKS_TO_RELAX,
    share: (shop) => (methodFor(shop) === 'list-annealing' ? SHARES.fair : SHARES.slight),
    *open(context) {
      if (!context.mayBranch) return;
      const search = searchContext(context);
      if (!context.incumbent()) yield* new ListAnnealing(context.problem, search).construct(null, 0);
      yield* new NeighbourhoodSearch(context.problem, search).run();
    },
  },
  {
    method: 'proof',
    description:
      'Lazy clause generation with precedence, disjunctive and time-table propagators (Schutt, Feydy, Stuckey and Wallace 2011).',
    role: 'proof',
    parameters: { maxPairs: MAX_PAIRS },
    applies: () => true,
    share: proofShare,
    open: proofLane,
  },
];
