import { status } from '@grpc/grpc-js';
import {
  CHUNK_BYTES,
  chunksOf,
  defined,
  enumOf,
  eventFromWire,
  type InterimResult,
  interimFromWire,
  jobFromWire,
  type Method,
  promised,
  resultFromWire,
  scheduleToWire,
  wire,
} from '@nint/api';
import { type Channel, isGrpcError } from '@nint/api/channel';
import { isFinal, type Job, type JobEvent, type JobFilter } from '@nint/jobs';
import type { Schedule, ShiftQuestion, Suggestions } from '@nint/problems/kinds';
import { type SolveResult, unbegunResult } from '@nint/runtime';
import { backOff } from './back-off';
import { openChannel } from './open-channel';
import { progressTeller } from './progress';
import { resubmissionOf, submissionOf } from './submission';
import type {
  CallOptions,
  Client,
  ClientOptions,
  JobFiles,
  ProblemSource,
  ResubmitOptions,
  ScheduleJudgement,
  SubmitOptions,
  WaitOptions,
  WatchOptions,
} from './types';

const METHODS = wire.IntakeServiceDefinition.methods;
const DEFAULT_PATIENCE = 10;
const LAST_ANSWER_MILLISECONDS = 1000;
/** The cancel after an abort has no signal left to end it. */
const CANCEL_SECONDS = 30;

export class GrpcClient implements Client {
  private readonly channel: Channel;
  private readonly patience: number;

  constructor(
    private readonly address: string,
    options: ClientOptions,
  ) {
    this.channel = openChannel(address, options);
    this.patience = options.patience ?? DEFAULT_PATIENCE;
  }

  async solve(
    source: ProblemSource,
    { onProgress, incumbentValues, ...options }: SubmitOptions & WaitOptions = {},
  ): Promise<SolveResult> {
    const { signal } = options;
    if (signal?.aborted) return unbegunResult();
    const rethrowUnlessAbort = (error: unknown): null => {
      if (signal?.aborted && error === signal.reason) return null;
      throw error;
    };
    // A submission that is cut off may have made a job all the same, so it gets a moment to name it.
    const lateStop = new AbortController();
    const stopSoon = (): unknown => setTimeout(() => lateStop.abort(signal?.reason), LAST_ANSWER_MILLISECONDS).unref();
    signal?.addEventListener('abort', stopSoon);
    const job = await this.submit(source, { ...options, signal: lateStop.signal })
      .catch(rethrowUnlessAbort)
      .finally(() => signal?.removeEventListener('abort', stopSoon));
    if (!job) return unbegunResult();
    const { id } = job;
    const result = await this.awaitResult(id, { signal, onProgress, incumbentValues }, Infinity).catch(
      rethrowUnlessAbort,
    );
    const cancel = (): Promise<wire.CancelJobResponse> =>
      this.channel.call(METHODS.cancelJob, { id }, { seconds: CANCEL_SECONDS });
    return result ?? this.resultOf(await this.jobOf(cancel));
  }

  async submit(source: ProblemSource, options: SubmitOptions = {}): Promise<Job> {
    const { signal } = options;
    const request = await submissionOf(source, options);
    const pieces = [...chunksOf(request)].map((chunk) => ({ chunk, totalSize: request.length }));
    const send = (): Promise<wire.SubmitJobResponse> =>
      request.length <= CHUNK_BYTES
        ? this.channel.call(METHODS.submitJob, request, { signal })
        : this.channel.upload(METHODS.uploadJob, pieces, { signal });
    return jobFromWire(await this.jobOf(send, signal));
  }

  async get(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return jobFromWire(await this.jobOf(() => this.channel.call(METHODS.getJob, { id }, { signal }), signal));
  }

  watch(id: string, options: WatchOptions = {}): AsyncGenerator<JobEvent, void> {
    return this.eventsOf(id, options, this.patience);
  }

  result(id: string, options: WaitOptions = {}): Promise<SolveResult> {
    return this.awaitResult(id, options, this.patience);
  }

  async solution(id: string, { signal }: CallOptions = {}): Promise<InterimResult> {
    return interimFromWire(wire.Result.decode(await this.download(METHODS.downloadSolution, id, signal)));
  }

  async input(id: string, { signal }: CallOptions = {}): Promise<JobFiles> {
    return wire.ModelFolder.decode(await this.download(METHODS.downloadInput, id, signal));
  }

  async resubmit(id: string, options: ResubmitOptions = {}): Promise<Job> {
    const [{ signal }, request] = [options, resubmissionOf(id, options)];
    return jobFromWire(await this.jobOf(() => this.channel.call(METHODS.resubmitJob, request, { signal }), signal));
  }

