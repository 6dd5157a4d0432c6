import type { Problem } from '@nint/model';
import type { ReduceContext } from '@nint/rounding';
import type { SearchSpace } from '../search-space';
import type { PresolveEffort } from '../sub-problem';

/** One search of a presolved neighbourhood: a linear problem that has integers. */
export interface SubSearch {
  readonly problem: Problem;
  /** A point to look near, and whether it is a solution. */
  readonly start: Float64Array;
  readonly isStartFeasible: boolean;
  /** Only solutions below this objective are wanted. Where the start is one of them, another is wanted. */
  readonly cutoff: number;
  readonly seconds: number;
  onSolution(x: Float64Array): void;
}

/** `closed`: nothing better is left. That only guides the sizes, and is never a proof. */
export type SearchEnd = 'closed' | 'stopped' | 'oversized';

export interface SubSolver {
  readonly name: string;
  /** The seconds of one search while searches gain, and the share of the time budget that they grow to when none does. */
  readonly shortestSearch: number;
  readonly longestShare: number;
  /** The decisions of its first neighbourhoods. */
  readonly firstSize: number;
  /** What is worth applying to a neighbourhood before it. */
  readonly presolve: PresolveEffort;
  /** Its share of the time, before any gain says otherwise. At 0 it does not run. */
  weightOn(space: SearchSpace): number;
  /** How long the quicker sub-solvers run before its first turn. By default, up to the time of one search. */
  firstTurnAfter?(space: SearchSpace): number | undefined;
  open(context: ReduceContext): (search: SubSearch) => SearchEnd;
}
