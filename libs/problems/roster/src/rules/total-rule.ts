import { excessOver, type Limit } from '@nint/problems/common';
import { OFF, type Workplace } from '../workplace';
import { compileResource, measured, type Total } from './resources';
import type { PersonalRule, RuleKind } from './rule-kind';

interface TotalRule<R> extends Pick<RuleKind<R>, 'state'> {
  /** So many of the resource's units make one unit of a breach. */
  unit(rule: R): number;
  totals(rule: R, roster: Workplace): Total[];
  explain(rule: R, roster: Workplace, value: number, total: Total): string;
}

/**
 * What a limit leaves for the days of the period. What the past alone has broken is not this roster's to mend: so a
 * hard most is at least what the frozen days hold, and a hard least that began in them is at most what was published.
 */
function limitLeft({ employee, side, limit, weight }: PersonalRule & Limit, roster: Workplace, total: Total): number {
  const { resource, given } = total;
  const left = Math.max(0, limit - given);
  const line = roster.published?.[employee];
  if (weight !== null || !line || resource.from >= roster.frozenDays) return left;
  if (side === 'most') return Math.max(left, measured(resource, line, roster.frozenDays));
  const away = new Set(roster.employees[employee].credits.map(({ day }) => day));
  return Math.min(
    left,
    measured(
      resource,
      line.map((choice, day) => (away.has(day) ? OFF : choice)),
    ),
  );
}

/** A rule that limits totals of one employee's line. */
export function totalRule<R extends PersonalRule & Limit>({ unit, totals, state, explain }: TotalRule<R>): RuleKind<R> {
  const limitOn = (rule: R, roster: Workplace, total: Total): Limit => ({
    side: rule.side,
    limit: limitLeft(rule, roster, total),
    weight: rule.weight === null ? null : rule.weight / unit(rule),
  });
  return {
    state,
    isFractional: (rule) => unit(rule) > 1,
    check: (rule, roster, grid) =>
      totals(rule, roster).flatMap((total) => {
        const { resource, given } = total;
        const { employee } = rule;
        const value = measured(resource, grid[employee]);
        const amount = excessOver(limitOn(rule, roster, total), value) / unit(rule);
        const day = resource.to - resource.from < roster.period.days ? resource.from : null;
        return amount > 0
          ? [{ employee, day, settledOn: null, amount, explain: () => explain(rule, roster, given + value, total) }]
          : [];
      }),
    shape(rule, roster, terms) {
      for (const total of totals(rule, roster)) terms.addLimit(total.resource, limitOn(rule, roster, total));
    },
    compile(rule, program) {
      totals(rule, program.roster).forEach((total, k) => {
        const sum = compileResource(total.resource, rule.employee, program);
        program.limit(`${program.prefix}.${k}`, sum, limitOn(rule, program.roster, total));
      });
    },
  };
}
