// A job as it is stored. All that may change is in this one record, so that each change is one compare-and-set.
import type { KindName, Strategy } from '@nint/problems/kinds';
import {
  figuresOf,
  type Findings,
  type Analysis,
  type Result,
  type RunEnd,
  type Settings,
  settingsOf,
  type ObjectiveBounds,
  objectiveBoundsOf,
  type StopCause,
} from '@nint/runtime';
import type { Figures, Job, JobEvent, JobState, Labels, ModelSummary, Priority } from './job';
import type { ObjectRef } from './objects';
import type { QueueName } from './queues';

/** A point of the original model. */
export interface Point {
  readonly x: Float64Array;
}

/** A point that a solver found, and that rounding has not yet seen. */
export interface Candidate extends Point {
  readonly objective: number;
  readonly source: string;
  readonly seconds: number;
}

/** The part of a problem that only planning and the result need. A plain model has the names. */
export interface Names {
  readonly name: string;
  readonly sense: 'min' | 'max';
  readonly warnings: readonly string[];
  readonly variableNames?: readonly string[];
  readonly rowNames?: readonly string[];
}

/** A problem in its kind's stored schema. */
export type StoredProblem = { readonly kind: KindName; readonly problem: unknown } | ProblemOfVersion1;

/** Version 1 stored a plain model's problem as it is, and any other inside a model with a variable for each number. */
export interface ProblemOfVersion1 {
  readonly scheduling?:
    | { readonly kind: 'roster'; readonly roster: unknown }
    | { readonly kind: 'commitment'; readonly commitment: unknown };
}

/** Only the build that made a plan reads it. Version 1 names no build. */
export interface StoredPlan {
  readonly build?: string;
  readonly plan?: unknown;
}

/** A problem as it was submitted: one file, or the files of a folder. */
export interface JobInput {
  /** Absent for a single file. */
  readonly folder?: string;
  readonly files: readonly { readonly name: string; readonly content: Uint8Array }[];
}

export interface ModelObjects {
  /** Absent in jobs of format version 1. */
  readonly input?: ObjectRef<JobInput>;
  readonly problem: ObjectRef<StoredProblem>;
  readonly names: ObjectRef<Names>;
  readonly start: ObjectRef<Point> | null;
}

/** JSON has no infinity, so no time limit is null. */
export type StoredSettings = Omit<Settings, 'timeLimit'> & { readonly timeLimit: number | null };

export interface TaskRecord {
  /** Which group of the plan's lanes it runs; null for the planning itself. */
  readonly group: number | null;
  /** A `dormant` group is not queued until the job has proved to need it, nor planning until it has a seat. */
  status: 'dormant' | 'waiting' | 'running' | 'done';
  /** Rises each time that the task is queued anew, which voids the messages of earlier turns. */
  turn: number;
  queue: QueueName;
  /** Names the one run that may change the task. Each claim replaces it. */
  owner: string | null;
  /** The delivery that its owner holds. Only the return of that one shows that the owner is gone. */
  ticket: number | null;
  /** How often it has been claimed. */
  runs: number;
  /** The last of the owner's reports that is in the record. */
  report: number;
  /** When it was queued, or its owner was last heard of, by the writer's wall clock. */
  heardAt: number;
  /** How long it has run, in all. */
  seconds: number;
  /** How many runs in a row have vanished with their process. */
  losses: number;
  /** What the last run could not get to rounding before it was handed back. */
  unsent: ObjectRef<Candidate> | null;
  /** Once it is done; `stopped` is by the time limit. */
  end: RunEnd | null;
}

/** What a submission settles for good. */
export interface JobTerms {
  /** Tells a repeated submission from another with the same key. */
  readonly digest: string;
  readonly summary: ModelSummary;
  readonly priority: Priority;
  readonly labels: Labels;
  readonly settings: StoredSettings;
}

/** What the store adds to those terms. */
export interface JobOrigin {
  readonly id: string;
  /** Unique to the submission, which an id is not once its job is deleted. All the job's objects are under it. */
  readonly folder: string;
  readonly createdAt: number;
  readonly model: ModelObjects;
  readonly tenant: string;
  /** How many jobs its tenant could run at once when it came, or null for any number. */
  readonly seats: number | null;
  /** Its priority in the queues that all tenants share. */
  readonly level: Priority;
  /** A secret by which rounding knows the job's solvers, since only the store's readers can know it. */
  readonly pass: string;
  readonly traceparent: string | null;
  /** Its end is told to its tenant's webhook. */
  readonly notify?: boolean;
}

export interface JobRecord extends JobTerms, JobOrigin {
  state: JobState;
  finishedAt: number | null;
  stoppedBy: StopCause | null;
  failure: string | null;
  crashes: number;
  /** The time in which at least one task was running. */
  seconds: number;
  strategy: Strategy | null;
  plan: ObjectRef<StoredPlan> | null;
  /** The objective and the bound are minimised ones. */
  best: { readonly objective: number; readonly point: ObjectRef<Point> } | null;
  bound: number | null;
  conclusion: ObjectiveBounds['conclusion'];
  boundProof?: ObjectiveBounds['boundProof'];
  conclusionProof?: ObjectiveBounds['conclusionProof'];
  /** Why the problem is infeasible. It may be too large for the record. */
  conflict: ObjectRef<NonNullable<Result['conflict']>> | null;
  /** Why a model has no answer so far. */
  findings?: Findings;
  /** The version of the native HiGHS that some solver used. */
  nativeHighs?: string;
  /** Set when the search has ended and one last task seeks further solutions and duals, with why the search ended. */
  analysis?: { readonly cause: StopCause; result: ObjectRef<Analysis> | null };
  warnings: string[];
  tasks: TaskRecord[];
  /** The number of earlier events that have moved to pages of their own. */
  pagedEvents: number;
  events: JobEvent[];
}

/** A queued message: which turn of which task to run. */
export interface Ticket extends Pick<TaskRecord, 'group' | 'turn'> {
  readonly folder: string;
}

export function ticketKey({ folder, group, turn }: Ticket): string {
  return `${folder}-${group ?? 'plan'}-${turn}`;
}

/** An option that is newer than the job has its default. */
export function settingsOfJob({ settings }: JobRecord): Settings {
  return { ...settingsOf({}), ...settings, timeLimit: settings.timeLimit ?? Infinity };
}

export function boundsOf(job: JobRecord): ObjectiveBounds {
  return objectiveBoundsOf(job, job.summary.sense);
}

export function figuresOfJob(job: JobRecord): Figures {
  return { seconds: job.seconds, ...figuresOf(boundsOf(job)) };
}

export function lastSequence(job: JobRecord): number {
  return job.pagedEvents + job.events.length;
}

export function viewOf(job: JobRecord): Job {
  const { id, state, failure, summary, priority, labels, createdAt, finishedAt } = job;
  return {
    id,
    state,
    failure,
    figures: figuresOfJob(job),
    summary,
    priority,
    labels,
    createdAt: new Date(createdAt),
    finishedAt: finishedAt === null ? null : new Date(finishedAt),
    sequence: lastSequence(job),
  };
}
