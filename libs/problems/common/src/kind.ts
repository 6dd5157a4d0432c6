// A kind of problem: all that the rest of nint knows about a plain model, a roster, a commitment problem or any other.
import type { Certificate, StrategyName } from '@nint/export';
import type { Source } from '@nint/formats';
import type { LanePlan, LaneSummary } from '@nint/lanes';
import type { Model, Sense } from '@nint/model';
import type { Diagnosis, Findings } from './diagnosis';
import type { Explanation, Schedule, ScheduleCheck } from './outcome';
import type { RunEnd, SearchTask, Tell } from './search-task';
import type { Settings } from './settings';

export type Values = Readonly<Record<string, number>>;

/**
 * A problem as it was read. It is plain data, so it passes between threads. Lanes and verification get `problem`
 * alone, and a kind may add fields that only planning and the result need, as a model adds its names.
 */
export interface Reading<P = unknown> {
  readonly name: string;
  readonly sense: Sense;
  readonly problem: P;
  /** What the reader had to assume, in sentences. */
  readonly warnings: readonly string[];
}

/** A solution travels as a *point*: an array of `variables` numbers, whose layout is the kind's own. */
export interface ProblemSize {
  readonly variables: number;
  readonly integers: number;
  readonly constraints: number;
}

export interface Strategy {
  readonly name: StrategyName;
  readonly reason: string;
  readonly certificate: Certificate;
}

/** A kind adds to this whatever its threads need. It must stay plain data: objects, lists and typed arrays. */
export interface SearchPlan {
  readonly lanes: readonly LanePlan[];
  /** Of the problem that the lanes search, which may be a presolved or a compiled one. */
  readonly size: ProblemSize;
}

export interface Planned<Plan = SearchPlan> {
  readonly strategy: Strategy;
  /** Null where planning proves the problem infeasible. */
  readonly plan: Plan | null;
}

export interface PlanContext {
  /** The seconds that reading took, and the seconds that are left of the time limit. */
  readonly readingSeconds: number;
  readonly secondsLeft: number;
  /** Whether a trivial solution is welcome before the plan, if reading has left little time. */
  readonly takesTrivialSolution: boolean;
  readonly tell: Tell;
}

/** The ways in which a caller can give a point. */
export interface StartOptions {
  /** The values of an earlier solution, whole or in part. */
  readonly start?: Values;
  readonly startSchedule?: Schedule;
  /** Values to round. One that is left out is zero. */
  readonly point?: Values;
}

export interface Start {
  /** With NaN for each value that is not given. */
  readonly x: Float64Array;
  readonly warnings: readonly string[];
}

/** What a result says of its solution. A schedule has no values. */
export interface SolutionFields extends Partial<Explanation> {
  readonly values: Record<string, number>;
  /** What is legal in this solution, but may not be meant. */
  readonly warnings?: readonly string[];
}

/** A problem as JSON, in which form a server takes it. */
export interface Portable {
  readonly json: unknown;
  readonly warnings: readonly string[];
}

/** A row or a setting that the user gave outside the problem's files, and the words in which they gave it. */
export interface Amendment {
  readonly cells: Readonly<Record<string, unknown>>;
  readonly origin: string;
}

/** What has changed since a schedule was published. */
export type Amendments = Readonly<Record<'leave' | 'pinned' | 'settings', readonly Amendment[]>> &
  Readonly<Partial<Record<'closures' | 'jobs', readonly Amendment[]>>>;

export interface AnyVerdict {
  readonly feasible: boolean;
}

export interface ProblemKind<
  R extends Reading = Reading,
  Plan extends SearchPlan = SearchPlan,
  Verdict extends AnyVerdict = AnyVerdict,
> {
  readonly lanes: readonly LaneSummary[];

  read(source: Source): Promise<R>;
  /** Takes the problem as a program holds it. */
  fromJson(value: unknown): R;
  /** Null, or absent, where a server can read the source's bytes as they are. */
  portable?(source: Source): Promise<Portable | null>;
  /** Whether a file of this name, in the problem's folder, is part of the input and must not be overwritten. */
  isInputFile?(name: string): boolean;
  sizeOf(problem: R['problem']): ProblemSize;

  /** To and from the kind's stored schema, which jobs and backups hold. */
  store(problem: R['problem']): unknown;
  restore(stored: unknown): R['problem'];

  plan(reading: R, settings: Settings, context: PlanContext): Promise<Planned<Plan>>;
  /** A plan that is ready at once, which a second thread searches while `plan` is at work; or null if none is worth it. */
  earlyPlan?(reading: R, settings: Settings): Plan | null;
  /** Runs some lanes of a plan on this thread, which it blocks until they end. */
  search(task: SearchTask<R['problem'], Plan>, tell: Tell): Promise<RunEnd>;
  /** A solution as the plan's lanes hold it, or null if they cannot take it over. */
  searchPointOf(plan: Plan, x: Float64Array): Float64Array | null;

  /** The point with its integers rounded. */
  rounded(problem: R['problem'], x: Float64Array): Float64Array;
  /** The one way to a solution: the minimised objective, or null if the point breaks anything. */
  verify(problem: R['problem'], x: Float64Array): number | null;
  explain(reading: R, x: Float64Array): SolutionFields;
  /** Puts names to what the lanes found. Absent from a kind whose lanes tell no findings. */
  diagnose?(reading: R, findings: Findings): Diagnosis;

  startOf(reading: R, options: StartOptions): Start | null;
  /** Reads a solution's file as a start. `reading` reads the problem, if that is needed. */
  readStart(path: string, reading: () => Promise<R>): Promise<StartOptions & Pick<Start, 'warnings'>>;
  /** Reads a solution's file, and gives what `nint check --json` prints. */
  check(reading: R, path: string): Promise<{ readonly verdict: Verdict; readonly warnings: readonly string[] }>;
  /** Scores and explains a schedule that a program holds, legal or not. Absent where solutions are values. */
  checkSchedule?(problem: R['problem'], schedule: Schedule): ScheduleCheck;
  /** A plain model with the same optimum. */
  compile(reading: R): Model;
  /** The problem of mending a published schedule with few changes. */
  replan?(source: Source, publishedPath: string, amendments: Amendments): Promise<{ reading: R; json: unknown }>;
}

/** The beginning of a file. */
export interface Opening {
  readonly name: string;
  readonly bytes: Buffer;
  /** Unpacked and decoded, with line feeds alone. Empty for a file that is not text. */
  readonly text: string;
}

/** What is known of a kind before its library is loaded. A signature's file imports only types. */
export interface KindSignature {
  /** As a message names it, such as "a roster". */
  readonly noun: string;
  /** Explaining `values` needs all of a reading except its `problem`. */
  readonly solutionForm: 'values' | 'schedule';
  /** The keys of its JSON that hold a list or an object, and that no other kind has. */
  readonly jsonKeys: readonly string[];
  /** Whether a file that is not JSON, and not named as a model, is of this kind. */
  matches?(opening: Opening): boolean;
  matchesFolder?(names: readonly string[]): boolean;
}
