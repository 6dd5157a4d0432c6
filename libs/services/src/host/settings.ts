import type { NatsAccess } from '@nint/jobs/jetstream';
import type { LevelWithSilent } from 'pino';

export interface NatsSettings extends NatsAccess {
  /** The copies of every stream. */
  readonly replicas: number;
}

/** Files in PEM. */
export interface TlsSettings {
  readonly certFile: string;
  readonly keyFile: string;
  /** Who vouches for rounding to a solver. By default the system's authorities. */
  readonly caFile?: string;
  /** If it is given, every caller needs a certificate from this authority. */
  readonly clientCaFile?: string;
}

export interface JwtSettings {
  readonly issuer: string;
  readonly audience: string;
  /** The issuer's JSON Web Key Set: its URL, or the path of a copy. */
  readonly keys: URL | string;
  readonly tenantClaim: string;
}

export interface WebhookSettings {
  readonly url: string;
  /** One secret a line. */
  readonly secretFile: string;
}

export interface ServiceSettings {
  /** Names the process in logs and traces. */
  readonly role: string;
  /** HOST:PORT, as are the next four. */
  readonly listen: string;
  /** The HTTP API and the console. */
  readonly httpListen?: string;
  /** Beside loopback's, the names under which a server with no tokens answers HTTP. */
  readonly httpHosts?: readonly string[];
  /** Health alone, in plaintext. */
  readonly healthListen?: string;
  readonly metricsListen?: string;
  /** Where a solver sends its candidates. Without it, rounding is in this process. */
  readonly roundingAddress?: string;
  /** Without it, all state is in memory. */
  readonly nats?: NatsSettings;
  readonly tls?: TlsSettings;
  /** The file of tenants, with their tokens' hashes and their quotas. */
  readonly tenants?: string;
  readonly jwt?: JwtSettings;
  /** For the tenants that have none of their own. */
  readonly webhook?: WebhookSettings;
  /** The URL to which spans are posted, by OTLP over HTTP. */
  readonly tracesUrl?: string;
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
  /** MiB for one copy of the store, where NATS tells no lower limit. */
  readonly maxStorage?: number;
  /** Seconds of silence after which an upload is given up. */
  readonly uploadIdle: number;
  /** Seconds for which a finished job is kept. */
  readonly retention: number;
  readonly logLevel: LevelWithSilent;
}
