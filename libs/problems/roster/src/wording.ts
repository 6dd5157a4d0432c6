import { counted, joined } from '@nint/tables';
import {
  type Duty,
  MINUTES_IN_DAY,
  MINUTES_IN_HOUR,
  OFF,
  type Period,
  type Workplace,
  type Shifts,
  shiftOf,
  weekdayOf,
} from './workplace';

export const MILLISECONDS_IN_MINUTE = 60_000;
const NAMES_SHOWN = 4;
export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

/** The ISO date of a day; null where the period has no dates. */
export function dateOf({ start }: Pick<Period, 'start'>, day: number): string | null {
  if (start === null) return null;
  return new Date(Date.parse(start) + day * MINUTES_IN_DAY * MILLISECONDS_IN_MINUTE).toISOString().slice(0, 10);
}

/** "Mon 2027-03-15", or "day 0 (Mon)". */
export function dayName(roster: Workplace, day: number): string {
  const weekday = WEEKDAYS[weekdayOf(roster, day)].slice(0, 3);
  const date = dateOf(roster.period, day);
  return date === null ? `day ${day} (${weekday})` : `${weekday} ${date}`;
}

/** The days from `first` to `last`, both included. */
export function spanName(roster: Workplace, first: number, last: number): string {
  return first === last ? `on ${dayName(roster, first)}` : `from ${dayName(roster, first)} to ${dayName(roster, last)}`;
}

/** Such as "Early as senior at North". */
export function dutyName(roster: Workplace, { shift, skill, site }: Duty): string {
  return `${shiftOf(roster, shift).name}${skill === null ? '' : ` as ${skill}`}${site === null ? '' : ` at ${site}`}`;
}

export function choiceName(roster: Workplace, choice: number): string {
  const names = roster.choices[choice].map((duty) => dutyName(roster, duty));
  return choice === OFF ? 'a day off' : joined(names, 'and');
}

export function shiftNames(roster: Workplace, shifts: Shifts): string {
  const names = shifts?.map((choice) => choiceName(roster, choice));
  return names ? joined(names, 'or') : 'any shift';
}

/** A few people by name, or one of many. */
export function peopleNames(roster: Workplace, employees: readonly number[], last: 'and' | 'or' = 'and'): string {
  const names = employees.map((employee) => roster.employees[employee].name);
  return names.length > NAMES_SHOWN ? `${names[0]} ${last} ${names.length - 1} others` : joined(names, last);
}

/** An amount of money, with the roster's currency. */
export function money({ currency }: Workplace, amount: number): string {
  return `${amount.toFixed(2)}${currency === null ? '' : ` ${currency}`}`;
}

/** Some days as the planner wrote them. */
export interface NamedDays {
  readonly days: readonly number[];
  readonly label: string;
}

/** " on weekend", or nothing for every day. */
export function onDays(on: NamedDays | undefined): string {
  return on ? ` on ${on.label}` : '';
}

export function hours(minutes: number): string {
  return counted(minutes / MINUTES_IN_HOUR, 'hour');
}

export function nameOf(roster: Workplace, { employee }: { readonly employee: number }): string {
  return roster.employees[employee].name;
}

/** The employee's id and the day, each where there is one. */
export function placeOf(
  roster: Workplace,
  employee: number | null,
  day: number | null,
): { employee?: string; day?: number } {
  return { ...(employee !== null && { employee: roster.employees[employee].id }), ...(day !== null && { day }) };
}
