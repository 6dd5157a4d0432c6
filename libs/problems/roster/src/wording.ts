import { counted, joined } from '@nint/tables';
import { MINUTES_IN_DAY, MINUTES_IN_HOUR, OFF, type Period, type Roster, shiftOf, weekdayOf } from './roster';

export const MILLISECONDS_IN_MINUTE = 60_000;
export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

/** The ISO date of a day; null where the period has no dates. */
export function dateOf({ start }: Pick<Period, 'start'>, day: number): string | null {
  if (start === null) return null;
  return new Date(Date.parse(start) + day * MINUTES_IN_DAY * MILLISECONDS_IN_MINUTE).toISOString().slice(0, 10);
}

/** "Mon 2027-03-15", or "day 0 (Mon)". */
export function dayName(roster: Roster, day: number): string {
  const weekday = WEEKDAYS[weekdayOf(roster, day)].slice(0, 3);
  const date = dateOf(roster.period, day);
  return date === null ? `day ${day} (${weekday})` : `${weekday} ${date}`;
}

/** The days from `first` to `last`, both included. */
export function spanName(roster: Roster, first: number, last: number): string {
  return first === last ? `on ${dayName(roster, first)}` : `from ${dayName(roster, first)} to ${dayName(roster, last)}`;
}

export function choiceName(roster: Roster, choice: number): string {
  return choice === OFF ? 'a day off' : shiftOf(roster, choice).name;
}

export function shiftNames(roster: Roster, shifts: readonly number[] | null): string {
  const names = shifts?.map((choice) => choiceName(roster, choice));
  return names ? joined(names, 'or') : 'any shift';
}

export function hours(minutes: number): string {
  return counted(minutes / MINUTES_IN_HOUR, 'hour');
}

export function nameOf(roster: Roster, { employee }: { readonly employee: number }): string {
  return roster.employees[employee].name;
}

/** The employee's id and the day, each where there is one. */
export function placeOf(
  roster: Roster,
  employee: number | null,
  day: number | null,
): { employee?: string; day?: number } {
  return { ...(employee !== null && { employee: roster.employees[employee].id }), ...(day !== null && { day }) };
}
