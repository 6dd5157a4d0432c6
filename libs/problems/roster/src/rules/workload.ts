import type { Limit } from '@nint/problems/common';
import { counted } from '@nint/tables';
import { MINUTES_IN_HOUR, type Workplace, type Shifts, type Timeframe } from '../workplace';
import { dayName, hours, type NamedDays, nameOf, onDays, shiftNames } from '../wording';
import { type Total, totalsOver } from './resources';
import type { PersonalRule } from './rule-kind';
import { totalRule } from './total-rule';
import { type RuleReader, sideOf } from './rule-row';

/**
 * The shifts or the paid time of the period, of each week, or of every run of `window` days. A limit on time is in
 * minutes, and its weight is for an hour.
 */
export interface Workload extends PersonalRule, Limit {
  readonly kind: `${'min' | 'max'}${'' | 'Weekly'}${'Shifts' | 'Hours'}`;
  /** The work that counts; by default all. */
  readonly shifts?: Shifts;
  readonly on?: NamedDays;
  readonly window?: number;
}

function isTime({ kind }: Workload): boolean {
  return kind.endsWith('Hours');
}

function timeframeOf({ kind, window }: Workload): Timeframe {
  return kind.includes('Weekly') ? 'week' : (window ?? 'period');
}

function work(rule: Workload, roster: Workplace, amount: number): string {
  const names = rule.shifts && shiftNames(roster, rule.shifts);
  const what = isTime(rule)
    ? `${hours(amount)}${names ? ` of ${names}` : ''}`
    : counted(amount, names ? `${names} shift` : 'shift');
  return what + onDays(rule.on);
}

/** Of every total, or of one. */
function when(rule: Workload, roster: Workplace, total?: Total): string {
  const timeframe = timeframeOf(rule);
  if (timeframe === 'period') return isTime(rule) ? ' in the period' : '';
  if (timeframe === 'week') return total ? ` in the week of ${dayName(roster, total.first)}` : ' a week';
  if (timeframe === 1) return total ? ` on ${dayName(roster, total.first)}` : ' a day';
  return total ? ` in the ${timeframe} days from ${dayName(roster, total.first)}` : ` in any ${timeframe} days`;
}

export const workload = totalRule<Workload>({
  unit: (rule) => (isTime(rule) ? MINUTES_IN_HOUR : 1),
  totals(rule, roster) {
    const { employee, shifts = null, on, side } = rule;
    return totalsOver(
      roster,
      employee,
      { counts: isTime(rule) ? 'minutes' : 'shifts', shifts, on },
      timeframeOf(rule),
      side,
    );
  },
  state: (rule, roster) =>
    `${nameOf(roster, rule)} works at ${rule.side} ${work(rule, roster, rule.limit)}${when(rule, roster)}.`,
  explain: (rule, roster, value, total) =>
    `${nameOf(roster, rule)} ${isTime(rule) ? 'has' : 'works'} ${work(rule, roster, value)}${when(rule, roster, total)}; ` +
    `the ${rule.side} is ${isTime(rule) ? hours(rule.limit) : rule.limit}.`,
});

export const readWorkload: RuleReader<Workload> = (row, kind) => {
  const limit = kind.endsWith('Hours') ? row.minutes() : row.count();
  const [shifts, on, window] = [row.shifts(), row.days(), kind.includes('Weekly') ? undefined : row.window()];
  return (employee) => ({ kind, employee, side: sideOf(kind), limit, weight: row.weight, shifts, on, window });
};
