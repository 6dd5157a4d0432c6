import type { DateOrder } from '@nint/tables';
import type { Rule } from './rules';

/** What someone does on a day is a *choice*: this for no work, or k for the k-th shift. */
export const OFF = 0;

export const MINUTES_IN_HOUR = 60;
export const MINUTES_IN_DAY = 1440;
export const DAYS_IN_WEEK = 7;
export const SATURDAY = 5;
export const SUNDAY = 6;

export interface Period {
  readonly days: number;
  /** The ISO date of day 0; null where days have only numbers. Day 0 is then a Monday. */
  readonly start: string | null;
  readonly timeZone: string;
  /** How the planner writes a date such as 03/04/2027, where that is known. */
  readonly dateOrder: DateOrder | null;
  /** So many days before day 0 are known. They have negative numbers. */
  readonly historyDays: number;
}

/** One day's instance of a shift. A shift belongs to the day on which it starts. */
export interface Occurrence {
  readonly paidMinutes: number;
  /** Minutes since 1970 in UTC; null for a shift with no clock times. */
  readonly start: number | null;
  readonly end: number | null;
}

export interface Shift {
  readonly id: string;
  readonly name: string;
  readonly isNight: boolean;
  /** Such as "22:00–07:00". */
  readonly clock: string | null;
  /** From the first day of the history. */
  readonly occurrences: readonly Occurrence[];
}

export interface Employee {
  readonly id: string;
  readonly name: string;
  readonly skills: readonly string[];
  /** The part of a full load that is fair for them. */
  readonly share: number;
  /** The choices of the days before day 0. */
  readonly history: readonly number[];
  /** Leave that counts as time worked. */
  readonly credits: readonly { readonly day: number; readonly minutes: number }[];
}

/** A rostering problem, checked and resolved. It is plain data, so it passes between threads and services. */
export interface Roster {
  readonly name: string;
  readonly period: Period;
  /** The weekday of day 0, from 0 for Monday. */
  readonly firstWeekday: number;
  readonly shifts: readonly Shift[];
  readonly employees: readonly Employee[];
  readonly rules: readonly Rule[];
  /** The roster that is being replanned. */
  readonly published: readonly (readonly number[])[] | null;
}

/** One employee's choice on each day. */
export type Line = ArrayLike<number>;
/** A line for each employee. */
export type Grid = readonly Line[];

export function choiceCount(roster: Roster): number {
  return roster.shifts.length + 1;
}

/** Employees × days × shifts. */
export function assignmentCount({ employees, period, shifts }: Roster): number {
  return employees.length * period.days * shifts.length;
}

export function shiftOf(roster: Roster, choice: number): Shift {
  return roster.shifts[choice - 1];
}

export function occurrenceOf(roster: Roster, day: number, choice: number): Occurrence {
  return shiftOf(roster, choice).occurrences[day + roster.period.historyDays];
}

export function paidMinutes(roster: Roster, day: number, choice: number): number {
  return choice === OFF ? 0 : occurrenceOf(roster, day, choice).paidMinutes;
}

export function weekdayOf({ firstWeekday }: Pick<Roster, 'firstWeekday'>, day: number): number {
  return (((firstWeekday + day) % DAYS_IN_WEEK) + DAYS_IN_WEEK) % DAYS_IN_WEEK;
}

/** The choice on a day of the period or of the history. */
export function choiceOn({ history }: Employee, line: Line, day: number): number {
  return day < 0 ? history[history.length + day] : line[day];
}

/** Whether a choice is one of some shifts; null stands for every shift. */
export function isAmong(shifts: readonly number[] | null, choice: number): boolean {
  return shifts === null ? choice !== OFF : shifts.includes(choice);
}
