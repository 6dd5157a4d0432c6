import { isSameWork } from '../workplace';
import { choiceName, dayName, nameOf } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** Each day that differs from the published line costs the weight. */
export interface Change extends PersonalRule {
  readonly kind: 'change';
  readonly published: readonly number[];
  /** The days that it is about; by default all. */
  readonly first?: number;
  readonly last?: number;
  /** Whether they lie before a sick call, and so may have been worked. */
  readonly mayBePast?: boolean;
}

export const change = dailyRule<Change>({
  state: (rule, roster) => `${nameOf(roster, rule)} keeps the published roster.`,
  span: ({ published, first = 0, last = published.length - 1 }) => [first, last],
  breaks: ({ published }, day, choice, roster) => !isSameWork(roster, choice, published[day]),
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} changes from ${choiceName(roster, rule.published[day])} ` +
    `to ${choiceName(roster, choice)} on ${dayName(roster, day)}.`,
});
