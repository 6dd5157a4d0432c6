import { checkLimit, InputError } from '@nint/model';
import { byId, Row, type SheetNotes } from '@nint/tables';
import type { Period, Roster } from '../roster';
import type { Rule } from '../rules';
import type { Cover } from '../rules/cover';
import { ANY_DAY, type DayReader } from './days';
import type { RosterDefinition } from './definition';
import { postRules, shiftRules, uncoveredWarning, withoutBarredMembers } from './implied-rules';
import { readAvailability, readLeave, readRequests } from './read-absences';
import { linesOf, readPlaced, withoutLeavers } from './read-assignments';
import { readChoices } from './read-choices';
import { readCover, uncoveredShifts, withHistory } from './read-cover';
import { type Audience, type EmployeeRows, readAudiences, readEmployees, readSkills } from './read-employees';
import { readPeriod, type SettingsRow } from './read-period';
import { readPremium } from './read-premiums';
import { leaveInGrid, pinsOf, readReplanning, withPastForgiven } from './read-replan';
import { readRules } from './read-rules';
import { readShift, type ShiftRow } from './read-shifts';
import { readTimeZone } from './read-zone';
import { distinctNames, type Names, numbered, TableRows } from './reading';
import { DEFAULTS, type RawRoster, SETTINGS } from './tables';

export const ROSTER_FORMAT_VERSION = 1;
/** The history reaches back a year at most, since each of its days is kept for every employee and shift. */
const LONGEST_HISTORY = 366;

const BEFORE_PERIOD = { first: -LONGEST_HISTORY, last: -1, beyond: 'is not in the year before the period' };

/** A roster's rows, and the names that they may use. */
interface Input extends SheetNotes {
  readonly settings: SettingsRow;
  readonly rows: TableRows;
  readonly shiftRows: ReadonlyMap<string, ShiftRow>;
  readonly employeeRows: EmployeeRows;
  readonly names: Names;
  readonly audiences: ReadonlyMap<string, Audience>;
}

/** It tells `days` of those that lie in the period. */
function readHolidays(rows: TableRows, days: DayReader): Roster['holidays'] {
  const holidays = rows.of('holidays').flatMap((row) => {
    const [day, name] = [days.day(row, 'day', ANY_DAY), row.text('name') ?? 'Holiday'];
    return day !== null && days.isWithin(day) ? [{ day, name }] : [];
  });
  if (rows.of('holidays').length > 0) days.holidays = holidays.map(({ day }) => day);
  return holidays;
}

/** The roster without its rules, and the cover from which its choices follow. */
function readWorkplace(input: Input, name: string, timeZone: string): { roster: Roster; cover: Cover[] } {
  const { settings, rows, names, warnings } = input;
  const holidays = readHolidays(rows, names.days);
  const past = readPlaced(withoutLeavers(rows.of('history'), names, warnings), names, BEFORE_PERIOD);
  const historyDays = past.reduce((most, { day }) => Math.max(most, -day), 0);
  const period: Period = { ...names.days.period, dateOrder: names.days.order, timeZone, historyDays };
  const calendar = { period, shifts: [...input.shiftRows].map(([id, row]) => readShift(id, row, period)) };
  const cover = readCover(rows.of('cover'), names, calendar, warnings);
  const oneSkillAtATime = settings.flag('oneSkillAtATime') ?? false;
  const choices = readChoices(settings, calendar.shifts, cover, oneSkillAtATime);
  checkLimit(
    'variables',
    names.employees.size * period.days * (choices.length - 1),
    `${name} (employees × days × shifts)`,
  );
  const staff = { choices, oneSkillAtATime, employees: readEmployees(input.employeeRows, names, warnings) };
  const histories = linesOf(past, staff, names, -historyDays, 0);
  const roster: Roster = {
    name,
    ...calendar,
    firstWeekday: names.days.firstWeekday,
    ...staff,
    employees: staff.employees.map((employee, k) => ({ ...employee, history: histories[k] })),
    rules: [],
    published: null,
    frozenDays: 0,
    warnsOfOverruns: !settings.flag('protectLeave'),
    holidays,
    uncovered: uncoveredShifts(cover, calendar),
    premiums: rows.of('premiums').map((row) => readPremium(row, names, input.audiences)),
    currency: settings.text('currency'),
  };
  return { roster, cover: cover.map((rule) => withHistory(rule, roster)) };
}

