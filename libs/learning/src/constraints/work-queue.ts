import { grown } from '../literals';

/** A first-in, first-out queue that holds each number at most once. */
export class WorkQueue {
  size = 0;
  /** The item after each queued one: the item itself for the last, and −1 for one that is not queued. */
  private next = new Int32Array(0);
  private first = 0;
  private last = 0;

  reserve(items: number): void {
    const { length } = this.next;
    if (items > length) this.next = grown(this.next, items).fill(-1, length);
  }

  add(item: number): void {
    if (this.next[item] >= 0) return;
    if (this.size++ === 0) this.first = item;
    else this.next[this.last] = item;
    this.next[item] = this.last = item;
  }

  take(): number {
    const item = this.first;
    this.first = this.next[item];
    this.next[item] = -1;
    this.size--;
    return item;
  }

  clear(): void {
    while (this.size > 0) this.take();
  }
}
