// What a kind of problem whose solutions are schedules has to supply. `scheduleKind` makes a ProblemKind of it.
import type { Model } from '@nint/model';
import type { Clock } from '@nint/numerics';
import type { ProblemKind, Reading, ScheduleLane, ScheduleVerdict } from '@nint/problems/common';
import type { Highs } from 'highs';
import type { ScheduleSource } from './sources';

/** A plain linear model with the same least cost. */
export interface Compiled {
  readonly model: Model;
  /** The schedule, as a point, at a solution of the model. */
  decode(x: Float64Array, highs: Highs, clock: Clock): Float64Array | null;
}

export interface ReadSchedule {
  readonly x: Float64Array;
  check(): ScheduleVerdict;
  readonly warnings: readonly string[];
}

type AsInEveryKind = 'read' | 'fromJson' | 'portable' | 'isInputFile' | 'sizeOf' | 'store' | 'restore' | 'replan';

export interface ScheduleProblem<P> extends Pick<ProblemKind<Reading<P>>, AsInEveryKind> {
  readonly lanes: readonly ScheduleLane<P>[];
  /** How the lanes search, for `strategy.reason`. */
  readonly reason: string;
  /** Whether all threads go on from one first solution, so that to build a second only delays it. */
  readonly sharesFirstSolution: boolean;
  /** By the rules' own checks; infinite where a hard rule is broken. */
  costOf(problem: P, x: Float64Array): number;
  explain(problem: P, x: Float64Array): ScheduleVerdict;
  /** A name or a day that the problem lacks is bad input. A `relaxed` schedule may have fractions, which are rounded. */
  readSchedule(problem: P, source: ScheduleSource, mode: 'whole' | 'relaxed'): ReadSchedule;
  /** Gives a user's schedule all that a solution has, such as prices. By default it has that already. */
  completed?(problem: P, x: Float64Array, highs: Highs, clock: Clock): Float64Array | null;
  compile(problem: P): Compiled;
}
