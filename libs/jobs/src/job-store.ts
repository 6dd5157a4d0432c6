import { InputError, type Problem } from '@nint/model';
import type { Broker } from './broker/broker';
import { EventLog } from './event-log';
import { FolderIndex } from './folder-index';
import { FOLDER_PATTERN, ID_PATTERN, idFor, idOfFolder, newFolder, timeOfFolder } from './folders';
import { decode, encode } from './format';
import { isFinal, type JobEvent, type JobFilter } from './job';
import { isJobError, JobError } from './job-error';
import { Objects } from './objects';
import type { Packed } from './packing';
import { takerOf } from './queues';
import {
  type JobRecord,
  type JobTerms,
  lastSequence,
  type Names,
  type Point,
  type TaskRecord,
  ticketKey,
} from './record';
import { finish, newRecord } from './transitions';
import { Bell, pause } from './waiting';

/** A watch whose hint was lost looks again after this long. */
const WATCH_POLL_MILLISECONDS = 1000;
/** Writers that collide wait a random part of this for each collision so far. */
const COLLISION_MILLISECONDS = 4;
/** A page of a list ends after this many records, so that a rare filter cannot make a call endless. */
const MOST_SCANNED = 2000;
/** The marks of unfinished jobs are all under this word. */
export const ACTIVE = 'jobs';

export interface Submission {
  /** Empty for none. */
  readonly idempotencyKey: string;
  readonly terms: JobTerms;
  readonly warnings: string[];
  readonly problem: Packed<Problem>;
  readonly names: Packed<Names>;
  readonly start: Packed<Point> | null;
}

export interface JobPage {
  readonly jobs: JobRecord[];
  /** Empty on the last page. */
  readonly nextPageToken: string;
}

function notFound(id: string): JobError {
  return new JobError('not_found', `there is no job ${JSON.stringify(id.slice(0, 64))}; it may have expired`);
}

function passes(job: JobRecord, { states = [], labels = {} }: JobFilter): boolean {
  const hasLabels = Object.entries(labels).every(([name, value]) => job.labels[name] === value);
  return hasLabels && (states.length === 0 || states.includes(job.state));
}

function repeated(job: JobRecord, { terms }: Submission): JobRecord {
  if (job.digest === terms.digest) return job;
  throw new JobError('key_conflict', `the idempotency key belongs to the job ${job.id}, which has other content`);
}

/** Ignores an outage, for a step that the janitor makes up for. */
export async function unlessDown(step: Promise<unknown>): Promise<void> {
  await step.catch((error: unknown) => {
    if (!isJobError(error, 'unavailable')) throw error;
  });
}

/** Jobs on a broker. The record is the truth; the queues only say where to look. */
export class JobStore {
  readonly objects: Objects;
  readonly index: FolderIndex;
  readonly log: EventLog;
  /** Submissions here that have passed the count of unfinished jobs, but are not yet in it. */
  private arriving = 0;

  constructor(readonly broker: Broker) {
    this.objects = new Objects(broker.buckets.objects);
    this.index = new FolderIndex(broker.buckets.index);
    this.log = new EventLog(broker.buckets.objects);
  }

  /** Stores a job and queues it, unless there are `mostUnfinished` already. */
  async submit(submission: Submission, mostUnfinished: number): Promise<JobRecord> {
    const id = idFor(submission.idempotencyKey);
    const earlier = submission.idempotencyKey === '' ? null : await this.read(id);
    if (earlier) return repeated(earlier.job, submission);
    const ahead = this.arriving++;
    try {
      if (ahead + (await this.broker.buckets.active.count()) >= mostUnfinished) {
        throw new JobError('exhausted', `the queue is full, at ${mostUnfinished} unfinished jobs; try again later`);
      }
      return await this.create(id, submission);
    } finally {
      this.arriving--;
    }
  }

  async get(id: string): Promise<JobRecord> {
    const found = await this.read(id);
    if (!found) throw notFound(id);
    return found.job;
  }

  /** The job that owns a folder, if there is one. */
  async inFolder(folder: string): Promise<JobRecord | null> {
    const found = await this.read(idOfFolder(folder));
    return found?.job.folder === folder ? found.job : null;
  }

  /** Changes an unfinished job by compare-and-set, and queues the tasks that this makes wait. `change` may run often. */
  async update(folder: string, change: (job: JobRecord) => void): Promise<JobRecord | null> {
    for (let collisions = 0; ; collisions++) {
      const found = await this.read(idOfFolder(folder));
      if (found?.job.folder !== folder) return null;
      const { job, revision } = found;
      if (isFinal(job.state)) return job;
      const known = new Set(job.tasks.map((task) => ticketKey({ ...task, folder })));
      await this.log.shorten(job);
      change(job);
      if (await this.broker.buckets.jobs.swap(job.id, encode(job), revision)) {
        this.broker.hint(job.id);
        const queued = job.tasks.filter((task) => !known.has(ticketKey({ ...task, folder })));
        await unlessDown(isFinal(job.state) ? this.unmark(folder) : this.dispatch(folder, queued));
        return job;
      }
      await pause(Math.random() * COLLISION_MILLISECONDS * collisions);
    }
  }

