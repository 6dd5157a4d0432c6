import { range } from '@nint/numerics';
import { costOfBreach } from '@nint/problems/common';
import { choiceOn, DAYS_IN_WEEK, MINUTES_IN_DAY, occurrenceOf, type Workplace, SUNDAY, weekdayOf } from '../workplace';
import { midnightOf } from '../time';
import { dayName, hours, nameOf } from '../wording';
import { automatonRule } from './automaton-rule';
import type { PersonalRule } from './rule-kind';
import { requireClockTimes, type RuleReader } from './rule-row';

/** Each week that is wholly known holds one unbroken rest of this length, between its Monday's start and its Sunday's end. */
export interface WeeklyRest extends PersonalRule {
  readonly kind: 'minWeeklyRestHours';
  readonly minutes: number;
}

/** The state of a week that has had its rest, or that is not wholly known. */
const RESTED = 0;
/** Any other state is the minutes of rest at the day's start plus this, since a shift may run on into the day. */
const STATE_OFFSET = 2 * MINUTES_IN_DAY;

/** The times of a choice's shifts. One without clock times takes its whole day. */
function busyTimes(roster: Workplace, day: number, choice: number): [start: number, end: number][] {
  return roster.choices[choice].map(({ shift }) => {
    const { start, end } = occurrenceOf(roster, day, shift);
    return [start ?? midnightOf(roster.period, day), end ?? midnightOf(roster.period, day + 1)];
  });
}

export const minWeeklyRestHours = automatonRule<WeeklyRest>({
  state: (rule, roster) => `${nameOf(roster, rule)} has an unbroken rest of at least ${hours(rule.minutes)} each week.`,

  check(rule, roster, grid) {
    const [{ employee }, { period }] = [rule, roster];
    const sundays = range(0, period.days).filter((day) => weekdayOf(roster, day) === SUNDAY);
    return sundays.flatMap((sunday) => {
      const monday = sunday + 1 - DAYS_IN_WEEK;
      if (monday < -period.historyDays) return [];
      let [longest, freeFrom] = [0, midnightOf(period, monday)];
      for (const day of range(Math.max(monday - 1, -period.historyDays), sunday + 1)) {
        for (const [start, end] of busyTimes(roster, day, choiceOn(roster.employees[employee], grid[employee], day)))
          [longest, freeFrom] = [Math.max(longest, start - freeFrom), Math.max(freeFrom, end)];
      }
      longest = Math.max(longest, midnightOf(period, sunday + 1) - freeFrom);
      const explain = (): string =>
        `${nameOf(roster, rule)}'s longest rest in the week of ${dayName(roster, monday)} is ${hours(longest)}; ` +
        `the least is ${hours(rule.minutes)}.`;
      return longest < rule.minutes ? [{ employee, day: sunday, amount: 1, explain }] : [];
    });
  },

  automaton({ minutes, weight }, roster) {
    const { period } = roster;
    /** Whether the week has had its rest by the day's end, and the minutes of rest that then go on. */
    const advance = (state: number, day: number, choice: number): { isRested: boolean; resting: number } => {
      let isRested = state === RESTED && weekdayOf(roster, day) > 0;
      let freeFrom = midnightOf(period, day) - (state === RESTED ? 0 : state - STATE_OFFSET);
      for (const [start, end] of busyTimes(roster, day, choice))
        [isRested, freeFrom] = [isRested || start - freeFrom >= minutes, Math.max(freeFrom, end)];
      const resting = midnightOf(period, day + 1) - freeFrom;
      return { isRested: isRested || resting >= minutes, resting };
    };
    return {
      key: `weekly rest ${minutes} ${weight}`,
      dayKey(day) {
        const times = [
          midnightOf(period, day + 1),
          ...roster.shifts.flatMap((_, k) => busyTimes(roster, day, k + 1)[0]),
        ];
        return `${weekdayOf(roster, day) % SUNDAY === 0 && weekdayOf(roster, day)} ${times.map((time) => time - midnightOf(period, day))}`;
      },
      next(state, day, choice) {
        const { isRested, resting } = advance(state, day, choice);
        if (weekdayOf(roster, day) === SUNDAY) return Math.min(0, resting) + STATE_OFFSET;
        return isRested ? RESTED : resting + STATE_OFFSET;
      },
      cost: (state, day, choice) =>
        costOfBreach(weight, Number(weekdayOf(roster, day) === SUNDAY && !advance(state, day, choice).isRested)),
    };
  },
});

export const readWeeklyRest: RuleReader<WeeklyRest> = (row, kind) => {
  const minutes = row.minutes();
  requireClockTimes(row, kind);
  if (minutes >= DAYS_IN_WEEK * MINUTES_IN_DAY) row.refuse('limit', 'a weekly rest is shorter than a week');
  return (employee) => ({ kind, employee, minutes, weight: row.weight });
};
