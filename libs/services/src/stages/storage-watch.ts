import { JobError, pause, type Storage, type Submission, unlessDown } from '@nint/jobs';
import type { Runtime } from '../host/runtime';

const LOOK_MILLISECONDS = 5000;
/** New jobs are refused beyond this share of the store. The rest is for the plans and solutions of those that run. */
const ADMITTED_SHARE = 0.8;
/** A job's record, marks, tickets and events. */
const BYTES_PER_JOB = 16_384;
/** A plan holds a presolved copy of its problem and the way back, and solutions come on top. */
const GROWTH = 3;
const MEBIBYTE = 2 ** 20;

/** Follows how full the store is, and refuses new jobs while running ones can still write. */
export class StorageWatch {
  private storage: Storage | null = null;
  /** What the jobs that were admitted here since the last look will need. */
  private reserved = 0;

  constructor(private readonly runtime: Runtime) {
    runtime.metrics.show('storage_bytes', 'What one copy of the store holds', () => this.storage?.used ?? NaN);
    runtime.metrics.show('storage_limit_bytes', 'What one copy of the store may hold', () => this.limit());
  }

  async run(): Promise<void> {
    const { stopping, log, settings } = this.runtime;
    for (let isWarned = false; !stopping.aborted; await pause(LOOK_MILLISECONDS, stopping)) {
      await unlessDown(this.look());
      if (isWarned || !settings.nats || !this.storage || this.limit() < Infinity) continue;
      log.warn('NATS tells no limit on storage, so new jobs cannot be refused before it is full; see --max-storage');
      isWarned = true;
    }
  }

  async reserve({ problem, names, input, start }: Submission): Promise<void> {
    const needed = BYTES_PER_JOB + GROWTH * problem.length + names.length + (input?.length ?? 0) + (start?.length ?? 0);
    const fits = (): boolean => (this.storage?.used ?? 0) + this.reserved + needed <= ADMITTED_SHARE * this.limit();
    // The estimate is on the high side, and deletions may have made room.
    if (!this.storage || !fits()) await this.look();
    if (fits()) return void (this.reserved += needed);
    const [used, limit] = [this.storage?.used ?? 0, this.limit()].map((bytes) => Math.round(bytes / MEBIBYTE));
    throw new JobError(
      'exhausted',
      `the store has no room for this job, at ${used} of ${limit} MiB; delete finished jobs, or try again later`,
    );
  }

  private limit(): number {
    return Math.min(this.storage?.limit ?? Infinity, MEBIBYTE * (this.runtime.settings.maxStorage ?? Infinity));
  }

  private async look(): Promise<void> {
    const before = this.reserved;
    this.storage = await this.runtime.store.broker.storage();
    this.reserved = Math.max(0, this.reserved - before);
  }
}
