import { randomUUID } from 'node:crypto';
import {
  Signal,
  claim,
  decode,
  type Delivery,
  HEARTBEAT_MILLISECONDS,
  isJobError,
  type JobRecord,
  kindOf,
  type Outcome,
  ownedTask,
  type QueueKind,
  type QueueName,
  sendHeartbeats,
  type Taker,
  type Ticket,
  ticketKey,
} from '@nint/jobs';
import type { Runtime } from '../host/runtime';
import { Lease, persist } from './lease';
import { QueueWatch } from './queue-watch';
import { hasQuickTurn, KINDS_OF, queuesToTry, type Slot, slotsToClear } from './queue-policy';

/** Without a hint the queue policy is gone over this often, for the extra thread and for turns that are over. */
const POLL_MILLISECONDS = { usual: 200, quickTurn: 10 };
/** A task that has vanished with this many processes in a row runs alone at first, so that it can kill no other. */
const SUSPECT_LOSSES = 2;

/** Does a task's work. If the lease stops it, it throws the reason of the lease's signal. */
export type Work = (lease: Lease, traceparent: string | null) => Promise<Outcome>;

interface Run {
  readonly lease: Lease;
  readonly over: Promise<void>;
}

/** What a runner needs of its process. */
export type RunnerContext = Pick<Runtime, 'store' | 'stopping' | 'outOfPatience' | 'log' | 'metrics' | 'tracer'> & {
  readonly settings: { readonly threads: number };
};

/** Takes one task for each free thread, and sees each to its end. */
export class TaskRunner {
  private readonly runs = new Map<string, Run>();
  private readonly wakeUp = new Signal();
  /** The kind that was served last is at the end. */
  private kinds: readonly QueueKind[];

  constructor(
    private readonly runtime: RunnerContext,
    private readonly taker: Taker,
    private readonly work: Work,
  ) {
    this.kinds = KINDS_OF[taker];
  }

  /** Until the service stops; it then hands back what is running. */
  async run(): Promise<void> {
    const { store, stopping, settings, log } = this.runtime;
    const queues = new QueueWatch(store, this.taker, this.wakeUp.notify);
    const beat = (): void =>
      sendHeartbeats(
        store.broker,
        [...this.runs.values()].map(({ lease }) => lease.heartbeat()),
      );
    const heartbeat = setInterval(beat, HEARTBEAT_MILLISECONDS);
    stopping.addEventListener('abort', () => this.runs.forEach(({ lease }) => lease.leave()));
    while (!stopping.aborted) {
      for (const { lease } of slotsToClear(this.taker, this.slots(), settings.threads)) lease.leave();
      queues.setFree(this.slots().length < settings.threads);
      const hasTaken = await this.takeOne(queues).catch((error: unknown) => {
        if (!isJobError(error, 'unavailable')) log.error({ err: error }, 'a task could not be taken');
      });
      const { usual, quickTurn } = POLL_MILLISECONDS;
      if (!hasTaken) await this.wakeUp.wait(hasQuickTurn(this.slots()) ? quickTurn : usual, stopping);
    }
    queues.close();
    await Promise.all([...this.runs.values()].map(({ over }) => over));
    clearInterval(heartbeat);
  }

  private slots(): (Slot & { lease: Lease })[] {
    return [...this.runs.values()]
      .filter(({ lease }) => !lease.leaving.aborted)
      .map(({ lease }) => ({
        lease,
        queue: lease.task.queue,
        age: lease.age(),
        isSuspect: lease.task.losses >= SUSPECT_LOSSES,
      }));
  }

  private async takeOne(queues: QueueWatch): Promise<boolean> {
    const taken = await queues.takeFirst(queuesToTry(this.kinds, this.slots(), this.runtime.settings.threads));
    if (taken) await this.begin(taken.queue, taken.delivery, () => queues.noteActivity());
    return taken !== null;
  }

  private async begin(queue: QueueName, delivery: Delivery, onEnd: () => void): Promise<void> {
    const { store, stopping, log, metrics } = this.runtime;
    if (delivery.isRedelivered) metrics.redeliveries.inc();
    const ticket = decode<Ticket>(delivery.body);
    const key = ticketKey(ticket);
    const held = this.runs.get(key);
    // The broker was away for longer than a lease, but the run is alive.
    if (held?.lease.delivery.id === delivery.id) return void (held.lease.delivery = delivery);
    if (held) return delivery.finish();
    const owner = randomUUID();
    let waitingSince: number | undefined;
    const take = (draft: JobRecord): void => {
      waitingSince ??= draft.tasks.find(({ group }) => group === ticket.group)?.heardAt;
      claim(draft, { ...ticket, id: delivery.id }, owner);
    };
    // A claim whose answer was lost may have been stored, and giving up would then count as a death.
    const job = await persist(() => store.update(ticket.folder, take), stopping);
    if (!job || !ownedTask(job, owner)) return delivery.finish();
    const waited = (Date.now() - (waitingSince ?? 0)) / 1000;
    // Spare work waits for as long as there is any other.
    if (queue !== 'spare') metrics.countWait(this.taker, waited);
    this.kinds = this.kinds.toSorted((a, b) => Number(a === kindOf(queue)) - Number(b === kindOf(queue)));
    const onFault = (error: unknown): void =>
      log.error({ job: job.id, err: error }, 'a task could not keep its record');
    const lease = new Lease(store, job, owner, delivery, onFault);
    if (lease.task.losses > 0) log.warn({ job: job.id, group: ticket.group }, 'taking over a task whose lease ran out');
    if (stopping.aborted) lease.leave();
    const over = this.perform(lease, waited)
      .catch(onFault)
      .finally(() => {
        this.runs.delete(key);
        onEnd();
        this.wakeUp.notify();
      });
    this.runs.set(key, { lease, over });
  }

  private async perform(lease: Lease, waited: number): Promise<void> {
    const { log, outOfPatience, metrics, tracer } = this.runtime;
    const { job, task } = lease;
    const about = { job: job.id, group: task.group };
    log.debug(about, 'task begun');
    const span = tracer.begin(`process ${task.queue}`, 'CONSUMER', job.traceparent, {
      'messaging.system': 'nats',
      'nint.job.id': job.id,
      'nint.task.group': task.group ?? undefined,
      'nint.task.waited_seconds': waited,
    });
    const outcome = await this.work(lease, span.traceparent).catch((error: unknown): Outcome => {
      if (lease.leaving.aborted || (lease.stopped.aborted && error === lease.stopped.reason)) {
        return lease.interruption();
      }
      metrics.crashes.inc();
      log.warn({ ...about, err: error }, 'a task crashed');
      return { type: 'crashed', cause: error instanceof Error ? error.message : String(error) };
    });
    span.set({ 'nint.task.outcome': outcome.type });
    await lease
      .settle(outcome, outOfPatience)
      .finally(() => span.end(outcome.type === 'crashed' ? 'crashed' : undefined));
    log.debug({ ...about, outcome: outcome.type }, 'task ended');
  }
}
