import { randomBytes } from 'node:crypto';
import { type Admission, AdmissionControl } from './admission';
import type { Broker } from './broker/broker';
import { EventLog } from './event-log';
import { FolderIndex } from './folder-index';
import { ID_PATTERN, idFor, keyOfTenant, newFolder, partsOf } from './folders';
import { decode, encode } from './format';
import { Heartbeats } from './heartbeats';
import { isFinal } from './job';
import { JobError, noSuchJob, unlessDown } from './job-error';
import { Marks } from './marks';
import { noticeOf } from './notice';
import { Objects } from './objects';
import type { Packed } from './packing';
import { type QueueName, takerOf, workTopicOf } from './queues';
import {
  type JobInput,
  type JobRecord,
  type JobTerms,
  lastSequence,
  type Names,
  type Point,
  type StoredProblem,
  type TaskRecord,
  ticketKey,
} from './record';
import { Seats } from './seats';
import { catchUp, finish, newRecord, takeSeat } from './transitions';
import { pause } from './waiting';

/** Writers that collide wait a random part of this for each collision so far. */
const COLLISION_MILLISECONDS = 4;
const PASS_BYTES = 24;
/** Nothing that runs a job reads its input, so only a very small one is carried in the record. */
const LARGEST_INLINE_INPUT = 1024;
/** The text of a job's hint that concerns only its watchers, and not its running tasks. */
export const EVENTS_ONLY = 'events';

/** What a job's running tasks must hear of when it changes. */
function concernsOf({ best, tasks }: JobRecord): string {
  return JSON.stringify([best?.objective, tasks.map(({ owner, end }) => [owner, end])]);
}

export interface Submission {
  /** Empty for none. */
  readonly idempotencyKey: string;
  readonly terms: JobTerms;
  readonly warnings: string[];
  readonly input?: Packed<JobInput>;
  readonly problem: Packed<StoredProblem>;
  readonly names: Packed<Names>;
  readonly start: Packed<Point> | null;
  /** What reading has used of the time limit. */
  readonly seconds?: number;
}

/** A step that each job takes at most once. It is told by the process that stored it. */
export type Milestone = 'accepted' | 'solved' | 'ended';

/** Jobs on a broker. The record is the truth; the queues only say where to look. */
export class JobStore {
  readonly objects: Objects;
  readonly index: FolderIndex;
  readonly log: EventLog;
  readonly marks: Marks;
  readonly seats: Seats;
  readonly heartbeats: Heartbeats;
  private readonly admissionControl: AdmissionControl;

  constructor(
    readonly broker: Broker,
    private readonly onMilestone?: (milestone: Milestone, job: JobRecord) => void,
  ) {
    const { objects, index, active, seats } = broker.buckets;
    this.objects = new Objects(objects);
    this.index = new FolderIndex(index);
    this.log = new EventLog(objects);
    this.heartbeats = new Heartbeats(broker);
    this.marks = new Marks(active);
    this.seats = new Seats(seats, this.marks, async (folder) => (await this.update(folder, takeSeat)) !== null);
    this.admissionControl = new AdmissionControl(this.marks);
  }

  /** Stores a job and queues it, unless that would pass a limit. */
  async submit(submission: Submission, admission: Admission): Promise<JobRecord> {
    const id = idFor(admission.tenant, submission.idempotencyKey);
    const earlier = submission.idempotencyKey === '' ? null : await this.find(id);
    if (earlier) return this.repeat(earlier, submission);
    const job = await this.admissionControl.pass(admission, () => this.prepare(id, submission, admission));
    if (await this.broker.buckets.jobs.swap(id, encode(job), 0)) {
      this.onMilestone?.('accepted', job);
      await unlessDown(this.launch(job));
      return job;
    }
    await Promise.all([this.release(job), this.objects.removeFolder(job.folder)]);
    const winner = await this.find(id);
    if (!winner) throw new JobError('unavailable', 'the job with this idempotency key has just been removed');
    return this.repeat(winner, submission);
  }

  /** Any tenant's job. */
  async find(id: string): Promise<JobRecord | null> {
    return (await this.read(id))?.job ?? null;
  }

  /** Another tenant's job is not found, just like one that does not exist. */
  async get(tenant: string, id: string): Promise<JobRecord> {
    const first = await this.find(id);
    if (first?.tenant === tenant) return first;
    // A client takes "not found" as final, so it must not come from a node that has missed the job.
    await this.broker.confirmMajority();
    const job = await this.find(id);
    if (job?.tenant !== tenant) throw noSuchJob(id);
    return job;
  }

  /** The job that owns a folder, if there is one. */
  async inFolder(folder: string): Promise<JobRecord | null> {
    const job = await this.find(partsOf(folder).id);
    return job?.folder === folder ? job : null;
  }

