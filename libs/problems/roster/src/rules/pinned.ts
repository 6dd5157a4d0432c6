import type { Roster } from '../roster';
import { choiceName, dayName, nameOf } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** A shift, or a day off, that the planner has set. */
export interface Pinned extends PersonalRule {
  readonly kind: 'pinned';
  readonly day: number;
  readonly choice: number;
}

function pin(rule: Pinned, roster: Roster): string {
  return `${nameOf(roster, rule)} is pinned to ${choiceName(roster, rule.choice)} on ${dayName(roster, rule.day)}`;
}

export const pinned = dailyRule<Pinned>({
  state: (rule, roster) => `${pin(rule, roster)}.`,
  span: ({ day }) => [day, day],
  breaks: (rule, _day, choice) => choice !== rule.choice,
  explain: (rule, roster, _day, choice) => `${pin(rule, roster)}, but has ${choiceName(roster, choice)}.`,
});
