// Money. A line's pay is linear in its cells, but for overtime, which is convex in the hours of each timeframe.
import { kept, range, sumOver } from '@nint/numerics';
import { minus, constant, type Sum, times, total, type Weight } from '@nint/problems/common';
import { choiceCount, isAmong, type Line, MINUTES_IN_HOUR, occurrenceOf, type Workplace } from '../workplace';
import type { RosterProgram } from '../roster-program';
import { money, nameOf, peopleNames } from '../wording';
import { compileResource, measured, totalsOver } from './resources';
import type { PersonalRule, Resource, RuleKind } from './rule-kind';
import type { RuleReader, RuleRow } from './rule-row';

/** Each unit of money that the employee is paid costs the weight. */
export interface Pay extends PersonalRule {
  readonly kind: 'pay';
  readonly weight: number;
}

/** The most that some employees are paid together. Each unit of money above it is a breach. */
export interface Budget {
  readonly kind: 'budget';
  readonly employees: readonly number[];
  readonly limit: number;
  readonly weight: Weight;
}

export interface Earnings {
  readonly wages: number;
  readonly premiums: number;
  readonly overtime: number;
}

interface PayScale {
  /** By day × choices + choice. */
  readonly wages: Float64Array;
  readonly premiums: Float64Array;
  readonly overtime: readonly { readonly resource: Resource; readonly threshold: number; readonly perMinute: number }[];
}

/** Sums of money are not exact in binary, and an excess below this is that error. */
export const MONEY_ROUNDING = 1e-6;

function makeScale(roster: Workplace, employee: number): PayScale {
  const { hourlyRate = 0 } = roster.employees[employee];
  const choices = choiceCount(roster);
  const own = roster.premiums.filter(({ employees }) => employees?.includes(employee) ?? true);
  const [wages, premiums] = [0, 0].map(() => new Float64Array(roster.period.days * choices));
  for (const day of range(0, roster.period.days)) {
    const today = own.filter(({ days, overtime }) => overtime === null && (days?.includes(day) ?? true));
    roster.choices.forEach((duties, choice) => {
      for (const { shift } of duties) {
        const hours = occurrenceOf(roster, day, shift).paidMinutes / MINUTES_IN_HOUR;
        wages[day * choices + choice] += hours * hourlyRate;
        premiums[day * choices + choice] += sumOver(today, ({ shifts, share, perHour, perShift }) =>
          isAmong(shifts, shift) ? hours * (share * hourlyRate + perHour) + perShift : 0,
        );
      }
    });
  }
  const overtime = own.flatMap(({ overtime: rule, shifts, share, perHour }) =>
    (rule ? totalsOver(roster, employee, { counts: 'minutes', shifts }, rule.timeframe, 'most') : []).map(
      ({ resource, given }) => ({
        resource,
        threshold: Math.max(0, (rule?.minutes ?? 0) - given),
        perMinute: (share * hourlyRate + perHour) / MINUTES_IN_HOUR,
      }),
    ),
  );
  return { wages, premiums, overtime };
}

const scales = new WeakMap<Workplace['employees'], Map<number, PayScale>>();

export function payScaleOf(roster: Workplace, employee: number): PayScale {
  const known = scales.get(roster.employees) ?? new Map<number, PayScale>();
  scales.set(roster.employees, known);
  return kept(known, employee, () => makeScale(roster, employee));
}

export function hasMoney({ employees, premiums }: Pick<Workplace, 'employees' | 'premiums'>): boolean {
  return premiums.length > 0 || employees.some(({ hourlyRate }) => hourlyRate !== undefined);
}

/** For the days before `end`. */
export function earningsOf(roster: Workplace, employee: number, line: Line, end = roster.period.days): Earnings {
  const [scale, choices] = [payScaleOf(roster, employee), choiceCount(roster)];
  let [wages, premiums] = [0, 0];
  for (let day = 0; day < end; day++) {
    wages += scale.wages[day * choices + line[day]];
    premiums += scale.premiums[day * choices + line[day]];
  }
  const overtime = sumOver(
    scale.overtime,
    ({ resource, threshold, perMinute }) => perMinute * Math.max(0, measured(resource, line, end) - threshold),
  );
  return { wages, premiums, overtime };
}