  /** Changes an unfinished job by compare-and-set, and queues the tasks that this makes wait. `change` may run often. */
  async update(folder: string, change: (job: JobRecord) => void): Promise<JobRecord | null> {
    for (let collisions = 0; ; collisions++) {
      const found = await this.read(partsOf(folder).id);
      if (found?.job.folder !== folder) return null;
      const { job, revision } = found;
      if (isFinal(job.state)) return job;
      const known = new Set(job.tasks.map((task) => ticketKey({ ...task, folder })));
      const [wasSolved, sequence, concerns] = [job.best !== null, lastSequence(job), concernsOf(job)];
      await this.log.shorten(job);
      change(job);
      if (await this.broker.buckets.jobs.swap(job.id, encode(job), revision)) {
        if (concernsOf(job) !== concerns) this.broker.hint(job.id);
        else if (lastSequence(job) > sequence) this.broker.hint(job.id, EVENTS_ONLY);
        if (job.best && !wasSolved) this.onMilestone?.('solved', job);
        if (isFinal(job.state)) this.onMilestone?.('ended', job);
        const queued = job.tasks.filter((task) => !known.has(ticketKey({ ...task, folder })));
        await unlessDown(isFinal(job.state) ? this.release(job) : this.dispatch(folder, queued));
        return job;
      }
      await pause(Math.random() * COLLISION_MILLISECONDS * collisions);
    }
  }

  /** Puts a ticket in the queue of each of these tasks that waits. */
  async dispatch(folder: string, tasks: readonly TaskRecord[]): Promise<void> {
    for (const { queue, group, turn } of tasks.filter(({ status }) => status === 'waiting')) {
      const ticket = { folder, group, turn };
      await this.broker.enqueue(queue, ticketKey(ticket), encode(ticket));
      this.announce(queue);
    }
  }

  /** Tells one of a queue's takers that it has work. */
  announce(queue: QueueName): void {
    this.broker.hint(workTopicOf(takerOf(queue)), queue);
  }

  /** Takes a job out of the count of unfinished ones, and gives its seat to the next. */
  async release(job: JobRecord): Promise<void> {
    const { folder, seats } = job;
    // Before the mark goes: until then the janitor makes up for a crash here.
    if (job.notify && isFinal(job.state)) {
      await this.broker.enqueue('webhook', folder, encode(noticeOf(job)));
      this.announce('webhook');
    }
    await this.marks.remove(folder);
    if (seats !== null) await this.seats.fill(partsOf(folder).tenantKey);
  }

  async cancel(tenant: string, id: string): Promise<JobRecord> {
    const { folder } = await this.get(tenant, id);
    const attempt = (): Promise<JobRecord | null> =>
      this.update(folder, (draft) => {
        catchUp(draft, this.heartbeats.of(draft));
        finish(draft, 'cancel');
      });
    // This second read may also come from a node that has missed the job.
    const job = (await attempt()) ?? (await this.broker.confirmMajority().then(attempt));
    if (!job) throw noSuchJob(id);
    return job;
  }

  async delete(tenant: string, id: string): Promise<void> {
    const job = await this.get(tenant, id);
    const { folder, state } = job;
    if (!isFinal(state)) throw new JobError('wrong_state', `the job ${id} is ${state}; cancel it first`);
    if (job.notify && (await this.marks.timeOf(folder)) !== null) await this.release(job);
    await this.erase(folder);
  }

  /** Removes a folder and its record. It stays in the index, so that expiry catches whatever is written to it late. */
  async erase(folder: string): Promise<void> {
    const found = await this.read(partsOf(folder).id);
    if (found?.job.folder === folder) await this.broker.buckets.jobs.remove(found.job.id, found.revision);
    await this.objects.removeFolder(folder);
  }

  private async read(id: string): Promise<{ job: JobRecord; revision: number } | null> {
    const entry = ID_PATTERN.test(id) ? await this.broker.buckets.jobs.get(id) : null;
    return entry && { job: decode<JobRecord>(entry.value), revision: entry.revision };
  }

  /** Stores all but the record. In this order, a crash at any step leaves only what the janitor finds. */
  private async prepare(id: string, submission: Submission, admission: Admission): Promise<JobRecord> {
    const { objects } = this;
    const { terms, warnings } = submission;
    const { tenant, share, traceparent, notify } = admission;
    const createdAt = Date.now();
    const folder = newFolder({ time: createdAt, priority: terms.priority, tenantKey: keyOfTenant(tenant), id });
    await this.index.add(folder);
    const [problem, names, start, input] = await Promise.all([
      objects.put(folder, submission.problem),
      objects.put(folder, submission.names),
      submission.start && objects.put(folder, submission.start),
      submission.input && objects.put(folder, submission.input, LARGEST_INLINE_INPUT),
    ]);
    await this.marks.add(folder);
    const level = share && !share.strictPriority ? 'normal' : terms.priority;
    const pass = randomBytes(PASS_BYTES).toString('hex');
    const origin = { id, folder, createdAt, tenant, seats: share?.running ?? null, level, pass, traceparent };
    const model = { problem, names, start, ...(input && { input }) };
    return newRecord(terms, { ...origin, ...(notify && { notify }), model }, warnings, submission.seconds);
  }

  private async launch({ folder, tasks, seats }: JobRecord): Promise<void> {
    if (seats === null) return this.dispatch(folder, tasks);
    const { seated, begun } = await this.seats.fill(partsOf(folder).tenantKey, seats);
    // Another round may have seated it between its mark and its record.
    if (seated.has(folder) && !begun.has(folder)) await this.update(folder, takeSeat);
  }

  private async repeat(job: JobRecord, { terms }: Submission): Promise<JobRecord> {
    if (job.digest !== terms.digest) {
      throw new JobError('key_conflict', `the idempotency key belongs to the job ${job.id}, which has other content`);
    }
    // The first try may have stalled for so long that its mark was taken for abandoned.
    if (job.state === 'queued') await this.marks.add(job.folder);
    return job;
  }
}
