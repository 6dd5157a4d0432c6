import { choiceName, dayName, nameOf } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** Each day that differs from the published line costs the weight. */
export interface Change extends PersonalRule {
  readonly kind: 'change';
  readonly published: readonly number[];
}

export const change = dailyRule<Change>({
  state: (rule, roster) => `${nameOf(roster, rule)} keeps the published roster.`,
  breaks: ({ published }, day, choice) => choice !== published[day],
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} changes from ${choiceName(roster, rule.published[day])} ` +
    `to ${choiceName(roster, choice)} on ${dayName(roster, day)}.`,
});