  /** Makes sure that each of these tasks has its ticket in its queue, if it should. */
  async dispatch(folder: string, tasks: readonly TaskRecord[]): Promise<void> {
    for (const { status, queue, group, turn } of tasks) {
      if (status !== 'waiting' && status !== 'running') continue;
      const ticket = { folder, group, turn };
      await this.broker.enqueue(queue, ticketKey(ticket), encode(ticket));
      if (status === 'waiting') this.broker.hint(takerOf(queue));
    }
  }

  /** Takes a job out of the count of unfinished ones. */
  unmark(folder: string): Promise<void> {
    return this.broker.buckets.active.remove(`${ACTIVE}.${folder}`);
  }

  async cancel(id: string): Promise<JobRecord> {
    const job = await this.update((await this.get(id)).folder, (draft) => finish(draft, 'cancel'));
    if (!job) throw notFound(id);
    return job;
  }

  async delete(id: string): Promise<void> {
    const { folder, state } = await this.get(id);
    if (!isFinal(state)) throw new JobError('wrong_state', `the job ${id} is ${state}; cancel it first`);
    await this.erase(folder);
  }

  /** Removes a folder and its record. It stays in the index, so that expiry catches whatever is written to it late. */
  async erase(folder: string): Promise<void> {
    const found = await this.read(idOfFolder(folder));
    if (found?.job.folder === folder) await this.broker.buckets.jobs.remove(found.job.id, found.revision);
    await this.objects.removeFolder(folder);
  }

  /** Newest first. */
  async list(filter: JobFilter, pageSize: number, pageToken: string): Promise<JobPage> {
    if (pageToken !== '' && !FOLDER_PATTERN.test(pageToken)) throw new InputError('the page token is not one of ours');
    const jobs: JobRecord[] = [];
    let scanned = 0;
    let last = pageToken;
    const until = pageToken === '' ? Infinity : timeOfFolder(pageToken);
    for await (const folder of this.index.between(filter.createdSince?.getTime() ?? 0, until)) {
      if (pageToken !== '' && folder >= pageToken) continue;
      if (jobs.length === pageSize || scanned++ === MOST_SCANNED) return { jobs, nextPageToken: last };
      const job = await this.inFolder(folder);
      if (job && passes(job, filter)) jobs.push(job);
      last = folder;
    }
    return { jobs, nextPageToken: '' };
  }

  /** The events after a sequence number, until the last. An abort throws the signal's reason. */
  async *watch(id: string, afterSequence: number, signal: AbortSignal): AsyncGenerator<JobEvent, void> {
    if (!ID_PATTERN.test(id)) throw notFound(id);
    const bell = new Bell();
    const stopListening = this.broker.onHint(id, bell.ring);
    try {
      let job: JobRecord | null = await this.get(id);
      if (afterSequence > lastSequence(job)) {
        throw new JobError('out_of_range', `the job ${id} has only ${lastSequence(job)} events, not ${afterSequence}`);
      }
      for (let sequence = afterSequence; job; job = await this.inFolder(job.folder)) {
        yield* this.log.after(job, sequence);
        sequence = Math.max(sequence, lastSequence(job));
        if (isFinal(job.state)) return;
        await bell.wait(WATCH_POLL_MILLISECONDS, signal);
        signal.throwIfAborted();
      }
      throw notFound(id);
    } finally {
      stopListening();
    }
  }

  private async read(id: string): Promise<{ job: JobRecord; revision: number } | null> {
    const entry = ID_PATTERN.test(id) ? await this.broker.buckets.jobs.get(id) : null;
    return entry && { job: decode<JobRecord>(entry.value), revision: entry.revision };
  }

  /** In this order, a crash at any step leaves only what the janitor finds. */
  private async create(id: string, submission: Submission): Promise<JobRecord> {
    const { objects, broker } = this;
    const createdAt = Date.now();
    const folder = newFolder(id, createdAt);
    await this.index.add(folder);
    const [problem, names, start] = await Promise.all([
      objects.put(folder, submission.problem),
      objects.put(folder, submission.names),
      submission.start && objects.put(folder, submission.start),
    ]);
    const { terms, warnings } = submission;
    const job = newRecord({ ...terms, id, folder, createdAt, warnings, model: { problem, names, start } });
    await broker.buckets.active.put(`${ACTIVE}.${folder}`, encode({ markedAt: Date.now() }));
    if (await broker.buckets.jobs.swap(id, encode(job), 0)) {
      await unlessDown(this.dispatch(folder, job.tasks));
      return job;
    }
    await Promise.all([this.unmark(folder), objects.removeFolder(folder)]);
    return repeated(await this.get(id), submission);
  }
}
