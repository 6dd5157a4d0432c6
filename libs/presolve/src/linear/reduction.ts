import type { WorkingProblem } from './working-problem';

interface Described {
  readonly name: string;
  /** It only fixes variables and removes rows, so what remains has the form that it had. */
  readonly keepsForm?: boolean;
}

/** A reduction that looks at one row, or at one column, whenever that has changed. */
export interface LineReduction extends Described {
  readonly scope: 'row' | 'column';
  apply(work: WorkingProblem, line: number): void;
}

/** A reduction that looks at the whole problem, and stops once `work.operations` reaches the limit. */
export interface SweepReduction extends Described {
  readonly scope: 'problem';
  /** The part of the work limit that one sweep may take. */
  readonly share: number;
  apply(work: WorkingProblem, limit: number): void;
}

export type Reduction = LineReduction | SweepReduction;
