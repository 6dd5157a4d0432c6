import type { ExportSettings } from '@nint/export';
import type { Limits, Model, Problem } from '@nint/model';
import type { Conflict } from '@nint/problems/kinds';
import type { LanePlan, Plan, Strategy } from '@nint/problems/model';
import type { Conclusion } from '@nint/rounding';
import type { Findings } from './diagnosis/diagnosis';
import type { Settings } from './options';
import type { TraceEntry } from './result';

export type ModelSource = { readonly file: string } | { readonly model: Model };

/** Asks a worker to read and plan a model. */
export interface PlanTask {
  readonly type: 'plan';
  readonly source: ModelSource;
  readonly limits: Limits;
  /** The seconds that are left. */
  readonly horizon: number;
  readonly settings: Settings;
  /** Whether a quick solution is welcome before the plan, if reading has left little time. */
  readonly takesStopgap?: boolean;
}

/** Asks a worker to run some lanes of a plan, until the board says stop. */
export interface RunTask {
  readonly type: 'run';
  readonly original: Problem;
  readonly plan: Plan;
  readonly lanes: readonly LanePlan[];
  readonly settings: Settings;
  /** About how many seconds the lanes will be given. */
  readonly horizon: number;
  readonly board: SharedArrayBuffer;
  /** A point of the original to round before all else, with NaN for each value that is not given. */
  readonly start: Float64Array | null;
  /** More such points, each rounded in its turn. */
  readonly samples?: readonly Float64Array[];
}

/** Asks a worker to read and export a model. */
export interface ExportTask extends Pick<PlanTask, 'source' | 'limits'> {
  readonly type: 'export';
  readonly settings: ExportSettings;
}

export type Task = PlanTask | RunTask | ExportTask;

/** What lanes tell as they run. Every objective is that of the minimised problem. */
export type LaneEvent =
  | { readonly type: 'solution'; readonly x: Float64Array; readonly objective: number; readonly source: string }
  | { readonly type: 'bound'; readonly bound: number }
  | { readonly type: 'stage'; readonly entry: TraceEntry }
  | { readonly type: 'conflict'; readonly conflict: Conflict }
  | { readonly type: 'findings'; readonly findings: Findings }
  | { readonly type: 'warning'; readonly message: string };

export type RunEnd = Conclusion | 'work_limit' | 'stopped' | 'finished';

export type Reply =
  | LaneEvent
  | { readonly type: 'read'; readonly model: Model }
  | { readonly type: 'planned'; readonly strategy: Strategy; readonly plan: Plan | null }
  | { readonly type: 'refused'; readonly message: string; readonly isPastLimit: boolean }
  | { readonly type: 'ended'; readonly end: RunEnd };
