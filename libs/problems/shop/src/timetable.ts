import { type Dates, datesOf } from './dates';
import { type Mode, NONE, type Placement, type Shop } from './shop';
import { type Timing, timingOf } from './timing';

/** A machine's change to the family of a task. */
export interface Setup {
  readonly machine: number;
  /** NONE before the machine's first task. */
  readonly previous: number;
  readonly task: number;
  readonly time: number;
  /** When it is done at the earliest. */
  readonly ready: number;
}

/** A schedule with all that follows from its starts and modes. The rules judge this. */
export class Timetable {
  readonly starts: Int32Array;
  readonly modes: Int32Array;
  readonly ends: Int32Array;
  readonly jobEnds: Int32Array;
  readonly makespan: number;
  /** The tasks that hold each resource, by their start. */
  readonly users: number[][];
  readonly setups: Setup[] = [];
  readonly timing: Timing;

  constructor(
    readonly shop: Shop,
    { starts, modes }: Placement,
  ) {
    const timing = (this.timing = timingOf(shop));
    this.starts = starts;
    this.modes = modes;
    this.ends = starts.map((start, t) => timing.endOf(this.option(t), start));
    this.jobEnds = new Int32Array(shop.jobs.length);
    this.users = shop.resources.map(() => []);
    shop.tasks.forEach(({ job }, t) => {
      this.jobEnds[job] = Math.max(this.jobEnds[job], this.ends[t]);
      for (const { of } of this.mode(t).holds) this.users[of].push(t);
    });
    this.makespan = this.jobEnds.reduce((latest, end) => Math.max(latest, end), 0);
    this.users.forEach((tasks, machine) => {
      tasks.sort((a, b) => starts[a] - starts[b]);
      if (shop.resources[machine].setups === NONE) return;
      tasks.forEach((task, k) => {
        const previous = k > 0 ? tasks[k - 1] : NONE;
        const time = timing.setupTime(machine, previous, task);
        const ready = timing.readyAfter(machine, k > 0 ? this.ends[previous] : 0, time, task);
        if (time > 0) this.setups.push({ machine, previous, task, time, ready });
      });
    });
  }

  get dates(): Dates {
    return datesOf(this.shop);
  }

  option(t: number): number {
    return this.timing.firstOption[t] + this.modes[t];
  }

  mode(t: number): Mode {
    return this.shop.tasks[t].modes[this.modes[t]];
  }

  units(t: number, resource: number): number {
    return unitsOf(this.mode(t).holds, resource);
  }

  /** Such as "A.10 starts at Mon 1 Mar 06:00". */
  startText(t: number): string {
    return `${this.shop.tasks[t].id} starts ${momentText(this.shop, this.starts[t])}`;
  }
}

export function unitsOf(demands: Mode['holds'], of: number): number {
  for (const demand of demands) if (demand.of === of) return demand.units;
  return 0;
}

/** A moment with its preposition: "at 12", or "on Mon 1 Mar". */
export function momentText(shop: Shop, tick: number, side: 'start' | 'end' = 'start'): string {
  const dates = datesOf(shop);
  return `${dates.isDated ? 'on' : 'at'} ${dates.moment(tick, side)}`;
}

export function resourceIds({ resources }: Shop, { holds }: Mode): string[] {
  return holds.map(({ of }) => resources[of].id);
}