function coverRules({ settings, warnings }: Input, roster: Roster, cover: readonly Cover[]): Rule[] {
  const [isClosed, mayBeOpen] = [settings.flag('closeUncovered'), settings.flag('openShifts')];
  const weight = settings.number('openShiftWeight') ?? DEFAULTS.openShiftWeight;
  if (!isClosed && roster.uncovered.length > 0) warnings.push(uncoveredWarning(roster));
  const closed = isClosed
    ? roster.employees.map((_, employee): Rule => ({ kind: 'closed', employee, weight: null }))
    : [];
  const opened = (rule: Cover): Cover =>
    rule.weight === null && rule.side === 'least' ? { ...rule, kind: 'openShift', weight } : rule;
  return [...closed, ...(mayBeOpen ? cover.map(opened) : cover)];
}

function withRules(input: Input, workplace: Roster, cover: readonly Cover[]): Roster {
  const { settings, rows, names, audiences, warnings } = input;
  const { days } = workplace.period;
  const leave = readLeave(rows.of('leave'), names, warnings);
  const [pins, placed] = [readPlaced(rows.of('pinned'), names), readPlaced(rows.of('published'), names)];
  // Pins need no lines, but must be able to stand in them.
  if (pins.length > 0) linesOf(pins, workplace, names, 0, days);
  leave.rules.push(...leaveInGrid([...pins, ...placed], leave.rules));
  const published = rows.of('published').length > 0 ? linesOf(placed, workplace, names, 0, days) : null;
  const replan = readReplanning(settings, names, { ...workplace, published }, leave);
  const employees = workplace.employees.map((employee, k) => ({
    ...employee,
    credits: [...(leave.credits.get(k)?.values() ?? [])],
  }));
  const roster = { ...workplace, employees, published, frozenDays: replan.frozenDays };
  const rules = [
    ...replan.leave,
    ...(settings.flag('protectLeave') ? leave.protections : []),
    ...readAvailability(rows.of('availability'), names),
    ...readRequests(rows.of('requests'), names, warnings),
    ...pinsOf(pins, roster),
    ...replan.rules,
    ...shiftRules([...input.shiftRows.values()], roster, names),
    ...postRules([...input.employeeRows.values()], roster, names),
    ...readRules(rows.of('rules'), rows.of('carried'), { roster, names, audiences, leave: replan.leave }),
    ...coverRules(input, roster, cover),
  ];
  input.faults.throwIfAny();
  const fair = { ...roster, rules: withoutBarredMembers({ ...roster, rules }) };
  return { ...roster, rules: withPastForgiven(fair, replan.leave, warnings) };
}

/** Checks a roster as it was written, and resolves it. `definition` is the same roster as plain JSON. */
export function buildRoster(
  raw: RawRoster,
  { faults, warnings }: SheetNotes,
): { roster: Roster; definition: RosterDefinition } {
  const settings: SettingsRow = new Row(raw.settings, SETTINGS, faults);
  const rows = new TableRows(raw, faults);
  const version = settings.number('formatVersion') ?? ROSTER_FORMAT_VERSION;
  if (version !== ROSTER_FORMAT_VERSION)
    settings.refuse('formatVersion', `this release reads version ${ROSTER_FORMAT_VERSION}, not ${version}`);
  const name = (settings.values.name = settings.text('name') ?? raw.name);
  const [days, timeZone] = [readPeriod(settings, raw), readTimeZone(settings, warnings)];
  const [shiftRows, employeeRows] = [byId(rows.of('shifts'), 'shift'), byId(rows.of('employees'), 'employee')];
  // Every other table leans on these three, and would only repeat their faults.
  if (!days || shiftRows.size === 0 || employeeRows.size === 0) {
    faults.throwIfAny();
    throw new InputError(`${raw.settings.place()}: a roster needs at least one shift and one employee`);
  }
  checkLimit('variables', employeeRows.size * days.period.days * shiftRows.size, `${name} (employees × days × shifts)`);

  const names: Names = {
    days,
    employees: numbered(employeeRows.keys(), 0),
    shifts: numbered(shiftRows.keys(), 1),
    skills: readSkills(rows, employeeRows),
    sites: distinctNames(rows.of('cover').flatMap((row) => row.text('site') ?? [])),
  };
  const asked = [...rows.of('rules'), ...rows.of('premiums')].map((row) => row.raw.cells.who);
  const input = {
    settings,
    rows,
    shiftRows,
    employeeRows,
    names,
    audiences: readAudiences(employeeRows, asked),
    faults,
    warnings,
  };
  const { roster, cover } = readWorkplace(input, name, timeZone);
  return {
    roster: withRules(input, roster, cover),
    definition: { formatVersion: ROSTER_FORMAT_VERSION, ...settings.values, ...rows.values() } as RosterDefinition,
  };
}
