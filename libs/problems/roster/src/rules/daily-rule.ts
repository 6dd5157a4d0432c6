import { range } from '@nint/numerics';
import { costOfBreach, total } from '@nint/problems/common';
import { choiceCount, type Workplace } from '../workplace';
import type { Breach, PersonalRule, RuleKind } from './rule-kind';

interface DailyRule<R> extends Pick<RuleKind<R>, 'state' | 'span'> {
  breaks(rule: R, day: number, choice: number, roster: Workplace): boolean;
  explain(rule: R, roster: Workplace, day: number, choice: number): string;
}

/** A rule that judges each day's choice alone, and costs its weight for each day on which it is broken. */
export function dailyRule<R extends PersonalRule>({ state, span, breaks, explain }: DailyRule<R>): RuleKind<R> {
  const spanOf = (rule: R, roster: Workplace): readonly [number, number] => span?.(rule) ?? [0, roster.period.days - 1];
  const breachOf = (rule: R, roster: Workplace, day: number, choice: number): Breach => ({
    employee: rule.employee,
    day,
    amount: 1,
    explain: () => explain(rule, roster, day, choice),
  });
  return {
    state,
    span,
    check(rule, roster, grid) {
      const [[first, last], line] = [spanOf(rule, roster), grid[rule.employee]];
      const breaches: Breach[] = [];
      for (let day = first; day <= last; day++) {
        if (breaks(rule, day, line[day], roster)) breaches.push(breachOf(rule, roster, day, line[day]));
      }
      return breaches;
    },
    shape(rule, roster, terms) {
      const [first, last] = spanOf(rule, roster);
      for (let day = first; day <= last; day++) {
        for (let choice = 0; choice < choiceCount(roster); choice++) {
          if (breaks(rule, day, choice, roster)) terms.addCost(day, choice, costOfBreach(rule.weight, 1));
        }
      }
    },
    compile(rule, program) {
      const [first, last] = spanOf(rule, program.roster);
      for (const day of range(first, last + 1)) {
        const broken = range(0, choiceCount(program.roster)).filter((choice) =>
          breaks(rule, day, choice, program.roster),
        );
        const sum = total(broken.map((choice) => program.has(rule.employee, day, choice)));
        if (rule.weight === null) program.forbidOn(day, '', sum, 0, null);
        else program.charge(rule.weight, sum);
      }
    },
  };
}
