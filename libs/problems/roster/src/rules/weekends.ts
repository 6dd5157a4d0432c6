import { range } from '@nint/numerics';
import { costOfBreach, type Limit } from '@nint/problems/common';
import { counted } from '@nint/tables';
import { choiceOn, DAYS_IN_WEEK, type Grid, OFF, type Workplace, SATURDAY, SUNDAY, weekdayOf } from '../workplace';
import { dayName, nameOf } from '../wording';
import { automatonRule } from './automaton-rule';
import { weekendsWorked } from './resources';
import type { PersonalRule } from './rule-kind';
import { totalRule } from './total-rule';
import type { RuleReader } from './rule-row';

/** How many weekends the employee works in the period. */
export interface Weekends extends PersonalRule, Limit {
  readonly kind: 'maxWeekends';
}

/** At most `limit` of any `window` weekends in a row. Each further one that is worked is a breach. */
export interface RollingWeekends extends PersonalRule {
  readonly kind: 'maxRollingWeekends';
  readonly limit: number;
  readonly window: number;
}

/** Both days of a weekend are worked, or neither. */
export interface CompleteWeekends extends PersonalRule {
  readonly kind: 'completeWeekends';
  /** Days of leave. A weekend that has one is left out. */
  readonly away?: readonly number[];
}

/** False for a day that is not known. */
function worksOn({ employee }: PersonalRule, roster: Workplace, grid: Grid, day: number): boolean {
  return day >= -roster.period.historyDays && choiceOn(roster.employees[employee], grid[employee], day) !== OFF;
}

function weekendKey(roster: Workplace, day: number): string {
  return String(Math.max(SATURDAY - 1, weekdayOf(roster, day)));
}

export const maxWeekends = totalRule<Weekends>({
  unit: () => 1,
  totals: (_rule, roster) => [{ resource: weekendsWorked(roster), given: 0, first: 0 }],
  state: (rule, roster) => `${nameOf(roster, rule)} works at most ${counted(rule.limit, 'weekend')}.`,
  explain: (rule, roster, count) =>
    `${nameOf(roster, rule)} works ${counted(count, 'weekend')}; the most is ${rule.limit}.`,
});

export const maxRollingWeekends = automatonRule<RollingWeekends>({
  state: (rule, roster) =>
    `${nameOf(roster, rule)} works at most ${counted(rule.limit, 'weekend')} in any ${rule.window}.`,

  check(rule, roster, grid) {
    const { employee, limit, window } = rule;
    const works = (day: number): boolean => worksOn(rule, roster, grid, day);
    return range(0, roster.period.days).flatMap((day) => {
      const saturday = day - (weekdayOf(roster, day) - SATURDAY);
      if (saturday > day || !works(day) || (saturday < day && works(saturday))) return [];
      const earlier = range(1, window).map((weeks) => saturday - weeks * DAYS_IN_WEEK);
      const count = 1 + earlier.filter((first) => works(first) || works(first + 1)).length;
      const explain = (): string =>
        `${nameOf(roster, rule)} works ${count} of the ${window} weekends up to ${dayName(roster, day)}; the most is ${limit}.`;
      return count > limit ? [{ employee, day, amount: 1, explain }] : [];
    });
  },

  // Bit k of a state says that the k-th weekend before this one was worked, and bit 0 that this one is. Only the latest
  // `limit` earlier ones can matter.
  automaton({ limit, window, weight }, roster) {
    const bitsOf = (state: number): number[] => range(1, window).filter((bit) => (state >> bit) & 1);
    const begins = (state: number, day: number, choice: number): boolean =>
      choice !== OFF && weekdayOf(roster, day) >= SATURDAY && (state & 1) === 0;
    return {
      key: `rolling weekends ${limit} ${window} ${weight}`,
      dayKey: (day) => weekendKey(roster, day),
      next(state, day, choice) {
        const worked = state | Number(begins(state, day, choice));
        if (weekdayOf(roster, day) !== SUNDAY) return worked;
        return bitsOf(worked << 1)
          .slice(0, limit)
          .reduce((bits, bit) => bits | (1 << bit), 0);
      },
      cost: (state, day, choice) =>
        costOfBreach(weight, Number(begins(state, day, choice) && bitsOf(state).length >= limit)),
    };
  },
});

const [UNKNOWN, SATURDAY_OFF, SATURDAY_WORKED] = [0, 1, 2];

export const completeWeekends = automatonRule<CompleteWeekends>({
  state: (rule, roster) => `${nameOf(roster, rule)} works both days of a weekend, or neither.`,

  check: (rule, roster, grid) =>
    range(roster.period.historyDays > 0 ? 0 : 1, roster.period.days).flatMap((day) => {
      const [saturday, sunday] = [worksOn(rule, roster, grid, day - 1), worksOn(rule, roster, grid, day)];
      const isAway = rule.away?.some((other) => other === day || other === day - 1);
      if (weekdayOf(roster, day) !== SUNDAY || saturday === sunday || isAway) return [];
      const [worked, free] = saturday ? [day - 1, 'Sunday'] : [day, 'Saturday'];
      const explain = (): string =>
        `${nameOf(roster, rule)} works on ${dayName(roster, worked)}, but not on the ${free}.`;
      return [{ employee: rule.employee, day: Math.max(0, worked), settledOn: day, amount: 1, explain }];
    }),

  automaton({ weight, away = [] }, roster) {
    const days = away.filter((day) => weekdayOf(roster, day) >= SATURDAY);
    const counts = (day: number, weekday: number): boolean => weekdayOf(roster, day) === weekday && !days.includes(day);
    const stateAfter = (choice: number): number => (choice === OFF ? SATURDAY_OFF : SATURDAY_WORKED);
    return {
      key: `complete weekends ${weight} ${days}`,
      dayKey: (day) => `${counts(day, SATURDAY)} ${counts(day, SUNDAY)}`,
      next: (_state, day, choice) => (counts(day, SATURDAY) ? stateAfter(choice) : UNKNOWN),
      cost: (state, day, choice) =>
        costOfBreach(weight, Number(counts(day, SUNDAY) && state !== UNKNOWN && state !== stateAfter(choice))),
    };
  },
});

/** The weekends of a window are the bits of a state. */
const MAX_WINDOW = 13;

export const readWeekends: RuleReader<Weekends | RollingWeekends> = (row) => {
  const [limit, window, { weight }] = [row.count(), row.window(), row];
  if (window === undefined) return (employee) => ({ kind: 'maxWeekends', employee, side: 'most', limit, weight });
  if (window > MAX_WINDOW) row.refuse('window', `a window has at most ${MAX_WINDOW} weekends`);
  return (employee) => ({ kind: 'maxRollingWeekends', employee, limit, window, weight });
};

export const readCompleteWeekends: RuleReader<CompleteWeekends> = (row, kind) => (employee) => ({
  kind,
  employee,
  weight: row.weight,
  away: row.away(employee),
});
