// Lists and watches: the calls that read many records, or one many times.
import { InputError } from '@nint/model';
import { FOLDER_PATTERN, ID_PATTERN, keyOfTenant, partsOf } from './folders';
import { isFinal, type JobEvent, type JobFilter } from './job';
import { JobError, noSuchJob } from './job-error';
import type { JobStore } from './job-store';
import { type JobRecord, lastSequence } from './record';
import { Signal } from './waiting';

/** A watch whose hint was lost looks again after this long. */
const WATCH_POLL_MILLISECONDS = 5000;
/** A page of a list ends after this many records, so that a rare filter cannot make a call endless. */
const MAX_SCANNED = 2000;

export interface PageRequest {
  readonly filter: JobFilter;
  readonly pageSize: number;
  /** Empty for the first page. */
  readonly pageToken: string;
}

export interface JobPage {
  readonly jobs: JobRecord[];
  /** Empty on the last page. */
  readonly nextPageToken: string;
}

function passes(job: JobRecord, { states = [], labels = {} }: JobFilter): boolean {
  const hasLabels = Object.entries(labels).every(([name, value]) => job.labels[name] === value);
  return hasLabels && (states.length === 0 || states.includes(job.state));
}

/** A tenant's jobs, newest first. An abort throws the signal's reason. */
export async function listJobs(
  store: JobStore,
  tenant: string,
  { filter, pageSize, pageToken }: PageRequest,
  signal: AbortSignal,
): Promise<JobPage> {
  if (pageToken !== '' && !FOLDER_PATTERN.test(pageToken)) throw new InputError('the page token is not one of ours');
  const jobs: JobRecord[] = [];
  let scanned = 0;
  let last = pageToken;
  const until = pageToken === '' ? Infinity : partsOf(pageToken).time;
  for await (const folder of store.index.between(filter.createdSince?.getTime() ?? 0, until, keyOfTenant(tenant))) {
    signal.throwIfAborted();
    if (pageToken !== '' && folder >= pageToken) continue;
    if (jobs.length === pageSize || scanned++ === MAX_SCANNED) return { jobs, nextPageToken: last };
    const job = await store.inFolder(folder);
    if (job?.tenant === tenant && passes(job, filter)) jobs.push(job);
    last = folder;
  }
  return { jobs, nextPageToken: '' };
}

/** A job's events after a sequence number, until the last. An abort throws the signal's reason. */
export async function* watchJob(
  store: JobStore,
  tenant: string,
  { id, afterSequence }: { readonly id: string; readonly afterSequence: number },
  signal: AbortSignal,
): AsyncGenerator<JobEvent, void> {
  if (!ID_PATTERN.test(id)) throw noSuchJob(id);
  const wakeUp = new Signal();
  const stopListening = store.broker.onHint(id, wakeUp.notify);
  try {
    let job = await store.get(tenant, id);
    const { folder } = job;
    if (afterSequence > lastSequence(job)) {
      throw new JobError('out_of_range', `the job ${id} has only ${lastSequence(job)} events, not ${afterSequence}`);
    }
    for (let sequence = afterSequence; job.folder === folder; job = await store.get(tenant, id)) {
      yield* store.log.after(job, sequence);
      sequence = Math.max(sequence, lastSequence(job));
      if (isFinal(job.state)) return;
      await wakeUp.wait(WATCH_POLL_MILLISECONDS, signal);
      signal.throwIfAborted();
    }
    throw noSuchJob(id);
  } finally {
    stopListening();
  }
}

/** The job once it has ended, or as it stands after that many milliseconds. An abort throws the signal's reason. */
export async function awaitEnd(
  store: JobStore,
  tenant: string,
  { id, milliseconds }: { readonly id: string; readonly milliseconds: number },
  signal: AbortSignal,
): Promise<JobRecord> {
  if (!ID_PATTERN.test(id)) throw noSuchJob(id);
  const [wakeUp, deadline] = [new Signal(), performance.now() + milliseconds];
  const stopListening = store.broker.onHint(id, wakeUp.notify);
  try {
    for (;;) {
      const job = await store.get(tenant, id);
      const left = deadline - performance.now();
      if (isFinal(job.state) || left <= 0) return job;
      await wakeUp.wait(Math.min(left, WATCH_POLL_MILLISECONDS), signal);
      signal.throwIfAborted();
    }
  } finally {
    stopListening();
  }
}
