import { type Duty, hasDuties, OFF, type Workplace } from '../workplace';
import { choiceName, dayName, dutyName, nameOf } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** A shift, or a day off, that the planner has set. */
export interface Pinned extends PersonalRule {
  readonly kind: 'pinned';
  readonly day: number;
  /** A shift, or the day off. */
  readonly choice: number;
  readonly skill?: string | null;
  readonly site?: string | null;
}

function dutyOf({ choice, skill = null, site = null }: Pinned): Duty {
  return { shift: choice, skill, site };
}

function pin(rule: Pinned, roster: Workplace): string {
  const what = rule.choice === OFF ? 'a day off' : dutyName(roster, dutyOf(rule));
  return `${nameOf(roster, rule)} is pinned to ${what} on ${dayName(roster, rule.day)}`;
}

export const pinned = dailyRule<Pinned>({
  state: (rule, roster) => `${pin(rule, roster)}.`,
  span: ({ day }) => [day, day],
  breaks: (rule, _day, choice, roster) =>
    rule.choice === OFF ? choice !== OFF : !hasDuties(roster, choice, [dutyOf(rule)]),
  explain: (rule, roster, _day, choice) => `${pin(rule, roster)}, but has ${choiceName(roster, choice)}.`,
});
