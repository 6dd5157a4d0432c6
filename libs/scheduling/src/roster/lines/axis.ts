import { hardRange } from '../../limit';
import { OFF } from '../roster';
import type { Budget, LineWindow } from './line-window';

/** How much of a total an axis keeps. */
export interface AxisDetail {
  /** The most units into which the largest amount of a day is cut. */
  readonly resolution: number;
  /** How far the total may stray from its expected course, in such largest amounts. */
  readonly reach: number;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** A total that the cost table tracks in whole units. After k days, it lies from `low[k]` to `high[k]`. */
export class Axis {
  readonly unit: number = 1;
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** Whether the units are exact, and every total that a legal line can have is kept. */
  readonly isExact: boolean = true;

  /** With no budget, the total is always zero. */
  constructor(
    readonly budget: Budget | null,
    window: LineWindow,
    { resolution, reach }: AxisDetail,
  ) {
    this.low = new Int32Array(window.length + 1);
    this.high = new Int32Array(window.length + 1);
    if (!budget) return;
    const { choices, cellCost } = window.space;
    let divisor = 0;
    let largest = 0;
    for (let cell = window.days.from * choices; cell < window.days.to * choices; cell++) {
      if (cellCost[cell] === Infinity) continue;
      divisor = greatestCommonDivisor(budget.amount[cell], divisor);
      largest = Math.max(largest, budget.amount[cell]);
    }
    this.unit = Math.max(1, divisor, Math.ceil(largest / resolution));
    this.isExact = divisor % this.unit === 0;
    const { remaining, outside, counter } = budget;
    const { least, most } = hardRange(counter.limits);
    const course = expectedCourse(budget, window);
    const stray = reach * Math.max(1, largest);
    const [down, up] = this.isExact ? [Math.ceil, Math.floor] : [Math.floor, Math.ceil];
    for (let k = 0; k <= window.length; k++) {
      const low = Math.max(0, least - outside - remaining[k]);
      const high = Math.min(most - outside, remaining[0] - remaining[k]);
      const [from, to] = [Math.max(low, course[k] - stray), Math.min(high, course[k] + stray)];
      this.isExact &&= from === low && to === high;
      this.low[k] = down(from / this.unit);
      this.high[k] = up(to / this.unit);
    }
  }

  size(offset: number): number {
    return Math.max(0, this.high[offset] - this.low[offset] + 1);
  }

  unitsOf(total: number): number {
    return (total / this.unit + 0.5) | 0;
  }

  amount(day: number, cell: number, worked: number): number {
    return this.budget === null ? 0 : this.budget.added(day, cell, worked);
  }

  /** What a cell adds, in units. */
  added(day: number, cell: number, worked: number): number {
    return this.unitsOf(this.amount(day, cell, worked));
  }

  /** The cost of ending with so many units. Where units are rough, a total near a hard limit counts as on it. */
  finalCost(units: number): number {
    const { budget } = this;
    if (!budget) return 0;
    const { least, most } = hardRange(budget.counter.limits);
    return budget.costAt(Math.min(Math.max(units * this.unit, least - budget.outside), most - budget.outside));
  }
}

/** The line's own running total; or, with no line yet, an even approach to the middle of the limits. */
function expectedCourse(budget: Budget, { line, length, days, space }: LineWindow): Float64Array {
  const { remaining, counter } = budget;
  const course = new Float64Array(length + 1);
  if (line) {
    for (let day = days.from; day < days.to; day++) {
      const worked = Number(day > 0 && line[day - 1] !== OFF);
      course[day - days.from + 1] =
        course[day - days.from] + budget.added(day, day * space.choices + line[day], worked);
    }
    return course;
  }
  const { least, most } = hardRange(counter.limits);
  const limits = counter.limits.map(({ limit }) => limit);
  const middle = (Math.min(...limits) + Math.max(...limits)) / 2;
  // A weekend's two days add only once.
  const attainable = budget.joins ? remaining[0] / 2 : remaining[0];
  const target = Math.min(Math.max(middle, least), most, attainable);
  return course.map((_, k) => target * (1 - remaining[k] / (remaining[0] || 1)));
}