  async suggest(
    id: string,
    asked: ShiftQuestion & { schedule?: Schedule },
    { signal }: CallOptions = {},
  ): Promise<Suggestions> {
    const request = { ...asked, id, day: String(asked.day), schedule: scheduleToWire(asked.schedule) };
    return defined(await this.persist(() => this.channel.call(METHODS.suggestCover, request, { signal }), signal));
  }

  async check(id: string, schedule: Schedule, { signal }: CallOptions = {}): Promise<ScheduleJudgement> {
    const request = { id, schedule: scheduleToWire(schedule) };
    const verdict = await this.persist(() => this.channel.call(METHODS.checkSchedule, request, { signal }), signal);
    return defined({ ...verdict, costs: promised(verdict.costs, 'costs') });
  }

  async cancel(id: string, { signal }: CallOptions = {}): Promise<Job> {
    return jobFromWire(await this.jobOf(() => this.channel.call(METHODS.cancelJob, { id }, { signal }), signal));
  }

  async delete(id: string, { signal }: CallOptions = {}): Promise<void> {
    let tries = 0;
    const send = (): Promise<unknown> =>
      this.channel.call(METHODS.deleteJob, { id }, { signal }).catch((error: unknown) => {
        // An earlier try may have done it, and lost its answer.
        if (tries++ === 0 || !isGrpcError(error) || error.code !== status.NOT_FOUND) throw error;
      });
    await this.persist(send, signal);
  }

  async *list(filter: JobFilter = {}, { signal }: CallOptions = {}): AsyncGenerator<Job, void> {
    const request: wire.ListJobsRequest = {
      states: (filter.states ?? []).map((state) => enumOf(wire.JobState, state)),
      labels: new Map(Object.entries(filter.labels ?? {})),
      createdSince: filter.createdSince,
      pageSize: 0,
      pageToken: '',
    };
    do {
      const page = await this.persist(() => this.channel.call(METHODS.listJobs, request, { signal }), signal);
      yield* page.jobs.map(jobFromWire);
      request.pageToken = page.nextPageToken;
    } while (request.pageToken !== '');
  }

  close(): void {
    this.channel.close();
  }

  /** The patience holds until the first event. After that the address is known to be right, and the job is not lost. */
  private async *eventsOf(
    id: string,
    { after = 0, signal }: WatchOptions,
    patience: number,
  ): AsyncGenerator<JobEvent, void> {
    let afterSequence = after;
    let wait = backOff(this.address, patience, signal);
    for (;;) {
      try {
        for await (const response of this.channel.stream(METHODS.watchJob, { id, afterSequence }, { signal })) {
          const sent = promised(response.event, 'event');
          if (afterSequence === after) wait = backOff(this.address, Infinity, signal);
          afterSequence = sent.sequence;
          const event = eventFromWire(sent);
          if (event) yield event;
          if (event?.type === 'state' && isFinal(event.state)) return;
        }
        return;
      } catch (error) {
        await wait(error);
      }
    }
  }

  private async awaitResult(
    id: string,
    { signal, onProgress, incumbentValues }: WaitOptions,
    patience: number,
  ): Promise<SolveResult> {
    const tell = progressTeller(onProgress);
    for await (const event of this.eventsOf(id, { signal }, patience)) {
      const best = incumbentValues && event.type === 'incumbent' ? await this.solution(id, { signal }) : null;
      // The server keeps only the best solution, so one that it has already replaced comes without its values.
      tell(event, best?.objective === event.figures.objective ? best : null);
    }
    const job = await this.jobOf(() => this.channel.call(METHODS.getJob, { id }, { signal }), signal, Infinity);
    return this.resultOf(job, signal, Infinity);
  }

  private async jobOf(
    send: () => Promise<wire.GetJobResponse>,
    signal?: AbortSignal,
    patience?: number,
  ): Promise<wire.Job> {
    return promised((await this.persist(send, signal, patience)).job, 'job');
  }

  private async resultOf({ id, result }: wire.Job, signal?: AbortSignal, patience?: number): Promise<SolveResult> {
    if (!result?.abridged) return resultFromWire(promised(result, 'result'));
    return resultFromWire(wire.Result.decode(await this.download(METHODS.downloadResult, id, signal, patience)));
  }

  private download(
    method: Method<{ id: string }, { chunk: Uint8Array }>,
    id: string,
    signal?: AbortSignal,
    patience?: number,
  ): Promise<Buffer> {
    const receive = async (): Promise<Buffer> => {
      const chunks: Uint8Array[] = [];
      for await (const { chunk } of this.channel.stream(method, { id }, { signal })) chunks.push(chunk);
      return Buffer.concat(chunks);
    };
    return this.persist(receive, signal, patience);
  }

  private async persist<T>(send: () => Promise<T>, signal?: AbortSignal, patience = this.patience): Promise<T> {
    const wait = backOff(this.address, patience, signal);
    for (;;) {
      try {
        return await send();
      } catch (error) {
        await wait(error);
      }
    }
  }
}
