// Leave, availability and requests: what each employee says of single days.
import { kept, range } from '@nint/numerics';
import type { Row } from '@nint/tables';
import { type Credit, MINUTES_IN_DAY, MINUTES_IN_HOUR } from '../roster';
import type { Availability } from '../rules/availability';
import type { Leave, ProtectedLeave } from '../rules/leave';
import type { Request } from '../rules/request';
import { type Names, warnOfOutside } from './reading';
import type { ColumnOf } from './tables';

export interface LeaveRead {
  readonly rules: Leave[];
  /** The rules that `protectLeave` adds. Leave that begins just after the period has one too. */
  readonly protections: ProtectedLeave[];
  /** By employee, and then by day. */
  readonly credits: Map<number, Map<number, Credit>>;
}

export function isSickness(reason: string | null): boolean {
  return /\b(sick|ill\b|illness|unwell|krank)/i.test(reason ?? '');
}

export function readLeave(rows: readonly Row<ColumnOf<'leave'>>[], names: Names, warnings: string[]): LeaveRead {
  const { days } = names;
  const read: LeaveRead = { rules: [], protections: [], credits: new Map() };
  const outside: Row[] = [];
  for (const row of rows) {
    const employee = row.named('employee', 'employee', names.employees);
    // A table may hold the whole year's leave, but a sick call on the command line is meant for this period.
    const reach = row.raw.cells.isAmendment ? days.inPeriod : days.anyPeriod;
    const from = days.day(row, 'from', row.has('to') ? { ...reach, first: -Infinity } : reach);
    const to = row.has('to') ? days.day(row, 'to', { ...reach, last: Infinity }) : from;
    const [reason, weight] = [row.text('reason'), row.number('weight')];
    const minutes = Math.round(MINUTES_IN_HOUR * (row.number('creditHours') ?? 0));
    if (minutes > MINUTES_IN_DAY) row.refuse('creditHours', 'these are the hours for each day, so at most 24');
    if (minutes > 0 && weight !== null)
      row.refuse('creditHours', 'leave with a weight may be refused, so it earns no credit');
    if (employee === null || from === null || to === null) continue;
    if (to < from) row.refuse('to', `the leave ends before it begins, on ${days.label(from)}`);
    const [first, last] = [Math.max(0, from), Math.min(to, days.inPeriod.last)];
    if (days.isWithin(from - 1) && !isSickness(reason))
      read.protections.push({ kind: 'protectLeave', employee, first, last: to, reason, weight });
    if (first > last) outside.push(row);
    else read.rules.push({ kind: 'leave', employee, first, last, reason, weight });
    for (const day of row.has('creditHours') && first <= last ? range(first, last + 1) : [])
      kept(read.credits, employee, () => new Map()).set(day, { day, minutes });
  }
  warnOfOutside(outside, warnings);
  return read;
}

/** An employee's rows with one weight together list all that they can work. */
export function readAvailability(rows: readonly Row<ColumnOf<'availability'>>[], names: Names): Availability[] {
  const rules = new Map<string, Availability & { offered: (number[] | null)[] }>();
  for (const row of rows) {
    const employee = row.named('employee', 'employee', names.employees);
    const days = [...names.days.days(row, 'day', names.days.anyPeriod).keys()].filter((day) =>
      names.days.isWithin(day),
    );
    const [shifts, weight] = [row.allNamed('shift', 'shift', names.shifts), row.number('weight')];
    if (employee === null) continue;
    const { offered } = kept(rules, `${employee} ${weight}`, () => ({
      kind: 'availability' as const,
      employee,
      weight,
      offered: range(0, names.days.period.days).map(() => []),
    }));
    for (const day of days) offered[day] = shifts && offered[day] && [...offered[day], ...shifts];
  }
  return [...rules.values()];
}

export function readRequests(rows: readonly Row<ColumnOf<'requests'>>[], names: Names, warnings: string[]): Request[] {
  const outside: Row[] = [];
  const requests = rows.flatMap((row) => {
    const employee = row.named('employee', 'employee', names.employees);
    const named = [...names.days.days(row, 'day', names.days.anyPeriod).keys()];
    const days = named.filter((day) => names.days.isWithin(day));
    if (days.length < named.length) outside.push(row);
    const shifts = row.allNamed('shift', 'shift', names.shifts);
    const [toWork, weight] = [row.word('wish', ['on', 'off']) === 'on', row.number('weight')];
    return employee === null
      ? []
      : days.map((day): Request => ({ kind: 'request', employee, day, shifts, toWork, weight }));
  });
  warnOfOutside(outside, warnings);
  return requests;
}
