import { quote } from '@nint/formats';
import { checkLimit, InputError } from '@nint/model';
import { kept } from '@nint/numerics';
import { type Faults, Row } from '@nint/tables';
import type { Employee, Period, Roster, Shift } from '../roster';
import type { Rule } from '../rules';
import { DayReader } from './days';
import type { RosterDefinition } from './definition';
import { readAvailability, readLeave, readRequests } from './read-absences';
import { linesOf, readAssignments } from './read-assignments';
import { readCover } from './read-cover';
import { readPeriod, readTimeZone, type SettingsRow } from './read-period';
import { type Audience, readRules } from './read-rules';
import { instantsOf, readShift, type ShiftRow } from './read-shifts';
import { byId, type Names, numbered, TableRows } from './reading';
import { type ColumnOf, DEFAULTS, type RawRoster, SETTINGS } from './tables';

type EmployeeRows = ReadonlyMap<string, Row<ColumnOf<'employees'>>>;

export const ROSTER_FORMAT_VERSION = 1;
/** The history reaches back a year at most, since each of its days is kept for every employee and shift. */
const LONGEST_HISTORY = 366;

/** Without a table of skills, they are those that the employees have. */
function readSkills(rows: TableRows, employees: EmployeeRows): Map<string, string> {
  const declared = [...byId(rows.of('skills'), 'skill').keys()];
  const skills = declared.length > 0 ? declared : [...employees.values()].flatMap((row) => row.items('skills') ?? []);
  return new Map(skills.map((skill) => [skill, skill]));
}

function readAudiences(employees: EmployeeRows): Map<string, Audience> {
  const groups = new Map<string, number[]>();
  [...employees.values()].forEach((row, employee) => {
    for (const group of row.items('groups') ?? []) {
      if (employees.has(group))
        row.refuse('groups', `${quote(group)} is the id of an employee, so it cannot name a group`);
      else kept(groups, group, () => []).push(employee);
    }
  });
  return new Map<string, Audience>([
    ...[...employees.keys()].map((id, employee) => [id, { employees: [employee], isGroup: false }] as const),
    ...[...groups].map(([group, members]) => [group, { employees: members, isGroup: true }] as const),
  ]);
}

/** The hard rules that the shifts themselves bring: skills, successions, and no overlap. */
function shiftRules(
  rows: readonly ShiftRow[],
  shifts: readonly Shift[],
  employees: readonly Employee[],
  names: Names,
  skills: ReadonlyMap<string, string>,
): Rule[] {
  const needed = rows.map((row) => row.named('skill', 'skill', skills));
  const banned = [
    [],
    ...rows.map((row) => row.allNamed('notFollowedBy', 'shift', names.shifts)?.sort((a, b) => a - b) ?? []),
  ];
  const mayOverlap = shifts.some(({ occurrences }) =>
    occurrences.some(({ end }, k) =>
      shifts.some((next) => (next.occurrences[k + 1]?.start ?? Infinity) < (end ?? -Infinity)),
    ),
  );
  return employees.flatMap(({ skills: own }, employee) => {
    const rules: Rule[] = needed.flatMap((skill, k) =>
      skill === null || own.includes(skill) ? [] : [{ kind: 'skill', employee, shift: k + 1, skill, weight: null }],
    );
    if (banned.some((next) => next.length > 0))
      rules.push({ kind: 'forbiddenSuccession', employee, banned, weight: null });
    if (mayOverlap) rules.push({ kind: 'minRestHours', employee, minutes: 0, weight: null });
    return rules;
  });
}

