import type { ReduceContext, Rounder } from '@nint/rounding';
import type { Highs } from 'highs';

export interface ProofContext extends ReduceContext {
  readonly rounder: Rounder;
  /** An instance of HiGHS for branch-and-cut alone, since the other lanes run inside its callbacks. */
  readonly treeEngine: Highs;
  /** The threads of the whole solve. */
  readonly threads: number;
  /** Reports a proved lower bound on the objective. */
  raiseBound(bound: number): void;
  /** Lets the other lanes of the thread catch up, from inside a blocking call. */
  shareTime(): void;
}
