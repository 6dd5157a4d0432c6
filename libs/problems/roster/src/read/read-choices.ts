// All that someone can do on a day: each shift at each site and in each post, and such duties together.
import { kept, range } from '@nint/numerics';
import { type Duty, plainChoices, type Shift } from '../roster';
import type { Demand } from '../rules/cover';
import type { SettingsRow } from './read-period';

/** Every line has a cell for each choice and day. */
const MAX_CHOICES = 2000;

/** The ways to work each shift, by the sites and the skills that its cover names. */
function dutiesOf(shiftCount: number, demands: readonly Demand[], oneSkillAtATime: boolean): Duty[] {
  const asked = new Map<number, Map<string, Pick<Duty, 'skill' | 'site'>>>();
  for (const { shift, slots, site = null, ...demand } of demands) {
    const skill = oneSkillAtATime ? demand.skill : null;
    if (skill === null && site === null) continue;
    for (const slot of slots ?? [{ shift }])
      kept(asked, slot.shift, () => new Map()).set(`${skill}\n${site}`, { skill, site });
  }
  return range(1, shiftCount + 1).flatMap((shift) => {
    const posts = [...(asked.get(shift)?.values() ?? [])];
    const sites = new Set(posts.map(({ site }) => site).filter((site) => site !== null));
    return (sites.size > 0 ? [...sites] : [null]).flatMap((site) => {
      const skills = posts.filter((post) => (post.site ?? site) === site).map(({ skill }) => skill);
      return [...new Set([null, ...skills])].map((skill) => ({ shift, skill, site }));
    });
  });
}

export function readChoices(
  settings: SettingsRow,
  shifts: readonly Shift[],
  demands: readonly Demand[],
  oneSkillAtATime: boolean,
): Duty[][] {
  const perDay = settings.number('shiftsPerDay') ?? 1;
  if (perDay === 0) settings.refuse('shiftsPerDay', 'expected at least 1');
  const startOf = ({ shift }: Duty): number => shifts[shift - 1].occurrences[0].start ?? Number.MAX_SAFE_INTEGER;
  const duties = dutiesOf(shifts.length, demands, oneSkillAtATime);
  const choices = [
    ...plainChoices(shifts.length),
    ...duties.filter(({ skill, site }) => skill ?? site).map((duty) => [duty]),
  ];
  if (perDay <= 1) return choices;

  const inOrder = duties.toSorted((a, b) => startOf(a) - startOf(b));
  const mayPrecede = range(0, shifts.length).map((one) =>
    shifts.map(
      ({ occurrences }, other) =>
        one !== other &&
        shifts[one].occurrences.every(({ end }, k) => (end ?? -Infinity) <= (occurrences[k].start ?? Infinity)),
    ),
  );
  const extend = (sofar: Duty[], from: number): void => {
    if (sofar.length > 1) choices.push(sofar);
    for (let k = from; k < inOrder.length && sofar.length < perDay && choices.length <= MAX_CHOICES; k++)
      if (sofar.every(({ shift }) => mayPrecede[shift - 1][inOrder[k].shift - 1]))
        extend([...sofar, inOrder[k]], k + 1);
  };
  extend([], 0);
  if (choices.length > MAX_CHOICES)
    settings.refuse('shiftsPerDay', `the shifts, sites and posts of one day combine in more than ${MAX_CHOICES} ways`);
  return choices;
}
