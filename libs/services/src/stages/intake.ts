import type { Encoded, wire } from '@nint/api';
import { JobError, type JobRecord, type JobStore, sharedBytes, type Submission } from '@nint/jobs';
import { InputError } from '@nint/model';
import { MAX_THREADS } from '@nint/runtime';
import type { Caller } from '../host/admitted-call';
import type { Runtime } from '../host/runtime';
import type { Grant } from '../thread/submission';
import type { ThreadPool } from '../thread-pool';
import { keepHouse } from './housekeeping';
import { JobReader } from './job-reader';
import { StorageWatch } from './storage-watch';
import { WebhookSender } from './webhook-sender';

/** One large model must not hold up the small ones behind it. */
const MIN_THREADS = 2;

/** Copied piece by piece as it arrives, an upload need not be copied at once on its way to a thread. */
export function sharedCopyOf(chunk: Uint8Array): Uint8Array {
  const shared = sharedBytes(chunk.length);
  shared.set(chunk);
  return shared;
}

/** The work of the intake service, whichever protocol asks for it. */
export class IntakeStage {
  readonly jobs: JobReader;
  /** The threads that read problems. */
  readonly readers: ThreadPool;
  private readonly store: JobStore;
  private readonly storage: StorageWatch;

  constructor(private readonly runtime: Runtime) {
    const threads = Math.max(MIN_THREADS, runtime.settings.threads);
    this.store = runtime.store;
    this.readers = runtime.pool(threads).keepWarm(1);
    this.jobs = new JobReader(runtime.store, runtime.pool(threads).keepWarm(1));
    this.storage = new StorageWatch(runtime);
    runtime.metrics.showStore(runtime.store);
    runtime.metrics.show('jobs_unfinished_limit', 'Where the queue is full', () => runtime.settings.maxJobs);
  }

  async run(): Promise<void> {
    await Promise.all([keepHouse(this.runtime), this.storage.run(), new WebhookSender(this.runtime).run()]);
  }

  submit(caller: Caller, request: Encoded<wire.SubmitJobRequest>, signal: AbortSignal): Promise<JobRecord> {
    this.checkAdmissible(caller, request.length);
    return this.accept(caller, (grant) => this.readers.run('readSubmission', { chunks: [request], grant }, { signal }));
  }

  async upload(caller: Caller, pieces: AsyncIterable<wire.UploadJobRequest>, signal: AbortSignal): Promise<JobRecord> {
    const chunks: Uint8Array[] = [];
    let expected = 0;
    let received = 0;
    for await (const { chunk, totalSize } of pieces) {
      if (chunks.length === 0) this.checkAdmissible(caller, (expected = totalSize));
      received += chunk.length;
      if (received > expected) throw new InputError(`the upload is longer than its total_size of ${expected} bytes`);
      if (chunk.length > 0 || chunks.length === 0) chunks.push(sharedCopyOf(chunk));
    }
    if (received < expected) throw new InputError(`the upload ended after ${received} of its ${expected} bytes`);
    return this.accept(caller, (grant) => this.readers.run('readSubmission', { chunks, grant }, { signal }));
  }

  async resubmit(caller: Caller, request: wire.ResubmitJobRequest, signal: AbortSignal): Promise<JobRecord> {
    this.checkAdmissible(caller, 0);
    const earlier = await this.jobs.objectsOf(caller, request.id);
    return this.accept(caller, (grant) =>
      this.readers.run('readResubmission', { earlier, request, grant }, { signal }),
    );
  }

  validate(
    request: Encoded<wire.ValidateModelRequest>,
    signal: AbortSignal,
  ): Promise<Encoded<wire.ValidateModelResponse>> {
    return this.readers.run('validateAlone', request, { signal });
  }

  cancel({ tenant }: Caller, id: string): Promise<JobRecord> {
    return this.store.cancel(tenant, id);
  }

  delete({ tenant }: Caller, id: string): Promise<void> {
    return this.store.delete(tenant, id);
  }

  /** Refuses before the work of reading. */
  checkAdmissible(caller: Caller, bytes: number): void {
    this.runtime.usage.checkSize(caller, bytes);
    if (!this.store.broker.isUp()) throw new JobError('unavailable', 'NATS is unavailable');
  }

  /** Stores what `read` makes of a request, within the caller's quota. */
  async accept({ tenant, quota, span }: Caller, read: (grant: Grant) => Promise<Submission>): Promise<JobRecord> {
    const { settings, webhooks } = this.runtime;
    const allowed = { timeLimit: quota?.timeLimitSeconds ?? Infinity, threads: quota?.threads ?? MAX_THREADS };
    const submission = await read({ defaultThreads: settings.jobThreads, allowed });
    const job = await this.store.submit(submission, {
      tenant,
      share: quota && { queued: quota.queuedJobs, running: quota.runningJobs, strictPriority: quota.strictPriority },
      mostUnfinished: settings.maxJobs,
      traceparent: span.traceparent,
      notify: webhooks.of(tenant) !== undefined,
      reserve: () => this.storage.reserve(submission),
    });
    span.set({ 'nint.job.id': job.id });
    return job;
  }
}
