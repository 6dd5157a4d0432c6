import { countAmong } from '../workplace';
import { choiceName, dayName, nameOf } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** The employee works only what is offered. */
export interface Availability extends PersonalRule {
  readonly kind: 'availability';
  /** For each day, the shifts on offer; null for all. */
  readonly offered: readonly (readonly number[] | null)[];
}

export const availability = dailyRule<Availability>({
  state: (rule, roster) => `${nameOf(roster, rule)} works only the days and shifts for which they are available.`,
  breaks: ({ offered }, day, choice, roster) =>
    countAmong(roster, offered[day], choice) < roster.choices[choice].length,
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} is not available for ${choiceName(roster, choice)} on ${dayName(roster, day)}.`,
});
