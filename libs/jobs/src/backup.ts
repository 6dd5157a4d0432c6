// A backup is JSON lines: for each job its objects and then its record, and at the end the number of jobs.
import { InputError } from '@nint/model';
import { FOLDER_PATTERN, partsOf } from './folders';
import { decode, encode } from './format';
import { isFinal } from './job';
import type { JobStore } from './job-store';
import { chunkKeysOf } from './objects';
import type { JobRecord } from './record';
import { resume } from './transitions';

type Line =
  | { readonly type: 'object'; readonly key: string; readonly base64: string }
  | { readonly type: 'job'; readonly job: JobRecord }
  | { readonly type: 'end'; readonly jobs: number };

export interface Restored {
  readonly restored: number;
  /** Jobs that the store has already. They are left as they are. */
  readonly present: number;
}

const lineOf = (line: Line): Buffer => Buffer.concat([encode(line), Buffer.from('\n')]);

const objectLine = (key: string, value: Uint8Array): Buffer =>
  lineOf({ type: 'object', key, base64: Buffer.from(value).toString('base64') });

/** A record with the solution that it names. A better solution removes that one, and then both are read again. */
async function snapshotOf(store: JobStore, folder: string): Promise<[JobRecord, Map<string, Uint8Array>] | null> {
  for (let missing: string | undefined; ;) {
    const job = await store.inFolder(folder);
    if (!job) return null;
    const keys = job.best ? chunkKeysOf(job.best.point) : [];
    const entries = await Promise.all(keys.map((key) => store.broker.buckets.objects.get(key)));
    const chunks = new Map(entries.flatMap((entry, k) => (entry ? [[keys[k], entry.value] as const] : [])));
    if (chunks.size === keys.length) return [job, chunks];
    if (missing === keys[0]) throw new Error(`the solution of the job ${job.id} is missing from the store`);
    missing = keys[0];
  }
}

/** Every job that is stored throughout, each as it stood at one moment. The services may run meanwhile. */
export async function* backUp(store: JobStore, onJob: () => void): AsyncGenerator<Buffer, void> {
  const { objects } = store.broker.buckets;
  let jobs = 0;
  for await (const folder of store.index.between(0, Infinity, null)) {
    const snapshot = await snapshotOf(store, folder);
    if (!snapshot) continue;
    const [job, solution] = snapshot;
    for (const [key, value] of solution) yield objectLine(key, value);
    for (const rest of await objects.keysUnder(folder)) {
      const key = `${folder}.${rest}`;
      const entry = solution.has(key) ? null : await objects.get(key);
      if (entry) yield objectLine(key, entry.value);
    }
    // A deletion begins with the record, so while that is there no object was missed.
    if (!(await store.inFolder(folder))) continue;
    yield lineOf({ type: 'job', job });
    jobs++;
    onJob();
  }
  yield lineOf({ type: 'end', jobs });
}

function parse(text: string, number: number): Line {
  try {
    const line = decode<Line>(Buffer.from(text));
    if (line.type === 'end') return line;
    const [folder, ...rest] = (line.type === 'job' ? line.job.folder : line.key).split('.');
    if (FOLDER_PATTERN.test(folder) && rest.every((word) => /^[a-z\d]+$/.test(word))) return line;
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`line ${number}: ${error.message}`);
  }
  throw new InputError(`line ${number} is not that of a backup`);
}

/** Adds a backup's jobs to a store, where the unfinished ones go on. It may be repeated after it has broken off. */
export async function restore(store: JobStore, lines: AsyncIterable<string>): Promise<Restored> {
  const { objects, jobs } = store.broker.buckets;
  const counts = { restored: 0, present: 0 };
  let open = { folder: '', isPresent: false };
  let number = 0;
  for await (const text of lines) {
    const line = parse(text, ++number);
    if (line.type === 'end') {
      if (line.jobs === counts.restored + counts.present) return counts;
      break;
    }
    const folder = line.type === 'job' ? line.job.folder : line.key.split('.')[0];
    const { id } = partsOf(folder);
    if (folder !== open.folder) {
      open = { folder, isPresent: (await store.find(id)) !== null };
      if (!open.isPresent) await store.index.add(folder);
    }
    if (line.type === 'object') {
      if (!open.isPresent) await objects.put(line.key, Buffer.from(line.base64, 'base64'));
      continue;
    }
    const { job } = line;
    resume(job);
    if (!open.isPresent && !isFinal(job.state)) await store.marks.add(folder);
    // The janitor finds the mark, and queues the tasks.
    counts[!open.isPresent && (await jobs.swap(id, encode(job), 0)) ? 'restored' : 'present']++;
  }
  throw new InputError(`the backup is not whole; ${counts.restored} jobs were restored from it`);
}
