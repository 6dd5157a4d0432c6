import { counted } from '@nint/tables';
import { OFF, type Workplace, type Shifts, worksAny } from '../workplace';
import { shiftNames } from '../wording';
import type { PersonalRule } from './rule-kind';

/** A limit on the length of runs: of days off, of days of work, or of days with one of some shifts. */
export interface Run extends PersonalRule {
  readonly kind: `${'min' | 'max'}ConsecutiveDays${'' | 'Off'}`;
  readonly limit: number;
  readonly shifts?: Shifts;
}

export function isOfDaysOff({ kind }: Run): boolean {
  return kind === 'minConsecutiveDaysOff' || kind === 'maxConsecutiveDaysOff';
}

export function isInRun(rule: Run, roster: Workplace, choice: number): boolean {
  if (isOfDaysOff(rule)) return choice === OFF;
  return rule.shifts ? worksAny(roster, rule.shifts, choice) : choice !== OFF;
}

export function daysInARow(rule: Run, roster: Workplace, count: number): string {
  const what = isOfDaysOff(rule) ? 'off' : `of ${rule.shifts ? shiftNames(roster, rule.shifts) : 'work'}`;
  return `${counted(count, 'day')} ${what} in a row`;
}
