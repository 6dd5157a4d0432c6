import { dirname, join } from 'node:path';
import type { Assignment } from '@nint/problems/common';
import { readRosterSchedule, type RosterDefinition, rosterFromJson } from '@nint/problems/roster';
import { type Result, unbegunResult } from '@nint/runtime';

export const EXAMPLES = join(dirname(require.resolve('nint/package.json')), 'examples');

/** The result that has this schedule. Each line has a shift's number, or a dot, for each day. */
export function resultWith(roster: RosterDefinition, lines: readonly string[]): Result {
  const assignments = lines.flatMap((line, k) =>
    [...line].flatMap((mark, day): Assignment[] =>
      mark === '.' ? [] : [{ employee: roster.employees[k].id, day, shift: roster.shifts[Number(mark)].id }],
    ),
  );
  const { objective, explanation } = readRosterSchedule(rosterFromJson(roster).roster, {
    schedule: { assignments },
  }).check();
  return { ...unbegunResult(), status: 'feasible', objective, values: {}, ...explanation };
}

/** Names that a page, a spreadsheet or a calendar could take for something else. */
export const AWKWARD: RosterDefinition = {
  name: '</title><script>window.ran = 1</script>',
  start: '2027-03-27',
  days: 3,
  timeZone: 'Europe/London',
  shifts: [
    { id: '+D', name: '<img src=x onerror="window.ran = 1">', start: '08:00', end: '16:00' },
    { id: '-N', name: 'Night', start: '22:00', end: '06:00' },
  ],
  employees: [
    { id: '=1+1', name: '@Zoë "Z", <b>Sr</b>; RN' },
    { id: 'bo', name: 'Bo\r\nEND:VEVENT' },
  ],
  cover: [{ shift: '+D', wanted: 1 }],
  leave: [{ employee: 'bo', from: 2 }],
  requests: [{ employee: '=1+1', day: 1, wish: 'off', weight: 5 }],
};

/** 150 people over a year, on a rota that breaks some of their wishes. */
export function yearResult(): Result {
  const employees = Array.from({ length: 150 }, (_, k) => ({ id: `p${k}`, name: `Person ${k} Double-Barrelled` }));
  const shifts = [
    { id: 'E', name: 'Early', start: '07:00', end: '15:00' },
    { id: 'L', name: 'Late', start: '14:00', end: '22:00' },
    { id: 'N', name: 'Night', start: '22:00', end: '07:00' },
  ];
  const requests = employees.map(({ id }, k) => ({
    employee: id,
    day: [k, k + 100, k + 200],
    wish: 'off' as const,
    weight: 3,
  }));
  const cover = shifts.map(({ id }) => ({ shift: id, wanted: 32 }));
  const roster = { name: 'A year', start: '2027-01-04', days: 364, shifts, employees, requests, cover };
  return resultWith(
    roster,
    employees.map((_, k) => '0000..111..222.'.repeat(40).slice(k % 14, (k % 14) + roster.days)),
  );
}
