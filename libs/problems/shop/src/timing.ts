import { kept } from '@nint/numerics';
import { Calendar, mergedBreaks } from './calendar';
import { NONE, perShop, type Shop } from './shop';

/** When tasks and setups can run. An *option* is a task in one of its modes, numbered through the whole shop. */
export class Timing {
  /** The options of task t are `firstOption[t]` up to `firstOption[t + 1]`. */
  readonly firstOption: Int32Array;
  readonly duration: Int32Array;
  /** An option works while all its resources are open. Null where they always are. */
  readonly calendars: (Calendar | null)[] = [];
  readonly resourceCalendars: (Calendar | null)[];
  /** The open time that an option needs in one piece at its start. */
  private readonly unbroken: Int32Array;
  private readonly family: Int32Array;

  constructor(private readonly shop: Shop) {
    const { tasks, resources, breaks } = shop;
    const known = new Map<string, Calendar>();
    const calendarOf = (held: readonly number[]): Calendar | null => {
      const parts = [...new Set(held.map((r) => resources[r].calendar))].filter((c) => c !== NONE).sort();
      if (parts.length === 0) return null;
      return kept(known, parts.join(), () => new Calendar(mergedBreaks(parts.map((c) => breaks[c]))));
    };
    this.resourceCalendars = resources.map((_, r) => calendarOf([r]));
    this.firstOption = new Int32Array(tasks.length + 1);
    tasks.forEach(({ modes }, t) => (this.firstOption[t + 1] = this.firstOption[t] + modes.length));
    this.duration = new Int32Array(this.firstOption[tasks.length]);
    this.unbroken = new Int32Array(this.duration.length);
    this.family = Int32Array.from(tasks, ({ family }) => family);
    for (const { modes, pauses } of tasks) {
      for (const { duration, holds } of modes) {
        this.duration[this.calendars.length] = duration;
        this.unbroken[this.calendars.length] = pauses ? 1 : duration;
        if (breaks.length === 0) this.calendars.push(null);
        else if (holds.length === 1) this.calendars.push(this.resourceCalendars[holds[0].of]);
        else this.calendars.push(calendarOf(holds.map(({ of }) => of)));
      }
    }
  }

  /** The first moment from `time` on at which the calendars let an option start. */
  startFrom(option: number, time: number): number {
    const calendar = this.calendars[option];
    return calendar === null ? time : calendar.nextOpen(time, this.unbroken[option]);
  }

  /** The last such moment up to `time`; negative if there is none. */
  startUpTo(option: number, time: number): number {
    const calendar = this.calendars[option];
    return calendar === null ? time : calendar.lastOpen(time, this.unbroken[option]);
  }

  endOf(option: number, start: number): number {
    const calendar = this.calendars[option];
    return calendar === null ? start + this.duration[option] : calendar.after(start, this.duration[option]);
  }

  /** The last start at which an option ends by `time`; negative if there is none. */
  startToEndBy(option: number, time: number): number {
    const duration = this.duration[option];
    return this.startUpTo(option, this.calendars[option]?.before(time, duration) ?? time - duration);
  }

  /** The setup of a machine between two tasks. `previous` is NONE before its first. */
  setupTime(machine: number, previous: number, task: number): number {
    const { setups, initialFamily } = this.shop.resources[machine];
    if (setups === NONE) return 0;
    const from = previous === NONE ? initialFamily : this.family[previous];
    const to = this.family[task];
    return from === NONE || to === NONE ? 0 : this.shop.setups[setups][from * this.shop.families.length + to];
  }

  /** In a replan, no setup begins in the past, but for one that the running schedule has begun. */
  earliestSetup(machine: number, task: number): number {
    const { frozenBefore, resources, tasks } = this.shop;
    if (frozenBefore === 0) return 0;
    return tasks[task].isFrozen || resources[machine].preparedFamily === this.family[task] ? 0 : frozenBefore;
  }

  /** When a machine that is free from `time` is ready for a task. A setup pauses over the machine's breaks. */
  readyAfter(machine: number, time: number, setup: number, task: number): number {
    if (setup === 0) return time;
    const from = Math.max(time, this.earliestSetup(machine, task));
    const calendar = this.resourceCalendars[machine];
    return calendar === null ? from + setup : calendar.after(from, setup);
  }
}

export const timingOf = perShop((shop) => new Timing(shop));
