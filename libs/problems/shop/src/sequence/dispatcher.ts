// Builds a schedule as a shop floor would: whenever a resource is free, it takes the most urgent task that waits for it.
import { Heap, range } from '@nint/numerics';
import { NONE } from '../shop';
import { lagChain } from './lag-chain';
import { END, type ListSchedule, START } from './list-schedule';

/** A resource compares at most so many tasks. The others wait in the order of `rank`, which keeps the time near linear. */
const MAX_COMPARED = 64;

export interface DispatchRule {
  /** The options that a task may take. */
  optionsOf(t: number): readonly number[];
  /** How many ticks a task waits for another machine, for each tick of setup that this saves. By default none. */
  readonly patience?: number;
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
  /** When it next looks for a task; infinite if it waits for one to arrive. */
  calledAt: number;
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
      calledAt: Infinity,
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
    if (direct !== undefined) return this.place(direct, now, rule);
    for (const option of options) {
      const resource = chains.optionResource[option * chains.width];
      this.queues[resource].backlog.push(option);
      this.call(resource, now);
    }
  }

  private call(resource: number, time: number): void {
    if (this.queues[resource].calledAt <= time) return;
    this.queues[resource].calledAt = time;
    this.events.push({ time, task: NONE, resource });
  }

  private lastOn(resource: number): number {
    const { chains } = this.schedule.list;
    return chains.last[resource] === NONE ? NONE : chains.owner[chains.last[resource]];
  }

  /** When a resource can next take a task. A crew takes them in the order of their starts. */
  private opensFrom(resource: number, now: number): number {
    const { schedule } = this;
    const previous = this.lastOn(resource);
    const free =
      previous === NONE
        ? now
        : Math.max(now, schedule.field(previous, schedule.list.chains.capacity[resource] > 1 ? START : END));
    return schedule.timing.resourceCalendars[resource]?.nextOpen(free, 1) ?? free;
  }

  private serve(resource: number, now: number, rule: DispatchRule): void {
    const { schedule, taskOf, isPlaced } = this;
    const { chains } = schedule.list;
    const queue = this.queues[resource];
    const { compared, backlog } = queue;
    if (queue.calledAt !== now) return;
    queue.calledAt = Infinity;
    const opens = this.opensFrom(resource, now);
    if (opens > now) return this.call(resource, opens);
    let size = 0;
    for (const option of compared) if (isPlaced[taskOf[option]] === 0) compared[size++] = option;
    compared.length = size;
    while (compared.length < MAX_COMPARED && backlog.size > 0) {
      const option = backlog.pop() as number;
      if (isPlaced[taskOf[option]] === 0) compared.push(option);
    }
    const previous = this.lastOn(resource);
    let [most, chosen, retry] = [-Infinity, NONE, Infinity];
    for (const option of compared) {
      const setup = schedule.timing.setupTime(resource, previous, taskOf[option]);
      const urgency = rule.urgency(taskOf[option], option, now, setup);
      if (urgency <= most && chosen !== NONE) continue;
      const better = setup > 0 && rule.patience ? this.betterPrepared(option, setup, now, rule) : option;
      const ready = better === option ? now : this.opensFrom(chains.optionResource[better * chains.width], now);
      if (ready > now) retry = Math.min(retry, ready + 1);
      else [most, chosen] = [urgency, better];
    }
    schedule.visits += compared.length >> 2;
    if (chosen !== NONE) this.place(chosen, now, rule);
    this.call(resource, chosen === NONE ? retry : now);
  }

  /** The option of the same task on a machine that needs less setup and is free soon enough; else the option itself. */
  private betterPrepared(
    option: number,
    setup: number,
    now: number,
    { optionsOf, patience = 0 }: DispatchRule,
  ): number {
    const { chains } = this.schedule.list;
    const t = this.taskOf[option];
    let [best, most] = [option, 0];
    for (const other of optionsOf(t)) {
      const machine = chains.optionResource[other * chains.width];
      const saved = setup - this.schedule.timing.setupTime(machine, this.lastOn(machine), t);
      const gain = saved > 0 ? patience * saved - (this.opensFrom(machine, now) - now) : 0;
      if (gain > most) [best, most] = [other, gain];
    }
    return best;
  }

  private place(option: number, now: number, rule: DispatchRule): void {
    const { schedule, waiting } = this;
    const { first, task } = schedule.network.successors;
    const chain = lagChain(schedule, this.taskOf[option], option, now, waiting, rule.optionsOf);
    for (const link of chain) this.isPlaced[link.task] = 1;
    for (const { task: t, option: chosen, notBefore } of chain) {
      schedule.append(t, this.placed++, chosen, notBefore);
      for (let arc = first[t]; arc < first[t + 1]; arc++)
        if (--waiting[task[arc]] === 0 && this.isPlaced[task[arc]] === 0) this.announce(task[arc]);
    }
  }
}
