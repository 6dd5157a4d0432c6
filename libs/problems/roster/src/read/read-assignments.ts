// What people do on single days: the history, the published roster, pins, and a schedule to check.
import { kept } from '@nint/numerics';
import { nameMeant, nearestName, type Row } from '@nint/tables';
import { type Duty, hasDuties, OFF, type Roster } from '../roster';
import { misfitChoices } from '../rules/posts';
import type { Reach } from './days';
import type { Names } from './reading';
import type { ColumnOf } from './tables';

export type AssignmentRow = Row<ColumnOf<'published'>>;

/** One employee's day, from all the rows that are about it. */
export interface Placed {
  readonly employee: number;
  readonly day: number;
  readonly duties: Duty[];
  /** What a code such as AL stands for. */
  readonly absence: string | null;
  /** How many rows gave it, and the last of them. */
  rowCount: number;
  row: AssignmentRow;
}

/** How planners mark a day off, and a day away, in a grid, where no shift has that id. */
const DAY_OFF = /^(off|day ?off|d\/o|rest|rest ?day|rd|free|frei|[-–—.·])$/i;
const ABSENCES: readonly (readonly [RegExp, string])[] = [
  [/^(a\/?l|(annual )?leave|hol(iday)?s?|vac(ation)?|pto|urlaub|~)$/i, 'annual leave'],
  [/^(sick(ness| leave)?|off sick|ill|krank)$/i, 'sick'],
  [/^(study( leave| day)?|training|course)$/i, 'training'],
  [/^((mat|pat)(ernity)?|parental)( leave)?$/i, 'parental leave'],
  [/^(toil|lieu|unpaid( leave)?|compassionate( leave)?|absent)$/i, 'other leave'],
];
/** Such as "E:senior@North". */
const DUTY = /^(?<shift>.+?)(?:\s*:\s*(?<skill>[^:@]+?))?(?:\s*@\s*(?<site>[^@]+))?$/;

/** A roster that names no skill of a post, or no site, passes over such a column. */
function dutiesIn(row: AssignmentRow, text: string, { shifts, skills, sites }: Names): Duty[] | null {
  const isShift = (name: string): boolean => nameMeant(name, shifts) !== null;
  const duties = (isShift(text) ? [text] : text.split(/\s*[+\n]\s*/)).map((part): Duty | null => {
    const named = (!isShift(part) && DUTY.exec(part)?.groups) || { shift: part };
    const attribute = (column: 'skill' | 'site', known: Names['sites']): string | null => {
      const name = named[column] ?? (known.size > 0 ? row.text(column) : null);
      return name === null ? null : row.lookUp(named[column] ? 'shift' : column, column, known, name);
    };
    const shift = row.lookUp('shift', 'shift', shifts, named.shift);
    return shift === null ? null : { shift, skill: attribute('skill', skills), site: attribute('site', sites) };
  });
  return duties.every((duty) => duty !== null) ? duties : null;
}

function cellIn(row: AssignmentRow, names: Names): Pick<Placed, 'duties' | 'absence'> | null {
  const text = row.text('shift');
  if (text === null) return { duties: [], absence: null };
  const absence = ABSENCES.find(([code]) => code.test(text))?.[1] ?? null;
  const isWord = absence !== null || DAY_OFF.test(text);
  if (isWord && !names.shifts.has(text) && (text === 'off' || nameMeant(text, names.shifts) === null))
    return { duties: [], absence };
  const duties = dutiesIn(row, text, names);
  return duties && { duties, absence: null };
}

export function readPlaced(rows: readonly AssignmentRow[], names: Names, reach?: Reach): Placed[] {
  const placed = new Map<number, Placed>();
  for (const row of rows) {
    const employee = row.named('employee', 'employee', names.employees);
    const [day, cell] = [names.days.day(row, 'day', reach), cellIn(row, names)];
    if (employee === null || day === null || cell === null) continue;
    const entry = kept(placed, day * names.employees.size + employee, () => ({
      employee,
      day,
      duties: [],
      absence: cell.absence,
      rowCount: 0,
      row,
    }));
    entry.duties.push(...cell.duties);
    entry.rowCount++;
    entry.row = row;
  }
  return [...placed.values()];
}

/** The history without those who have left. A name that is near that of someone who has no history is a slip, and stays. */
export function withoutLeavers(
  rows: readonly AssignmentRow[],
  { employees }: Names,
  warnings: string[],
): AssignmentRow[] {
  const ids = rows.map((row) => row.text('employee') ?? '');
  const present = new Set(ids.map((id) => nameMeant(id, employees)));
  const absent = [...employees.keys()].filter((id) => !present.has(id));
  const leavers = new Set(
    [...new Set(ids)].filter((id) => id && !nameMeant(id, employees) && !nearestName(id, absent)),
  );
  for (const id of leavers)
    warnings.push(
      `${rows[ids.indexOf(id)].raw.place('employee')}: ${id} is not among the employees, so their history is passed over.`,
    );
  for (const [k, row] of rows.entries()) if (leavers.has(ids[k])) row.isDropped = true;
  return rows.filter(({ isDropped }) => !isDropped);
}

type Choosing = Pick<Roster, 'choices' | 'employees' | 'oneSkillAtATime'>;

/** Finds the choice that is just some duties, or null. An open skill or site becomes the first that suits the employee. */
export function choiceFinder(roster: Choosing): (employee: number, duties: readonly Duty[]) => number | null {
  const found = new Map<string, number | null>();
  return (employee, given) => {
    if (given.length === 0) return OFF;
    const { skills } = roster.employees[employee];
    const duties = roster.oneSkillAtATime ? given : given.map((duty) => ({ ...duty, skill: null }));
    return kept(found, JSON.stringify([duties, skills]), () => {
      if (new Set(duties.map(({ shift }) => shift)).size < duties.length) return null;
      const fitting = [...roster.choices.keys()].filter(
        (choice) => roster.choices[choice].length === duties.length && hasDuties(roster, choice, duties),
      );
      const misfits = fitting.length > 1 ? misfitChoices(roster, skills) : [];
      return fitting.find((choice) => !misfits.includes(choice)) ?? fitting[0] ?? null;
    });
  };
}

/** Whether a day was given twice over, and not as two shifts that can both be worked. */
export function isDoubled({ duties, rowCount }: Placed, choice: number | null): boolean {
  return rowCount > Math.max(1, duties.length) || (choice === null && duties.length > 1);
}

export const NO_SUCH_POST = 'no row of cover asks for this shift with that skill or at that site';

/** Lines for the days from `first` up to, and without, `end`. A day that is not given is off. */
export function linesOf(
  placed: readonly Placed[],
  roster: Choosing,
  names: Names,
  first: number,
  end: number,
): number[][] {
  const lines = roster.employees.map(() => new Array<number>(end - first).fill(OFF));
  const choiceOf = choiceFinder(roster);
  for (const entry of placed) {
    const { employee, day, duties, row } = entry;
    const choice = choiceOf(employee, duties);
    if (isDoubled(entry, choice))
      row.refuse('day', `${roster.employees[employee].id} already has an assignment on ${names.days.label(day)}`);
    else if (choice === null) row.refuse('shift', NO_SUCH_POST);
    else lines[employee][day - first] = choice;
  }
  return lines;
}
