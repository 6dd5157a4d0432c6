import type { LaneContext, LaneDefinition } from '@nint/lanes';
import type { ProofKind } from '@nint/model';
import type { Conflict } from './outcome';

/** What the lanes of a scheduling problem have beyond the context of every lane. */
export interface ScheduleTools {
  /** Reports a proof that there is no schedule, with its cause. */
  refute(conflict: Conflict, kind?: ProofKind): void;
}

export type ScheduleContext<P = unknown> = LaneContext<P, ScheduleTools>;
export type ScheduleLane<P> = LaneDefinition<P, ScheduleTools> & {
  /** Its part of a thread's time, beside the other lanes there. By default 1. */
  share?(problem: P): number;
};

/** A piece of a lane's work, which gives way to the other lanes at each `yield`. */
export type Work<Result = void> = Generator<'worked', Result>;
