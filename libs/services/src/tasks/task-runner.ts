import { randomUUID } from 'node:crypto';
import {
  Signal,
  claim,
  decode,
  type Delivery,
  isJobError,
  type JobRecord,
  type Outcome,
  ownedTask,
  type QueueName,
  type Taker,
  type Ticket,
  ticketKey,
} from '@nint/jobs';
import type { Runtime } from '../host/runtime';
import { Lease, persist } from './lease';
import { QueueWatch } from './queue-watch';
import { queuesToTry, type Seat, seatsToClear } from './queue-policy';

/** Without a hint the queue policy is gone over this often, for the extra thread and for turns that are over. */
const POLL_MILLISECONDS = 200;
/** A task that has vanished with this many processes in a row runs alone at first, so that it can kill no other. */
const SUSPECT_LOSSES = 2;

/** Does a task's work. If the lease stops it, it throws the reason of the lease's signal. */
export type Work = (lease: Lease, traceparent: string | null) => Promise<Outcome>;

interface Run {
  readonly lease: Lease;
  readonly takenAt: number;
  readonly over: Promise<void>;
}

/** Takes one task for each free thread, and sees each to its end. */
export class TaskRunner {
  private readonly runs = new Map<string, Run>();
  private readonly wakeUp = new Signal();
  private resumedFirst = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly taker: Taker,
    private readonly work: Work,
  ) {}

  /** Until the service stops; it then hands back what is running. */
  async run(): Promise<void> {
    const { store, stopping, settings, log } = this.runtime;
    // A busy replica only polls, so that an idle one gets there first.
    const queues = new QueueWatch(store.broker, this.taker, () => {
      if (this.seats().length < settings.threads) this.wakeUp.notify();
    });
    stopping.addEventListener('abort', () => this.runs.forEach(({ lease }) => lease.leave()));
    while (!stopping.aborted) {
      for (const { lease } of seatsToClear(this.taker, this.seats(), settings.threads)) lease.leave();
      const hasTaken = await this.takeOne(queues).catch((error: unknown) => {
        if (!isJobError(error, 'unavailable')) log.error({ err: error }, 'a task could not be taken');
      });
      if (!hasTaken) await this.wakeUp.wait(POLL_MILLISECONDS, stopping);
    }
    queues.close();
    await Promise.all([...this.runs.values()].map(({ over }) => over));
  }

  private seats(): (Seat & { lease: Lease })[] {
    return [...this.runs.values()]
      .filter(({ lease }) => !lease.leaving.aborted)
      .map(({ lease, takenAt }) => ({
        lease,
        queue: lease.task.queue,
        age: (performance.now() - takenAt) / 1000,
        isSuspect: lease.task.losses >= SUSPECT_LOSSES,
      }));
  }

  private async takeOne(queues: QueueWatch): Promise<boolean> {
    const { settings } = this.runtime;
    for (const queue of queuesToTry(this.taker, this.seats(), settings.threads, this.resumedFirst)) {
      const delivery = await queues.take(queue);
      if (!delivery) continue;
      await this.begin(queue, delivery);
      return true;
    }
    return false;
  }

  private async begin(queue: QueueName, delivery: Delivery): Promise<void> {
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
    this.resumedFirst = queue.startsWith('new');
    const onFault = (error: unknown): void =>
      log.error({ job: job.id, err: error }, 'a task could not keep its record');
    const lease = new Lease(store, job, owner, delivery, onFault);
    if (lease.task.losses > 0) log.warn({ job: job.id, group: ticket.group }, 'taking over a task whose lease ran out');
    if (stopping.aborted) lease.leave();
    const over = this.perform(lease, waited)
      .catch(onFault)
      .finally(() => {
        this.runs.delete(key);
        this.wakeUp.notify();
      });
    this.runs.set(key, { lease, takenAt: performance.now(), over });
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
