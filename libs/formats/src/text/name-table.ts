export const ABSENT = -1;

const INITIAL_SLOTS = 256;
/** A slot is an id plus one, or 0 if it is free, and then a key of three words. */
const SLOT_WORDS = 4;
/** A name up to this long is its own key, with its length. A longer one's key is its hash, its length and its place. */
const INLINE_BYTES = 11;
const MAX_LOAD = 0.7;

function mixed(a: number, b: number, c: number): number {
  let hash = Math.imul(a, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ b, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13) ^ c, 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Up to four bytes as one word. */
function wordAt(bytes: Buffer, start: number, end: number): number {
  if (start + 4 <= end)
    return bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16) | (bytes[start + 3] << 24);
  let word = 0;
  for (let at = end - 1; at >= start; at--) word = (word << 8) | bytes[at];
  return word;
}

function hashOf(bytes: Buffer, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ wordAt(bytes, at, end), 0x9e3779b1);
  return hash;
}

/**
 * Numbers names in the order of their arrival, and finds them by their bytes, with no string made for a look-up.
 * In a large file each look-up misses the caches, so a short name is found by reading one slot and nothing else.
 */
export class NameTable {
  private count = 0;
  private slots = new Int32Array(SLOT_WORDS * INITIAL_SLOTS);
  /** Name k is in `pool` from `offsets[k]` to `offsets[k + 1]`. */
  private offsets = new Uint32Array(INITIAL_SLOTS);
  private pool = Buffer.alloc(INITIAL_SLOTS);
  /** The key of the last name that was looked for. Its last word is negative for a long name. */
  private readonly key = new Int32Array(SLOT_WORDS);

  find(bytes: Buffer, start: number, end: number): number {
    return this.slots[this.slotOf(bytes, start, end)] - 1;
  }

  matches(id: number, bytes: Buffer, start: number, end: number): boolean {
    const { offsets } = this;
    return offsets[id + 1] - offsets[id] === end - start && this.isAt(offsets[id], bytes, start, end);
  }

  /** Adds a name that is not in the table. */
  add(bytes: Buffer, start: number, end: number): number {
    if (this.count + 1 > MAX_LOAD * this.offsets.length) this.grow();
    const from = this.offsets[this.count];
    if (from + end - start > this.pool.length) this.pool = Buffer.concat([this.pool], 2 * (from + end - start));
    const { pool, slots, key } = this;
    for (let at = start; at < end; at++) pool[from + at - start] = bytes[at];
    this.offsets[this.count + 1] = from + end - start;
    const slot = this.slotOf(bytes, start, end);
    slots[slot] = this.count + 1;
    slots[slot + 1] = key[1];
    slots[slot + 2] = key[3] < 0 ? from : key[2];
    slots[slot + 3] = key[3];
    return this.count++;
  }

  text(id: number): string {
    return this.pool.toString('utf8', this.offsets[id], this.offsets[id + 1]);
  }

  /** Where the name is, or else the free slot where it would go. */
  private slotOf(bytes: Buffer, start: number, end: number): number {
    const { slots, key } = this;
    const isLong = end - start > INLINE_BYTES;
    const a = (key[1] = isLong ? hashOf(bytes, start, end) : wordAt(bytes, start, end));
    const b = (key[2] = isLong ? 0 : wordAt(bytes, start + 4, end));
    const c = (key[3] = isLong ? start - end : wordAt(bytes, start + 8, end) | ((end - start) << 24));
    const mask = slots.length - SLOT_WORDS;
    for (let slot = mixed(a, b, c) & mask; ; slot = (slot + SLOT_WORDS) & mask) {
      if (slots[slot] === 0) return slot;
      if (slots[slot + 1] !== a || slots[slot + 3] !== c) continue;
      if (isLong ? this.isAt(slots[slot + 2] >>> 0, bytes, start, end) : slots[slot + 2] === b) return slot;
    }
  }

  private isAt(offset: number, bytes: Buffer, start: number, end: number): boolean {
    const { pool } = this;
    for (let at = start, from = offset; at < end; at++) if (pool[from++] !== bytes[at]) return false;
    return true;
  }

  private grow(): void {
    const offsets = new Uint32Array(2 * this.offsets.length);
    offsets.set(this.offsets.subarray(0, this.count + 1));
    this.offsets = offsets;
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - SLOT_WORDS;
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from] === 0) continue;
      let slot = mixed(old[from + 1], old[from + 3] < 0 ? 0 : old[from + 2], old[from + 3]) & mask;
      while (slots[slot] !== 0) slot = (slot + SLOT_WORDS) & mask;
      for (let word = 0; word < SLOT_WORDS; word++) slots[slot + word] = old[from + word];
    }
  }
}
