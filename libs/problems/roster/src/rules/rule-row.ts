import type { Weight } from '@nint/problems/common';
import type { Workplace, Shifts } from '../workplace';
import type { NamedDays } from '../wording';

/** What one day of a pattern may be. */
export interface PatternStep {
  readonly shifts: Shifts;
  readonly mayBeOff: boolean;
}

export type RuleColumn =
  'rule' | 'who' | 'shift' | 'next' | 'day' | 'window' | 'pattern' | 'with' | 'site' | 'limit' | 'weight';

/**
 * A row of the table `rules`, as a rule reads it. A filled cell that the rule does not ask for is a fault. After a
 * fault these methods give a stand-in, so that reading can go on to the next one.
 */
export interface RuleRow {
  readonly roster: Workplace;
  /** Those whom `who` names, in its order. */
  readonly employees: readonly number[];
  readonly weight: Weight;
  has(column: RuleColumn): boolean;
  refuse(column: RuleColumn, cause: string): void;
  /** Refuses the row if the cell is empty. */
  require(column: RuleColumn): void;
  /** The limit: as a whole number, as any number, or as hours that are given back in minutes. */
  count(): number;
  amount(): number;
  minutes(): number;
  shifts(column?: 'shift' | 'next'): Shifts;
  days(): NamedDays | undefined;
  window(): number | undefined;
  others(): readonly number[] | null;
  sites(): readonly string[];
  /** `trigger` counts the steps before the mark ">", if there is one. */
  pattern(): { readonly text: string; readonly steps: readonly PatternStep[]; readonly trigger: number | null };
  /** The first day of a rotation, and the days by which each further person's is later. */
  cycle(): { readonly start: number; readonly stagger: number };
  /** Each employee's load from earlier periods. */
  carried(): readonly number[] | undefined;
  /** An employee's days of leave that cannot be refused, and those among them that a sick call brought. */
  away(employee: number): readonly number[] | undefined;
  sickDays(employee: number): readonly number[] | undefined;
}

/** Gives the one rule that couples the row's employees, or else the way to each one's own. */
export type RuleReader<R extends { kind: string }> = (row: RuleRow, kind: R['kind']) => R | ((employee: number) => R);

export function sideOf(kind: string): 'least' | 'most' {
  return kind.startsWith('min') ? 'least' : 'most';
}

export function requireClockTimes(row: RuleRow, kind: string): void {
  if (row.roster.shifts.every(({ clock }) => clock === null))
    row.refuse('rule', `${kind} needs shifts with clock times`);
}
