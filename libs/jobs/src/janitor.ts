// What a crash can leave behind, and how it is put right. Any number of replicas may do this at once.
import { LEASE_MILLISECONDS } from './broker/broker';
import { partsOf } from './folders';
import { SILENCE_MILLISECONDS } from './heartbeats';
import { isFinal } from './job';
import { isJobError } from './job-error';
import type { JobStore } from './job-store';
import type { QueueName } from './queues';
import { type JobRecord, type TaskRecord, ticketKey } from './record';
import type { Round } from './seats';
import { catchUp, isStranded, lacksSeat, reclaimStranded, requeue, takeSeat } from './transitions';

/** A job's record follows its mark within one request, so after this long none is coming. */
const ABANDONED_MARK_MILLISECONDS = 60_000;
/** No submission takes longer than this to store its objects. */
const LONGEST_SUBMISSION_MILLISECONDS = 600_000;
/** Whoever made a task wait gets this long to queue its ticket. */
const DISPATCH_MILLISECONDS = 1000;

/** One folder that cannot be read must not keep the rest from being tended, so errors come at the end. */
async function tendAll(
  folders: Iterable<string> | AsyncIterable<string>,
  tend: (folder: string) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const errors: unknown[] = [];
  for await (const folder of folders) {
    if (signal?.aborted) break;
    await tend(folder).catch((error: unknown) => {
      // Each further folder would wait for the same outage.
      if (isJobError(error, 'unavailable')) throw error;
      errors.push(error);
    });
  }
  if (errors.length > 0) throw errors[0];
}

/** One pass over the unfinished jobs. */
class Healing {
  private readonly rounds = new Map<string, Round>();
  private readonly emptyQueues = new Map<QueueName, boolean>();
  private readonly announced = new Set<QueueName>();

  constructor(
    private readonly store: JobStore,
    private readonly now: number,
  ) {}

  async tend(folder: string): Promise<void> {
    const { store, now } = this;
    if (!store.heartbeats.needsInspection(folder, now)) return;
    const job = await store.inFolder(folder);
    if (!job) {
      const age = now - ((await store.marks.timeOf(folder)) ?? now);
      if (age > ABANDONED_MARK_MILLISECONDS) await store.marks.remove(folder);
    } else if (isFinal(job.state)) await store.release(job);
    else if (lacksSeat(job)) await this.seat(job);
    else await this.checkTasks(job);
  }

  private async checkTasks(job: JobRecord): Promise<void> {
    const { store, now } = this;
    const { folder, tasks, seconds } = job;
    const beats = store.heartbeats.of(job);
    store.heartbeats.inspected(job, now);
    catchUp(job, beats);
    const silent = tasks.filter(({ status, heardAt }) => status === 'running' && now - heardAt > SILENCE_MILLISECONDS);
    // Whoever takes over from a dead run goes on from its last heartbeat, and not from its last checkpoint.
    const hasLastWords = beats.some((beat) => now - beat.heardAt > SILENCE_MILLISECONDS && beat.seconds > seconds);
    if (hasLastWords || silent.some((task) => isStranded(task, now))) {
      await store.update(folder, (draft) => {
        catchUp(draft, store.heartbeats.of(draft));
        reclaimStranded(draft, now);
      });
    }
    // Nothing else tells the takers of a ticket whose lease has run out.
    for (const { queue } of silent) this.announce(queue);
    for (const task of tasks) if (task.status === 'waiting') await this.checkTicket(folder, task);
  }

  private announce(queue: QueueName): void {
    if (!this.announced.has(queue)) this.store.announce(queue);
    this.announced.add(queue);
  }

  private async seat({ folder, seats }: JobRecord): Promise<void> {
    const { tenantKey } = partsOf(folder);
    const round = this.rounds.get(tenantKey) ?? (await this.store.seats.fill(tenantKey));
    // Nobody is seated where the tenant's first submission broke off before it had set the number of seats.
    this.rounds.set(tenantKey, round.seated.size > 0 ? round : await this.store.seats.fill(tenantKey, seats ?? 0));
    if (round.seated.has(folder)) await this.store.update(folder, takeSeat);
  }

  private async checkTicket(folder: string, task: TaskRecord): Promise<void> {
    const { store } = this;
    const waited = this.now - task.heardAt;
    if (waited < DISPATCH_MILLISECONDS) return;
    this.announce(task.queue);
    if (!(await store.broker.isQueued(task.queue, ticketKey({ ...task, folder })))) {
      return store.dispatch(folder, [task]);
    }
    // A queue that has nothing to deliver, long after this ticket was stored, has passed it over.
    if (waited > 2 * LEASE_MILLISECONDS && (await this.isEmpty(task.queue))) {
      await store.update(folder, (draft) => requeue(draft, task));
    }
  }

  private async isEmpty(queue: QueueName): Promise<boolean> {
    const isEmpty = this.emptyQueues.get(queue) ?? (await this.store.broker.depth(queue)).waiting === 0;
    this.emptyQueues.set(queue, isEmpty);
    return isEmpty;
  }
}

/** Queues the tasks that were stored but never queued, and drops the marks of jobs that are over or never came. */
export async function heal(store: JobStore, now: number, signal?: AbortSignal): Promise<void> {
  store.heartbeats.forgetOld(now);
  const healing = new Healing(store, now);
  await tendAll(await store.marks.folders(), (folder) => healing.tend(folder), signal);
}

/** Removes the jobs that ended more than `retention` milliseconds ago, and folders as old that have no job. */
export async function expire(store: JobStore, now: number, retention: number, signal?: AbortSignal): Promise<void> {
  const cutoff = now - retention;
  const tend = async (folder: string): Promise<void> => {
    const job = await store.inFolder(folder);
    const isDue = job
      ? (job.finishedAt ?? Infinity) <= cutoff
      : now - partsOf(folder).time > LONGEST_SUBMISSION_MILLISECONDS;
    if (!isDue) return;
    await store.erase(folder);
    await store.index.remove(folder);
  };
  await tendAll(store.index.between(0, cutoff, null), tend, signal);
  await store.index.dropEmptySpans(cutoff);
}
