import type { IndexedProblem, OpenLinearProgram } from '@nint/model';
import type { Candidate, Clock, Guidance, Incumbent, PenaltyForm, Random } from '@nint/numerics';
import type { Schedule } from './schedule';

export interface SearchContext extends Guidance {
  readonly problem: IndexedProblem;
  readonly schedule: Schedule;
  readonly penalty?: PenaltyForm;
  readonly random: Random;
  readonly clock: Clock;
  /** About how long the whole solve may take, on the clock. */
  readonly horizon: number;
  readonly openProgram: OpenLinearProgram;
  /** The best solution of any lane. */
  incumbent(): Incumbent | null;
}

/** The last point of a stage, with the largest weight of a row (y) and of an integrality condition (z). */
export interface StagePoint {
  readonly x: Float64Array;
  readonly y: number;
  readonly z: number;
}

/** `busy`: the stage needs another call. `failed`: the relaxation has no point, so the search cannot go on. */
export type Progress = 'done' | 'busy' | 'failed';

/** A minimiser of one relaxation. */
export interface Engine {
  /** Begins a run: a new starting point, and low weights. */
  restart(): void;
  /** Minimises from the last point for a few milliseconds. */
  minimise(): Progress;
  raisePenalties(): void;
  /** Whether higher weights would change nothing more. */
  isSettled(): boolean;
  lastPoint(): StagePoint;
  /** The points worth rounding since the last call. They stay valid until the engine goes on. */
  candidates(): Candidate[];
  /** Frees what the garbage collector cannot. */
  dispose?(): void;
}
