import type { Row } from '@nint/tables';
import { OFF } from '../roster';
import type { Reach } from './days';
import type { Names } from './reading';
import type { ColumnOf } from './tables';

export type AssignmentRow = Row<ColumnOf<'published'>>;

export interface Placed {
  readonly employee: number;
  readonly day: number;
  readonly choice: number;
  readonly row: AssignmentRow;
}

/** How planners mark a day off in a grid, where no shift has that id. */
const DAY_OFF = /^(off|[-–.·])$/i;

function choiceIn(row: AssignmentRow, { shifts }: Names): number | null {
  const text = String(row.raw.cells.shift);
  return !row.has('shift') || (DAY_OFF.test(text) && !shifts.has(text)) ? OFF : row.named('shift', 'shift', shifts);
}

/** The first choice that the rows give each employee and day, and those that then give another. */
export function readPlaced(
  rows: readonly AssignmentRow[],
  names: Names,
  reach?: Reach,
): { placed: Placed[]; doubled: Placed[] } {
  const placed = new Map<string, Placed>();
  const doubled: Placed[] = [];
  for (const row of rows) {
    const employee = row.named('employee', 'employee', names.employees);
    const [day, choice] = [names.days.day(row, 'day', reach), choiceIn(row, names)];
    if (employee === null || day === null || choice === null) continue;
    const key = `${employee} ${day}`;
    if (placed.has(key)) doubled.push({ employee, day, choice, row });
    else placed.set(key, { employee, day, choice, row });
  }
  return { placed: [...placed.values()], doubled };
}

/** As `readPlaced`, where a second choice for a day is a fault. */
export function readAssignments(rows: readonly AssignmentRow[], names: Names, reach?: Reach): Placed[] {
  const { placed, doubled } = readPlaced(rows, names, reach);
  for (const { row, day } of doubled)
    row.refuse('day', `${String(row.values.employee)} already has an assignment on ${names.days.label(day)}`);
  return placed;
}

/** Lines for the days from `first` up to, and without, `end`. A day that is not given is off. */
export function linesOf(placed: readonly Placed[], employees: number, first: number, end: number): number[][] {
  const lines = Array.from({ length: employees }, () => new Array<number>(end - first).fill(OFF));
  for (const { employee, day, choice } of placed) lines[employee][day - first] = choice;
  return lines;
}
