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

function fixedPart({ isFrozen, published, pin }: Task): Pin {
  return (isFrozen && published ? pinAt(published) : pin) ?? {};
}

export const networkOf = perShop(({ tasks, jobs, precedences, resources, horizon, frozenBefore }: Shop): Network => {
  const successors = arcsAt(tasks.length, precedences, 'before');
  const allowedModes = (task: Task): number[] => {
    const { modes = [...task.modes.keys()] } = fixedPart(task);
    const fits = (m: number): boolean => task.modes[m].holds.every(({ of, units }) => units <= resources[of].capacity);
    return modes.filter(fits);
  };
  return {
    successors,
    predecessors: arcsAt(tasks.length, precedences, 'after'),
    order: topologicalOrder(successors),
    earliestStart: Int32Array.from(tasks, (task) =>
      Math.max(fixedPart(task).start ?? 0, task.isFrozen ? 0 : Math.max(frozenBefore, jobs[task.job].release)),
    ),
    latestStart: Int32Array.from(tasks, (task) => fixedPart(task).start ?? NEVER),
    latestEnd: Int32Array.from(tasks, (task) => Math.min(horizon, jobs[task.job].deadline)),
    modes: tasks.map(allowedModes),
  };
});

/** The tasks in the order of a key. Ties keep the order of the network, so that no task passes a predecessor. */
export function sortedBy({ order }: Network, key: ArrayLike<number>): Int32Array {
  return Int32Array.from(Array.from(order).sort((a, b) => key[a] - key[b]));
}
