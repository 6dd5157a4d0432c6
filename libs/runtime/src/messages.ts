import type { ExportSettings } from '@nint/export';
import type { Limits, Model } from '@nint/model';
import type { LaneEvent, LaneOrder, Planned, RunEnd, SearchPlan, Settings } from '@nint/problems/common';
import { type Instance, instanceOfModel, type KindName, readProblem } from '@nint/problems/kinds';

export type { LaneEvent, RunEnd };

export type ModelSource = { readonly file: string } | { readonly model: Model } | { readonly instance: Instance };

export async function instanceOf(source: ModelSource): Promise<Instance> {
  return 'file' in source
    ? readProblem(source.file)
    : 'model' in source
      ? instanceOfModel(source.model)
      : source.instance;
}

/** Asks a worker to read and plan a problem. */
export interface PlanTask {
  readonly type: 'plan';
  readonly source: ModelSource;
  readonly limits: Limits;
  /** The seconds that are left. */
  readonly timeBudget: number;
  readonly settings: Settings;
  readonly isDirected: boolean;
}

/** Asks a worker to run some lanes of a plan, until they are told to stop. */
export interface RunTask extends LaneOrder {
  readonly type: 'run';
  readonly kind: KindName;
  /** The user's problem. */
  readonly original: unknown;
  readonly plan: SearchPlan;
  readonly shared: SharedArrayBuffer;
}

/** Asks a worker to search a problem that another is still planning. */
export interface EarlyTask extends Pick<RunTask, 'settings' | 'timeBudget' | 'shared'> {
  readonly type: 'early';
  readonly instance: Instance;
}

/** Asks a worker to read and export a model. */
export interface ExportTask extends Pick<PlanTask, 'source' | 'limits'> {
  readonly type: 'export';
  readonly settings: ExportSettings;
}

/** Asks a worker for further solutions and duals. */
export interface AnalysisTask extends Pick<LaneOrder, 'settings' | 'timeBudget'> {
  readonly type: 'analyse';
  readonly kind: KindName;
  readonly original: unknown;
  /** The best solution. */
  readonly x: Float64Array;
  /** Only for the word to stop. */
  readonly shared: SharedArrayBuffer;
}

export type Task = PlanTask | EarlyTask | RunTask | AnalysisTask | ExportTask;

export type Reply =
  | LaneEvent
  | { readonly type: 'read'; readonly instance: Instance }
  | ({ readonly type: 'planned' } & Planned)
  | { readonly type: 'refused'; readonly message: string; readonly isPastLimit: boolean }
  | { readonly type: 'ended'; readonly end: RunEnd };
