import { OFF, type Roster } from '../roster';
import { choiceName, dayName, nameOf, spanName } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** No shift starts on these days. */
export interface Leave extends PersonalRule {
  readonly kind: 'leave';
  readonly first: number;
  readonly last: number;
  readonly reason: string | null;
}

function away(rule: Leave, roster: Roster): string {
  return `${nameOf(roster, rule)} is away${rule.reason === null ? '' : ` (${rule.reason})`}`;
}

export const leave = dailyRule<Leave>({
  state: (rule, roster) => `${away(rule, roster)} ${spanName(roster, rule.first, rule.last)}.`,
  span: ({ first, last }) => [first, last],
  breaks: (_rule, _day, choice) => choice !== OFF,
  explain: (rule, roster, day, choice) =>
    `${away(rule, roster)} on ${dayName(roster, day)}, but works ${choiceName(roster, choice)}.`,
});
