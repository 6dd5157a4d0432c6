// What a kind of problem gives the lane runner, for one thread.
import type { Incumbent } from '@nint/numerics';
import type { Lane } from '@nint/rounding';
import type { LaneContext, LaneDefinition, LanePlan } from './lane';

/** A point that has passed verification. `x` is as the lanes hold it, and `solution` as the user's problem does. */
export interface Verified extends Incumbent {
  readonly solution: Float64Array;
}

/** What a host may do before the lanes are scheduled. */
export interface ThreadControl {
  /** Runs an action, and credits the solutions that it offers to `source`. */
  creditTo(source: string, action: () => void): void;
  /** Opens a lane outside the scheduler. */
  open(lane: LanePlan): Lane;
  /** Sleeps until there is a solution, for so many seconds at most. */
  awaitSolution(seconds: number): void;
}

/** The time that a lane has used: all of it, and the part that its improvements have not paid for. */
export interface TimeUsed {
  readonly total: number;
  readonly unpaid: number;
}

export interface LaneHost<P, Tools = unknown> {
  readonly definitions: readonly LaneDefinition<P, Tools>[];
  /** What the kind adds to each lane's context, or puts in place of the thread's own. */
  readonly tools: Tools;
  /** Whether the thread ends as soon as its own bound meets the best solution. Otherwise a lane concludes. */
  readonly endsAtGap: boolean;
  /** The one way to a solution. Null for a point that is infeasible, and it may be null for one that is no better. */
  verify(x: Float64Array): Verified | null;
  /** Takes the user's start, and whatever else comes first. Resolves to false if no lane need run. */
  begin(control: ThreadControl): Promise<boolean>;
  /** The lanes that run alone at first, before any engine is loaded, and for how long. */
  readonly opening?: { readonly lanes: readonly LanePlan[]; readonly seconds: number };
  /** About what it costs to set a lane up. */
  readonly setUpTime?: number;
  /** A lane's share as the solve now stands. By default, the planned one. */
  shareOf?(lane: LanePlan, used: TimeUsed): number;
  /** What a new incumbent of this thread is worth to the lane that found it. By default 1. */
  worthOf?(objective: number): number;
  dispose?(): void;
}

/** The context is the thread's own, whose solutions are credited to the lane that is running. */
export type OpenLaneHost<P, Tools = unknown> = (context: LaneContext<P>) => LaneHost<P, Tools>;
