import type { Remark } from '@nint/problems/common';
import { type Faults, provenDateOrder, type RawRow, Row } from '@nint/tables';
import type { Roster } from '../roster';
import { choiceName, dayName, nameOf, placeOf } from '../wording';
import { DayReader } from './days';
import { linesOf, readPlaced } from './read-assignments';
import { numbered } from './reading';
import { TABLES } from './tables';

/** The lines of a schedule that someone may have edited. A second shift on one day is left out, and is a broken rule. */
export function readGrid(
  roster: Roster,
  raw: readonly RawRow[],
  faults: Faults,
): { grid: number[][]; doubled: Remark[] } {
  const names = {
    days: new DayReader(
      roster.period,
      provenDateOrder(raw.map(({ cells }) => String(cells.day))) ?? roster.period.dateOrder,
    ),
    employees: numbered(
      roster.employees.map(({ id }) => id),
      0,
    ),
    shifts: numbered(
      roster.shifts.map(({ id }) => id),
      1,
    ),
  };
  const { placed, doubled } = readPlaced(
    raw.map((row) => new Row(row, TABLES.published, faults)),
    names,
  );
  faults.throwIfAny();
  return {
    grid: linesOf(placed, roster.employees.length, 0, roster.period.days),
    doubled: doubled.map(({ employee, day, choice }) => ({
      rule: 'oneShiftADay',
      ...placeOf(roster, employee, day),
      message: `${nameOf(roster, { employee })} has a second assignment on ${dayName(roster, day)}: ${choiceName(roster, choice)}.`,
    })),
  };
}
