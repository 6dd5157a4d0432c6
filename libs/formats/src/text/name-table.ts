export const ABSENT = -1;

const INITIAL_SLOTS = 256;

/** FNV-1a, with the high bits folded down because only the low ones choose a slot. */
function hashOf(bytes: Buffer, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Numbers names in the order of their arrival, and finds them by their bytes, with no string made for a look-up. */
export class NameTable {
  private count = 0;
  /** Open addressing; at most half are in use. */
  private slots = new Int32Array(INITIAL_SLOTS).fill(ABSENT);
  /** Name k is in `pool` from `offsets[k]` to `offsets[k + 1]`. */
  private offsets = new Int32Array(INITIAL_SLOTS);
  private pool = Buffer.alloc(INITIAL_SLOTS);

  find(bytes: Buffer, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = hashOf(bytes, start, end) & mask; ; slot = (slot + 1) & mask) {
      const id = slots[slot];
      if (id === ABSENT || this.matches(id, bytes, start, end)) return id;
    }
  }

  matches(id: number, bytes: Buffer, start: number, end: number): boolean {
    const { pool, offsets } = this;
    let from = offsets[id];
    if (offsets[id + 1] - from !== end - start) return false;
    for (let at = start; at < end; at++) if (pool[from++] !== bytes[at]) return false;
    return true;
  }

  /** Adds a name that is not in the table. */
  add(bytes: Buffer, start: number, end: number): number {
    if (2 * this.count === this.slots.length) this.grow();
    let to = this.offsets[this.count];
    if (to + end - start > this.pool.length) this.pool = Buffer.concat([this.pool], 2 * (to + end - start));
    const { pool } = this;
    for (let at = start; at < end; at++) pool[to++] = bytes[at];
    this.offsets[this.count + 1] = to;
    this.place(this.count);
    return this.count++;
  }

  text(id: number): string {
    return this.pool.toString('utf8', this.offsets[id], this.offsets[id + 1]);
  }

  private place(id: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = hashOf(this.pool, this.offsets[id], this.offsets[id + 1]) & mask;
    while (slots[slot] !== ABSENT) slot = (slot + 1) & mask;
    slots[slot] = id;
  }

  private grow(): void {
    const offsets = new Int32Array(2 * this.slots.length);
    offsets.set(this.offsets);
    this.offsets = offsets;
    this.slots = new Int32Array(offsets.length).fill(ABSENT);
    for (let id = 0; id < this.count; id++) this.place(id);
  }
}
