import { kept, sumOver } from '@nint/numerics';
import type { LineSpace, Tariff } from '../lines/line-space';
import { choiceCount, type Roster } from '../roster';
import type { Posts } from './posts';

/** Of a weekend that is worked, on average. */
const WEEKEND_DAYS_WORKED = 1.7;

/** By cell, the people who are needed: by the post that counts everyone, or else by those for skills together. */
function needsOf(roster: Roster, posts: Posts): Float64Array {
  const choices = choiceCount(roster);
  const needs = new Float64Array(roster.period.days * choices);
  const skillsFirst = posts.all.toSorted((a, b) => Number(a.skill === null) - Number(b.skill === null));
  for (const { day, shift, skill, limits } of skillsFirst) {
    const need = limits.reduce((most, { side, limit }) => (side === 'least' ? Math.max(most, limit) : most), 0);
    const cell = day * choices + shift;
    needs[cell] = skill === null ? need || needs[cell] : needs[cell] + need;
  }
  return needs;
}

/** Gives each total over the period the employee's share of what the cover needs. First lines keep near it. */
export function setExpectedLoads(roster: Roster, posts: Posts, spaces: readonly LineSpace[]): void {
  const [needs, choices] = [needsOf(roster, posts), choiceCount(roster)];
  const shares = sumOver(roster.employees, ({ share }) => share);
  const wholes = new Map<Tariff, number>();
  const wholeOf = ({ amount, joins, from, to }: Tariff): number => {
    let whole = 0;
    for (let cell = from * choices; cell < to * choices; cell++) whole += needs[cell] * amount[cell];
    return joins ? whole / WEEKEND_DAYS_WORKED : whole;
  };
  spaces.forEach(({ counters }, employee) => {
    for (const counter of counters)
      counter.expected =
        (kept(wholes, counter.tariff, () => wholeOf(counter.tariff)) * roster.employees[employee].share) / shares;
  });
}