export function payOf(roster: Workplace, employee: number, line: Line, end?: number): number {
  const { wages, premiums, overtime } = earningsOf(roster, employee, line, end);
  return wages + premiums + overtime;
}

/** At least the pay, and just that wherever less is better. */
function compilePay(employee: number, program: RosterProgram): Sum {
  const { wages, premiums, overtime } = payScaleOf(program.roster, employee);
  const choices = choiceCount(program.roster);
  const regular = [...wages.keys()].map((cell) =>
    times(wages[cell] + premiums[cell], program.has(employee, Math.floor(cell / choices), cell % choices)),
  );
  const extra = overtime.map(({ resource, threshold, perMinute }, k) => {
    const minutes = program.variable(`${program.prefix}.overtime_${employee}_${k}`);
    program.forbid(
      `${employee}_${k}`,
      minus(compileResource(resource, employee, program), constant(threshold), minutes),
      0,
      null,
    );
    return times(perMinute, minutes);
  });
  return total([...regular, ...extra]);
}

export const pay: RuleKind<Pay> = {
  state: (rule, roster) => `${nameOf(roster, rule)}'s pay is kept low.`,
  isFractional: () => true,
  check(rule, roster, grid) {
    const amount = payOf(roster, rule.employee, grid[rule.employee]);
    const explain = (): string => `${nameOf(roster, rule)} is paid ${money(roster, amount)}.`;
    return amount > 0 ? [{ employee: rule.employee, day: null, amount, explain }] : [];
  },
  shape({ employee, weight }, roster, terms) {
    const [{ wages, premiums, overtime }, choices] = [payScaleOf(roster, employee), choiceCount(roster)];
    wages.forEach((wage, cell) =>
      terms.addCost(Math.floor(cell / choices), cell % choices, weight * (wage + premiums[cell])),
    );
    for (const { resource, threshold, perMinute } of overtime)
      terms.addLimit(resource, { side: 'most', limit: threshold, weight: weight * perMinute });
  },
  compile: ({ employee, weight }, program) => program.charge(weight, compilePay(employee, program)),
};

/** A hard budget that the frozen days have already passed is what they have spent. */
export function allowanceOf({ employees, limit, weight }: Budget, roster: Workplace): number {
  const { published, frozenDays } = roster;
  if (weight !== null || !published) return limit;
  return Math.max(
    limit,
    sumOver(employees, (employee) => payOf(roster, employee, published[employee], frozenDays)),
  );
}

function payName({ employees }: Budget, roster: Workplace): string {
  return employees.length === roster.employees.length ? 'The pay' : `The pay of ${peopleNames(roster, employees)}`;
}

export const budget: RuleKind<Budget> = {
  state: (rule, roster) => `${payName(rule, roster)} is at most ${money(roster, rule.limit)}.`,
  isFractional: () => true,
  check(rule, roster, grid) {
    const paid = sumOver(rule.employees, (employee) => payOf(roster, employee, grid[employee]));
    const amount = paid - allowanceOf(rule, roster);
    const explain = (): string =>
      `${payName(rule, roster)} is ${money(roster, paid)}; the budget is ${money(roster, rule.limit)}.`;
    return amount > MONEY_ROUNDING ? [{ employee: null, day: null, amount, explain }] : [];
  },
  compile(rule, program) {
    const paid = total(rule.employees.map((employee) => compilePay(employee, program)));
    program.forbid('all', paid, allowanceOf(rule, program.roster), rule.weight);
  },
};

function requireMoney(row: RuleRow, kind: string): void {
  if (!hasMoney(row.roster)) row.refuse('rule', `${kind} needs employees with an hourlyRate, or premiums`);
}

export const readPay: RuleReader<Pay> = (row, kind) => {
  requireMoney(row, kind);
  row.require('weight');
  return (employee) => ({ kind, employee, weight: row.weight ?? 0 });
};

export const readBudget: RuleReader<Budget> = (row, kind) => {
  requireMoney(row, kind);
  return { kind, employees: row.employees, limit: row.amount(), weight: row.weight };
};
