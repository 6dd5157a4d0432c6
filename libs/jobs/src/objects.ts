import { randomBytes } from 'node:crypto';
import { type Bucket, LARGEST_VALUE } from './broker/broker';
import { JobError } from './job-error';
import { type Packed, sharedBytes } from './packing';

/** Up to this many bytes, carrying an object in its job's record is cheaper than a request for it. */
export const LARGEST_INLINE = 8192;

/** Names a stored object that unpacks to a `T`. An object never changes. */
export interface ObjectRef<T> {
  readonly key: string;
  readonly size: number;
  /** A small object itself, in base 64. It then has no chunks. */
  readonly inline?: string;
  readonly content?: T;
}

export function chunkKeysOf({ key, size, inline }: ObjectRef<unknown>): string[] {
  if (inline !== undefined) return [];
  return Array.from({ length: Math.ceil(size / LARGEST_VALUE) }, (_, chunk) => `${key}.${chunk}`);
}

/** One at a time, so that each turn of the event loop stays short. */
async function forEachChunk(
  ref: ObjectRef<unknown>,
  action: (key: string, at: number) => Promise<void>,
): Promise<void> {
  for (const [chunk, key] of chunkKeysOf(ref).entries()) await action(key, chunk * LARGEST_VALUE);
}

/**
 * Models, plans and solutions, in chunks under their job's folder. NATS's own object store keeps chunks under random
 * names, so those of a writer that was killed could never be found to expire.
 */
export class Objects {
  constructor(private readonly bucket: Bucket) {}

  async put<T>(folder: string, bytes: Packed<T>, largestInline: number = LARGEST_INLINE): Promise<ObjectRef<T>> {
    const ref = { key: `${folder}.${randomBytes(8).toString('hex')}`, size: bytes.length };
    if (ref.size <= largestInline) return { ...ref, inline: Buffer.from(bytes).toString('base64') };
    await forEachChunk(ref, (key, at) => this.bucket.put(key, bytes.subarray(at, at + LARGEST_VALUE)));
    return ref;
  }

  async get<T>(ref: ObjectRef<T>): Promise<Packed<T>> {
    const bytes = sharedBytes(ref.size);
    if (ref.inline !== undefined) bytes.set(Buffer.from(ref.inline, 'base64'));
    await forEachChunk(ref, async (key, at) => {
      const entry = await this.bucket.get(key);
      if (!entry) throw new JobError('not_found', "the job's data has been removed");
      bytes.set(entry.value, at);
    });
    return bytes;
  }

  remove(ref: ObjectRef<unknown>): Promise<void> {
    return forEachChunk(ref, (key) => this.bucket.remove(key));
  }

  removeFolder(folder: string): Promise<void> {
    return this.bucket.removeUnder(folder);
  }
}
