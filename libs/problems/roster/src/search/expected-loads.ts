import { kept, sumOver } from '@nint/numerics';
import type { LineSpace, Consumption } from '../lines/line-space';
import { choiceCount, type Roster } from '../roster';
import type { CouplingConstraints } from './coupling';

/** Of a weekend that is worked, on average. */
const WEEKEND_DAYS_WORKED = 1.7;

/**
 * By the cell of each shift alone, the people who are needed: by the row that counts everyone, or else by those for
 * skills together. A row over several shifts is shared among them.
 */
function needsOf(roster: Roster, { rows }: CouplingConstraints): Float64Array {
  const choices = choiceCount(roster);
  const [all, skilled, shared] = [0, 0, 0].map(() => new Float64Array(roster.period.days * choices));
  for (const {
    headcount: { slots, skill },
    limits,
  } of rows) {
    const need = limits.reduce((most, { side, limit }) => (side === 'least' ? Math.max(most, limit) : most), 0);
    for (const { day, shift } of slots) {
      const cell = day * choices + shift;
      if (slots.length > 1) shared[cell] = Math.max(shared[cell], need / slots.length);
      else (skill === null ? all : skilled)[cell] += need;
    }
  }
  return all.map((need, cell) => Math.max(need || skilled[cell], shared[cell]));
}

/** Gives each total over the period the employee's share of what the cover needs. First lines keep near it. */
export function setExpectedLoads(roster: Roster, coupling: CouplingConstraints, spaces: readonly LineSpace[]): void {
  const [needs, choices] = [needsOf(roster, coupling), choiceCount(roster)];
  const shares = sumOver(roster.employees, ({ share }) => share);
  const wholes = new Map<Consumption, number>();
  const wholeOf = ({ amount, joins, from, to }: Consumption): number => {
    let whole = 0;
    for (let cell = from * choices; cell < to * choices; cell++) whole += needs[cell] * amount[cell];
    return joins ? whole / WEEKEND_DAYS_WORKED : whole;
  };
  spaces.forEach(({ counters }, employee) => {
    for (const counter of counters)
      counter.expected =
        (kept(wholes, counter.consumption, () => wholeOf(counter.consumption)) * roster.employees[employee].share) /
        shares;
  });
}
