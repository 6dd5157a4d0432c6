import { NEVER, perShop, type Pin, pinAt, type Precedence, type Shop, type Task } from './shop';

/** The arcs at each task, in compressed sparse form. */
export interface Arcs {
  /** Those of task t are `first[t]` up to `first[t + 1]`. */
  readonly first: Int32Array;
  /** The task at the other end. */
  readonly task: Int32Array;
  readonly minLag: Int32Array;
  readonly maxLag: Int32Array;
}

/** The precedences and time windows of a shop, as the searches read them. */
export interface Network {
  readonly predecessors: Arcs;
  readonly successors: Arcs;
  /** Each task stands after its predecessors. */
  readonly order: Int32Array;
  /** The limits that a task has of its own: by its job's dates, the horizon, a pin or the frozen moment. */
  readonly earliestStart: Int32Array;
  readonly latestStart: Int32Array;
  readonly latestEnd: Int32Array;
  /** The modes that a task may take: those that its pin allows, and that fit the capacities. */
  readonly modes: readonly (readonly number[])[];
}

export function arcsAt(count: number, precedences: readonly Precedence[], end: 'before' | 'after'): Arcs {
  const first = new Int32Array(count + 1);
  for (const arc of precedences) first[arc[end] + 1]++;
  for (let t = 0; t < count; t++) first[t + 1] += first[t];
  const next = first.slice();
  const [task, minLag, maxLag] = [0, 1, 2].map(() => new Int32Array(precedences.length));
  for (const arc of precedences) {
    const k = next[arc[end]]++;
    task[k] = end === 'before' ? arc.after : arc.before;
    minLag[k] = arc.minLag;
    maxLag[k] = arc.maxLag;
  }
  return { first, task, minLag, maxLag };
}

/** Kahn's method. It leaves out the tasks on a cycle, and all that follow them. */
export function topologicalOrder({ first, task }: Arcs): Int32Array {
  const waiting = new Int32Array(first.length - 1);
  for (const t of task) waiting[t]++;
  const order = [...waiting.keys()].filter((t) => waiting[t] === 0);
  for (const t of order)
    for (let k = first[t]; k < first[t + 1]; k++) if (--waiting[task[k]] === 0) order.push(task[k]);
  return Int32Array.from(order);
}

/** All that holds a task: its place if it is frozen, and its pin. */
function pinsOf({ isFrozen, published, pin }: Task): Pin[] {
  return [...(isFrozen && published ? [pinAt(published)] : []), ...(pin ? [pin] : [])];
}

export const networkOf = perShop(({ tasks, jobs, precedences, resources, horizon, frozenBefore }: Shop): Network => {
  const successors = arcsAt(tasks.length, precedences, 'before');
  const allowedModes = (task: Task): number[] => {
    const pins = pinsOf(task);
    const fits = (m: number): boolean => task.modes[m].holds.every(({ of, units }) => units <= resources[of].capacity);
    return [...task.modes.keys()].filter((m) => fits(m) && pins.every(({ modes }) => modes?.includes(m) ?? true));
  };
  return {
    successors,
    predecessors: arcsAt(tasks.length, precedences, 'after'),
    order: topologicalOrder(successors),
    earliestStart: Int32Array.from(tasks, (task) =>
      Math.max(
        ...pinsOf(task).map(({ start = 0 }) => start),
        task.isFrozen ? 0 : Math.max(frozenBefore, jobs[task.job].release),
      ),
    ),
    latestStart: Int32Array.from(tasks, (task) => Math.min(NEVER, ...pinsOf(task).map(({ start = NEVER }) => start))),
    latestEnd: Int32Array.from(tasks, (task) => Math.min(horizon, jobs[task.job].deadline)),
    modes: tasks.map(allowedModes),
  };
});

/** The tasks in the order of a key. Ties keep the order of the network, so that no task passes a predecessor. */
export function sortedBy({ order }: Network, key: ArrayLike<number>): Int32Array {
  return Int32Array.from(Array.from(order).sort((a, b) => key[a] - key[b]));
}
