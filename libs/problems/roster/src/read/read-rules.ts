import { range } from '@nint/numerics';
import type { Weight } from '@nint/problems/common';
import type { Row } from '@nint/tables';
import { MINUTES_IN_HOUR, type Roster, type Shifts } from '../roster';
import { READERS, type Rule } from '../rules';
import type { Leave } from '../rules/leave';
import type { RuleColumn, RuleReader, RuleRow } from '../rules/rule-row';
import type { NamedDays } from '../wording';
import { ANY_DAY } from './days';
import { RULE_NAMES } from './definition';
import { type Audience, audienceOf } from './read-employees';
import { patternIn } from './read-pattern';
import type { Names } from './reading';
import type { ColumnOf } from './tables';

type Column = ColumnOf<'rules'>;

/** What the rows of rules refer to. */
export interface RuleSetting {
  readonly roster: Roster;
  readonly names: Names;
  readonly audiences: ReadonlyMap<string, Audience>;
  readonly leave: readonly Leave[];
}

/** By the name or the id of a rule of fairness, and then by employee. */
type Carried = ReadonlyMap<string, ReadonlyMap<number, number>>;

const OPTIONAL_COLUMNS: readonly Column[] = [
  'shift',
  'next',
  'limit',
  'day',
  'window',
  'pattern',
  'cycleStart',
  'stagger',
  'with',
  'site',
];

class RuleCells implements RuleRow {
  readonly roster: Roster;
  readonly audience: Map<number, number>;
  readonly employees: readonly number[];
  readonly weight: Weight;
  /** What the row is about. Rows with one scope set the same thing. */
  scope: string;
  private readonly asked = new Set<Column>();

  constructor(
    private readonly row: Row<Column>,
    private readonly kind: string,
    private readonly setting: RuleSetting,
    private readonly loads: Carried,
  ) {
    this.roster = setting.roster;
    this.audience = audienceOf(row, 'who', setting.names, setting.audiences);
    this.employees = [...this.audience.keys()];
    this.weight = row.number('weight');
    this.scope = `${kind} ${this.weight === null}`;
  }

  has(column: RuleColumn): boolean {
    return this.row.has(column);
  }

  refuse(column: RuleColumn, cause: string): void {
    this.row.refuse(column, cause);
  }

  require(column: RuleColumn): void {
    this.asked.add(column);
    if (!this.has(column)) this.refuse(column, `${this.kind} needs ${column === 'who' ? 'people' : `a ${column}`}`);
  }

  amount(unit?: 'hours'): number {
    this.require('limit');
    return this.row.number('limit', unit) ?? 0;
  }

  count(): number {
    const limit = this.amount();
    if (!Number.isInteger(limit)) this.refuse('limit', `${this.kind} needs a whole number, not ${limit}`);
    return Math.floor(limit);
  }

  minutes(): number {
    return Math.round(MINUTES_IN_HOUR * this.amount('hours'));
  }

  shifts(column: 'shift' | 'next' = 'shift'): Shifts {
    const named = this.row.allNamed(column, 'shift', this.setting.names.shifts);
    return this.scoped(column, named && [...new Set(named)].sort((a, b) => a - b));
  }

  days(): NamedDays | undefined {
    if (!this.has('day')) return undefined;
    const { days: reader } = this.setting.names;
    const days = [...reader.days(this.row, 'day', ANY_DAY).keys()].filter((day) => reader.isWithin(day));
    return {
      days: this.scoped(
        'day',
        days.sort((a, b) => a - b),
      ),
      label: (this.row.values.day as unknown[] | undefined)?.join(', ') ?? '',
    };
  }

  window(): number | undefined {
    const window = this.scoped('window', this.row.number('window'));
    if (window === 0) this.refuse('window', 'expected at least 1');
    return window || undefined;
  }

  others(): number[] | null {
    this.asked.add('with');
    return this.has('with')
      ? [...audienceOf(this.row, 'with', this.setting.names, this.setting.audiences).keys()]
      : null;
  }

  sites(): string[] {
    this.require('site');
    return this.row.allNamed('site', 'site', this.setting.names.sites) ?? [];
  }

