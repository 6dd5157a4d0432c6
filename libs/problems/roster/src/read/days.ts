import { quote } from '@nint/formats';
import { range } from '@nint/numerics';
import { type DateOrder, datesFrom, isSerialDate, type Row, weekdaysFrom } from '@nint/tables';
import { MINUTES_IN_DAY, type Period, SUNDAY, weekdayOf } from '../roster';
import { dateOf, MILLISECONDS_IN_MINUTE, WEEKDAYS } from '../wording';

const HOLIDAYS = /^((public|bank) ?)?holidays?$|^feiertage?$/i;
const EVERY_DAY = /^(all|daily|every ?day)$/i;

/** A row for a date replaces one for holidays, that one for its weekday, and that one for every day. */
export const PRECISION = { everyDay: 0, weekday: 1, holiday: 2, date: 3 } as const;

/** The days that a column takes, both ends included, and the phrase for one that is not among them. */
export interface Reach {
  readonly first: number;
  readonly last: number;
  readonly beyond: string;
}

/** For a column whose days may lie outside the period. */
export const ANY_DAY: Reach = { first: -Infinity, last: Infinity, beyond: '' };

export function daysBetween(from: string, to: string): number {
  return (Date.parse(to) - Date.parse(from)) / (MINUTES_IN_DAY * MILLISECONDS_IN_MINUTE);
}

/** The date that a text means; null if none, and undefined, with a fault, if two. */
export function dateIn(
  row: Row,
  column: string,
  text: string,
  order: DateOrder | null,
  near: string | null,
): string | null | undefined {
  const [date = null, other] = datesFrom(text, order, near);
  if (!other) return date;
  return void row.refuse(
    column,
    `${quote(text)} could be ${date} or ${other}; settle it with --date-order dmy or mdy, or the setting dateOrder`,
  );
}

/** Turns the days that rows name into numbers from the start of the period. */
export class DayReader {
  readonly firstWeekday: number;
  readonly inPeriod: Reach;
  /** Where days are dates, a table may also hold those of other periods. A mere number beyond the period is a slip. */
  readonly anyPeriod: Reach;
  /** Null while the roster has no table of them. */
  holidays: readonly number[] | null = null;
  /** A date without a year is the one nearest to this. */
  private readonly middle: string | null;

  constructor(
    readonly period: Pick<Period, 'start' | 'days'>,
    readonly order: DateOrder | null,
  ) {
    const last = period.days - 1;
    this.firstWeekday = period.start === null ? 0 : (new Date(period.start).getUTCDay() + SUNDAY) % WEEKDAYS.length;
    this.middle = dateOf(period, period.days >> 1);
    this.inPeriod = {
      first: 0,
      last,
      beyond: `is outside the period, which runs from ${this.label(0)} to ${this.label(last)}`,
    };
    this.anyPeriod = period.start === null ? this.inPeriod : ANY_DAY;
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
  days(row: Row, column: string, reach = this.inPeriod): Map<number, number> {
    const every = range(0, this.period.days);
    const items = row.items(column, (text) => datesFrom(text, null, this.middle).length > 0);
    if (items === null) return new Map(every.map((day) => [day, PRECISION.everyDay]));
    const named = new Map<number, number>();
    const add = (days: readonly number[], precision: number): void => {
      for (const day of days) named.set(day, Math.max(precision, named.get(day) ?? 0));
    };
    row.values[column] = items.map((text) => {
      const day = this.parse(row, column, text, reach);
      if (typeof day === 'number') add([day], PRECISION.date);
      if (day !== null) return this.written(day ?? 0);
      const weekdays = weekdaysFrom(text);
      if (weekdays)
        add(
          every.filter((other) => weekdays.includes(weekdayOf(this, other))),
          PRECISION.weekday,
        );
      else if (EVERY_DAY.test(text)) add(every, PRECISION.everyDay);
      else if (!HOLIDAYS.test(text))
        row.refuse(column, `expected a date, a day number or a weekday, but found ${quote(text)}`);
      else if (this.holidays) add(this.holidays, PRECISION.holiday);
      else row.refuse(column, 'the roster has no table "holidays" that says which days they are');
      return text;
    });
    return named;
  }

  isWithin(day: number): boolean {
    return day >= 0 && day < this.period.days;
  }

  private written(day: number): string | number {
    return dateOf(this.period, day) ?? day;
  }

  private parse(row: Row, column: string, text: string, { first, last, beyond }: Reach): number | null | undefined {
    const isDate = this.period.start !== null && isSerialDate(text) && Number(text) >= this.period.days;
    let day = /^-?\d+$/.test(text) && !isDate ? Number(text) + 0 : null;
    if (day === null) {
      const date = dateIn(row, column, text, this.order, this.middle);
      if (!date) return date === null ? null : undefined;
      if (this.period.start === null) return void row.refuse(column, `${text} is a date, but the period has no start`);
      day = daysBetween(this.period.start, date);
    }
    if (day >= first && day <= last) return day;
    return void row.refuse(column, `${text} ${beyond}; the nearest is ${this.label(day < first ? first : last)}`);
  }
}
