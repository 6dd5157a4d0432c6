import { range } from '@nint/numerics';
import { costOfBreach, minus, type Sum, total } from '@nint/problems/common';
import { counted } from '@nint/tables';
import { choiceOn, OFF } from '../roster';
import { nameOf, spanName } from '../wording';
import type { Breach, PersonalRule, RuleKind } from './rule-kind';

/**
 * The fewest days of work, or off, in a row. Each missing day is a breach. A run is exempt if it may go on unseen:
 * it touches the end of the period, or the first day that is known.
 */
export interface ShortestRun extends PersonalRule {
  readonly kind: 'minConsecutiveDays' | 'minConsecutiveDaysOff';
  readonly limit: number;
}

function isInRun({ kind }: ShortestRun, choice: number): boolean {
  return (choice === OFF) === (kind === 'minConsecutiveDaysOff');
}

function daysOf(rule: ShortestRun, count: number): string {
  return `${counted(count, 'day')} ${isInRun(rule, OFF) ? 'off' : 'of work'} in a row`;
}

export const shortestRun: RuleKind<ShortestRun> = {
  state: (rule, roster) => `${nameOf(roster, rule)} has at least ${daysOf(rule, rule.limit)}.`,

  check(rule, roster, grid) {
    const { employee, limit } = rule;
    const { days, historyDays } = roster.period;
    const breaches: Breach[] = [];
    const explain = (first: number, end: number) => (): string =>
      `${nameOf(roster, rule)} has only ${daysOf(rule, end - first)}, ${spanName(roster, first, end - 1)}; the least is ${limit}.`;
    for (let day = -historyDays, first = day; day < days; day++) {
      if (isInRun(rule, choiceOn(roster.employees[employee], grid[employee], day))) continue;
      const length = day - first;
      if (day >= 0 && first > -historyDays && length > 0 && length < limit)
        breaches.push({ employee, day: Math.max(0, day - 1), amount: limit - length, explain: explain(first, day) });
      first = day + 1;
    }
    return breaches;
  },

  // A state is the number of days that the run still owes, and `limit` outside a run.
  shape(rule, _roster, terms) {
    const { kind, limit, weight } = rule;
    if (limit <= 1) return;
    terms.addMachine({
      key: `${kind} ${limit} ${weight}`,
      next: (owed, _day, choice) => (isInRun(rule, choice) ? Math.max(0, owed - 1) : limit),
      cost: (owed, _day, choice) => (isInRun(rule, choice) ? 0 : costOfBreach(weight, owed % limit)),
    });
  },

  compile(rule, program) {
    const { employee, limit, weight } = rule;
    const { days, historyDays } = program.roster.period;
    const inRun = (day: number): Sum =>
      isInRun(rule, OFF) ? program.has(employee, day, OFF) : program.works(employee, day);
    for (const length of range(1, Math.min(limit, days + historyDays))) {
      for (const end of range(Math.max(0, length + 1 - historyDays), days)) {
        const run = minus(total(range(end - length, end).map(inRun)), inRun(end - length - 1), inRun(end));
        program.forbid(`${end}_${length}`, run, length - 1, weight === null ? null : weight * (limit - length));
      }
    }
  },
};
