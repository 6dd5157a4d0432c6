import { range } from '@nint/numerics';
import { costOfBreach, total } from '@nint/problems/common';
import { counted } from '@nint/tables';
import { choiceOn, OFF } from '../roster';
import { dayName, nameOf } from '../wording';
import type { Breach, PersonalRule, RuleKind } from './rule-kind';

/** The most days of work in a row. Each further day is a breach. */
export interface LongestRun extends PersonalRule {
  readonly kind: 'maxConsecutiveDays';
  readonly limit: number;
}

export const maxConsecutiveDays: RuleKind<LongestRun> = {
  state: (rule, roster) => `${nameOf(roster, rule)} works at most ${counted(rule.limit, 'day')} in a row.`,

  check(rule, roster, grid) {
    const { employee, limit } = rule;
    const breaches: Breach[] = [];
    const explain = (day: number, run: number) => (): string =>
      `${nameOf(roster, rule)} works day ${run} in a row on ${dayName(roster, day)}; the most is ${limit}.`;
    for (let day = -roster.period.historyDays, run = 0; day < roster.period.days; day++) {
      run = choiceOn(roster.employees[employee], grid[employee], day) === OFF ? 0 : run + 1;
      if (day >= 0 && run > limit) breaches.push({ employee, day, amount: 1, explain: explain(day, run) });
    }
    return breaches;
  },

  shape({ limit, weight }, { period }, terms) {
    if (limit >= period.historyDays + period.days) return;
    terms.addMachine({
      key: `longest run ${limit} ${weight}`,
      next: (run, _day, choice) => (choice === OFF ? 0 : Math.min(run + 1, limit)),
      cost: (run, _day, choice) => costOfBreach(weight, Number(choice !== OFF && run === limit)),
    });
  },

  compile({ employee, limit, weight }, program) {
    const { days, historyDays } = program.roster.period;
    for (const last of range(Math.max(0, limit - historyDays), days)) {
      const worked = range(last - limit, last + 1).map((day) => program.works(employee, day));
      program.forbid(last, total(worked), limit, weight);
    }
  },
};
