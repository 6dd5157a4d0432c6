import { MINUTES_IN_DAY, wallText } from '@nint/problems/shop/dates';
import { openParts, type ShopView, type Span } from './shop-view';

/** Time in which no resource with working hours is open is drawn at this scale, so that nights leave room for the work. */
const CLOSED_SCALE = 0.1;
/** The least width of a chart in pixels, and the room that a label of the axis needs. */
export const CHART_WIDTH = 860;
const LABEL_WIDTH = 72;
/** Day 0 of 1970 was a Thursday, so steps of weeks count from day 4. */
const FIRST_MONDAY = 4 * MINUTES_IN_DAY;
const CLOCK_STEPS = [15, 60, 120, 240, ...[1, 7, 28, 364].map((days) => days * MINUTES_IN_DAY)];

export interface Tick {
  readonly x: number;
  readonly label: string;
  readonly isMajor: boolean;
}

/** Places the moments of a schedule across a chart, in percent of its width. */
export class TimeAxis {
  readonly end: number;
  readonly isCondensed: boolean;
  private readonly edges: number[];
  private readonly places: number[] = [0];

  constructor(private readonly view: ShopView) {
    const { makespan, resources } = view.shop;
    const end = (this.end = Math.max(1, makespan));
    // A resource that is closed for less than a fifth of the time has no working hours to speak of.
    const lists = resources
      .filter(({ open, busy }) => busy > 0 && open < 0.8 * makespan)
      .map(({ id }) => view.breaksOf([id]));
    let closed: Span[] = lists.length > 0 ? [[0, end]] : [];
    for (const open of new Map(lists.map((list) => [list.join(), openParts([0, end], list)])).values())
      closed = closed.flatMap((span) => openParts(span, open));
    this.isCondensed = closed.length > 0;
    this.edges = [0, ...closed.flat(), end];
    for (let k = 1; k < this.edges.length; k++)
      this.places.push(this.places[k - 1] + (this.edges[k] - this.edges[k - 1]) * (k % 2 ? 1 : CLOSED_SCALE));
  }

  x(time: number): number {
    const { edges, places } = this;
    const at = Math.max(0, Math.min(this.end, time));
    let low = 0;
    for (let high = edges.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (edges[middle] <= at) low = middle;
      else high = middle;
    }
    // The last percent stays free for marks at the very end.
    return (
      Math.round(
        (99_000 * (places[low] + (at - edges[low]) * (low % 2 ? CLOSED_SCALE : 1))) / places[places.length - 1],
      ) / 1000
    );
  }

  /** Round moments, as many as have room at a zoom. */
  ticks(zoom: number): Tick[] {
    const room = (100 * LABEL_WIDTH) / (zoom * CHART_WIDTH);
    const step = (room / 100) * this.places[this.places.length - 1];
    const all = this.view.dates.isDated ? this.dateTicks(step) : this.numberTicks(step);
    const spaced = (ticks: Tick[]): Tick[] =>
      ticks.reduceRight<Tick[]>(
        (kept, tick) => (kept.length === 0 || kept[0].x - tick.x >= 0.8 * room ? [tick, ...kept] : kept),
        [],
      );
    const major = spaced(all.filter(({ isMajor }) => isMajor));
    const isClear = ({ x }: Tick): boolean => major.every((tick) => x < tick.x - 0.6 * room || x > tick.x + 0.9 * room);
    return [...major, ...spaced(all.filter((tick) => !tick.isMajor && isClear(tick)))];
  }

  private numberTicks(least: number): Tick[] {
    const unit = this.view.shop.tick === 'minute' && least > 30 ? 60 : 1;
    const power = 10 ** Math.max(0, Math.floor(Math.log10(least / unit)));
    const step = unit * power * ([1, 2, 5].find((factor) => factor * power * unit >= least) ?? 10);
    return Array.from({ length: Math.floor(this.end / step) + 1 }, (_, k) => ({
      x: this.x(k * step),
      label: this.view.dates.moment(k * step),
      isMajor: true,
    }));
  }

  private dateTicks(least: number): Tick[] {
    const { dates, shop } = this.view;
    const minutes = shop.tick === 'day' ? Math.max(1, least) * MINUTES_IN_DAY : least;
    const step =
      CLOCK_STEPS.find(
        (length) => length >= (length === MINUTES_IN_DAY && shop.tick !== 'day' ? minutes / 2 : minutes),
      ) ?? 10 * 364 * MINUTES_IN_DAY;
    const day = (tick: number): string => dates.moment(tick).replace(/ \d\d:\d\d$/, '');
    const ticks = [{ x: 0, label: day(0), isMajor: true }];
    for (
      let wall = FIRST_MONDAY + step * (Math.floor((dates.wallAt(0) - FIRST_MONDAY) / step) + 1);
      dates.tickAt(wall) < this.end;
      wall += step
    ) {
      const [tick, isMajor] = [dates.tickAt(wall), wall % MINUTES_IN_DAY === 0];
      ticks.push({ x: this.x(tick), label: isMajor ? day(tick) : wallText(wall).slice(11), isMajor });
    }
    return ticks;
  }
}
