import { worksAny } from '../workplace';
import { choiceName, dayName, nameOf } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** The employee lacks the skill that a shift asks of everyone on it. */
export interface Skill extends PersonalRule {
  readonly kind: 'skill';
  readonly shift: number;
  readonly skill: string;
}

export const skill = dailyRule<Skill>({
  state: (rule, roster) =>
    `${choiceName(roster, rule.shift)} needs the skill ${rule.skill}, which ${nameOf(roster, rule)} lacks.`,
  breaks: ({ shift }, _day, choice, roster) => worksAny(roster, [shift], choice),
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} works ${choiceName(roster, choice)} on ${dayName(roster, day)} without the skill ${rule.skill}.`,
});
