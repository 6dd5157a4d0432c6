import type { Bucket } from './broker/broker';
import { partsOf } from './folders';
import { encode } from './format';

/** Folders are filed in spans of this length, so that a page of a list reads few keys however many jobs there are. */
const SPAN_MILLISECONDS = 600_000;
const SPANS = 'spans';

const spanOf = (time: number): number => Math.floor(time / SPAN_MILLISECONDS);

function keyOf(folder: string): string {
  const { time, tenantKey } = partsOf(folder);
  return `${spanOf(time)}.${tenantKey}.${folder}`;
}

/** Every folder that may hold anything, by time. A folder is filed before it is used, so nothing escapes expiry. */
export class FolderIndex {
  constructor(private readonly bucket: Bucket) {}

  async add(folder: string): Promise<void> {
    const keys = [`${SPANS}.${spanOf(partsOf(folder).time)}`, keyOf(folder)];
    await Promise.all(keys.map((key) => this.bucket.put(key, encode({}))));
  }

  remove(folder: string): Promise<void> {
    return this.bucket.remove(keyOf(folder));
  }

  /** The folders made between two times, both included, newest first: one tenant's, or with null everyone's. */
  async *between(since: number, until: number, tenantKey: string | null): AsyncGenerator<string, void> {
    for (const span of await this.spans()) {
      if (span < spanOf(since) || span > spanOf(until)) continue;
      const keys = await this.bucket.keysUnder(tenantKey === null ? String(span) : `${span}.${tenantKey}`);
      const folders = keys.map((key) => key.slice(key.indexOf('.') + 1));
      const isWithin = (time: number): boolean => time >= since && time <= until;
      yield* folders
        .filter((folder) => isWithin(partsOf(folder).time))
        .sort()
        .reverse();
    }
  }

  /** The span before the given time's stays too, for a replica whose clock is behind. */
  async dropEmptySpans(before: number): Promise<void> {
    for (const span of await this.spans()) {
      if (span >= spanOf(before) - 1 || (await this.bucket.keysUnder(String(span))).length > 0) continue;
      await this.bucket.remove(`${SPANS}.${span}`);
    }
  }

  private async spans(): Promise<number[]> {
    return (await this.bucket.keysUnder(SPANS)).map(Number).sort((a, b) => b - a);
  }
}
