// Leave, availability and requests: what each employee says of single days.
import { kept, range } from '@nint/numerics';
import type { Row } from '@nint/tables';
import { type Employee, MINUTES_IN_DAY, MINUTES_IN_HOUR } from '../roster';
import type { Availability } from '../rules/availability';
import type { Leave } from '../rules/leave';
import type { Request } from '../rules/request';
import type { Names } from './reading';
import type { ColumnOf } from './tables';

export function readLeave(
  rows: readonly Row<ColumnOf<'leave'>>[],
  names: Names,
): { rules: Leave[]; credits: Map<number, Employee['credits']> } {
  const { days } = names;
  const rules: Leave[] = [];
  const credited = new Map<number, Map<number, number>>();
  for (const row of rows) {
    const employee = row.named('employee', 'employee', names.employees);
    // Leave may begin before the period or end after it, if some of it lies within.
    const from = days.day(row, 'from', row.has('to') ? { ...days.inPeriod, first: -Infinity } : days.inPeriod);
    const to = row.has('to') ? days.day(row, 'to', { ...days.inPeriod, last: Infinity }) : from;
    const [reason, weight] = [row.text('reason'), row.number('weight')];
    const minutes = Math.round(MINUTES_IN_HOUR * (row.number('creditHours') ?? 0));
    if (minutes > MINUTES_IN_DAY) row.refuse('creditHours', 'these are the hours for each day, so at most 24');
    if (minutes > 0 && weight !== null)
      row.refuse('creditHours', 'leave with a weight may be refused, so it earns no credit');
    if (employee === null || from === null || to === null) continue;
    if (to < from) row.refuse('to', `the leave ends before it begins, on ${days.label(from)}`);
    const [first, last] = [Math.max(0, from), Math.min(to, days.inPeriod.last)];
    rules.push({ kind: 'leave', employee, first, last, reason, weight });
    if (minutes > 0)
      for (const day of range(first, last + 1)) kept(credited, employee, () => new Map()).set(day, minutes);
  }
  const credits = [...credited].map(
    ([employee, byDay]) => [employee, [...byDay].map(([day, minutes]) => ({ day, minutes }))] as const,
  );
  return { rules, credits: new Map(credits) };
}

/** An employee's rows with one weight together list all that they can work. */
export function readAvailability(rows: readonly Row<ColumnOf<'availability'>>[], names: Names): Availability[] {
  const rules = new Map<string, Availability & { offered: (number[] | null)[] }>();
  for (const row of rows) {
    const employee = row.named('employee', 'employee', names.employees);
    const days = names.days.days(row, 'day');
    const [shifts, weight] = [row.allNamed('shift', 'shift', names.shifts), row.number('weight')];
    if (employee === null) continue;
    const { offered } = kept(rules, `${employee} ${weight}`, () => ({
      kind: 'availability' as const,
      employee,
      weight,
      offered: range(0, names.days.period.days).map(() => []),
    }));
    for (const day of days.keys()) offered[day] = shifts && offered[day] && [...offered[day], ...shifts];
  }
  return [...rules.values()];
}

export function readRequests(rows: readonly Row<ColumnOf<'requests'>>[], names: Names): Request[] {
  return rows.flatMap((row) => {
    const employee = row.named('employee', 'employee', names.employees);
    const days = names.days.days(row, 'day');
    const shifts = row.allNamed('shift', 'shift', names.shifts);
    const [toWork, weight] = [row.word('wish', ['on', 'off']) === 'on', row.number('weight')];
    return employee === null
      ? []
      : [...days.keys()].map((day): Request => ({ kind: 'request', employee, day, shifts, toWork, weight }));
  });
}