function readReplanning(
  settings: SettingsRow,
  rows: TableRows,
  names: Names,
): { published: number[][] | null; rules: Rule[] } {
  const { days, employees } = names;
  const pins = readAssignments(rows.of('pinned'), names);
  const rules = pins.map(({ employee, day, choice }): Rule => ({
    kind: 'pinned',
    employee,
    day,
    choice,
    weight: null,
  }));
  const frozen = days.day(settings, 'frozenBefore') ?? 0;
  const weight = settings.number('changeWeight') ?? DEFAULTS.changeWeight;
  if (rows.of('published').length === 0) {
    if (settings.has('frozenBefore')) settings.refuse('frozenBefore', 'there is no published roster to freeze');
    return { published: null, rules };
  }
  const published = linesOf(readAssignments(rows.of('published'), names), employees.size, 0, days.period.days);
  published.forEach((line, employee) => {
    if (frozen > 0) rules.push({ kind: 'frozen', employee, choices: line.slice(0, frozen), weight: null });
    rules.push({ kind: 'change', employee, published: line, weight });
  });
  return { published, rules };
}

/** Checks a roster as it was written, and resolves it. `definition` is the same roster as plain JSON. */
export function buildRoster(raw: RawRoster, faults: Faults): { roster: Roster; definition: RosterDefinition } {
  const settings: SettingsRow = new Row(raw.settings, SETTINGS, faults);
  const rows = new TableRows(raw, faults);
  const version = settings.number('formatVersion') ?? ROSTER_FORMAT_VERSION;
  if (version !== ROSTER_FORMAT_VERSION)
    settings.refuse('formatVersion', `this release reads version ${ROSTER_FORMAT_VERSION}, not ${version}`);
  const name = (settings.values.name = settings.text('name') ?? raw.name);
  const [knownDays, timeZone] = [readPeriod(settings, raw), readTimeZone(settings)];
  const [shiftRows, employeeRows] = [byId(rows.of('shifts'), 'shift'), byId(rows.of('employees'), 'employee')];
  // Every other table leans on these three, and would only repeat their faults.
  if (!knownDays || shiftRows.size === 0 || employeeRows.size === 0) {
    faults.throwIfAny();
    throw new InputError(`${raw.settings.place()}: a roster needs at least one shift and one employee`);
  }
  const days: DayReader = knownDays;
  checkLimit('variables', employeeRows.size * days.period.days * shiftRows.size, `${name} (employees × days × shifts)`);

  const names: Names = { days, employees: numbered(employeeRows.keys(), 0), shifts: numbered(shiftRows.keys(), 1) };
  const before = { first: -LONGEST_HISTORY, last: -1, beyond: 'is not in the year before the period' };
  const past = readAssignments(rows.of('history'), names, before);
  const historyDays = past.reduce((most, { day }) => Math.max(most, -day), 0);
  const period: Period = { ...days.period, dateOrder: days.order, timeZone, historyDays };
  const instant = instantsOf(period);
  const shifts = [...shiftRows].map(([id, row]) => readShift(id, row, period, instant));
  const skills = readSkills(rows, employeeRows);
  const histories = linesOf(past, employeeRows.size, -historyDays, 0);
  const leave = readLeave(rows.of('leave'), names);
  const employees = [...employeeRows].map(([id, row], k): Employee => {
    const share = row.number('share') ?? 1;
    if (share === 0) row.refuse('share', 'a share must be above 0');
    const own = row.allNamed('skills', 'skill', skills) ?? [];
    return {
      id,
      name: row.text('name') ?? id,
      skills: own,
      share,
      history: histories[k],
      credits: leave.credits.get(k) ?? [],
    };
  });
  const replanning = readReplanning(settings, rows, names);
  const rules = [
    ...leave.rules,
    ...readAvailability(rows.of('availability'), names),
    ...readRequests(rows.of('requests'), names),
    ...replanning.rules,
    ...shiftRules([...shiftRows.values()], shifts, employees, names, skills),
    ...readRules(rows.of('rules'), names, readAudiences(employeeRows), shifts),
    ...readCover(rows.of('cover'), names, skills),
  ];
  faults.throwIfAny();
  return {
    roster: {
      name,
      period,
      firstWeekday: days.firstWeekday,
      shifts,
      employees,
      rules,
      published: replanning.published,
    },
    definition: { formatVersion: ROSTER_FORMAT_VERSION, ...settings.values, ...rows.values() } as RosterDefinition,
  };
}
