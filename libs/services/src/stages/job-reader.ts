import { type Encoded, jobToWire, type wire } from '@nint/api';
import {
  awaitEnd,
  isFinal,
  isJobError,
  type Job,
  JobError,
  type JobEvent,
  type JobInput,
  type JobRecord,
  type JobStore,
  listJobs,
  type Packed,
  type PageRequest,
  QueuePositions,
  viewOf,
  watchJob,
} from '@nint/jobs';
import {
  type Schedule,
  type ScheduleCheck,
  type ShiftQuestion,
  signatureOf,
  type Suggestions,
} from '@nint/problems/kinds';
import type { Caller } from '../host/admitted-call';
import type { ResultParts } from '../thread/render';
import type { ScheduleOrder } from '../thread/schedule-calls';
import type { EarlierJob } from '../thread/submission';
import type { ThreadPool } from '../thread-pool';

const DEFAULT_PAGE_SIZE = 50;
const LARGEST_PAGE_SIZE = 200;
/** The values of more variables cannot fit in one message, whatever their names, so they are not even fetched. */
const MAX_INLINE_VARIABLES = 300_000;

/** A job with its result is already in bytes. */
export type JobAnswer = wire.GetJobResponse | Encoded<wire.GetJobResponse>;

/** All that a caller can ask about its jobs, whichever protocol it speaks. */
export class JobReader {
  constructor(
    private readonly store: JobStore,
    /** The threads that write answers. */
    readonly renderers: ThreadPool,
  ) {}

  /** With what its tasks have told since its last checkpoint. It waits for the job's end for so many seconds. */
  async record({ tenant }: Caller, id: string, signal: AbortSignal, seconds = 0): Promise<JobRecord> {
    const { store } = this;
    const waiting = { id, milliseconds: 1000 * seconds };
    return store.heartbeats.current(
      await (seconds > 0 ? awaitEnd(store, tenant, waiting, signal) : store.get(tenant, id)),
    );
  }

  /** With its place in the queue, if it waits. */
  async view(job: JobRecord, positions = new QueuePositions(this.store)): Promise<Job> {
    const queuePosition = await positions.of(job);
    return { ...viewOf(job), ...(queuePosition !== null && { queuePosition }) };
  }

  async list(
    { tenant }: Caller,
    request: PageRequest,
    signal: AbortSignal,
  ): Promise<{ jobs: Job[]; nextPageToken: string }> {
    const { store } = this;
    const pageSize = Math.min(request.pageSize || DEFAULT_PAGE_SIZE, LARGEST_PAGE_SIZE);
    const { jobs, nextPageToken } = await listJobs(store, tenant, { ...request, pageSize }, signal);
    const positions = new QueuePositions(store);
    const views = jobs.map((job) => this.view(store.heartbeats.current(job), positions));
    return { jobs: await Promise.all(views), nextPageToken };
  }

  watch({ tenant }: Caller, request: wire.WatchJobRequest, signal: AbortSignal): AsyncGenerator<JobEvent, void> {
    return watchJob(this.store, tenant, request, signal);
  }

  /** A job as gRPC sends it, with its result once it has ended. */
  async answerWith(job: JobRecord, signal: AbortSignal, view: Job = viewOf(job)): Promise<JobAnswer> {
    if (!isFinal(job.state)) return { job: jobToWire(view) };
    const isAbridged = job.best && job.summary.variables > MAX_INLINE_VARIABLES;
    return this.renderers.run('renderJob', isAbridged ? { job, details: null } : await this.partsOf(job), { signal });
  }

  /** All that a result is made of. */
  partsOf(record: JobRecord): Promise<ResultParts> {
    return this.withLatestSolution(record, async (job) => ({ job, details: await this.detailsOf(job) }));
  }

  async input({ tenant }: Caller, id: string): Promise<Packed<JobInput>> {
    const { input } = (await this.store.get(tenant, id)).model;
    if (!input) throw new JobError('not_found', `the job ${id} is from a release that kept no input`);
    return this.store.objects.get(input);
  }

  /** What a new job may take over. While the call lasts, its input counts as if the caller had sent it. */
  async objectsOf(caller: Caller, id: string): Promise<EarlierJob> {
    const { objects } = this.store;
    const record = await this.store.get(caller.tenant, id);
    const { model } = record;
    caller.hold(model.input?.size ?? 0);
    const [problem, names, input] = await Promise.all([
      objects.get(model.problem),
      objects.get(model.names),
      model.input && objects.get(model.input),
    ]);
    return this.withLatestSolution(record, async (job) => ({
      ...{ job, problem, names, input },
      best: job.best && (await objects.get(job.best.point)),
    }));
  }

  /** A job with a schedule to work on: the given one, or else its own best. */
  async scheduleOf(caller: Caller, id: string, schedule: Schedule | undefined): Promise<ScheduleOrder> {
    const earlier = await this.objectsOf(caller, id);
    if (!schedule && !earlier.best) throw new JobError('wrong_state', `the job ${id} has no solution`);
    return { earlier, schedule };
  }

  async suggest(
    caller: Caller,
    id: string,
    { schedule, ...question }: ShiftQuestion & { schedule?: Schedule },
    signal: AbortSignal,
  ): Promise<Suggestions> {
    return this.renderers.run(
      'suggestCover',
      { ...(await this.scheduleOf(caller, id, schedule)), question },
      { signal },
    );
  }

  async check(caller: Caller, id: string, schedule: Schedule, signal: AbortSignal): Promise<ScheduleCheck> {
    return this.renderers.run('judgeSchedule', { earlier: await this.objectsOf(caller, id), schedule }, { signal });
  }

  /** A better solution removes the one that a running job's record named a moment ago. */
  private async withLatestSolution<T>(job: JobRecord, read: (job: JobRecord) => Promise<T>): Promise<T> {
    try {
      return await read(job);
    } catch (error) {
      const later = isJobError(error, 'not_found') ? await this.store.inFolder(job.folder) : null;
      if (!later || later.best?.point.key === job.best?.point.key) throw error;
      return this.withLatestSolution(later, read);
    }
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
    const analysis = job.analysis?.result && (await objects.get(job.analysis.result));
    return { events, conflict, names, analysis, solution: { names, point, problem } };
  }
}
