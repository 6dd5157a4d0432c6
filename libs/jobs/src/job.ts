// A job as its owner sees it.
import type { Sense } from '@nint/model';
import type { KindName, Strategy } from '@nint/problems/kinds';
import type { IncumbentEntry, Result, TraceEntry } from '@nint/runtime';

export const JOB_STATES = ['queued', 'running', 'succeeded', 'failed', 'cancelled'] as const;
/** The highest first. */
export const PRIORITIES = ['high', 'normal', 'low'] as const;

export type JobState = (typeof JOB_STATES)[number];
export type Priority = (typeof PRIORITIES)[number];
export type Labels = Readonly<Record<string, string>>;

/** Where a job stands, in the user's sense. `seconds` is the time that has counted against its limit. */
export type Figures = Pick<Result, 'seconds' | 'objective' | 'bound' | 'gap'>;

export interface ModelSummary {
  readonly name: string;
  readonly kind: KindName;
  readonly sense: Sense;
  readonly variables: number;
  readonly integers: number;
  readonly constraints: number;
}

export interface Job {
  readonly id: string;
  readonly state: JobState;
  /** Why it failed; null in every other state. */
  readonly failure: string | null;
  readonly figures: Figures;
  readonly summary: ModelSummary;
  readonly priority: Priority;
  readonly labels: Labels;
  readonly createdAt: Date;
  readonly finishedAt: Date | null;
  /** The sequence number of its latest event. */
  readonly sequence: number;
  /** While it waits for its search to begin: 1 if it is next, 2 if one job is before it, and so on. */
  readonly queuePosition?: number;
}

export type JobChange =
  | { readonly type: 'state'; readonly state: JobState }
  | { readonly type: 'planned'; readonly strategy: Strategy }
  | { readonly type: 'stage'; readonly stage: TraceEntry }
  | { readonly type: 'incumbent'; readonly incumbent: IncumbentEntry }
  | { readonly type: 'bound'; readonly bound: number };

/** One step in a job's life. Sequence numbers count from 1, with no gap. */
export type JobEvent = JobChange & { readonly sequence: number; readonly figures: Figures };

export interface JobFilter {
  /** By default any. */
  readonly states?: readonly JobState[];
  /** A job must have all of these. */
  readonly labels?: Labels;
  readonly createdSince?: Date;
}

export function isFinal(state: JobState): boolean {
  return state !== 'queued' && state !== 'running';
}
