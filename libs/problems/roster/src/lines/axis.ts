import { lowest, sumOver } from '@nint/numerics';
import { hardRange } from '@nint/problems/common';
import { OFF } from '../roster';
import type { WindowResource, LineWindow } from './line-window';

/** How much of a total an axis keeps. */
export interface AxisDetail {
  /** The most units into which the largest amount of a day is cut. */
  readonly resolution: number;
  /** How far the total may stray from its expected course, in such largest amounts. */
  readonly reach: number;
  /** Whether a coarser unit will do, where it suits nearly every amount. */
  readonly mayRound: boolean;
}

interface Amount {
  readonly amount: number;
  readonly count: number;
}

/** A coarse unit may round the amounts by this share, on average. */
const ROUNDING_SHARE = 0.005;

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** What the open cells of a window add, each with the number of cells that add it. */
function amountsOf({ amount }: WindowResource, { space: { choices, cellCost }, days }: LineWindow): Amount[] {
  const [amounts, counts]: number[][] = [[], []];
  for (let cell = days.from * choices; cell < days.to * choices; cell++) {
    if (cellCost[cell] === Infinity || amount[cell] === 0) continue;
    let k = 0;
    while (k < amounts.length && amounts[k] !== amount[cell]) k++;
    if (k < amounts.length) counts[k]++;
    else [amounts[k], counts[k]] = [amount[cell], 1];
  }
  return amounts.map((value, k) => ({ amount: value, count: counts[k] }));
}

/** The coarsest part of the commonest amount in which the others are nearly whole, as on all nights but a clock change. */
function roundUnit(amounts: readonly Amount[], finest: number): number {
  const commonest = lowest(amounts, ({ count }) => -count)?.amount ?? 0;
  const allowed = ROUNDING_SHARE * sumOver(amounts, ({ amount, count }) => amount * count);
  for (let parts = 1; commonest / parts > finest; parts++) {
    const unit = commonest / parts;
    if (sumOver(amounts, ({ amount, count }) => count * Math.abs(amount - unit * Math.round(amount / unit))) <= allowed)
      return unit;
  }
  return finest;
}

/** A total that the cost table tracks in whole units. After k days, it lies from `low[k]` to `high[k]`. */
export class Axis {
  readonly unit: number = 1;
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** Whether the units are exact, and every total that a legal line can have is kept. */
  readonly isExact: boolean = true;

  /** With no resource, the total is always zero. */
  constructor(
    readonly resource: WindowResource | null,
    window: LineWindow,
    { resolution, reach, mayRound }: AxisDetail,
  ) {
    this.low = new Int32Array(window.length + 1);
    this.high = new Int32Array(window.length + 1);
    if (!resource) return;
    const amounts = amountsOf(resource, window);
    const divisor = amounts.reduce((common, { amount }) => greatestCommonDivisor(amount, common), 0);
    const largest = Math.max(0, ...amounts.map(({ amount }) => amount));
    const finest = Math.max(1, divisor, Math.ceil(largest / resolution));
    this.unit = mayRound ? roundUnit(amounts, finest) : finest;
    this.isExact = Number.isInteger(this.unit) && divisor % this.unit === 0;
    const { remaining, outside, counter } = resource;
    const { least, most } = hardRange(counter.limits);
    const course = expectedCourse(resource, window);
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
    return this.resource === null ? 0 : this.resource.added(day, cell, worked);
  }

  /** What a cell adds, in units. */
  added(day: number, cell: number, worked: number): number {
    return this.unitsOf(this.amount(day, cell, worked));
  }

  /** The cost of ending with so many units. Where units are rough, a total near a hard limit counts as on it. */
  finalCost(units: number): number {
    const { resource } = this;
    if (!resource) return 0;
    const { least, most } = hardRange(resource.counter.limits);
    return resource.costAt(Math.min(Math.max(units * this.unit, least - resource.outside), most - resource.outside));
  }
}

/** The line's own running total; or, with no line yet, an even approach to the expected total. */
function expectedCourse(resource: WindowResource, { line, length, days, space }: LineWindow): Float64Array {
  const { remaining, counter } = resource;
  const course = new Float64Array(length + 1);
  if (line) {
    for (let day = days.from; day < days.to; day++) {
      const worked = Number(day > 0 && line[day - 1] !== OFF);
      course[day - days.from + 1] =
        course[day - days.from] + resource.added(day, day * space.choices + line[day], worked);
    }
    return course;
  }
  const { least, most } = hardRange(counter.limits);
  let liked = counter.expected;
  for (const { side, limit, weight } of counter.limits)
    if (weight) liked = (side === 'least' ? Math.max : Math.min)(liked, limit);
  // A weekend's two days add only once.
  const attainable = resource.joins ? remaining[0] / 2 : remaining[0];
  const target = Math.min(Math.max(liked, least), most, attainable);
  return course.map((_, k) => target * (1 - remaining[k] / (remaining[0] || 1)));
}
