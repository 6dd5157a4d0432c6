import { isSameWork } from '../workplace';
import { choiceName, dayName, nameOf } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** The first days of a published line, which no longer move. */
export interface Frozen extends PersonalRule {
  readonly kind: 'frozen';
  readonly choices: readonly number[];
}

export const frozen = dailyRule<Frozen>({
  state: (rule, roster) =>
    `${nameOf(roster, rule)}'s published roster does not move before ${dayName(roster, rule.choices.length)}.`,
  span: ({ choices }) => [0, choices.length - 1],
  breaks: ({ choices }, day, choice, roster) => !isSameWork(roster, choice, choices[day]),
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} has ${choiceName(roster, choice)} on ${dayName(roster, day)}, ` +
    `which is frozen at ${choiceName(roster, rule.choices[day])}.`,
});
