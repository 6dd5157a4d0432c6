import type { DateOrder } from '@nint/tables';

/** What someone does on a day is a *choice*: this for no work, k for the k-th shift, or a later one of `Workplace.choices`. */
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

/** One shift as someone works it. */
export interface Duty {
  /** From 1. */
  readonly shift: number;
  /** The one skill under which they count; null unless the roster has `oneSkillAtATime`. */
  readonly skill: string | null;
  readonly site: string | null;
}

/** One day's instance of a shift, by its numbers. */
export interface DayShift {
  readonly day: number;
  readonly shift: number;
}

/** Leave that counts as time worked. */
export interface Credit {
  readonly day: number;
  readonly minutes: number;
  /** The published choice that a sick call took away. */
  readonly lost?: number;
}

/** The days over which work is added up: the period, each week from Monday, or every run of so many days. */
export type Timeframe = 'period' | 'week' | number;

/** Pay on top of the hourly rate. */
export interface Premium {
  /** Null for everyone, for every day and for every shift. */
  readonly employees: readonly number[] | null;
  readonly days: readonly number[] | null;
  readonly shifts: readonly number[] | null;
  /** For each hour, this part of the hourly rate, and this amount. */
  readonly share: number;
  readonly perHour: number;
  readonly perShift: number;
  /** Overtime is paid only for the minutes above a threshold. */
  readonly overtime: { readonly minutes: number; readonly timeframe: Timeframe } | null;
}

export interface Employee {
  readonly id: string;
  readonly name: string;
  readonly skills: readonly string[];
  /** The part of a full load that is fair for them. */
  readonly share: number;
  /** The choices of the days before day 0. */
  readonly history: readonly number[];
  readonly credits: readonly Credit[];
  readonly grade?: string;
  readonly hourlyRate?: number;
  /** The hours of a week that their contract names. */
  readonly contractHours?: number;
}

/** All of a roster but its rules, which are about this. */
export interface Workplace {
  readonly name: string;
  readonly period: Period;
  /** The weekday of day 0, from 0 for Monday. */
  readonly firstWeekday: number;
  readonly shifts: readonly Shift[];
  /** The duties of each choice, in the order of their starts. The day off and each shift alone come first. */
  readonly choices: readonly (readonly Duty[])[];
  readonly oneSkillAtATime: boolean;
  readonly employees: readonly Employee[];
  /** The roster that is being replanned. */
  readonly published: readonly (readonly number[])[] | null;
  /** So many days at the start no longer move. What they alone break is a warning, not a breach. */
  readonly frozenDays: number;
  /** Whether a shift that runs into a day of leave gets a warning. */
  readonly warnsOfOverruns: boolean;
  readonly holidays: readonly { readonly day: number; readonly name: string }[];
  /** The shifts that no row of cover counts. */
  readonly uncovered: readonly DayShift[];
  readonly premiums: readonly Premium[];
  readonly currency: string | null;
}

/** One employee's choice on each day. */
export type Line = ArrayLike<number>;
/** A line for each employee. */
export type Grid = readonly Line[];

export function choiceCount(roster: Workplace): number {
  return roster.choices.length;
}

/** The choices that every roster has. */
export function plainChoices(shiftCount: number): Duty[][] {
  return [[], ...Array.from({ length: shiftCount }, (_, k) => [{ shift: k + 1, skill: null, site: null }])];
}

/** Employees × days × choices of work. */
export function assignmentCount({ employees, period, choices }: Workplace): number {
  return employees.length * period.days * (choices.length - 1);
}

export function shiftOf(roster: Pick<Workplace, 'shifts'>, shift: number): Shift {
  return roster.shifts[shift - 1];
}

export function occurrenceOf(roster: Pick<Workplace, 'shifts' | 'period'>, day: number, shift: number): Occurrence {
  return shiftOf(roster, shift).occurrences[day + roster.period.historyDays];
}

export function paidMinutes(roster: Workplace, day: number, choice: number, shifts: Shifts = null): number {
  let minutes = 0;
  for (const { shift } of roster.choices[choice])
    if (isAmong(shifts, shift)) minutes += occurrenceOf(roster, day, shift).paidMinutes;
  return minutes;
}

export function weekdayOf({ firstWeekday }: Pick<Workplace, 'firstWeekday'>, day: number): number {
  return (((firstWeekday + day) % DAYS_IN_WEEK) + DAYS_IN_WEEK) % DAYS_IN_WEEK;
}

/** The choice on a day of the period or of the history. */
export function choiceOn({ history }: Employee, line: Line, day: number): number {
  return day < 0 ? history[history.length + day] : line[day];
}

/** Some shifts; null for every one. */
export type Shifts = readonly number[] | null;

export function isAmong(shifts: Shifts, shift: number): boolean {
  return shifts === null ? shift !== OFF : shifts.includes(shift);
}

/** How many of some shifts a choice holds. */
export function countAmong({ choices }: Pick<Workplace, 'choices'>, shifts: Shifts, choice: number): number {
  let count = 0;
  for (const { shift } of choices[choice]) if (isAmong(shifts, shift)) count++;
  return count;
}

export function worksAny(roster: Pick<Workplace, 'choices'>, shifts: Shifts, choice: number): boolean {
  return countAmong(roster, shifts, choice) > 0;
}

/** Whether two choices are the same shifts at the same sites, under whatever skills. */
export function isSameWork({ choices }: Pick<Workplace, 'choices'>, one: number, other: number): boolean {
  const [ones, others] = [choices[one], choices[other]];
  return (
    one === other ||
    (ones.length === others.length &&
      ones.every((duty, k) => duty.shift === others[k].shift && duty.site === others[k].site))
  );
}

/** Whether a choice has each of some duties. A skill or a site that a duty leaves open may be any. */
export function hasDuties({ choices }: Pick<Workplace, 'choices'>, choice: number, duties: readonly Duty[]): boolean {
  return duties.every(({ shift, skill, site }) =>
    choices[choice].some(
      (own) => own.shift === shift && (skill ?? own.skill) === own.skill && (site ?? own.site) === own.site,
    ),
  );
}
