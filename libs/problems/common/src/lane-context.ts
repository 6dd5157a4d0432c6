import type { Clock, Incumbent, Random } from '@nint/numerics';
import type { Highs } from 'highs';
import type { Conflict } from './outcome';

/** The last point of one penalty stage, before rounding. */
export interface StageRecord {
  readonly y: number;
  readonly z: number;
  readonly value: number;
  readonly violation: number;
  readonly fractionality: number;
}

export interface Engines {
  readonly highs: Highs;
  /** An instance of HiGHS for branch-and-cut alone, since the other lanes run inside its callbacks. */
  readonly tree: Highs;
}

/** What the thread gives the lanes of a scheduling problem. */
export interface LaneContext {
  readonly clock: Clock;
  readonly random: Random;
  /** About how long the whole solve may take, on the clock. */
  readonly horizon: number;
  readonly mayBranch: boolean;
  /** Null until they are loaded, which the first call asks for. Most rosters never need them. */
  engines(): Engines | null;
  /** A schedule to begin from, which may break rules. */
  readonly start: Float64Array | null;
  /** The best solution of any lane. */
  incumbent(): Incumbent | null;
  /** Puts a point forward as a solution. It counts only if it is better, and passes the rules' own checks. */
  offer(x: Float64Array): void;
  /** Reports a proved lower bound on the objective. */
  raiseBound(bound: number): void;
  /** Reports a proof that there is no solution. */
  refute(conflict: Conflict): void;
  /** Ends the solve: more search is not worth its time. */
  finish(): void;
  warn(message: string): void;
  record(stage: () => StageRecord): void;
  /** Lets the other lanes of the thread catch up, from inside a blocking call. */
  shareTime(): void;
  isOver(): boolean;
}

/** A piece of a lane's work, which gives way to the other lanes at each `yield`. */
export type Work<Result = void> = Generator<'worked', Result>;

export function* enginesOf(context: LaneContext): Work<Engines> {
  for (;;) {
    const engines = context.engines();
    if (engines) return engines;
    yield 'worked';
  }
}
