import type { Bucket } from './broker/broker';
import { partsOf } from './folders';
import { decode, encode } from './format';

const ROOT = 'jobs';

const keyOf = (folder: string): string => `${ROOT}.${partsOf(folder).tenantKey}.${folder}`;

/** A mark for each unfinished job. It is made before the record, and removed after the final state. */
export class Marks {
  constructor(private readonly bucket: Bucket) {}

  add(folder: string): Promise<void> {
    return this.bucket.put(keyOf(folder), encode({ markedAt: Date.now() }));
  }

  remove(folder: string): Promise<void> {
    return this.bucket.remove(keyOf(folder));
  }

  async timeOf(folder: string): Promise<number | null> {
    const entry = await this.bucket.get(keyOf(folder));
    return entry && decode<{ markedAt: number }>(entry.value).markedAt;
  }

  count(): Promise<number> {
    return this.bucket.count();
  }

  foldersOf(tenantKey: string): Promise<string[]> {
    return this.bucket.keysUnder(`${ROOT}.${tenantKey}`);
  }

  async folders(): Promise<string[]> {
    return (await this.bucket.keysUnder(ROOT)).map((key) => key.slice(key.indexOf('.') + 1));
  }
}
