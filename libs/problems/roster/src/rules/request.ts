import { type Workplace, worksAny } from '../workplace';
import { choiceName, dayName, nameOf, shiftNames } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';

/** A wish to work, or not to work, one of some shifts on a day. */
export interface Request extends PersonalRule {
  readonly kind: 'request';
  readonly day: number;
  /** Null for every shift. */
  readonly shifts: readonly number[] | null;
  readonly toWork: boolean;
}

function wish(rule: Request, roster: Workplace): string {
  const what = `${rule.toWork ? 'to' : 'not to'} work${rule.shifts ? ` ${shiftNames(roster, rule.shifts)}` : ''}`;
  return `${nameOf(roster, rule)} asked ${what} on ${dayName(roster, rule.day)}`;
}

export const request = dailyRule<Request>({
  state: (rule, roster) => `${wish(rule, roster)}.`,
  span: ({ day }) => [day, day],
  breaks: ({ shifts, toWork }, _day, choice, roster) => worksAny(roster, shifts, choice) !== toWork,
  explain: (rule, roster, _day, choice) => `${wish(rule, roster)}, but has ${choiceName(roster, choice)}.`,
});
