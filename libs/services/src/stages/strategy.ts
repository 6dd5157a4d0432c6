import type { Encoded, wire } from '@nint/api';
import { type Outcome, settingsOfJob } from '@nint/jobs';
import type { Runtime } from '../host/runtime';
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
    const { strategy, plan } = await this.jobThreads.run('planJob', input, {
      signal: stopped,
      onStart: () => lease.startClock(),
      onNews: (event) => event.type !== 'solution' && lease.note(event),
    });
    lease.stop();
    return { type: 'planned', strategy, plan: plan && (await persist(() => objects.put(job.folder, plan), leaving)) };
  }
}
