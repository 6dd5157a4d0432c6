import { lowest, sumOver } from '@nint/numerics';
import { constant, minus, times, total, type Weight } from '@nint/problems/common';
import { counted, joined, rounded } from '@nint/tables';
import { MINUTES_IN_HOUR, type Roster } from '../roster';
import { compileMeasure, creditedMinutes, measured, minutesWorked, nightsWorked, weekendsWorked } from './measures';
import type { Measure, RuleKind } from './rule-kind';

/**
 * Everyone's load, divided by their share, lies in one band of width `spread`. The band is placed where it fits best,
 * and each night, weekend or hour outside it is a breach.
 */
export interface Fairness {
  readonly kind: 'fairNights' | 'fairWeekends' | 'fairHours';
  readonly employees: readonly number[];
  readonly spread: number;
  readonly weight: Weight;
}

const SUBJECTS = {
  fairNights: { noun: 'night', unit: 1, measure: nightsWorked },
  fairWeekends: { noun: 'weekend', unit: 1, measure: weekendsWorked },
  fairHours: { noun: 'hour', unit: MINUTES_IN_HOUR, measure: (roster: Roster) => minutesWorked(roster) },
};

/** Shares such as 0.6 are not exact in binary, and a breach below this is that error. */
const ROUNDING = 1e-7;
const NAMES_SHOWN = 4;

/** One member's load is (given + measured) / unit. */
export interface Member {
  readonly employee: number;
  readonly share: number;
  readonly given: number;
}

export function fairnessTerms(rule: Fairness, roster: Roster): { measure: Measure; unit: number; members: Member[] } {
  const { unit } = SUBJECTS[rule.kind];
  const measure = SUBJECTS[rule.kind].measure(roster);
  const members = rule.employees.map((employee) => ({
    employee,
    share: roster.employees[employee].share,
    given: rule.kind === 'fairHours' ? creditedMinutes(roster, employee, measure) : 0,
  }));
  return { measure, unit, members };
}

function outside(load: number, share: number, floor: number, spread: number): number {
  const distance = Math.max(floor * share - load, load - (floor + spread) * share);
  return distance > ROUNDING ? distance : 0;
}

/** The lower edge of the band that leaves the least outside. The sum is convex, so it is least at one of its kinks. */
export function bestFloor({ spread }: Fairness, members: readonly Member[], loads: readonly number[]): number {
  const kinks = members.flatMap(({ share }, k) => [loads[k] / share, Math.max(0, loads[k] / share - spread)]);
  const left = (floor: number): number =>
    sumOver(members.keys(), (k) => outside(loads[k], members[k].share, floor, spread));
  return lowest(new Set(kinks), left) ?? 0;
}

export const fairness: RuleKind<Fairness> = {
  state(rule, roster) {
    const { noun } = SUBJECTS[rule.kind];
    const names = rule.employees.map((employee) => roster.employees[employee].name);
    const who = names.length > NAMES_SHOWN ? `${names[0]} and ${names.length - 1} others` : joined(names, 'and');
    return `The ${noun}s of ${who} differ by at most ${rounded(rule.spread)}, for a full share.`;
  },

  check(rule, roster, grid) {
    const { measure, unit, members } = fairnessTerms(rule, roster);
    const loads = members.map(({ employee, given }) => (given + measured(measure, grid[employee])) / unit);
    const floor = bestFloor(rule, members, loads);
    return members.flatMap(({ employee, share }, k) => {
      const amount = outside(loads[k], share, floor, rule.spread);
      const explain = (): string =>
        `${roster.employees[employee].name} has ${counted(loads[k], SUBJECTS[rule.kind].noun)}; ` +
        `a fair number is from ${rounded(floor * share)} to ${rounded((floor + rule.spread) * share)}.`;
      return amount > 0 ? [{ employee, day: null, amount, explain }] : [];
    });
  },

  compile(rule, program) {
    const { measure, unit, members } = fairnessTerms(rule, program.roster);
    const floor = program.variable(`${program.prefix}.floor`);
    for (const { employee, share, given } of members) {
      const load = times(1 / unit, total([constant(given), compileMeasure(measure, employee, program)]));
      const above = minus(load, times(share, floor));
      program.forbid(`${employee}_below`, times(-1, above), 0, rule.weight);
      program.forbid(`${employee}_above`, above, share * rule.spread, rule.weight);
    }
  },
};
