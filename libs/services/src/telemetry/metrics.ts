// What a process shows to Prometheus. Every label's value is the program's own word, never a caller's.
import { JOB_STATES, isFinal, type JobRecord, type JobStore, type Milestone, QUEUES, type Taker } from '@nint/jobs';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

const SECONDS = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800];

interface About {
  readonly name: string;
  readonly help: string;
  readonly labelNames: string[];
  readonly registers: Registry[];
}

export class Metrics {
  private readonly registry = new Registry();
  readonly redeliveries = this.counter('redeliveries_total', 'Tasks that came back because their taker fell silent');
  readonly crashes = this.counter('task_crashes_total', 'Tasks that crashed their worker or exhausted its memory');
  readonly failedOffers = this.counter('failed_offers_total', 'Tries in which a candidate did not reach rounding');
  readonly webhooks = this.counter('webhooks_total', 'Tries to deliver a notice', ['outcome']);
  private readonly accepted = this.counter('jobs_accepted_total', 'Jobs that were stored');
  private readonly ended = this.counter('jobs_ended_total', 'Jobs by their final state', ['outcome']);
  private readonly calls = this.counter('calls_total', 'gRPC and HTTP calls that have ended', ['method', 'code']);
  private readonly callTime = this.histogram('call_seconds', 'How long calls were open', ['method']);
  private readonly wait = this.histogram('queue_wait_seconds', 'From queueing a task to its start', ['taker']);
  private readonly firstSolution = this.histogram('first_solution_seconds', 'From submission to a stored solution');
  private readonly jobTime = this.histogram('job_seconds', 'From submission to the final state');

  constructor() {
    // A counter that first appears at 1 shows no increase.
    for (const outcome of JOB_STATES.filter(isFinal)) this.ended.inc({ outcome }, 0);
    for (const taker of ['strategy', 'solver']) this.wait.zero({ taker });
    for (const outcome of ['delivered', 'failed', 'dropped']) this.webhooks.inc({ outcome }, 0);
  }

  countCall(method: string, code: string, seconds: number): void {
    this.calls.inc({ method, code });
    this.callTime.observe({ method }, seconds);
  }

  countWait(taker: Taker, seconds: number): void {
    this.wait.observe({ taker }, Math.max(0, seconds));
  }

  countMilestone(milestone: Milestone, { state, createdAt }: JobRecord): void {
    if (milestone === 'accepted') return this.accepted.inc();
    if (milestone === 'ended') this.ended.inc({ outcome: state });
    (milestone === 'ended' ? this.jobTime : this.firstSolution).observe(Math.max(0, Date.now() - createdAt) / 1000);
  }

  /** A figure that is read at each scrape. */
  show(name: string, help: string, read: () => number): void {
    const gauge: Gauge = new Gauge({ ...this.about(name, help, []), collect: () => gauge.set(read()) });
  }

  /** The figures of the whole store. They are left out while the broker does not give them. */
  showStore({ broker, marks }: JobStore): void {
    const depth: Gauge = new Gauge({
      ...this.about('queue_depth', 'Tasks in a queue', ['queue', 'state']),
      collect: async () => {
        const depths = await Promise.all(QUEUES.map((queue) => broker.depth(queue))).catch(() => []);
        depth.reset();
        depths.forEach((counts, k) => {
          for (const state of ['waiting', 'taken'] as const) depth.set({ queue: QUEUES[k], state }, counts[state]);
        });
      },
    });
    const unfinished: Gauge = new Gauge({
      ...this.about('jobs_unfinished', 'Jobs that are queued or running', []),
      collect: async () => {
        const count = await marks.count().catch(() => null);
        if (count === null) unfinished.remove();
        else unfinished.set(count);
      },
    });
  }

  /** Adds Node's own metrics, which cost a timer, and gives what to serve. */
  expose(): Registry {
    collectDefaultMetrics({ register: this.registry });
    return this.registry;
  }

  private about(name: string, help: string, labelNames: string[]): About {
    return { name: `nint_${name}`, help, labelNames, registers: [this.registry] };
  }

  private counter(name: string, help: string, labels: string[] = []): Counter {
    return new Counter(this.about(name, help, labels));
  }

  private histogram(name: string, help: string, labels: string[] = []): Histogram {
    return new Histogram({ ...this.about(name, help, labels), buckets: SECONDS });
  }
}
