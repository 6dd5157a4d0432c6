import type { LevelWithSilent } from 'pino';

export interface ServiceSettings {
  /** HOST:PORT. */
  readonly listen: string;
  /** None keeps all state in memory. */
  readonly natsServers: readonly string[];
  /** Where a solver sends its candidates. */
  readonly roundingAddress: string;
  /** How many tasks or calls a service computes at once. */
  readonly threads: number;
  /** The threads of a job that does not say. */
  readonly jobThreads: number;
  /** MiB for each worker thread. */
  readonly workerMemory: number;
  /** The most unfinished jobs. */
  readonly maxJobs: number;
  /** MiB for one submission. */
  readonly maxModelSize: number;
  /** Seconds for which a finished job is kept. */
  readonly retention: number;
  readonly logLevel: LevelWithSilent;
}
