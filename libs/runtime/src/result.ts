import type { Proof } from '@nint/model';
import type { Conflict, Diagnosis, Explanation, Strategy, TraceEntry } from '@nint/problems/common';

export const RESULT_FORMAT_VERSION = 1;

/** `optimal`, `infeasible` and `unbounded` are proved. */
export type Status = 'optimal' | 'feasible' | 'infeasible' | 'unbounded' | 'no_solution';

/** `gap`: the gap that was asked for is proved. `finished`: nothing was left to try. `failure`: a server's job kept crashing its worker. */
export type StopCause = 'proof' | 'gap' | 'time_limit' | 'work_limit' | 'cancel' | 'finished' | 'failure';

export interface IncumbentEntry {
  readonly seconds: number;
  readonly objective: number;
  /** The lane that found it. */
  readonly source: string;
}

/** An end that is null is open. */
export interface Interval {
  readonly lower: number | null;
  readonly upper: number | null;
}

/** How far one number of an LP may move, with all others as they are. */
export interface Ranges {
  /** By variable: the costs for which the solution stays optimal. */
  readonly costs: Record<string, Interval>;
  /** By row: the values of its active bound, or else of its nearer one, for which the duals hold. */
  readonly rows: Record<string, Interval>;
  /** The same for each variable's bound. */
  readonly bounds: Record<string, Interval>;
}

export interface RankedSolution {
  readonly objective: number;
  readonly values: Record<string, number>;
}

export interface BoundEntry {
  readonly seconds: number;
  readonly bound: number;
}

/**
 * Objectives and bounds are in the user's sense and units, and null where unknown. The solution of a roster or of a
 * commitment problem has the fields of an `Explanation`, and no values.
 */
export interface Result extends Partial<Explanation> {
  readonly formatVersion: number;
  readonly status: Status;
  readonly stoppedBy: StopCause;
  readonly objective: number | null;
  readonly bound: number | null;
  /** |objective − bound| over the larger of their magnitudes. */
  readonly gap: number | null;
  /** How the status, or else the bound, was established. Absent where nothing is claimed. */
  readonly proof?: Proof;
  readonly seconds: number;
  /** Every variable's value, verified against the original model; null without a solution. */
  readonly values: Record<string, number> | null;
  /** Null if the solve ended before the model was read and planned. */
  readonly strategy: Strategy | null;
  readonly trace: readonly TraceEntry[];
  readonly incumbents: readonly IncumbentEntry[];
  /** How the proved bound rose, thinned on long runs. */
  readonly bounds: readonly BoundEntry[];
  readonly warnings: readonly string[];
  /** The version of the native HiGHS that solved LPs. It is absent where only the built-in one ran. */
  readonly nativeHighs?: string;
  /** Why a roster or a commitment problem is infeasible. */
  readonly conflict?: Conflict;
  /** Why a model has no answer: what conflicts, what stayed broken, or what runs away. */
  readonly diagnosis?: Diagnosis;
  /** With the option `duals`, by row: the objective's rate as the row's active bound rises, with the integers held. */
  readonly duals?: Record<string, number>;
  /** With `duals`: the value of each row's body. */
  readonly activities?: Record<string, number>;
  /** With `duals`, by variable: the objective's rate as the variable's active bound rises. */
  readonly reducedCosts?: Record<string, number>;
  /** With `duals`, for an LP. */
  readonly ranges?: Ranges;
  /** With the option `solutions` above 1: verified solutions that differ in their integers, from the best down. */
  readonly solutions?: readonly RankedSolution[];
}

export interface SolvedResult extends Result {
  readonly status: 'optimal' | 'feasible';
  readonly objective: number;
  readonly values: Record<string, number>;
}

export interface UnsolvedResult extends Result {
  readonly status: 'infeasible' | 'unbounded' | 'no_solution';
  readonly objective: null;
  readonly values: null;
}

/** A result whose status narrows its `objective` and its `values`. */
export type SolveResult = SolvedResult | UnsolvedResult;

/** The state of a solve, each time it changes. */
export interface Progress extends Pick<Result, 'objective' | 'bound' | 'gap' | 'seconds'> {
  /** What changed: the model was read, it was planned, a stage ended, or the solution or the bound improved. */
  readonly event: 'read' | 'planned' | 'stage' | 'incumbent' | 'bound';
  /** The lane of the best solution. */
  readonly source: string | null;
  /** The latest entry of the trace. */
  readonly stage: TraceEntry | null;
  /** With the option `incumbentValues`, on an `incumbent` event: the solution, as a result would give it. */
  readonly values?: Record<string, number>;
  readonly schedule?: Explanation['schedule'];
}
