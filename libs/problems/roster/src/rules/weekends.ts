import type { Limit } from '@nint/problems/common';
import { counted } from '@nint/tables';
import { nameOf } from '../wording';
import { weekendsWorked } from './measures';
import type { PersonalRule } from './rule-kind';
import { totalRule } from './total-rule';

/** How many weekends the employee works in the period. */
export interface Weekends extends PersonalRule, Limit {
  readonly kind: 'maxWeekends';
}

export const maxWeekends = totalRule<Weekends>({
  unit: 1,
  totals: (_rule, roster) => [{ measure: weekendsWorked(roster), given: 0 }],
  state: (rule, roster) => `${nameOf(roster, rule)} works at most ${counted(rule.limit, 'weekend')}.`,
  explain: (rule, roster, count) =>
    `${nameOf(roster, rule)} works ${counted(count, 'weekend')}; the most is ${rule.limit}.`,
});
