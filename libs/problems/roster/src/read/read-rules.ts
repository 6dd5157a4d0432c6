import { range } from '@nint/numerics';
import type { Row } from '@nint/tables';
import { isAmong, MINUTES_IN_HOUR, OFF, type Shift } from '../roster';
import type { Rule } from '../rules';
import { RULE_NAMES, type RuleDefinition } from './definition';
import type { Names } from './reading';
import type { ColumnOf } from './tables';

type RuleRow = Row<ColumnOf<'rules'>>;
type RuleName = RuleDefinition['rule'];

const TAKE_SHIFTS: readonly RuleName[] = ['minShifts', 'maxShifts', 'forbiddenSuccession'];
const LONGEST_REST_HOURS = 168;
/** A row for an employee replaces one for their group, and that one for everyone. */
const PRECISION = { everyone: 0, group: 1, employee: 2 } as const;

/** Those whom a name stands for. */
export interface Audience {
  readonly employees: readonly number[];
  readonly isGroup: boolean;
}

interface Statement {
  readonly kind: RuleName;
  readonly shifts: readonly number[] | null;
  readonly next: readonly number[] | null;
  readonly limit: number;
  readonly weight: number | null;
}

function statementOf(row: RuleRow, names: Names, shifts: readonly Shift[]): Statement | null {
  const kind = row.word('rule', RULE_NAMES);
  const [some, next] = (['shift', 'next'] as const).map(
    (column) => row.allNamed(column, 'shift', names.shifts)?.sort((a, b) => a - b) ?? null,
  );
  const [limit, weight] = [row.number('limit'), row.number('weight')];
  if (kind === null || some?.length === 0) return null;
  const isSuccession = kind === 'forbiddenSuccession';
  if (some && !TAKE_SHIFTS.includes(kind)) return row.refuse('shift', `${kind} takes no shift`);
  if (next && !isSuccession) return row.refuse('next', `${kind} takes no next shift`);
  if (row.has('limit') === isSuccession)
    return row.refuse('limit', `${kind} ${isSuccession ? 'takes no' : 'needs a'} limit`);
  if (isSuccession)
    return some ? { kind, shifts: some, next, limit: 0, weight } : row.refuse('shift', `${kind} needs a shift`);
  if (limit === null) return null;
  if (!Number.isInteger(limit) && !/Hours|fair/.test(kind))
    return row.refuse('limit', `${kind} needs a whole number, not ${limit}`);
  if (kind === 'minRestHours' && limit > LONGEST_REST_HOURS)
    return row.refuse('limit', `a rest is at most ${LONGEST_REST_HOURS} hours`);
  if (kind === 'minRestHours' && shifts.every(({ clock }) => clock === null))
    return row.refuse('rule', `${kind} needs shifts with clock times`);
  if (kind === 'fairNights' && !shifts.some(({ isNight }) => isNight))
    return row.refuse('rule', `${kind} needs a shift that is a night`);
  return { kind, shifts: some, next, limit, weight };
}

function personalRule({ kind, shifts, next, limit, weight }: Statement, employee: number, choices: number): Rule {
  const side = kind.startsWith('min') ? 'least' : 'most';
  const minutes = Math.round(limit * MINUTES_IN_HOUR);
  switch (kind) {
    case 'minShifts':
    case 'maxShifts':
      return { kind, employee, shifts, side, limit, weight };
    case 'minHours':
    case 'maxHours':
    case 'minWeeklyHours':
    case 'maxWeeklyHours':
      return { kind, employee, side, limit: minutes, weight };
    case 'maxWeekends':
      return { kind, employee, side, limit, weight };
    case 'minRestHours':
      return { kind, employee, minutes, weight };
    case 'minConsecutiveDays':
    case 'maxConsecutiveDays':
    case 'minConsecutiveDaysOff':
      return { kind, employee, limit, weight };
    default: {
      const banned = range(OFF, choices).map((choice) => (isAmong(shifts, choice) ? (next ?? range(1, choices)) : []));
      return { kind: 'forbiddenSuccession', employee, banned, weight };
    }
  }
}

function audienceOf(row: RuleRow, names: Names, audiences: ReadonlyMap<string, Audience>): Map<number, number> {
  const named = row.allNamed('who', 'employee or group', audiences);
  if (named === null) return new Map([...names.employees.values()].map((employee) => [employee, PRECISION.everyone]));
  const groupsFirst = named.sort((a, b) => Number(b.isGroup) - Number(a.isGroup));
  return new Map(
    groupsFirst.flatMap(({ employees, isGroup }) =>
      employees.map((e) => [e, isGroup ? PRECISION.group : PRECISION.employee]),
    ),
  );
}

/** Of the rows that set the same thing, both hard or both soft, those that name an employee most precisely hold. */
export function readRules(
  rows: readonly RuleRow[],
  names: Names,
  audiences: ReadonlyMap<string, Audience>,
  shifts: readonly Shift[],
): Rule[] {
  const shared: Rule[] = [];
  const personal = new Map<string, { precision: number; rules: Rule[] }>();
  for (const row of rows) {
    const statement = statementOf(row, names, shifts);
    const audience = audienceOf(row, names, audiences);
    if (statement === null) continue;
    const { kind, limit, weight } = statement;
    if (kind === 'fairNights' || kind === 'fairWeekends' || kind === 'fairHours') {
      shared.push({ kind, employees: [...audience.keys()], spread: limit, weight });
      continue;
    }
    for (const [employee, precision] of audience) {
      const key = `${employee} ${kind} ${statement.shifts} ${statement.next} ${weight === null}`;
      const held = personal.get(key);
      const rule = personalRule(statement, employee, shifts.length + 1);
      if (!held || precision > held.precision) personal.set(key, { precision, rules: [rule] });
      else if (precision === held.precision) held.rules.push(rule);
    }
  }
  return [...[...personal.values()].flatMap(({ rules }) => rules), ...shared];
}
