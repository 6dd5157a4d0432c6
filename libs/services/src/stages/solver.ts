import type { Encoded, wire } from '@nint/api';
import { Signal } from '@nint/jobs';
import type { Runtime } from '../host/runtime';
import { CandidateSender } from '../tasks/candidate-sender';
import { RoundingLink } from '../tasks/rounding-link';
import { TaskRunner } from '../tasks/task-runner';
import type { LaneNews } from '../thread/stage-calls';
import type { ThreadPool } from '../thread-pool';
import { GroupRun } from './group-run';

/** Each warm thread holds its engines' memory even when idle. */
const MAX_WARM_THREADS = 4;
const IDLE_MILLISECONDS = 60_000;

/** Runs the queued groups of lanes, and any one lane that a caller asks for. */
export class SolverStage {
  private readonly jobThreads: ThreadPool;
  private readonly callThreads: ThreadPool;

  constructor(private readonly runtime: Runtime) {
    const { threads } = runtime.settings;
    // One more for a newcomer, one for a small model, and one for a thread that is still winding down.
    this.jobThreads = runtime.pool(threads + 3).keepWarm(Math.min(threads + 1, MAX_WARM_THREADS), 'warmUp');
    this.callThreads = runtime.pool(threads);
  }

  async run(): Promise<void> {
    const { runtime, jobThreads } = this;
    const rounding = new RoundingLink(runtime);
    await new TaskRunner(runtime, 'solver', (lease, traceparent) => {
      const sender = new CandidateSender(runtime, rounding.offer, { job: lease.job, traceparent });
      return new GroupRun(runtime, jobThreads, sender, lease).run();
    }).run();
    rounding.close();
  }

  async *runLane(
    request: Encoded<wire.RunLaneRequest>,
    signal: AbortSignal,
  ): AsyncGenerator<Encoded<wire.RunLaneResponse>, void> {
    const wakeUp = new Signal();
    let unread: LaneNews[] = [];
    let isOver = false;
    const onNews = (news: LaneNews): void => {
      // Candidates are large, so a slow reader gets only the best of those that wait.
      unread = [...unread.filter(({ isCandidate }) => !(isCandidate && news.isCandidate)), news];
      wakeUp.notify();
    };
    const running = this.callThreads.run('runLaneAlone', request, { signal, onNews });
    void Promise.allSettled([running]).then(() => {
      isOver = true;
      wakeUp.notify();
    });
    while (!isOver || unread.length > 0) {
      const news = unread.shift();
      if (news) yield news.response;
      else await wakeUp.wait(IDLE_MILLISECONDS);
    }
    await running;
  }
}
