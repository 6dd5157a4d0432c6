import { lowest, sumOver } from '@nint/numerics';
import { constant, minus, times, total, type Weight } from '@nint/problems/common';
import { counted, rounded } from '@nint/tables';
import { MINUTES_IN_HOUR, type Workplace, type Shifts } from '../workplace';
import { type NamedDays, onDays, peopleNames, shiftNames } from '../wording';
import { compileResource, credited, measured, nightShifts, weekendsWorked, type Work, workDone } from './resources';
import type { Resource, RuleKind } from './rule-kind';
import type { RuleReader } from './rule-row';

/**
 * Everyone's load, divided by their share, lies in one band of width `spread`. The band is placed where it fits best,
 * and each shift, weekend or hour outside it is a breach.
 */
export interface Fairness {
  readonly kind: 'fairNights' | 'fairWeekends' | 'fairHours' | 'fairShifts';
  readonly employees: readonly number[];
  readonly spread: number;
  readonly weight: Weight;
  /** The work that counts; by default all. */
  readonly shifts?: Shifts;
  readonly on?: NamedDays;
  /** For each of the employees, their load from earlier periods. */
  readonly carried?: readonly number[];
}

const NOUNS = { fairNights: 'night', fairWeekends: 'weekend', fairHours: 'hour', fairShifts: 'shift' };

/** Shares such as 0.6 are not exact in binary, and a breach below this is that error. */
const ROUNDING = 1e-7;

/** Such as "3 hours of Call on holidays". */
function loadName({ kind, shifts, on }: Fairness, roster: Workplace, amount?: number): string {
  const noun = amount === undefined ? `${NOUNS[kind]}s` : counted(amount, NOUNS[kind]);
  return `${noun}${shifts ? ` of ${shiftNames(roster, shifts)}` : ''}${onDays(on)}`;
}

/** One member's load is (given + measured) / unit. */
export interface Member {
  readonly employee: number;
  readonly share: number;
  readonly given: number;
}

export function fairnessTerms(
  rule: Fairness,
  roster: Workplace,
): { resource: Resource; unit: number; members: Member[] } {
  const { kind, shifts = null, on, carried } = rule;
  const unit = kind === 'fairHours' ? MINUTES_IN_HOUR : 1;
  const work: Work = {
    counts: unit === 1 ? 'shifts' : 'minutes',
    shifts: kind === 'fairNights' ? nightShifts(roster) : shifts,
    on,
  };
  const resource = kind === 'fairWeekends' ? weekendsWorked(roster) : workDone(roster, work);
  const members = rule.employees.map((employee, k) => ({
    employee,
    share: roster.employees[employee].share,
    given: unit * (carried?.[k] ?? 0) + (kind === 'fairHours' ? credited(roster, employee, work, resource) : 0),
  }));
  return { resource, unit, members };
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
  state: (rule, roster) =>
    `The ${loadName(rule, roster)} of ${peopleNames(roster, rule.employees)} differ by at most ${rounded(rule.spread)}, for a full share.`,
  isFractional: () => true,

  check(rule, roster, grid) {
    const { resource, unit, members } = fairnessTerms(rule, roster);
    const loads = members.map(({ employee, given }) => (given + measured(resource, grid[employee])) / unit);
    const floor = bestFloor(rule, members, loads);
    return members.flatMap(({ employee, share }, k) => {
      const amount = outside(loads[k], share, floor, rule.spread);
      const explain = (): string =>
        `${roster.employees[employee].name} has ${loadName(rule, roster, loads[k])}` +
        `${rule.carried?.[k] ? `, with ${rounded(rule.carried[k])} carried over` : ''}; ` +
        `a fair number is from ${rounded(floor * share)} to ${rounded((floor + rule.spread) * share)}.`;
      return amount > 0 ? [{ employee, day: null, amount, explain }] : [];
    });
  },

  compile(rule, program) {
    const { resource, unit, members } = fairnessTerms(rule, program.roster);
    const floor = program.variable(`${program.prefix}.floor`);
    for (const { employee, share, given } of members) {
      const load = times(1 / unit, total([constant(given), compileResource(resource, employee, program)]));
      const above = minus(load, times(share, floor));
      program.forbid(`${employee}_below`, times(-1, above), 0, rule.weight);
      program.forbid(`${employee}_above`, above, share * rule.spread, rule.weight);
    }
  },
};

export const readFairness: RuleReader<Fairness> = (row, kind) => {
  const { employees, weight, roster } = row;
  if (kind === 'fairNights' && nightShifts(roster).length === 0)
    row.refuse('rule', `${kind} needs a shift that is a night`);
  const shifts = kind === 'fairHours' || kind === 'fairShifts' ? row.shifts() : null;
  const on = kind === 'fairWeekends' ? undefined : row.days();
  const spread = kind === 'fairHours' ? row.minutes() / MINUTES_IN_HOUR : row.amount();
  return { kind, employees, spread, weight, shifts, on, carried: row.carried() };
};
