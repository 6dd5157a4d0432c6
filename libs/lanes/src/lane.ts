// The interface between a lane and the thread that runs it, for every kind of problem.
import type { LpEngines } from '@nint/lp';
import type { ProofKind } from '@nint/model';
import type { Clock, Incumbent, PenaltyForm, Random, SearchPool } from '@nint/numerics';
import type { Conclusion, Lane } from '@nint/rounding';
import type { Highs } from 'highs';
import type { Schedule, ScheduleName } from './penalty/schedule';

/** A `penalty` lane minimises a relaxation under rising weights; `--penalty-only` drops a model's `heuristic` lanes. */
export type LaneRole = 'penalty' | 'heuristic' | 'proof';

/** `lp` is the LP engines. `tree` is those and a second HiGHS, in whose callbacks the other lanes can run. */
export type EngineNeed = 'none' | 'lp' | 'tree';

/** What `nint lanes` and the manual say of a lane. */
export interface LaneSummary {
  /** As results, plans and `--lanes` name it. */
  readonly method: string;
  /** The field's name for the method, and its source. */
  readonly description: string;
  readonly role: LaneRole;
  /** Its chief tuning constants. */
  readonly parameters: Readonly<Record<string, number>>;
}

/** A search or a prover. `Tools` is what its kind of problem adds to the context. */
export interface LaneDefinition<P, Tools = unknown> extends LaneSummary {
  applies(problem: P): boolean;
  /** The engines that must be loaded before it opens. By default none; a lane can also ask for them as it runs. */
  needs?(problem: P): EngineNeed;
  /** Each step of the lane should take a few milliseconds. */
  open(context: LaneContext<P, Tools>): Lane;
}

/** One lane on one thread. */
export interface LanePlan {
  /** Unique in its plan: the method and the thread's number, from 1. */
  readonly name: string;
  readonly method: string;
  readonly schedule: ScheduleName;
  readonly seed: number;
  readonly thread: number;
  /** The lane's part of its thread's time, relative to the others there, until results say otherwise. */
  readonly share: number;
}

/** The last point of one penalty stage, before rounding, measured on the user's problem. */
export interface StageRecord {
  readonly y: number;
  readonly z: number;
  readonly value: number;
  readonly violation: number;
  readonly fractionality: number;
}

export interface HighsInstances {
  readonly highs: Highs;
  /** An instance for branch-and-cut alone, since the other lanes run inside its callbacks. */
  readonly tree: Highs;
}

/** What a thread gives each of its lanes. */
export type LaneContext<P, Tools = unknown> = Tools & {
  readonly problem: P;
  readonly clock: Clock;
  readonly random: Random;
  /** About how long the whole solve may take, on the clock. */
  readonly timeBudget: number;
  /** The threads of the whole solve. */
  readonly threads: number;
  /** False under `--penalty-only`. */
  readonly mayBranch: boolean;
  readonly schedule: Schedule;
  readonly penalty: PenaltyForm;
  /** A point of the user's problem to begin from, which need not be feasible. */
  readonly start: Float64Array | null;
  readonly engines: LpEngines;
  /** Null until HiGHS is loaded, which the first call asks for. */
  highsInstances(need?: EngineNeed): HighsInstances | null;
  /** Missing where a lane searches a part of a problem by itself. */
  readonly pool?: SearchPool;
  /** The best solution of any lane. */
  incumbent(): Incumbent | null;
  /** Puts a point forward as a solution. It counts only if it is better, and passes verification. */
  offer(x: Float64Array): void;
  /** Reports a proved lower bound on the objective. Unless a kind is given, a proof is `floating-point`. */
  raiseBound(bound: number, kind?: ProofKind): void;
  /** The best bound that this thread has proved, or −∞. */
  provedBound(): number;
  /** Ends the solve with a proof. `optimal` needs its bound to be raised first, and has that bound's kind. */
  conclude(conclusion: Conclusion, kind?: ProofKind): void;
  /** Ends the solve without one: more search is not worth its time. */
  finish(): void;
  warn(message: string): void;
  /** Adds a stage to the trace. As the trace thins out, most stages are never measured. */
  record(stage: () => StageRecord | null): void;
  /** Lets the other lanes of the thread catch up, from inside a blocking call. */
  shareTime(): void;
  /** Whether the solve is over, so that a long call should return. */
  isOver(): boolean;
};

/** Waits, as a part of a lane, until HiGHS is loaded. */
export function* awaitHighs(
  context: LaneContext<unknown>,
  need: EngineNeed = 'lp',
): Generator<'worked', HighsInstances> {
  for (;;) {
    const instances = context.highsInstances(need);
    if (instances) return instances;
    yield 'worked';
  }
}
