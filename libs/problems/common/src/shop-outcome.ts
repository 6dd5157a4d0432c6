// What a result says of a shop. Times are whole ticks from the start of the plan; `ShopOverview.tick` says what one is.

export interface TaskSchedule {
  readonly id: string;
  /** The place of the chosen mode, from 0. */
  readonly mode: number;
  readonly start: number;
  readonly end: number;
  /** The ids of what it holds. This and the times below follow from the rest, and are passed over in an input. */
  readonly resources?: readonly string[];
  /** In a plan with dates: ISO times with their offset. In a plan of whole days, its first day and its last. */
  readonly startTime?: string;
  readonly endTime?: string;
}

/** One cause of a job's being late. */
export interface Delay {
  readonly cause: 'resource' | 'setup' | 'calendar' | 'release' | 'lag' | 'predecessor' | 'held' | 'work';
  readonly resource?: string;
  readonly time: number;
  readonly message: string;
}

export interface JobOverview {
  readonly id: string;
  readonly name: string;
  readonly release: number;
  readonly due?: number;
  readonly deadline?: number;
  readonly priority: number;
  readonly end: number;
  /** For a late job, where the time until its end went: first its waits for others, the longest first. */
  readonly delays: readonly Delay[];
}

export interface TaskOverview {
  readonly id: string;
  readonly name: string;
  readonly job: string;
  readonly family?: string;
  /** What it holds of each of its `resources`. */
  readonly units: readonly number[];
  /** Whether it is frozen or pinned. */
  readonly fixed: boolean;
}

export interface ResourceOverview {
  readonly id: string;
  readonly name: string;
  readonly capacity: number;
  /** Until the last task ends: the time that it is open, the time that its units work in all, and that of its setups. */
  readonly open: number;
  readonly busy: number;
  readonly setup: number;
  /** The starts and ends of its breaks in turn. */
  readonly breaks: readonly number[];
}

export interface SetupOverview {
  readonly resource: string;
  /** The task that follows it. */
  readonly task: string;
  readonly start: number;
  readonly end: number;
}

export interface ClosureOverview {
  readonly resources: readonly string[];
  readonly start: number;
  readonly end: number;
  readonly reason: string;
}

/** A task that differs from the running schedule. One that is new has no `start` and no `mode` there. */
export interface TaskChange {
  readonly task: string;
  readonly start?: number;
  readonly mode?: number;
  readonly message: string;
}

/** All that is needed to show a shop's schedule without its input. */
export interface ShopOverview {
  readonly name: string;
  readonly tick: 'unit' | 'minute' | 'day';
  /** The local date and time of tick 0, in a plan with dates. */
  readonly start?: string;
  readonly timeZone: string;
  readonly makespan: number;
  readonly frozenBefore: number;
  readonly jobs: readonly JobOverview[];
  /** In the order of the schedule's tasks. */
  readonly tasks: readonly TaskOverview[];
  readonly resources: readonly ResourceOverview[];
  readonly setups: readonly SetupOverview[];
  readonly closures: readonly ClosureOverview[];
  /** The ids of a chain of tasks that ends with the last one, in which each waits for the one before it. */
  readonly criticalPath: readonly string[];
  /** Whether there was a running schedule, so that `changes` count even if there are none. */
  readonly replanned: boolean;
  readonly changes: readonly TaskChange[];
}
