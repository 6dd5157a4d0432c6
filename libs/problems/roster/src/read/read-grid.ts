import type { Remark } from '@nint/problems/common';
import { type Faults, provenDateOrder, type RawRow, Row } from '@nint/tables';
import { OFF, type Roster } from '../roster';
import { dayName, dutyName, nameOf, placeOf } from '../wording';
import { DayReader } from './days';
import { choiceFinder, isDoubled, NO_SUCH_POST, readPlaced } from './read-assignments';
import { type Names, numbered } from './reading';
import { TABLES } from './tables';

/** The names of a roster that has been read. */
export function namesOf(roster: Roster, order = roster.period.dateOrder): Names {
  const named = (names: readonly (string | null)[]): Map<string, string> =>
    new Map(names.flatMap((name) => (name === null ? [] : [[name, name]])));
  const duties = roster.choices.flat();
  return {
    days: new DayReader(roster.period, order),
    employees: numbered(
      roster.employees.map(({ id }) => id),
      0,
    ),
    shifts: numbered(
      roster.shifts.map(({ id }) => id),
      1,
    ),
    skills: named([...roster.employees.flatMap(({ skills }) => skills), ...duties.map(({ skill }) => skill)]),
    sites: named(duties.map(({ site }) => site)),
  };
}

/** The lines of a schedule that someone may have edited. A shift too many on one day is left out, and is a broken rule. */
export function readGrid(
  roster: Roster,
  raw: readonly RawRow[],
  faults: Faults,
): { grid: number[][]; doubled: Remark[] } {
  const names = namesOf(roster, provenDateOrder(raw.map(({ cells }) => String(cells.day))) ?? roster.period.dateOrder);
  const grid = roster.employees.map(() => new Array<number>(roster.period.days).fill(OFF));
  const choiceOf = choiceFinder(roster);
  const doubled: Remark[] = [];
  for (const entry of readPlaced(
    raw.map((row) => new Row(row, TABLES.published, faults)),
    names,
  )) {
    const { employee, day, duties, row } = entry;
    const choice = choiceOf(employee, duties);
    const kept = choice ?? choiceOf(employee, duties.slice(0, 1));
    if (kept === null) row.refuse('shift', NO_SUCH_POST);
    grid[employee][day] = kept ?? OFF;
    if (!isDoubled(entry, choice)) continue;
    const surplus = choice === null ? dutyName(roster, duties[duties.length - 1]) : 'a day off';
    const message = `${nameOf(roster, entry)} has a second assignment on ${dayName(roster, day)}: ${surplus}.`;
    doubled.push({ rule: 'oneShiftADay', ...placeOf(roster, employee, day), message });
  }
  faults.throwIfAny();
  return { grid, doubled };
}
