import { range, sumOver } from '@nint/numerics';
import type { Limit } from '@nint/problems/common';
import { choiceOn, DAYS_IN_WEEK, MINUTES_IN_HOUR, paidMinutes, weekdayOf } from '../roster';
import { dayName, hours, nameOf } from '../wording';
import { creditedMinutes, minutesWorked } from './measures';
import type { PersonalRule } from './rule-kind';
import { type Total, totalRule } from './total-rule';

/**
 * Paid time from Monday to Sunday, with the days of the history. The limit is in minutes and the weight is for an
 * hour. A least holds only for weeks that are wholly known, and credited leave helps it.
 */
export interface WeeklyHours extends PersonalRule, Limit {
  readonly kind: 'minWeeklyHours' | 'maxWeeklyHours';
}

export const weeklyHours = totalRule<WeeklyHours>({
  unit: MINUTES_IN_HOUR,
  totals({ employee, side }, roster) {
    const { days, historyDays } = roster.period;
    const weeks: Total[] = [];
    for (let monday = -roster.firstWeekday; monday < days; monday += DAYS_IN_WEEK) {
      const end = monday + DAYS_IN_WEEK;
      if (side === 'least' && (monday < -historyDays || end > days)) continue;
      const measure = minutesWorked(roster, Math.max(0, monday), Math.min(end, days));
      const earlier = sumOver(range(Math.max(monday, -historyDays), 0), (day) =>
        paidMinutes(roster, day, choiceOn(roster.employees[employee], [], day)),
      );
      weeks.push({ measure, given: earlier + (side === 'least' ? creditedMinutes(roster, employee, measure) : 0) });
    }
    return weeks;
  },
  state: (rule, roster) => `${nameOf(roster, rule)} works at ${rule.side} ${hours(rule.limit)} a week.`,
  explain: (rule, roster, minutes, { from }) =>
    `${nameOf(roster, rule)} has ${hours(minutes)} in the week of ${dayName(roster, from - weekdayOf(roster, from))}; ` +
    `the ${rule.side} is ${hours(rule.limit)}.`,
});
