// What a crash can leave behind, and how it is put right. Any number of replicas may do this at once.
import { timeOfFolder } from './folders';
import { decode } from './format';
import { isFinal } from './job';
import { ACTIVE, type JobStore } from './job-store';
import { isStranded, reclaimStranded } from './transitions';

/** A job's record follows its mark within one request, so after this long none is coming. */
const ABANDONED_MARK_MILLISECONDS = 60_000;
/** No submission takes longer than this to store its objects. */
const LONGEST_SUBMISSION_MILLISECONDS = 600_000;

/** One folder that cannot be read must not keep the rest from being tended, so errors come at the end. */
async function tendAll(
  folders: Iterable<string> | AsyncIterable<string>,
  tend: (folder: string) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const errors: unknown[] = [];
  for await (const folder of folders) {
    if (signal?.aborted) break;
    await tend(folder).catch((error: unknown) => errors.push(error));
  }
  if (errors.length > 0) throw errors[0];
}

/** Queues the tasks that were stored but never queued, and drops the marks of jobs that are over or never came. */
export async function heal(store: JobStore, now: number, signal?: AbortSignal): Promise<void> {
  const { active } = store.broker.buckets;
  const tend = async (folder: string): Promise<void> => {
    const job = await store.inFolder(folder);
    if (job?.tasks.some((task) => isStranded(task, now))) {
      return void (await store.update(folder, (draft) => reclaimStranded(draft, now)));
    }
    if (job) return isFinal(job.state) ? store.unmark(folder) : store.dispatch(folder, job.tasks);
    const mark = await active.get(`${ACTIVE}.${folder}`);
    const age = mark ? now - decode<{ markedAt: number }>(mark.value).markedAt : 0;
    if (age > ABANDONED_MARK_MILLISECONDS) await store.unmark(folder);
  };
  await tendAll(await active.keysUnder(ACTIVE), tend, signal);
}

/** Removes the jobs that ended more than `retention` milliseconds ago, and folders as old that have no job. */
export async function expire(store: JobStore, now: number, retention: number, signal?: AbortSignal): Promise<void> {
  const cutoff = now - retention;
  const tend = async (folder: string): Promise<void> => {
    const job = await store.inFolder(folder);
    const isDue = job
      ? (job.finishedAt ?? Infinity) <= cutoff
      : now - timeOfFolder(folder) > LONGEST_SUBMISSION_MILLISECONDS;
    if (!isDue) return;
    await store.erase(folder);
    await store.index.remove(folder);
  };
  await tendAll(store.index.between(0, cutoff), tend, signal);
  await store.index.dropEmptySpans(cutoff);
}
