import { quote } from '@nint/formats';
import { range } from '@nint/numerics';
import { type DateOrder, datesFrom, isSerialDate, type Row } from '@nint/tables';
import { MINUTES_IN_DAY, type Period, SATURDAY, SUNDAY, weekdayOf } from '../roster';
import { dateOf, MILLISECONDS_IN_MINUTE, WEEKDAYS } from '../wording';

const WEEKDAY_SETS: Partial<Record<string, number[]>> = {
  weekdays: range(0, SATURDAY),
  weekend: [SATURDAY, SUNDAY],
  weekends: [SATURDAY, SUNDAY],
};

/** A row for a date replaces one for its weekday, and that one for every day. */
export const PRECISION = { everyDay: 0, weekday: 1, date: 2 } as const;

/** The days that a column takes, both ends included, and the phrase for one that is not among them. */
export interface Reach {
  readonly first: number;
  readonly last: number;
  readonly beyond: string;
}

export function daysBetween(from: string, to: string): number {
  return (Date.parse(to) - Date.parse(from)) / (MINUTES_IN_DAY * MILLISECONDS_IN_MINUTE);
}

/** The date that a text means; null if none, and undefined, with a fault, if two. */
export function dateIn(row: Row, column: string, text: string, order: DateOrder | null): string | null | undefined {
  const [date = null, other] = datesFrom(text, order);
  if (!other) return date;
  return void row.refuse(
    column,
    `${quote(text)} could be ${date} or ${other}; settle it with --date-order dmy or mdy, or the setting dateOrder`,
  );
}

/** "Mon", "Tues", "weekend" or "Mon-Thu". */
function weekdaysIn(text: string): number[] | null {
  const word = text.toLowerCase();
  if (Object.hasOwn(WEEKDAY_SETS, word)) return WEEKDAY_SETS[word] ?? null;
  const ends = word
    .split(/\s*[-–]\s*/)
    .map((part) => WEEKDAYS.findIndex((name) => part.length >= 2 && name.toLowerCase().startsWith(part)));
  if (ends.length > 2 || ends.includes(-1)) return null;
  const [first, last = first] = ends;
  return range(first, last + 1 + (last < first ? WEEKDAYS.length : 0)).map((weekday) => weekday % WEEKDAYS.length);
}

/** Turns the days that rows name into numbers from the start of the period. */
export class DayReader {
  readonly firstWeekday: number;
  readonly inPeriod: Reach;

  constructor(
    readonly period: Pick<Period, 'start' | 'days'>,
    readonly order: DateOrder | null,
  ) {
    const last = period.days - 1;
    this.firstWeekday = period.start === null ? 0 : (new Date(period.start).getUTCDay() + SUNDAY) % WEEKDAYS.length;
    this.inPeriod = {
      first: 0,
      last,
      beyond: `is outside the period, which runs from ${this.label(0)} to ${this.label(last)}`,
    };
  }

  label(day: number): string {
    return dateOf(this.period, day) ?? `day ${day}`;
  }

  day(row: Row, column: string, reach = this.inPeriod): number | null {
    const day = row.read(column, 'a date such as 2027-03-15, or a day number', (text) =>
      this.parse(row, column, text, reach),
    );
    if (day !== null) row.values[column] = this.written(day);
    return day;
  }

  /** Each day that a list names, with how precisely. An empty cell names them all. */
  days(row: Row, column: string): Map<number, number> {
    const every = (): number[] => range(0, this.period.days);
    const items = row.items(column, (text) => datesFrom(text, null).length > 0);
    if (items === null) return new Map(every().map((day) => [day, PRECISION.everyDay]));
    const named = new Map<number, number>();
    row.values[column] = items.map((text) => {
      const day = this.parse(row, column, text, this.inPeriod);
      if (typeof day === 'number') named.set(day, PRECISION.date);
      if (day !== null) return this.written(day ?? 0);
      const weekdays = weekdaysIn(text);
      if (!weekdays) return row.refuse(column, `expected a date, a day number or a weekday, but found ${quote(text)}`);
      for (const other of every())
        if (weekdays.includes(weekdayOf(this, other)) && !named.has(other)) named.set(other, PRECISION.weekday);
      return text;
    });
    return named;
  }

  private written(day: number): string | number {
    return dateOf(this.period, day) ?? day;
  }

  private parse(row: Row, column: string, text: string, { first, last, beyond }: Reach): number | null | undefined {
    const isDate = this.period.start !== null && isSerialDate(text) && Number(text) >= this.period.days;
    let day = /^-?\d+$/.test(text) && !isDate ? Number(text) + 0 : null;
    if (day === null) {
      const date = dateIn(row, column, text, this.order);
      if (!date) return date === null ? null : undefined;
      if (this.period.start === null) return void row.refuse(column, `${text} is a date, but the period has no start`);
      day = daysBetween(this.period.start, date);
    }
    if (day >= first && day <= last) return day;
    return void row.refuse(column, `${text} ${beyond}; the nearest is ${this.label(day < first ? first : last)}`);
  }
}
