import { excessOver, type Limit } from '@nint/problems/common';
import type { Roster } from '../roster';
import { compileMeasure, measured } from './measures';
import type { Measure, PersonalRule, RuleKind } from './rule-kind';

/** One total that a rule limits. */
export interface Total {
  readonly measure: Measure;
  /** What counts towards it whatever the roster: earlier days, and credited leave. */
  readonly given: number;
}

interface TotalRule<R> extends Pick<RuleKind<R>, 'state'> {
  /** So many of the measure's units make one unit of a breach. */
  readonly unit: number;
  totals(rule: R, roster: Roster): Total[];
  explain(rule: R, roster: Roster, value: number, measure: Measure): string;
}

/** A rule that limits totals of one employee's line. */
export function totalRule<R extends PersonalRule & Limit>({ unit, totals, state, explain }: TotalRule<R>): RuleKind<R> {
  const limitOn = ({ side, limit, weight }: R, { given }: Total): Limit => ({
    side,
    // What the past alone has broken is not this roster's to mend.
    limit: Math.max(0, limit - given),
    weight: weight === null ? null : weight / unit,
  });
  return {
    state,
    check: (rule, roster, grid) =>
      totals(rule, roster).flatMap((total) => {
        const { measure, given } = total;
        const { employee } = rule;
        const value = measured(measure, grid[employee]);
        const amount = excessOver(limitOn(rule, total), value) / unit;
        const day = measure.to - measure.from < roster.period.days ? measure.from : null;
        return amount > 0
          ? [{ employee, day, amount, explain: () => explain(rule, roster, given + value, measure) }]
          : [];
      }),
    shape(rule, roster, terms) {
      for (const total of totals(rule, roster)) terms.addLimit(total.measure, limitOn(rule, total));
    },
    compile(rule, program) {
      for (const total of totals(rule, program.roster)) {
        const sum = compileMeasure(total.measure, rule.employee, program);
        program.limit(`${program.prefix}.${total.measure.from}`, sum, limitOn(rule, total));
      }
    },
  };
}
