// Moments and spans of time, as planners write them.
import { quote } from '@nint/formats';
import {
  type DateOrder,
  datesFrom,
  durationFrom,
  isAmbiguousNumber,
  numberFrom,
  provenDateOrder,
  type RawRow,
  type Row,
  timeFrom,
} from '@nint/tables';
import { Dates, MINUTES_IN_DAY, wallMinutes, wallText } from '../dates';
import type { Timeline } from '../shop';

/** No moment or span is larger, so that a few of them add up within 32 bits. */
export const MAX_TICKS = 250_000_000;
const DATE_AND_TIME =
  /^(.+?),?[ T]+(\d{1,2}:\d{2}(?: ?[ap]\.?m\.?)?|\d{1,2}:\d{2}:\d{2}(?:\.0+)?(?: ?[ap]m)?|\d{1,2} ?[ap]m)(?: ?(Z|[+-]\d{2}:?\d{2}))?$/i;
const MOMENT_COLUMNS = ['start', 'end', 'release', 'due', 'deadline', 'from', 'to', 'frozenBefore', 'days'];

/** A date on the wall, in minutes. A date alone stands for its whole day. */
export interface WallTime {
  readonly wall: number;
  readonly hasTime: boolean;
  readonly offset?: number;
}

function partsOf(text: string): (string | undefined)[] {
  // A spreadsheet shows a time that has lost its format as a fraction of a serial date.
  const [, serial, fraction] = /^([3-7]\d{4})[.,](\d+)$/.exec(text) ?? [];
  if (serial)
    return [
      serial,
      wallText(Math.min(MINUTES_IN_DAY - 1, Math.round(Number(`0.${fraction}`) * MINUTES_IN_DAY))).slice(11),
    ];
  return DATE_AND_TIME.exec(text)?.slice(1) ?? [text];
}

/** The order of day and month that the dates of some rows prove. */
export function dateOrderIn(rows: readonly RawRow[]): DateOrder | null {
  const texts = rows.flatMap(({ cells }) => MOMENT_COLUMNS.map((key) => cells[key]));
  return provenDateOrder(
    texts.flatMap((text) => (typeof text === 'string' && text.includes('/') ? (partsOf(text)[0] ?? []) : [])),
  );
}

/** Null for a text that is no date. One that may mean two is refused, and gives undefined. */
export function wallTimeOf<Key extends string>(
  row: Row<Key>,
  column: Key,
  text: string,
  order: DateOrder | null,
  near: string | null,
): WallTime | null | undefined {
  const [day = '', clock, zone] = partsOf(text);
  const dates = datesFrom(day, order, near);
  const time = clock === undefined ? '00:00' : timeFrom(clock.replace(/\.0+$/, ''));
  if (dates.length === 0 || time === null) return null;
  if (dates.length > 1)
    return void row.refuse(column, `${quote(text)} could be ${dates.join(' or ')}; set dateOrder to dmy or mdy`);
  const wall = wallMinutes(`${dates[0]}T${time}`) + (clock?.startsWith('24') ? MINUTES_IN_DAY : 0);
  if (zone === undefined) return { wall, hasTime: clock !== undefined };
  const offset =
    zone.length === 1 ? 0 : Number(`${zone[0]}1`) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(-2)));
  return { wall, hasTime: true, offset };
}

export class TimeReader {
  readonly dates: Dates;
  /** The latest moment that was read. */
  latest = 0;

  /** `unit` is the ticks that a bare number counts. */
  constructor(
    readonly timeline: Timeline,
    readonly unit: number,
    readonly order: DateOrder | null,
  ) {
    this.dates = new Dates(timeline);
  }

  /** A part of a minute is rounded up. */
  span<Key extends string>(row: Row<Key>, column: Key): number | null {
    const { tick } = this.timeline;
    const expected = {
      unit: 'a whole number from 0 (for times such as 1:30, set timeUnit)',
      minute: 'a time such as 90 min, 1:30 or 2 h',
      day: 'a whole number of days',
    }[tick];
    const ticks = row.read(column, expected, (text) => {
      if (isAmbiguousNumber(text, row.raw.hasDecimalComma))
        return void row.refuse(column, `${quote(text)} could be read two ways; write it with no mark for thousands`);
      const value = this.ticksIn(text);
      if (value === null || value < 0 || (tick !== 'minute' && !Number.isInteger(value))) return null;
      if (value > MAX_TICKS) return void row.refuse(column, `${quote(text)} is longer than a plan can be`);
      return Math.ceil(value - 1e-6) + 0;
    });
    if (ticks !== null) row.values[column] = ticks % this.unit === 0 ? ticks / this.unit : `${ticks} min`;
    return ticks;
  }

  /** As an `end`, a date alone is the end of that day. A moment before the plan's start is negative. */
  moment<Key extends string>(row: Row<Key>, column: Key, side: 'start' | 'end'): number | null {
    const { start, tick: kind } = this.timeline;
    const tick =
      start === undefined ? this.undated(row, column) : this.dated(row, column, side === 'end', kind === 'day');
    this.latest = Math.max(this.latest, tick ?? 0);
    return tick;
  }

  private undated<Key extends string>(row: Row<Key>, column: Key): number | null {
    const text = String(row.raw.cells[column]);
    if (this.ticksIn(text) !== null || datesFrom(partsOf(text)[0] ?? '', null).length === 0)
      return this.span(row, column);
    return row.refuse(column, `${quote(text)} is a date, but the plan has none; give the setting start`);
  }

  private dated<Key extends string>(row: Row<Key>, column: Key, isEnd: boolean, isDays: boolean): number | null {
    const time = row.read(column, 'a date such as 2027-03-15, or 2027-03-15 14:00', (text) =>
      wallTimeOf(row, column, text, this.order, this.timeline.start?.slice(0, 10) ?? null),
    );
    if (time === null) return null;
    const tick = this.dates.tickAt(
      time.wall + (isEnd && !time.hasTime ? MINUTES_IN_DAY : 0),
      isEnd ? Math.ceil : Math.floor,
      time.offset,
    );
    if (Math.abs(tick) > (isDays ? MAX_TICKS / MINUTES_IN_DAY : MAX_TICKS))
      return row.refuse(column, 'this is centuries from the start of the plan');
    row.values[column] = time.hasTime
      ? this.dates.cell(tick, isEnd ? 'end' : 'start')
      : wallText(time.wall).slice(0, 10);
    return tick;
  }

  private ticksIn(text: string): number | null {
    const { tick } = this.timeline;
    const bare = numberFrom(text);
    if (bare !== null || tick === 'unit') return bare && bare * this.unit;
    const days = numberFrom(/^(.+?) ?(d|days?)$/i.exec(text)?.[1] ?? '');
    if (days !== null) return tick === 'day' ? days : days * MINUTES_IN_DAY;
    return tick === 'day' ? null : durationFrom(text, 'minutes');
  }
}
