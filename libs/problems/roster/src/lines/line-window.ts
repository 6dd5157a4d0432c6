import { costUnder } from '@nint/problems/common';
import { type Line, OFF } from '../roster';
import { type Counter, type LineSpace, totalOf } from './line-space';

/** Some days of a line: from `from` up to, and without, `to`. They never end between a Saturday and its Sunday. */
export interface Days {
  readonly from: number;
  readonly to: number;
}

/** A counter whose cost the window's days can change. Its totals count those days alone. */
export class WindowResource {
  readonly amount: Int32Array;
  readonly joins: Uint8Array | null;
  /** The most that the days from each offset on can add. */
  readonly remaining: Float64Array;

  /** `outside` is what the rest of the line has added. */
  constructor(
    readonly counter: Counter,
    readonly outside: number,
    { choices, cellCost }: LineSpace,
    { from, to }: Days,
  ) {
    ({ amount: this.amount, joins: this.joins } = counter.consumption);
    this.remaining = new Float64Array(to - from + 1);
    for (let day = Math.min(to, counter.consumption.to) - 1; day >= from; day--) {
      let most = 0;
      for (let cell = day * choices; day >= counter.consumption.from && cell < (day + 1) * choices; cell++) {
        if (this.amount[cell] > most && cellCost[cell] < Infinity) most = this.amount[cell];
      }
      this.remaining[day - from] = this.remaining[day - from + 1] + most;
    }
  }

  costAt(total: number): number {
    return costUnder(this.counter.limits, this.outside + total);
  }

  /** What a cell adds, given whether the day before was worked. */
  added(day: number, cell: number, worked: number): number {
    return this.joins !== null && this.joins[day] & worked ? 0 : this.amount[cell];
  }
}

/** The days of one line that may change while the rest stays. A *stretch* is a choice for each of them. */
export class LineWindow {
  readonly length: number;
  readonly entryState: number = 0;
  /** For each state after the last day, what the rest of the line then costs beyond a constant. */
  readonly exitCost: Float64Array;
  readonly resources: WindowResource[] = [];
  private readonly scratch: Int16Array;

  /** `line` is legal. It may be null only where the window is the whole period. */
  constructor(
    readonly space: LineSpace,
    readonly days: Days,
    readonly line: Line | null,
  ) {
    const { steps, choices } = space;
    const { from, to } = days;
    this.length = to - from;
    this.scratch = line ? Int16Array.from(line) : new Int16Array(steps.length).fill(OFF);
    for (let day = 0; day < from; day++)
      this.entryState = steps[day].target[this.entryState * choices + this.scratch[day]];
    this.exitCost = new Float64Array(steps[to - 1].targetCount);
    if (to < steps.length) this.findExitCosts();
    for (const counter of space.counters) {
      const { consumption } = counter;
      if (consumption.to <= from || consumption.from >= to) continue;
      const outside =
        totalOf(consumption, choices, this.scratch, consumption.from, from) +
        totalOf(consumption, choices, this.scratch, to, consumption.to);
      const resource = new WindowResource(counter, outside, space, days);
      if (resource.costAt(0) > 0 || resource.costAt(resource.remaining[0]) > 0) this.resources.push(resource);
    }
  }

  /** Up to a constant, which is zero for the whole period; infinite for a stretch that makes the line illegal. */
  costOf(stretch: Line): number {
    const { steps, choices, cellCost } = this.space;
    const { from, to } = this.days;
    let cost = 0;
    let state = this.entryState;
    for (let day = from; day < to; day++) {
      const move = state * choices + stretch[day - from];
      cost += cellCost[day * choices + stretch[day - from]] + steps[day].cost[move];
      if (cost === Infinity) return cost;
      state = steps[day].target[move];
    }
    for (const resource of this.resources) cost += resource.costAt(this.totalOf(resource, stretch));
    return cost + this.exitCost[state];
  }

  totalOf({ counter }: WindowResource, stretch: Line): number {
    this.scratch.set(stretch, this.days.from);
    return totalOf(counter.consumption, this.space.choices, this.scratch, this.days.from, this.days.to);
  }

  /** Follows the rest of the line from each state, until it meets the line's own path. */
  private findExitCosts(): void {
    const { steps, choices } = this.space;
    const { scratch: line, exitCost } = this;
    let ownExit = this.entryState;
    for (let day = this.days.from; day < this.days.to; day++)
      ownExit = steps[day].target[ownExit * choices + line[day]];
    for (let exit = 0; exit < exitCost.length; exit++) {
      for (
        let day = this.days.to, state = exit, own = ownExit;
        day < steps.length && state !== own && state >= 0;
        day++
      ) {
        const { cost, target } = steps[day];
        exitCost[exit] += cost[state * choices + line[day]] - cost[own * choices + line[day]];
        state = target[state * choices + line[day]];
        own = target[own * choices + line[day]];
      }
    }
  }
}
