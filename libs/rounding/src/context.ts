import type { LpEngines } from '@nint/lp';
import type { IndexedProblem, ProofKind } from '@nint/model';
import type { Clock, Guidance, Incumbent, Random, SearchPool } from '@nint/numerics';

/** What a proof can end a solve with. */
export type Conclusion = 'optimal' | 'infeasible' | 'unbounded';

/** One step of a lane. `idle` says that it had nothing to do, and is waiting for another lane. */
export type LaneStep = 'worked' | 'idle';
export type Lane = Generator<LaneStep, void>;

export interface ReduceContext extends Guidance {
  readonly problem: IndexedProblem;
  readonly engines: LpEngines;
  readonly random: Random;
  readonly clock: Clock;
  /** About how long the whole solve may take, on the clock. */
  readonly timeBudget: number;
  /** A part of a problem that is searched by itself has none. */
  readonly pool?: SearchPool;
  /** The best solution of any lane. */
  incumbent(): Incumbent | null;
  /** Puts a point forward as a solution. It counts only if it is better, and holds in the original model. */
  offer(x: Float64Array): void;
  conclude(conclusion: Conclusion, kind?: ProofKind): void;
  /** Whether the solve is over, so that a long call should return. */
  isOver(): boolean;
}
