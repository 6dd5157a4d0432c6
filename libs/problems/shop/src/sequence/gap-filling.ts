// A repair of the running schedule with few changes. Every task that can still run as published does so. The others, and
// the new ones, each take the first gap between those that is long enough.
import { sortedBy } from '../network';
import { NEVER, NONE } from '../shop';
import { startOf } from './lag-chain';
import { END, type ListSchedule } from './list-schedule';

/** After each task, a gap is sought for at most so many of those that wait, which keeps the time near linear. */
const MAX_TRIED = 64;

export function fillGaps(schedule: ListSchedule): void {
  const { shop, network, timing } = schedule;
  const { tasks } = shop;
  const { predecessors, successors } = network;
  const keys = tasks.map(({ published }, t) => published?.start ?? network.earliestStart[t]);
  const order = sortedBy(network, keys);
  /** For each resource, the published tasks that are still to come, the next one last. */
  const upcoming = shop.resources.map((): number[] => []);
  const holdsOf = (t: number, mode = NONE): readonly { of: number }[] => tasks[t].modes[mode]?.holds ?? [];
  for (const t of order.toReversed()) for (const { of } of holdsOf(t, tasks[t].published?.mode)) upcoming[of].push(t);
  const waiting = order.map((_, t) => predecessors.first[t + 1] - predecessors.first[t]);
  const isDisplaced = new Uint8Array(tasks.length);
  const queue: number[] = [];
  let placed = 0;

  const earliest = (t: number, mode: number, notBefore: number): number => {
    let ready = notBefore;
    for (let arc = predecessors.first[t]; arc < predecessors.first[t + 1]; arc++)
      ready = Math.max(ready, schedule.field(predecessors.task[arc], END) + predecessors.minLag[arc]);
    return startOf(schedule, t, timing.firstOption[t] + mode, ready);
  };
  const place = (t: number, mode: number, notBefore: number): void => {
    schedule.append(t, placed++, timing.firstOption[t] + mode, notBefore);
    for (const next of successors.task.subarray(successors.first[t], successors.first[t + 1]))
      if (--waiting[next] === 0 && isDisplaced[next] === 1) queue.push(next);
  };
  const fitsGap = (t: number, mode: number): boolean => {
    const end = timing.endOf(timing.firstOption[t] + mode, earliest(t, mode, 0));
    return holdsOf(t, mode).every(({ of }) => {
      const next = upcoming[of].at(-1);
      return (
        next === undefined ||
        timing.readyAfter(of, Math.min(NEVER, end), timing.setupTime(of, t, next), next) <= keys[next]
      );
    });
  };

  schedule.clear();
  for (const t of order) {
    const { published, isFrozen } = tasks[t];
    for (const { of } of holdsOf(t, published?.mode)) upcoming[of].pop();
    const mayStay = published && waiting[t] === 0 && network.modes[t].includes(published.mode);
    if (mayStay && (isFrozen || earliest(t, published.mode, published.start) === published.start))
      place(t, published.mode, published.start);
    else {
      isDisplaced[t] = 1;
      if (waiting[t] === 0) queue.push(t);
    }
    for (let k = 0; keys[t] >= shop.frozenBefore && k < Math.min(MAX_TRIED, queue.length); k++) {
      const mode = network.modes[queue[k]].find((one) => fitsGap(queue[k], one));
      if (mode !== undefined) place(queue.splice(k--, 1)[0], mode, 0);
    }
  }
  for (const t of queue) place(t, network.modes[t][0], 0);
  schedule.complete();
}
