import { type Encoded, wire } from '@nint/api';
import { isFinal, noSuchJob, settingsOfJob } from '@nint/jobs';
import { InputError } from '@nint/model';
import type { Runtime } from '../host/runtime';
import type { Identity } from '../security/authenticator';
import { storeSolution } from '../store-solution';
import type { ThreadPool } from '../thread-pool';

const LONGEST_SOURCE = 256;

/** Verifies and stores the solvers' candidates, and rounds any point that a caller brings. */
export class RoundingStage {
  private readonly jobThreads: ThreadPool;
  private readonly callThreads: ThreadPool;

  constructor(private readonly runtime: Runtime) {
    const { threads } = runtime.settings;
    this.jobThreads = runtime.pool(threads).keepWarm(1);
    this.callThreads = runtime.pool(threads);
    runtime.offerHere = (request, { job, signal }) => this.offer({ tenant: job.tenant }, request, signal);
  }

  roundPoint(request: Encoded<wire.RoundPointRequest>, signal: AbortSignal): Promise<Encoded<wire.RoundPointResponse>> {
    return this.callThreads.run('roundAlone', request, { signal });
  }

  roundSamples(
    request: Encoded<wire.RoundSamplesRequest>,
    signal: AbortSignal,
  ): Promise<Encoded<wire.RoundSamplesResponse>> {
    return this.callThreads.run('roundSamplesAlone', request, { signal });
  }

  async offer(
    caller: Pick<Identity, 'tenant' | 'job'>,
    { jobId, point, source, seconds }: wire.OfferCandidateRequest,
    signal: AbortSignal,
  ): Promise<wire.Verdict> {
    const { store, cache } = this.runtime;
    if (source.length > LONGEST_SOURCE) throw new InputError(`the source is longer than ${LONGEST_SOURCE} characters`);
    if (!(seconds >= 0 && seconds < Infinity))
      throw new InputError(`the seconds must be a number from 0, not ${seconds}`);
    const job = caller.job ?? (await store.get(caller.tenant, jobId));
    if (job.id !== jobId) throw noSuchJob(jobId);
    if (isFinal(job.state)) return wire.Verdict.SUPERSEDED;
    const problem = await cache.get(job.model.problem);
    const solution = await this.jobThreads.run('verifyPoint', { problem, point }, { signal });
    if (!solution) return wire.Verdict.INFEASIBLE;
    const found = { source, seconds: Math.min(seconds, settingsOfJob(job).timeLimit) };
    const isStored = await storeSolution(store, job, solution, found);
    return isStored ? wire.Verdict.STORED : wire.Verdict.SUPERSEDED;
  }
}