  pattern(): ReturnType<RuleRow['pattern']> {
    this.require('pattern');
    const pattern = patternIn(this.row, this.setting.names);
    // Someone keeps to one rotation, but to any number of patterns.
    if (this.kind !== 'rotation') this.scoped('pattern', JSON.stringify([pattern.steps, pattern.trigger]));
    return pattern;
  }

  cycle(): ReturnType<RuleRow['cycle']> {
    this.asked.add('cycleStart').add('stagger');
    return {
      start: this.setting.names.days.day(this.row, 'cycleStart', ANY_DAY) ?? 0,
      stagger: this.row.number('stagger') ?? 0,
    };
  }

  carried(): number[] | undefined {
    const loads = this.loads.get(this.row.text('id') ?? '') ?? this.loads.get(this.kind);
    return loads && this.employees.map((employee) => loads.get(employee) ?? 0);
  }

  away(employee: number): number[] | undefined {
    return this.daysOf(employee, ({ weight }) => weight === null);
  }

  sickDays(employee: number): number[] | undefined {
    return this.daysOf(employee, ({ isSickCall = false }) => isSickCall);
  }

  refuseUnasked(): void {
    for (const column of OPTIONAL_COLUMNS) {
      if (this.row.has(column) && !this.asked.has(column))
        this.row.refuse(column, `${this.kind} takes no ${column === 'next' ? 'next shift' : column}`);
    }
  }

  private scoped<T>(column: Column, value: T): T {
    this.asked.add(column);
    if (value !== null) this.scope += ` ${column} ${String(value)}`;
    return value;
  }

  private daysOf(employee: number, counts: (leave: Leave) => boolean): number[] | undefined {
    const own = this.setting.leave.filter((leave) => leave.employee === employee && counts(leave));
    return own.length > 0 ? own.flatMap(({ first, last }) => range(first, last + 1)) : undefined;
  }
}

/** A load names its rule by the row's id, or by the rule's name where only one row has that. */
function readCarried(rows: readonly Row<ColumnOf<'carried'>>[], rules: readonly Row<Column>[], names: Names): Carried {
  const fair = rules.filter(({ values }) => String(values.rule).startsWith('fair'));
  const keys = fair.flatMap((row) => [row.text('id') ?? [], String(row.values.rule)].flat());
  const known = new Map(keys.map((key) => [key, key]));
  const loads = new Map<string, Map<number, number>>();
  for (const row of rows) {
    const employee = row.named('employee', 'employee', names.employees);
    const [key, amount] = [row.named('rule', 'rule of fairness', known), row.number('amount')];
    if (employee === null || key === null || amount === null) continue;
    const alike = fair
      .filter(({ values }) => values.rule === key)
      .map(({ raw: { cells } }) => `${cells.shift ?? ''} ${cells.day ?? ''}`);
    if (new Set(alike).size > 1)
      row.refuse('rule', `several rows of ${key} count different work; give the row an id, and name that`);
    const own = loads.get(key) ?? new Map<number, number>();
    loads.set(key, own.set(employee, (own.get(employee) ?? 0) + amount));
  }
  return loads;
}

/** Of the rows that set the same thing, both hard or both soft, those that name an employee most precisely hold. */
export function readRules(
  rows: readonly Row<Column>[],
  carried: readonly Row<ColumnOf<'carried'>>[],
  setting: RuleSetting,
): Rule[] {
  const kinds = rows.map((row) => (row.text('id'), row.word('rule', RULE_NAMES)));
  const loads = readCarried(carried, rows, setting.names);
  const shared: Rule[] = [];
  const personal = new Map<string, { precision: number; rules: Rule[] }>();
  rows.forEach((row, k) => {
    const kind = kinds[k];
    const cells = new RuleCells(row, kind ?? '', setting, loads);
    if (kind === null) return;
    const read = (READERS[kind] as RuleReader<Rule>)(cells, kind);
    cells.refuseUnasked();
    if (typeof read !== 'function') return void shared.push(read);
    for (const [employee, precision] of cells.audience) {
      const key = `${employee} ${cells.scope}`;
      const held = personal.get(key);
      if (!held || precision > held.precision) personal.set(key, { precision, rules: [read(employee)] });
      else if (precision === held.precision) held.rules.push(read(employee));
    }
  });
  return [...[...personal.values()].flatMap(({ rules }) => rules), ...shared];
}
