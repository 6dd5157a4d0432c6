import { kept } from '@nint/numerics';
import { counted, type Zone, zoneNamed } from '@nint/tables';
import { perShop, type Timeline } from './shop';

// Reports import this file alone, and need both.
export { mergedBreaks } from './calendar';

export const MINUTES_IN_DAY = 1440;
const MILLISECONDS_IN_MINUTE = 60_000;
/** A zone's offset is looked up at steps of this many minutes, and minute by minute only where two steps differ. */
const OFFSET_STEP = 4 * MINUTES_IN_DAY;

/** A local date and time, such as "2027-03-01T06:00", as the minutes that a clock on the wall has counted since 1970. */
export function wallMinutes(local: string): number {
  return Date.parse(`${local.length > 10 ? local : `${local}T00:00`}Z`) / MILLISECONDS_IN_MINUTE;
}

export function wallText(minutes: number): string {
  return new Date(minutes * MILLISECONDS_IN_MINUTE).toISOString().slice(0, 16);
}

/** Turns ticks into dates and words, and back. A tick of a minute counts real time, so a night may have an hour less. */
export class Dates {
  readonly isDated: boolean;
  private readonly zone: Zone;
  private readonly offsets = new Map<number, number>();
  private readonly wallOrigin: number;
  private readonly origin: number;

  constructor(readonly timeline: Timeline) {
    this.isDated = timeline.start !== undefined;
    this.zone = zoneNamed(timeline.timeZone);
    this.wallOrigin = timeline.start === undefined ? 0 : wallMinutes(timeline.start);
    this.origin = this.instantOf(this.wallOrigin);
  }

  /** A tick of a day holds all its times. `offset` settles a time that comes twice when the clocks go back. */
  tickAt(wall: number, round: (value: number) => number = Math.floor, offset?: number): number {
    if (this.timeline.tick === 'day') return round((wall - this.wallOrigin) / MINUTES_IN_DAY);
    return (offset === undefined ? this.instantOf(wall) : wall - offset) - this.origin;
  }

  wallAt(tick: number): number {
    if (this.timeline.tick === 'day') return this.wallOrigin + tick * MINUTES_IN_DAY;
    return this.origin + tick + this.offsetAt(this.origin + tick);
  }

  /** "2027-03-01T06:00+01:00", or the date alone. An end in days is named by the last day of work. */
  iso(tick: number, side: 'start' | 'end' = 'start'): string {
    if (this.timeline.tick === 'day') return wallText(this.wallAt(tick - Number(side === 'end'))).slice(0, 10);
    const offset = this.offsetAt(this.origin + tick);
    return `${wallText(this.wallAt(tick))}${offset < 0 ? '-' : '+'}${wallText(Math.abs(offset)).slice(11)}`;
  }

  /** As a planner types it. The offset is added only to the second of two equal times. */
  cell(tick: number, side: 'start' | 'end' = 'start'): string {
    const iso = this.iso(tick, side).replace('T', ' ');
    return this.tickAt(this.wallAt(tick)) === tick ? iso.slice(0, 16) : iso;
  }

  /** Such as "Mon 1 Mar 06:00". */
  moment(tick: number, side: 'start' | 'end' = 'start'): string {
    if (!this.isDated) return this.timeline.tick === 'unit' ? String(tick) : this.span(tick);
    const isDays = this.timeline.tick === 'day';
    // An end at midnight belongs to the day that it ends.
    const endsDay = side === 'end' && this.wallAt(tick) % MINUTES_IN_DAY === 0;
    const [weekday, day, month, , time] = new Date((this.wallAt(tick) - Number(endsDay)) * MILLISECONDS_IN_MINUTE)
      .toUTCString()
      .split(/,? /);
    return `${weekday} ${Number(day)} ${month}${isDays ? '' : ` ${endsDay ? '24:00' : time.slice(0, 5)}`}`;
  }

  /** Such as "26 h 30 min". */
  span(ticks: number): string {
    if (this.timeline.tick !== 'minute') return this.timeline.tick === 'day' ? counted(ticks, 'day') : String(ticks);
    const [hours, minutes] = [Math.floor(ticks / 60), ticks % 60];
    return [hours > 0 && `${hours} h`, (minutes > 0 || hours === 0) && `${minutes} min`].filter(Boolean).join(' ');
  }

  private offsetAt(instant: number): number {
    const lookUp = (at: number): number =>
      kept(this.offsets, at, () => Math.round(this.zone.offset(at * MILLISECONDS_IN_MINUTE)));
    let from = Math.floor(instant / OFFSET_STEP) * OFFSET_STEP;
    let to = from + OFFSET_STEP;
    while (to - from > 1 && lookUp(from) !== lookUp(to)) {
      const middle = Math.floor((from + to) / 2);
      if (instant < middle) to = middle;
      else from = middle;
    }
    return lookUp(from);
  }

  /** The first of two equal times. A time that the clocks skip counts as if they had not yet changed. */
  private instantOf(wall: number): number {
    const [before, after] = [this.offsetAt(wall - MINUTES_IN_DAY), this.offsetAt(wall + MINUTES_IN_DAY)];
    const isAfter =
      before !== after && this.offsetAt(wall - before) !== before && this.offsetAt(wall - after) === after;
    return wall - (isAfter ? after : before);
  }
}

export const datesOf = perShop(({ timeline }) => new Dates(timeline));
