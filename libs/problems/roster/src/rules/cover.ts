import { excessOver, type Limit } from '@nint/problems/common';
import { counted } from '@nint/tables';
import type { DayShift, Grid, Workplace } from '../workplace';
import { dayName, shiftNames } from '../wording';
import { compileLimits, countOf, lastDayOf } from './headcount';
import type { HeadcountLimit, RuleKind } from './rule-kind';

/** The people who are counted on a day: on one shift, on several together, or at a time of day. */
export interface Demand {
  readonly day: number;
  /** The shift that counts, unless there are `slots`. */
  readonly shift: number;
  /** Null for everyone. */
  readonly skill: string | null;
  readonly site?: string;
  readonly slots?: readonly DayShift[];
  /** Clock times between which no shift starts or ends, and the people whom the history has there. */
  readonly time?: { readonly from: string; readonly to: string; readonly minutes: number; readonly given: number };
}

/** One limit on a demand. A wanted number is a soft least and a soft most. An open shift is a hard least made soft. */
export interface Cover extends Demand, Limit {
  readonly kind: 'cover' | 'openShift';
  readonly isWanted: boolean;
}

export function limitOf({ day, shift, skill, site, slots, time, side, limit, weight }: Cover): HeadcountLimit {
  const headcount = { slots: slots ?? [{ day, shift }], skill, site: site ?? null, people: null };
  return { headcount, side, limit: Math.max(0, limit - (time?.given ?? 0)), weight };
}

export function presentFor(rule: Cover, roster: Workplace, grid: Grid): number {
  return countOf(limitOf(rule).headcount, roster, grid) + (rule.time?.given ?? 0);
}

function demandName({ day, shift, site, slots, time }: Demand, roster: Workplace): string {
  const what = time ? `${time.from}–${time.to}` : shiftNames(roster, slots?.map((slot) => slot.shift) ?? [shift]);
  return `${what}${site === undefined ? '' : ` at ${site}`} on ${dayName(roster, day)}`;
}

function people({ skill }: Demand, count: number): string {
  return `${counted(count, 'person', 'people')}${skill === null ? '' : ` with the skill ${skill}`}`;
}

export const cover: RuleKind<Cover> = {
  state: (rule, roster) =>
    `${demandName(rule, roster)} ${rule.side === 'least' ? 'needs' : 'takes'} at ${rule.side} ${people(rule, rule.limit)}.`,
  span: ({ day }) => [day, day],

  check(rule, roster, grid) {
    const limit = limitOf(rule);
    const count = countOf(limit.headcount, roster, grid);
    const amount = excessOver(limit, count);
    if (amount === 0) return [];
    const explain = (): string =>
      `${demandName(rule, roster)} has ${people(rule, count + (rule.time?.given ?? 0))}; ` +
      `the ${rule.isWanted ? 'wanted number' : rule.side} is ${rule.limit}${rule.kind === 'openShift' ? `, so ${amount} ${amount === 1 ? 'is' : 'are'} open` : ''}.`;
    return [{ employee: null, day: rule.day, settledOn: lastDayOf(limit), amount, explain }];
  },

  limits: (rule) => [limitOf(rule)],
  compile: (rule, program) => compileLimits([limitOf(rule)], program),
};
