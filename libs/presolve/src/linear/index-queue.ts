/** A first-in, first-out queue of numbers below a limit, which holds each at most once. */
export class IndexQueue {
  size = 0;
  private head = 0;
  private readonly items: Int32Array;
  private readonly isQueued: Uint8Array;

  constructor(limit: number) {
    this.items = new Int32Array(limit);
    this.isQueued = new Uint8Array(limit);
  }

  push(item: number): void {
    if (this.isQueued[item]) return;
    this.isQueued[item] = 1;
    const at = this.head + this.size++;
    this.items[at < this.items.length ? at : at - this.items.length] = item;
  }

  pop(): number {
    const item = this.items[this.head];
    if (++this.head === this.items.length) this.head = 0;
    this.size--;
    this.isQueued[item] = 0;
    return item;
  }

  clear(): void {
    while (this.size > 0) this.pop();
  }
}
