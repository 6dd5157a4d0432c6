import type { Limit } from '@nint/problems/common';
import { MINUTES_IN_HOUR } from '../roster';
import { hours, nameOf } from '../wording';
import { creditedMinutes, minutesWorked } from './measures';
import type { PersonalRule } from './rule-kind';
import { totalRule } from './total-rule';

/** Paid time over the period. The limit is in minutes and the weight is for an hour. Credited leave helps a least. */
export interface PeriodHours extends PersonalRule, Limit {
  readonly kind: 'minHours' | 'maxHours';
}

export const periodHours = totalRule<PeriodHours>({
  unit: MINUTES_IN_HOUR,
  totals({ employee, side }, roster) {
    const measure = minutesWorked(roster);
    return [{ measure, given: side === 'least' ? creditedMinutes(roster, employee, measure) : 0 }];
  },
  state: (rule, roster) => `${nameOf(roster, rule)} works at ${rule.side} ${hours(rule.limit)} in the period.`,
  explain: (rule, roster, minutes) =>
    `${nameOf(roster, rule)} has ${hours(minutes)} in the period; the ${rule.side} is ${hours(rule.limit)}.`,
});
