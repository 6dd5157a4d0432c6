// Tasks that greatest lags tie together are dispatched as one: each is held back until the next can follow it in time.
import { lowest } from '@nint/numerics';
import { NEVER, NONE } from '../shop';
import { END, type ListSchedule } from './list-schedule';

/** A chain is given up after so many steps for each of its tasks. The annealing then has to mend its lags. */
const STEPS_PER_TASK = 50;

export interface Link {
  readonly task: number;
  option: number;
  notBefore: number;
}

/** The arc of a greatest lag to a task that waits for nothing else, or NONE. */
function tiedArc({ network: { successors } }: ListSchedule, t: number, waiting: Int32Array): number {
  for (let arc = successors.first[t]; arc < successors.first[t + 1]; arc++)
    if (successors.maxLag[arc] < NEVER && waiting[successors.task[arc]] === 1) return arc;
  return NONE;
}

/** When an option could start behind all that the list has so far. */
export function startOf(schedule: ListSchedule, t: number, option: number, ready: number): number {
  const { timing } = schedule;
  const { chains } = schedule.list;
  let time = Math.max(ready, schedule.network.earliestStart[t]);
  for (let at = option * chains.width; at < (option + 1) * chains.width && chains.optionResource[at] !== NONE; at++) {
    const resource = chains.optionResource[at];
    const last = chains.last[resource];
    if (last === NONE) time = Math.max(time, timing.readyAfter(resource, 0, timing.setupTime(resource, NONE, t), t));
    else if (chains.capacity[resource] > 1) time = Math.max(time, chains.freeFrom(last, chains.optionUnits[at]));
    else
      time = Math.max(
        time,
        timing.readyAfter(
          resource,
          schedule.field(chains.owner[last], END),
          timing.setupTime(resource, chains.owner[last], t),
          t,
        ),
      );
  }
  return timing.startFrom(option, Math.min(NEVER, time));
}

/** The chain that begins with a task in one of its options. `waiting` counts each task's predecessors that are not placed. */
export function lagChain(
  schedule: ListSchedule,
  task: number,
  option: number,
  now: number,
  waiting: Int32Array,
  optionsOf: (t: number) => readonly number[],
): Link[] {
  const { timing } = schedule;
  const { successors, latestStart } = schedule.network;
  const [links, arcs, ends]: [Link[], number[], number[]] = [[{ task, option, notBefore: 0 }], [NONE], []];
  for (
    let arc = tiedArc(schedule, task, waiting);
    arc !== NONE;
    arc = tiedArc(schedule, successors.task[arc], waiting)
  ) {
    arcs.push(arc);
    links.push({ task: successors.task[arc], option: optionsOf(successors.task[arc])[0], notBefore: 0 });
  }
  for (let k = 0, steps = STEPS_PER_TASK * (links.length - 1); k < links.length && steps > 0; steps--) {
    const link = links[k];
    const ready = Math.max(link.notBefore, k > 0 ? ends[k - 1] + successors.minLag[arcs[k]] : now);
    if (k > 0)
      link.option = lowest(optionsOf(link.task), (other) => startOf(schedule, link.task, other, ready)) as number;
    const start = startOf(schedule, link.task, link.option, ready);
    const neededEnd = k > 0 ? start - successors.maxLag[arcs[k]] : 0;
    if (k === 0 || neededEnd <= ends[k - 1] || latestStart[links[k - 1].task] < NEVER)
      ends[k++] = Math.min(NEVER, timing.endOf(link.option, start));
    else links[--k].notBefore = timing.startToEndBy(links[k].option, neededEnd - 1) + 1;
  }
  return links;
}
