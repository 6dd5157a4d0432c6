import type { InterimResult } from '@nint/api';
import type { JsonModel } from '@nint/formats';
import type { Job, JobEvent, JobFilter, Labels, Priority } from '@nint/jobs';
import type {
  CommitmentDefinition,
  RosterDefinition,
  ShopDefinition,
  Schedule,
  ScheduleCheck,
  ShiftQuestion,
  Suggestions,
} from '@nint/problems/kinds';
import type { SolveOptions, SolveResult } from '@nint/runtime';

export type { InterimResult };

/** A file or a roster's folder here, the content of one file or of several under their names, or a problem as JSON. */
export type ProblemSource =
  | { readonly file: string }
  | { readonly name: string; readonly content: string | Uint8Array }
  | {
      readonly name: string;
      readonly files: readonly { readonly name: string; readonly content: string | Uint8Array }[];
    }
  | { readonly model: JsonModel }
  | { readonly roster: RosterDefinition }
  | { readonly commitment: CommitmentDefinition }
  | { readonly shop: ShopDefinition };

/** Texts in PEM. */
export interface TlsOptions {
  /** The authority that vouches for the server. By default the system's. */
  readonly ca?: string | Uint8Array;
  /** The client's own certificate and key, for mutual TLS. */
  readonly cert?: string | Uint8Array;
  readonly key?: string | Uint8Array;
}

export interface ClientOptions {
  /** For how many seconds a call is repeated while the server or its broker is down, or its rate is too high. By default 10. */
  readonly patience?: number;
  /** An API token or a JWT. A function is asked before each call, so it can renew one that expires. */
  readonly token?: string | (() => string | Promise<string>);
  /** `true` trusts the system's authorities. By default the client speaks plaintext. */
  readonly tls?: boolean | TlsOptions;
}

export interface CallOptions {
  /** Gives up the call, which then rejects with the signal's reason. The job goes on. */
  readonly signal?: AbortSignal;
}

export interface SubmitOptions extends Omit<SolveOptions, 'signal' | 'onProgress'>, CallOptions {
  readonly priority?: Priority;
  readonly labels?: Labels;
  /** The same key gives the same job. By default a new one is drawn, which covers the client's own repeats. */
  readonly idempotencyKey?: string;
}

/** What is not given stays as in the earlier job, except that the seed moves on by one. Labels are added to its own. */
export interface ResubmitOptions extends SubmitOptions {
  /** Leaves the earlier job's solution unused. */
  readonly fromScratch?: boolean;
}

/** What was submitted. It is itself a `ProblemSource`. */
export interface JobFiles {
  readonly name: string;
  readonly files: readonly { readonly name: string; readonly content: Uint8Array }[];
}

export type ScheduleJudgement = Pick<ScheduleCheck, 'feasible' | 'objective' | 'violations' | 'costs'>;

export interface WatchOptions extends CallOptions {
  /** The last sequence number that the caller has. By default 0. */
  readonly after?: number;
}

export type WaitOptions = CallOptions & Pick<SolveOptions, 'onProgress' | 'incumbentValues'>;

/** A connection to the intake service. A refusal is a `ServiceError`. */
export interface Client {
  /** Submits, waits, and gives what the library's `solve` would. An abort cancels the job, and still gives a result. */
  solve(source: ProblemSource, options?: SubmitOptions & WaitOptions): Promise<SolveResult>;
  /** Resolves once the job is stored. */
  submit(source: ProblemSource, options?: SubmitOptions): Promise<Job>;
  get(id: string, options?: CallOptions): Promise<Job>;
  /** Every event in order, until the final state. Once it has begun, it outlasts an outage of any length. */
  watch(id: string, options?: WatchOptions): AsyncGenerator<JobEvent, void>;
  /** Waits for the job to end. That of a failed or cancelled job holds its best solution. */
  result(id: string, options?: WaitOptions): Promise<SolveResult>;
  /** The result as it stands, with the best solution so far. It does not wait. */
  solution(id: string, options?: CallOptions): Promise<InterimResult>;
  input(id: string, options?: CallOptions): Promise<JobFiles>;
  /** A new job of the same problem, which starts from this one's best solution so far. */
  resubmit(id: string, options?: ResubmitOptions): Promise<Job>;
  /** Who can take a shift in the job's roster. The schedule is by default its best so far. */
  suggest(
    id: string,
    question: ShiftQuestion & { readonly schedule?: Schedule },
    options?: CallOptions,
  ): Promise<Suggestions>;
  /** Judges any schedule by the rules of the job's problem. */
  check(id: string, schedule: Schedule, options?: CallOptions): Promise<ScheduleJudgement>;
  cancel(id: string, options?: CallOptions): Promise<Job>;
  /** Only a job that has ended can be deleted. */
  delete(id: string, options?: CallOptions): Promise<void>;
  /** Newest first, over all pages. */
  list(filter?: JobFilter, options?: CallOptions): AsyncGenerator<Job, void>;
  close(): void;
}
