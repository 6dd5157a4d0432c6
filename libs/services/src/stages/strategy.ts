import type { Encoded, wire } from '@nint/api';
import { type Outcome, type Packed, settingsOfJob, type StoredProblem } from '@nint/jobs';
import type { LaneEvent } from '@nint/runtime';
import type { Runtime } from '../host/runtime';
import { storeSolution } from '../store-solution';
import { type Lease, persist } from '../tasks/lease';
import { TaskRunner } from '../tasks/task-runner';
import type { ThreadPool } from '../thread-pool';

/** Plans the queued jobs, and any model that a caller brings. */
export class StrategyStage {
  private readonly jobThreads: ThreadPool;
  private readonly callThreads: ThreadPool;

  constructor(private readonly runtime: Runtime) {
    this.jobThreads = runtime.pool(runtime.settings.threads + 2).keepWarm(1);
    this.callThreads = runtime.pool(runtime.settings.threads);
  }

  run(): Promise<void> {
    return new TaskRunner(this.runtime, 'strategy', (lease) => this.planJob(lease)).run();
  }

  planModel(request: Encoded<wire.PlanModelRequest>, signal: AbortSignal): Promise<Encoded<wire.PlanModelResponse>> {
    return this.callThreads.run('planAlone', request, { signal });
  }

  reformulateModel(
    request: Encoded<wire.ReformulateModelRequest>,
    signal: AbortSignal,
  ): Promise<Encoded<wire.ReformulateModelResponse>> {
    return this.callThreads.run('reformulateAlone', request, { signal });
  }

  private async planJob(lease: Lease): Promise<Outcome> {
    const { objects } = this.runtime.store;
    const { job, stopped, leaving } = lease;
    const [problem, names] = await persist(
      () => Promise.all([objects.get(job.model.problem), objects.get(job.model.names)]),
      stopped,
    );
    const input = {
      problem,
      names,
      settings: settingsOfJob(job),
      readingSeconds: lease.seconds(),
      secondsLeft: lease.secondsLeft(),
    };
    const kept: Promise<void>[] = [];
    const hear = (event: LaneEvent): void =>
      event.type === 'solution' ? void kept.push(this.keep(lease, problem, event)) : lease.note(event);
    // The time limit may end the job only once its solution is stored.
    const { strategy, plan } = await this.jobThreads
      .run('planJob', input, { signal: stopped, onStart: () => lease.startClock(), onNews: hear })
      .finally(() => Promise.all(kept));
    lease.stop();
    return { type: 'planned', strategy, plan: plan && (await persist(() => objects.put(job.folder, plan), leaving)) };
  }

  /** Verifies and stores the trivial solution, which planning finds where the time may run out before any search. */
  private async keep(
    lease: Lease,
    problem: Packed<StoredProblem>,
    { x, source }: Extract<LaneEvent, { type: 'solution' }>,
  ): Promise<void> {
    const { job, leaving } = lease;
    const found = { source, seconds: Math.min(lease.seconds(), settingsOfJob(job).timeLimit) };
    try {
      const point = new Uint8Array(x.buffer, x.byteOffset, x.byteLength);
      const solution = await this.jobThreads.run('verifyPoint', { problem, point }, { signal: leaving });
      if (solution) await persist(() => storeSolution(this.runtime.store, job, solution, found), leaving);
    } catch (error) {
      if (!leaving.aborted) this.runtime.log.error({ job: job.id, err: error }, 'the trivial solution was not stored');
    }
  }
}
