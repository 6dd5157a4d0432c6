// Where, and under which skill, someone may work a shift.
import { joined } from '@nint/tables';
import type { Duty, Workplace } from '../workplace';
import { choiceName, dayName, nameOf } from '../wording';
import { dailyRule } from './daily-rule';
import type { PersonalRule } from './rule-kind';
import type { RuleReader } from './rule-row';

/** A shift whose cover names sites is worked at one; and under `oneSkillAtATime`, in a post for a skill that one has. */
export interface Post extends PersonalRule {
  readonly kind: 'post';
  /** The choices that are not so. */
  readonly barred: readonly number[];
}

/** The employee works only at these sites. */
export interface Sites extends PersonalRule {
  readonly kind: 'onlySites';
  readonly sites: readonly string[];
}

/** The employee works no shift that the cover does not ask for. */
export interface Closed extends PersonalRule {
  readonly kind: 'closed';
}

/** The choices that name no site where they must, or a skill that the employee lacks, or none where they have one. */
export function misfitChoices({ choices }: Pick<Workplace, 'choices'>, skills: readonly string[]): number[] {
  const alone = choices.filter((duties) => duties.length === 1).flat();
  const isFit = ({ shift, skill, site }: Duty): boolean => {
    const variants = alone.filter((other) => other.shift === shift);
    if (site === null && variants.some((other) => other.site !== null)) return false;
    const posts = variants.filter(
      (other) => other.site === site && other.skill !== null && skills.includes(other.skill),
    );
    return skill === null ? posts.length === 0 : skills.includes(skill);
  };
  return [...choices.keys()].filter((choice) => !choices[choice].every(isFit));
}

export const post = dailyRule<Post>({
  state: (rule, roster) =>
    `${nameOf(roster, rule)} fills one post at a time, and only one for which they have the skill.`,
  breaks: ({ barred }, _day, choice) => barred.includes(choice),
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} works ${choiceName(roster, choice)} on ${dayName(roster, day)}, which is no post that they can fill.`,
});

export const onlySites = dailyRule<Sites>({
  state: (rule, roster) => `${nameOf(roster, rule)} works only at ${joined(rule.sites, 'or')}.`,
  breaks: ({ sites }, _day, choice, { choices }) =>
    choices[choice].some(({ site }) => site !== null && !sites.includes(site)),
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} works ${choiceName(roster, choice)} on ${dayName(roster, day)}, but belongs at ${joined(rule.sites, 'or')}.`,
});

const closedShifts = new WeakMap<Workplace['uncovered'], Set<string>>();

function isClosed({ uncovered }: Workplace, day: number, shift: number): boolean {
  const keys = closedShifts.get(uncovered) ?? new Set(uncovered.map((slot) => `${slot.day} ${slot.shift}`));
  closedShifts.set(uncovered, keys);
  return keys.has(`${day} ${shift}`);
}

export const closed = dailyRule<Closed>({
  state: (rule, roster) => `${nameOf(roster, rule)} works only shifts that have a row of cover.`,
  breaks: (_rule, day, choice, roster) => roster.choices[choice].some(({ shift }) => isClosed(roster, day, shift)),
  explain: (rule, roster, day, choice) =>
    `${nameOf(roster, rule)} works ${choiceName(roster, choice)} on ${dayName(roster, day)}, which no row of cover asks for.`,
});

export const readSites: RuleReader<Sites> = (row, kind) => {
  const sites = row.sites();
  return (employee) => ({ kind, employee, sites, weight: row.weight });
};
