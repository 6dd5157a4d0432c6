// What a kind of problem is given to run lanes on one thread, and what it tells as they run.
import type { ProofKind } from '@nint/model';
import type { LanePlan, OpenLaneHost } from '@nint/lanes';
import type { Incumbent } from '@nint/numerics';
import type { Conclusion } from '@nint/rounding';
import type { Analysis } from './analysis';
import type { Findings } from './diagnosis';
import type { Conflict } from './outcome';
import type { Settings } from './settings';

/** The last point of one penalty stage, before rounding. */
export interface TraceEntry {
  readonly lane: string;
  /** The largest weight of a row, and of an integrality condition; 0 where the relaxation has none. */
  readonly y: number;
  readonly z: number;
  /** The model's objective at the point, without the penalties. */
  readonly value: number;
  /** The largest violation of a row, and the largest distance from an integer. */
  readonly violation: number;
  readonly fractionality: number;
}

/** What lanes tell as they run. Every objective is that of the minimised problem. */
export type LaneEvent =
  | { readonly type: 'solution'; readonly x: Float64Array; readonly objective: number; readonly source: string }
  | { readonly type: 'bound'; readonly bound: number; readonly proof?: ProofKind }
  /** How the `infeasible` or `unbounded` that follows was proved. */
  | { readonly type: 'proof'; readonly proof: ProofKind }
  | { readonly type: 'stage'; readonly entry: TraceEntry }
  | { readonly type: 'conflict'; readonly conflict: Conflict }
  | { readonly type: 'findings'; readonly findings: Findings }
  | { readonly type: 'analysis'; readonly analysis: Analysis }
  /** A native HiGHS solves this thread's LPs. */
  | { readonly type: 'native'; readonly version: string }
  | { readonly type: 'warning'; readonly message: string };

export type Tell = (event: LaneEvent) => void;

export type RunEnd = Conclusion | 'work_limit' | 'stopped' | 'finished';

/** Some lanes of a plan. It is plain data. */
export interface LaneOrder {
  readonly lanes: readonly LanePlan[];
  readonly settings: Settings;
  /** About how many seconds the lanes will be given. */
  readonly timeBudget: number;
  /** A point of the user's problem to round before all else, with NaN for each value that is not given. */
  readonly start: Float64Array | null;
  /** The lane that found the start, if the user did not give it. */
  readonly startSource?: string;
  /** More such points, each rounded in its turn. */
  readonly samples?: readonly Float64Array[];
}

/** What the runtime lends to a kind. */
export interface SearchThread {
  /** The lane runner. */
  runLanes<P, Tools>(problem: P, openHost: OpenLaneHost<P, Tools>, order: LaneOrder, tell: Tell): Promise<RunEnd>;
  /** The best solution of all threads, as the lanes hold it. */
  incumbent(): Incumbent | null;
  isStopped(): boolean;
}

export interface SearchTask<P, Plan> extends LaneOrder {
  /** The user's problem. */
  readonly original: P;
  readonly plan: Plan;
  readonly thread: SearchThread;
}
