import { chunksOf, type Encoded, eventToWire, jobToWire, wire, wordOf } from '@nint/api';
import {
  isFinal,
  JobError,
  type JobEvent,
  type JobRecord,
  type JobStore,
  listJobs,
  sharedBytes,
  viewOf,
  watchJob,
} from '@nint/jobs';
import { InputError } from '@nint/model';
import { signatureOf } from '@nint/problems/kinds';
import { MAX_THREADS } from '@nint/runtime';
import type { Caller } from '../host/gate';
import type { Runtime } from '../host/runtime';
import type { ThreadPool } from '../thread-pool';
import type { ResultParts } from '../thread/render';
import { keepHouse } from './housekeeping';

const DEFAULT_PAGE_SIZE = 50;
const LARGEST_PAGE_SIZE = 200;
/** The values of more variables cannot fit in one message, whatever their names, so they are not even fetched. */
const MAX_INLINE_VARIABLES = 300_000;
/** One large model must not hold up the small ones behind it. */
const LEAST_THREADS = 2;

/** A job with its result is already in bytes. */
export type JobAnswer = wire.GetJobResponse | Encoded<wire.GetJobResponse>;

/** The calls of the intake service. */
export class IntakeStage {
  private readonly store: JobStore;
  private readonly readers: ThreadPool;
  private readonly renderers: ThreadPool;

  constructor(private readonly runtime: Runtime) {
    const threads = Math.max(LEAST_THREADS, runtime.settings.threads);
    this.store = runtime.store;
    this.readers = runtime.pool(threads).keepWarm(1);
    this.renderers = runtime.pool(threads).keepWarm(1);
    runtime.metrics.showStore(runtime.store);
    runtime.metrics.show('jobs_unfinished_limit', 'Where the queue is full', () => runtime.settings.maxJobs);
  }

  run(): Promise<void> {
    return keepHouse(this.runtime);
  }

  submit(caller: Caller, request: Encoded<wire.SubmitJobRequest>, signal: AbortSignal): Promise<JobAnswer> {
    this.checkAdmissible(caller, request.length);
    return this.accept(caller, [request], signal);
  }

  async upload(caller: Caller, pieces: AsyncIterable<wire.UploadJobRequest>, signal: AbortSignal): Promise<JobAnswer> {
    const chunks: Uint8Array[] = [];
    let expected = 0;
    let received = 0;
    for await (const { chunk, totalSize } of pieces) {
      if (chunks.length === 0) this.checkAdmissible(caller, (expected = totalSize));
      received += chunk.length;
      if (received > expected) throw new InputError(`the upload is longer than its total_size of ${expected} bytes`);
      // Copied now, piece by piece, the whole need not be copied at once on its way to a thread.
      const shared = sharedBytes(chunk.length);
      shared.set(chunk);
      if (chunk.length > 0 || chunks.length === 0) chunks.push(shared);
    }
    if (received < expected) throw new InputError(`the upload ended after ${received} of its ${expected} bytes`);
    return this.accept(caller, chunks, signal);
  }

  validate(
    request: Encoded<wire.ValidateModelRequest>,
    signal: AbortSignal,
  ): Promise<Encoded<wire.ValidateModelResponse>> {
    return this.readers.run('validateAlone', request, { signal });
  }

  async get({ tenant }: Caller, id: string, signal: AbortSignal): Promise<JobAnswer> {
    return this.answerWith(await this.store.get(tenant, id), signal);
  }

  async cancel({ tenant }: Caller, id: string, signal: AbortSignal): Promise<JobAnswer> {
    return this.answerWith(await this.store.cancel(tenant, id), signal);
  }

  async delete({ tenant }: Caller, id: string): Promise<wire.DeleteJobResponse> {
    await this.store.delete(tenant, id);
    return {};
  }

  async list({ tenant }: Caller, request: wire.ListJobsRequest, signal: AbortSignal): Promise<wire.ListJobsResponse> {
    const filter = {
      states: request.states.map((state) => wordOf(wire.JobState, state, 'states')),
      labels: Object.fromEntries(request.labels),
      createdSince: request.createdSince,
    };
    const pageSize = Math.min(request.pageSize || DEFAULT_PAGE_SIZE, LARGEST_PAGE_SIZE);
    const page = { filter, pageSize, pageToken: request.pageToken };
    const { jobs, nextPageToken } = await listJobs(this.store, tenant, page, signal);
    return { jobs: jobs.map((job) => jobToWire(viewOf(job))), nextPageToken };
  }

  async *watch(
    { tenant }: Caller,
    request: wire.WatchJobRequest,
    signal: AbortSignal,
  ): AsyncGenerator<wire.WatchJobResponse, void> {
    for await (const event of watchJob(this.store, tenant, request, signal)) yield { event: eventToWire(event) };
  }

  async *download(
    { tenant }: Caller,
    id: string,
    signal: AbortSignal,
  ): AsyncGenerator<wire.DownloadResultResponse, void> {
    const job = await this.store.get(tenant, id);
    if (!isFinal(job.state))
      throw new JobError('wrong_state', `the job ${id} is ${job.state}, so it has no result yet`);
    const bytes = await this.renderers.run('renderResult', { job, details: await this.detailsOf(job) }, { signal });
    for (const chunk of chunksOf(bytes)) yield { chunk };
  }

  /** Refuses before the work of reading. */
  private checkAdmissible(caller: Caller, bytes: number): void {
    this.runtime.usage.checkSize(caller, bytes);
    if (!this.store.broker.isUp()) throw new JobError('unavailable', 'NATS is unavailable');
  }

  private async accept({ tenant, quota, span }: Caller, chunks: Uint8Array[], signal: AbortSignal): Promise<JobAnswer> {
    const { jobThreads, maxJobs } = this.runtime.settings;
    const allowed = { timeLimit: quota?.timeLimitSeconds ?? Infinity, threads: quota?.threads ?? MAX_THREADS };
    const order = { chunks, defaultThreads: jobThreads, allowed };
    const submission = await this.readers.run('readSubmission', order, { signal });
    const share = quota && {
      queued: quota.queuedJobs,
      running: quota.runningJobs,
      strictPriority: quota.strictPriority,
    };
    const job = await this.store.submit(submission, {
      tenant,
      share,
      mostUnfinished: maxJobs,
      traceparent: span.traceparent,
    });
    span.set({ 'nint.job.id': job.id });
    return this.answerWith(job, signal);
  }

  private async answerWith(job: JobRecord, signal: AbortSignal): Promise<JobAnswer> {
    if (!isFinal(job.state)) return { job: jobToWire(viewOf(job)) };
    const details = job.best && job.summary.variables > MAX_INLINE_VARIABLES ? null : await this.detailsOf(job);
    return this.renderers.run('renderJob', { job, details }, { signal });
  }

  private async detailsOf(job: JobRecord): Promise<ResultParts['details']> {
    const { objects, log } = this.store;
    const events: JobEvent[] = [];
    for await (const event of log.after(job, 0)) events.push(event);
    const conflict = job.conflict && (await objects.get(job.conflict));
    if (!job.best)
      return { events, conflict, solution: null, names: job.findings && (await objects.get(job.model.names)) };
    const [names, point, problem] = await Promise.all([
      objects.get(job.model.names),
      objects.get(job.best.point),
      signatureOf(job.summary.kind).solutionForm === 'values' ? null : objects.get(job.model.problem),
    ]);
    return { events, conflict, names, solution: { names, point, problem } };
  }
}
