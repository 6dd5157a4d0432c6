import type { Bucket } from './broker/broker';
import { timeOfFolder } from './folders';
import { encode } from './format';

/** Folders are filed in spans of this length, so that a page of a list reads few keys however many jobs there are. */
const SPAN_MILLISECONDS = 600_000;
const SPANS = 'spans';

const spanOf = (time: number): number => Math.floor(time / SPAN_MILLISECONDS);

/** Every folder that may hold anything, by time. A folder is filed before it is used, so nothing escapes expiry. */
export class FolderIndex {
  constructor(private readonly bucket: Bucket) {}

  async add(folder: string): Promise<void> {
    const span = spanOf(timeOfFolder(folder));
    await Promise.all([`${SPANS}.${span}`, `${span}.${folder}`].map((key) => this.bucket.put(key, encode({}))));
  }

  remove(folder: string): Promise<void> {
    return this.bucket.remove(`${spanOf(timeOfFolder(folder))}.${folder}`);
  }

  /** The folders made between two times, both included, newest first. */
  async *between(since: number, until: number): AsyncGenerator<string, void> {
    for (const span of await this.spans()) {
      if (span < spanOf(since) || span > spanOf(until)) continue;
      const folders = (await this.bucket.keysUnder(String(span))).sort().reverse();
      yield* folders.filter((folder) => timeOfFolder(folder) >= since && timeOfFolder(folder) <= until);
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
