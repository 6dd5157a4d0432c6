import { chunksOf, created, eventToWire, jobToWire, scheduleFromWire, wire, wordOf } from '@nint/api';
import { isFinal, JobError } from '@nint/jobs';
import { InputError } from '@nint/model';
import type { Caller } from '../host/admitted-call';
import type { JobAnswer, JobReader } from './job-reader';

type Chunks = AsyncGenerator<{ chunk: Uint8Array }, void>;

/** Questions about jobs, and their answers, as gRPC's messages. */
export class IntakeCalls {
  constructor(private readonly jobs: JobReader) {}

  async get(caller: Caller, id: string, signal: AbortSignal): Promise<JobAnswer> {
    const job = await this.jobs.record(caller, id, signal);
    return this.jobs.answerWith(job, signal, await this.jobs.view(job));
  }

  async list(caller: Caller, request: wire.ListJobsRequest, signal: AbortSignal): Promise<wire.ListJobsResponse> {
    const filter = {
      states: request.states.map((state) => wordOf(wire.JobState, state, 'states')),
      labels: Object.fromEntries(request.labels),
      createdSince: request.createdSince,
    };
    const { jobs, nextPageToken } = await this.jobs.list(caller, { ...request, filter }, signal);
    return { jobs: jobs.map((job) => jobToWire(job)), nextPageToken };
  }

  async suggest(
    caller: Caller,
    { id, schedule, ...question }: wire.SuggestCoverRequest,
    signal: AbortSignal,
  ): Promise<wire.SuggestCoverResponse> {
    const found = await this.jobs.suggest(
      caller,
      id,
      { ...question, schedule: schedule && scheduleFromWire(schedule) },
      signal,
    );
    return created(wire.SuggestCoverResponse, found) as wire.SuggestCoverResponse;
  }

  async check(
    caller: Caller,
    { id, schedule }: wire.CheckScheduleRequest,
    signal: AbortSignal,
  ): Promise<wire.CheckScheduleResponse> {
    if (!schedule) throw new InputError('the request has no schedule');
    const { feasible, objective, violations, costs } = await this.jobs.check(
      caller,
      id,
      scheduleFromWire(schedule),
      signal,
    );
    return created(wire.CheckScheduleResponse, {
      feasible,
      objective,
      violations,
      costs,
    }) as wire.CheckScheduleResponse;
  }

  async *watch(
    caller: Caller,
    request: wire.WatchJobRequest,
    signal: AbortSignal,
  ): AsyncGenerator<wire.WatchJobResponse, void> {
    for await (const event of this.jobs.watch(caller, request, signal)) yield { event: eventToWire(event) };
  }

  async *result(caller: Caller, id: string, signal: AbortSignal, wanted: 'final' | 'so far'): Chunks {
    const job = await this.jobs.record(caller, id, signal);
    if (wanted === 'final' && !isFinal(job.state)) {
      throw new JobError('wrong_state', `the job ${id} is ${job.state}, so it has no result yet`);
    }
    const bytes = await this.jobs.renderers.run('renderResult', await this.jobs.partsOf(job), { signal });
    for (const chunk of chunksOf(bytes)) yield { chunk };
  }

  async *input(caller: Caller, id: string, signal: AbortSignal): Chunks {
    const bytes = await this.jobs.renderers.run('renderInput', await this.jobs.input(caller, id), { signal });
    for (const chunk of chunksOf(bytes)) yield { chunk };
  }
}
