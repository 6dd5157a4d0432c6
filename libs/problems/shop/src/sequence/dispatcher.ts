// Builds a schedule as a shop floor would: whenever a resource is free, it takes the most urgent task that waits for it.
import { Heap, range } from '@nint/numerics';
import { NONE } from '../shop';
import { END, type ListSchedule, START } from './list-schedule';

/** A resource compares at most so many tasks. The others wait in the order of `rank`, which keeps the time near linear. */
const MAX_COMPARED = 64;

export interface DispatchRule {
  /** The options that a task may take. */
  optionsOf(t: number): readonly number[];
  /** Lower comes first. It decides only which tasks are compared. */
  rank(t: number): number;
  /** Higher comes first. */
  urgency(t: number, option: number, now: number, setup: number): number;
}

/** A task becomes ready, or a resource may take one. Tasks come first among equal times. */
interface Event {
  readonly time: number;
  readonly task: number;
  readonly resource: number;
}

interface Queue {
  readonly compared: number[];
  readonly backlog: Heap<number>;
  isCalled: boolean;
}

export class Dispatcher {
  private readonly taskOf: Int32Array;
  private readonly isPlaced: Uint8Array;
  private readonly waiting: Int32Array;
  private readonly events = new Heap<Event>((a, b) => a.time < b.time || (a.time === b.time && a.task > b.task));
  private queues: Queue[] = [];
  private placed = 0;

  constructor(private readonly schedule: ListSchedule) {
    const { tasks } = schedule.shop;
    this.taskOf = Int32Array.from(tasks.flatMap(({ modes }, t) => modes.map(() => t)));
    this.isPlaced = new Uint8Array(tasks.length);
    this.waiting = new Int32Array(tasks.length);
  }

  run(rule: DispatchRule): void {
    const { schedule, events, taskOf, waiting } = this;
    const { first } = schedule.network.predecessors;
    schedule.clear();
    this.placed = 0;
    this.isPlaced.fill(0);
    this.queues = schedule.shop.resources.map(() => ({
      compared: [],
      backlog: new Heap((a, b) => rule.rank(taskOf[a]) < rule.rank(taskOf[b])),
      isCalled: false,
    }));
    for (const t of range(0, waiting.length)) if ((waiting[t] = first[t + 1] - first[t]) === 0) this.announce(t);
    for (let event = events.pop(); event; event = events.pop()) {
      if (event.task === NONE) this.serve(event.resource, event.time, rule);
      else this.arrive(event.task, event.time, rule);
    }
    schedule.complete();
  }

  private announce(t: number): void {
    const { schedule } = this;
    const { first, task, minLag } = schedule.network.predecessors;
    let time = schedule.network.earliestStart[t];
    for (let arc = first[t]; arc < first[t + 1]; arc++)
      time = Math.max(time, schedule.field(task[arc], END) + minLag[arc]);
    this.events.push({ time, task: t, resource: NONE });
  }

  /** A task waits at the first resource of each of its options. One whose start is fixed, or that needs none, goes ahead. */
  private arrive(t: number, now: number, rule: DispatchRule): void {
    const { chains } = this.schedule.list;
    const options = rule.optionsOf(t);
    const isFixed = this.schedule.network.latestStart[t] <= now;
    const direct = isFixed
      ? options[0]
      : options.find((option) => chains.optionResource[option * chains.width] === NONE);
    if (direct !== undefined) return this.place(direct);
    for (const option of options) {
      const resource = chains.optionResource[option * chains.width];
      this.queues[resource].backlog.push(option);
      this.call(resource, now);
    }
  }

  private call(resource: number, time: number): void {
    if (this.queues[resource].isCalled) return;
    this.queues[resource].isCalled = true;
    this.events.push({ time, task: NONE, resource });
  }

  private serve(resource: number, now: number, rule: DispatchRule): void {
    const { schedule, taskOf, isPlaced } = this;
    const { chains } = schedule.list;
    const queue = this.queues[resource];
    const { compared, backlog } = queue;
    const previous = chains.last[resource] === NONE ? NONE : chains.owner[chains.last[resource]];
    const busyUntil = previous === NONE ? 0 : schedule.field(previous, chains.capacity[resource] > 1 ? START : END);
    const free = Math.max(now, busyUntil);
    const opens = schedule.timing.resourceCalendars[resource]?.nextOpen(free, 1) ?? free;
    queue.isCalled = false;
    if (opens > now) return this.call(resource, opens);
    let [size, most, chosen] = [0, -Infinity, NONE];
    for (const option of compared) if (isPlaced[taskOf[option]] === 0) compared[size++] = option;
    compared.length = size;
    while (compared.length < MAX_COMPARED && backlog.size > 0) {
      const option = backlog.pop() as number;
      if (isPlaced[taskOf[option]] === 0) compared.push(option);
    }
    for (const option of compared) {
      const urgency = rule.urgency(
        taskOf[option],
        option,
        now,
        schedule.timing.setupTime(resource, previous, taskOf[option]),
      );
      if (urgency <= most && chosen !== NONE) continue;
      most = urgency;
      chosen = option;
    }
    if (chosen === NONE) return;
    schedule.visits += compared.length >> 2;
    this.place(chosen);
    this.call(resource, now);
  }

  private place(option: number): void {
    const t = this.taskOf[option];
    const { first, task } = this.schedule.network.successors;
    this.isPlaced[t] = 1;
    this.schedule.append(t, this.placed++, option, 0);
    for (let arc = first[t]; arc < first[t + 1]; arc++) if (--this.waiting[task[arc]] === 0) this.announce(task[arc]);
  }
}
