// The variables of a shop as a linear model. The rules add their rows and costs.
import { LimitError } from '@nint/model';
import { kept, range } from '@nint/numerics';
import { constant, minus, Program, type Sum, times, total, valueOf } from '@nint/problems/common';
import { type Mode, NONE, type Placement, type Shop } from './shop';
import { type Timing, timingOf } from './timing';

/** Pairs of tasks and spans of starts each take a variable. Beyond this many, no solver would get far. */
const MAX_CHOICES = 500_000;

/** The starts of a mode, from `first` to `last`, over which the breaks before its start and before its end stay the same. */
export interface Segment {
  readonly mode: number;
  readonly first: number;
  readonly last: number;
  /** The end of the task if it starts at `first`. */
  readonly end: number;
  /** 1 if the task starts in it. */
  readonly isTaken: Sum;
}

export class ShopProgram extends Program {
  readonly timing: Timing;
  readonly starts: Sum[] = [];
  readonly ends: Sum[] = [];
  readonly segments: Segment[][] = [];
  private readonly orders = new Map<number, Sum>();
  private readonly jobEnds = new Map<number, Sum>();
  private choices = 0;

  constructor(readonly shop: Shop) {
    super();
    this.timing = timingOf(shop);
    shop.tasks.forEach(({ id, modes }, t) => {
      const spans = [...modes.keys()].flatMap((mode) => this.spansOf(t, mode));
      const takenOf = (k: number): Sum => (spans.length === 1 ? constant(1) : this.choice(`way.${id}.${k}`));
      const segments = spans.map((span, k) => ({ ...span, isTaken: takenOf(k) }));
      this.segments.push(segments);
      this.starts.push(this.variable(`start.${id}`, shop.horizon, true));
      this.ends.push(total([this.starts[t], this.overSegments(t, ({ first, end }) => end - first)]));
      if (spans.length !== 1)
        this.row(
          `one.${id}`,
          1,
          this.overSegments(t, () => 1),
          1,
        );
    });
  }

  /** A binary variable that counts towards the limit of size. */
  choice(name: string): Sum {
    if (++this.choices > MAX_CHOICES)
      throw new LimitError(
        `as a linear model, ${this.shop.name} has more than ${MAX_CHOICES} binary variables; an earlier "end" or fewer tasks make it smaller`,
      );
    return this.binary(name);
  }

  /** The value that a function has at the segment in which a task starts. */
  overSegments(t: number, valueAt: (segment: Segment) => number): Sum {
    return total(this.segments[t].map((segment) => times(valueAt(segment), segment.isTaken)));
  }

  overModes(t: number, valueAt: (mode: Mode, place: number) => number): Sum {
    return this.overSegments(t, ({ mode }) => valueAt(this.shop.tasks[t].modes[mode], mode));
  }

  holds(t: number, resource: number): Sum {
    return this.overModes(t, ({ holds }) => Number(holds.some(({ of }) => of === resource)));
  }

  /** The tasks that may hold a resource. */
  usersOf(resource: number): number[] {
    const mayHold = (t: number): boolean =>
      this.shop.tasks[t].modes.some(({ holds }) => holds.some(({ of }) => of === resource));
    return range(0, this.shop.tasks.length).filter(mayHold);
  }

  /** 1 only if a ends by the start of b. */
  precedes(a: number, b: number): Sum {
    const { tasks, horizon } = this.shop;
    return kept(this.orders, a * tasks.length + b, () => {
      const name = `before.${tasks[a].id}.${tasks[b].id}`;
      const order = this.choice(name);
      this.atMostIf(name, order, minus(this.ends[a], this.starts[b]), horizon);
      return order;
    });
  }

  /** At least the end of each task of a job, or of all tasks for NONE. */
  endOf(job: number): Sum {
    const { jobs, tasks, horizon } = this.shop;
    return kept(this.jobEnds, job, () => {
      const name = job === NONE ? 'makespan' : `end.${jobs[job].id}`;
      const end = this.variable(name, horizon, true);
      tasks.forEach((task, t) => {
        if (job === NONE || task.job === job) this.ordered(`${name}.${task.id}`, this.ends[t], end);
      });
      return end;
    });
  }

  ordered(name: string, smaller: Sum, larger: Sum): void {
    this.atMost(name, minus(smaller, larger), 0);
  }

  /** sum ≤ 0 where the condition is 1. `most` is the greatest value that the sum can have. */
  atMostIf(name: string, condition: Sum, sum: Sum, most: number): void {
    this.atMost(name, total([sum, times(most, condition)]), most);
  }

  placementAt(x: Float64Array): Placement {
    return {
      starts: Int32Array.from(this.starts, (start) => Math.round(valueOf(start, x))),
      modes: Int32Array.from(
        this.segments,
        (segments) => segments.find(({ isTaken }) => valueOf(isTaken, x) > 0.5)?.mode ?? 0,
      ),
    };
  }

  private spansOf(t: number, mode: number): Omit<Segment, 'isTaken'>[] {
    const { timing } = this;
    const option = timing.firstOption[t] + mode;
    const calendar = timing.calendars[option];
    const latest = timing.startToEndBy(option, this.shop.horizon);
    const spans: Omit<Segment, 'isTaken'>[] = [];
    for (let first = timing.startFrom(option, 0); first <= latest;) {
      const end = timing.endOf(option, first);
      const roomAt = (time: number): number =>
        calendar ? calendar.closes[calendar.windowAt(time)] - 1 - time : Infinity;
      const last = Math.min(latest, first + Math.min(roomAt(first), roomAt(end - 1)));
      spans.push({ mode, first, last, end });
      first = timing.startFrom(option, last + 1);
    }
    return spans;
  }
}
