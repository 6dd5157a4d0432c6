// Lower bounds that need no search, in whole ticks: the critical path, the pre-emptive one-machine bound (Carlier 1982),
// and the energy of a resource or of a pool of machines.
import type { ProofKind } from '@nint/model';
import { Heap, kept, sumOver } from '@nint/numerics';
import { networkOf } from './network';
import { jobCost } from './objective';
import { NEVER, perShop, type Shop } from './shop';
import { unitsOf } from './timetable';
import { timingOf } from './timing';

/** Pools are compared with each other, so only so many are tried. */
const MAX_POOLS = 200;

/** In every schedule, a task starts no sooner than its head, ends no sooner than its end, and is followed by its tail. */
export const pathsOf = perShop((shop) => {
  const { order, predecessors, successors, earliestStart, modes } = networkOf(shop);
  const timing = timingOf(shop);
  const [heads, ends, tails, shortest] = [0, 1, 2, 3].map(() => new Float64Array(order.length));
  for (const t of order) {
    let ready = earliestStart[t];
    for (let arc = predecessors.first[t]; arc < predecessors.first[t + 1]; arc++)
      ready = Math.max(ready, ends[predecessors.task[arc]] + predecessors.minLag[arc]);
    heads[t] = ends[t] = shortest[t] = NEVER;
    for (const mode of modes[t]) {
      const option = timing.firstOption[t] + mode;
      const start = timing.startFrom(option, Math.min(NEVER, ready));
      heads[t] = Math.min(heads[t], start);
      ends[t] = Math.min(ends[t], timing.endOf(option, start));
      shortest[t] = Math.min(shortest[t], timing.duration[option]);
    }
  }
  for (const t of order.toReversed()) {
    for (let arc = successors.first[t]; arc < successors.first[t + 1]; arc++) {
      const next = successors.task[arc];
      tails[t] = Math.max(tails[t], successors.minLag[arc] + shortest[next] + tails[next]);
    }
  }
  return { heads, ends, tails, shortest };
});

interface Load {
  readonly head: number;
  readonly tail: number;
  /** Units times duration. */
  work: number;
}

/** Jackson's pre-emptive schedule on one machine that is `speed` times as fast: it always runs the longest tail. */
function preemptiveEnd(loads: Load[], speed: number, endOf: (worked: number) => number): number {
  loads.sort((a, b) => b.head - a.head);
  const waiting = new Heap<Load>((a, b) => a.tail > b.tail);
  let [time, bound] = [0, 0];
  while (loads.length > 0 || waiting.size > 0) {
    if (waiting.size === 0) time = Math.max(time, speed * loads[loads.length - 1].head);
    while (loads.length > 0 && speed * loads[loads.length - 1].head <= time) waiting.push(loads.pop() as Load);
    const running = waiting.peek() as Load;
    const done = Math.min(running.work, speed * (loads.at(-1)?.head ?? Infinity) - time);
    time += done;
    if ((running.work -= done) > 0) continue;
    waiting.pop();
    bound = Math.max(bound, endOf(Math.ceil(time / speed)) + running.tail);
  }
  return bound;
}

/** Each set of resources among which some task chooses its first, with the tasks that must take one of that set. */
function poolsOf(shop: Shop): { pool: number[]; tasks: number[] }[] {
  const { modes } = networkOf(shop);
  const sets = new Map<string, { pool: number[]; tasks: number[] }>();
  shop.tasks.forEach((task, t) => {
    const pool = [...new Set(modes[t].map((m) => task.modes[m].holds[0]?.of ?? NEVER))].sort((a, b) => a - b);
    if (!pool.includes(NEVER)) kept(sets, pool.join(), () => ({ pool, tasks: [] })).tasks.push(t);
  });
  const all = [...sets.values()];
  const pools = [[...new Set(all.flatMap(({ pool }) => pool))], ...all.map(({ pool }) => pool)].filter(
    (pool) => pool.length > 1,
  );
  return pools.slice(0, MAX_POOLS).map((pool) => {
    const members = new Set(pool);
    return { pool, tasks: all.flatMap((set) => (set.pool.every((r) => members.has(r)) ? set.tasks : [])) };
  });
}

export const makespanBound = perShop((shop) => {
  const { heads, ends, tails, shortest } = pathsOf(shop);
  const [{ modes }, { resourceCalendars }] = [networkOf(shop), timingOf(shop)];
  let bound = ends.reduce((most, end) => Math.max(most, end), 0);
  if (bound >= NEVER) return NEVER;
  const loads = shop.resources.map((): Load[] => []);
  shop.tasks.forEach((task, t) => {
    for (const { of } of task.modes[modes[t][0]].holds) {
      const work = modes[t].reduce(
        (least, m) => Math.min(least, unitsOf(task.modes[m].holds, of) * task.modes[m].duration),
        Infinity,
      );
      if (work > 0)
        loads[of].push({ head: resourceCalendars[of]?.workedBy(heads[t]) ?? heads[t], tail: tails[t], work });
    }
  });
  // Beyond this, sums of work would be rounded.
  const isExact = (list: Load[], speed: number): boolean =>
    sumOver(list, ({ work }) => work) + speed * shop.horizon < Number.MAX_SAFE_INTEGER;
  shop.resources.forEach(({ capacity }, r) => {
    const endOf = (worked: number): number =>
      worked < NEVER ? (resourceCalendars[r]?.after(0, worked) ?? worked) : NEVER;
    if (isExact(loads[r], capacity)) bound = Math.max(bound, preemptiveEnd(loads[r], capacity, endOf));
  });
  for (const { pool, tasks } of poolsOf(shop)) {
    const [list, speed] = [
      tasks.map((t) => ({ head: heads[t], tail: tails[t], work: shortest[t] })),
      sumOver(pool, (r) => shop.resources[r].capacity),
    ];
    if (isExact(list, speed))
      bound = Math.max(
        bound,
        preemptiveEnd(list, speed, (worked) => worked),
      );
  }
  return bound;
});

/** Times are whole numbers, so a bound is exact unless a weight has a fraction or a cost is too large for that. */
export function boundKind({ weights, jobs, tasks, horizon }: Shop): ProofKind {
  const factors = [
    ...Object.values(weights),
    ...jobs.map(({ priority }) => priority),
    ...tasks.flatMap(({ modes }) => modes.map(({ cost }) => cost)),
  ];
  const most =
    sumOver(Object.values(weights), (weight) => weight) * horizon * (1 + sumOver(jobs, ({ priority }) => priority));
  return factors.every(Number.isInteger) && most < Number.MAX_SAFE_INTEGER ? 'exact' : 'floating-point';
}

/** No schedule costs less: each job ends as soon as its own path allows, and each task takes its cheapest mode. */
export function costBound(shop: Shop): number {
  const { weights, jobs, tasks } = shop;
  const [{ ends }, { modes }] = [pathsOf(shop), networkOf(shop)];
  const jobEnds = new Float64Array(jobs.length);
  tasks.forEach(({ job }, t) => (jobEnds[job] = Math.max(jobEnds[job], ends[t])));
  const cheapest = sumOver(tasks.keys(), (t) =>
    modes[t].reduce((least, m) => Math.min(least, tasks[t].modes[m].cost), Number.MAX_SAFE_INTEGER),
  );
  const span = weights.makespan > 0 ? weights.makespan * makespanBound(shop) : 0;
  return span + weights.modeCost * cheapest + sumOver(jobs.keys(), (j) => jobCost(weights, jobs[j], jobEnds[j]));
}
