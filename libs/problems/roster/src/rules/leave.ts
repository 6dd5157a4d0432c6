import { occurrenceOf, OFF, type Workplace, worksAny } from '../workplace';
import { midnightOf } from '../time';
import { choiceName, dayName, nameOf, spanName } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** No shift starts on these days. */
export interface Leave extends PersonalRule {
  readonly kind: 'leave';
  readonly first: number;
  readonly last: number;
  readonly reason: string | null;
  /** Whether it is a sick call, which came after the roster was published. */
  readonly isSickCall?: boolean;
}

function away(rule: Omit<Leave, 'kind'>, roster: Workplace): string {
  return `${nameOf(roster, rule)} is away${rule.reason === null ? '' : ` (${rule.reason})`}`;
}

export const leave = dailyRule<Leave>({
  state: (rule, roster) => `${away(rule, roster)} ${spanName(roster, rule.first, rule.last)}.`,
  span: ({ first, last }) => [first, last],
  breaks: (_rule, _day, choice) => choice !== OFF,
  explain: (rule, roster, day, choice) =>
    `${away(rule, roster)} on ${dayName(roster, day)}, but works ${choiceName(roster, choice)}.`,
});

/** No shift of the day before some leave runs into it. */
export interface ProtectedLeave extends Omit<Leave, 'kind'> {
  readonly kind: 'protectLeave';
}

/** The shifts of a day that end after its midnight. */
export function shiftsPastMidnight(roster: Workplace, day: number): number[] {
  const midnight = midnightOf(roster.period, day + 1);
  return roster.shifts.flatMap((_, k) =>
    (occurrenceOf(roster, day, k + 1).end ?? -Infinity) > midnight ? [k + 1] : [],
  );
}

export const protectLeave = dailyRule<ProtectedLeave>({
  state: (rule, roster) =>
    `${away(rule, roster)} on ${dayName(roster, rule.first)}, and no shift may run into that day.`,
  span: ({ first }) => [first - 1, first - 1],
  breaks: (_rule, day, choice, roster) => worksAny(roster, shiftsPastMidnight(roster, day), choice),
  explain: (rule, roster, day, choice) =>
    `${away(rule, roster)} on ${dayName(roster, rule.first)}, but ${choiceName(roster, choice)} of ${dayName(roster, day)} runs into that day of leave.`,
});
