import type { Limit } from '@nint/problems/common';
import { counted } from '@nint/tables';
import type { Roster } from '../roster';
import { nameOf, shiftNames } from '../wording';
import { shiftsWorked } from './measures';
import type { PersonalRule } from './rule-kind';
import { totalRule } from './total-rule';

/** How many of some shifts the employee works in the period. */
export interface ShiftCount extends PersonalRule, Limit {
  readonly kind: 'minShifts' | 'maxShifts';
  /** Null for every shift. */
  readonly shifts: readonly number[] | null;
}

function shifts(rule: ShiftCount, roster: Roster, count: number): string {
  return counted(count, rule.shifts ? `${shiftNames(roster, rule.shifts)} shift` : 'shift');
}

export const shiftCount = totalRule<ShiftCount>({
  unit: 1,
  totals: (rule, roster) => [{ measure: shiftsWorked(roster, rule.shifts), given: 0 }],
  state: (rule, roster) => `${nameOf(roster, rule)} works at ${rule.side} ${shifts(rule, roster, rule.limit)}.`,
  explain: (rule, roster, count) =>
    `${nameOf(roster, rule)} works ${shifts(rule, roster, count)}; the ${rule.side} is ${rule.limit}.`,
});
