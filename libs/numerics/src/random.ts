/** A seeded generator (xorshift128, seeded through a multiplicative hash). */
export class Random {
  // A typed array keeps the 32-bit words unboxed.
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    let word = (seed | 0) ^ Math.imul(Math.floor(seed / 2 ** 32), 0x632be5ab);
    for (let k = 0; k < 4; k++) {
      word = (word + 0x9e3779b9) | 0;
      const mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
      this.state[k] = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) ^ (mixed >>> 15);
    }
  }

  /** Thirty random bits. */
  bits(): number {
    const state = this.state;
    const t = state[0] ^ (state[0] << 11);
    const last = state[3];
    state[0] = state[1];
    state[1] = state[2];
    state[2] = last;
    state[3] = last ^ (last >>> 19) ^ t ^ (t >>> 8);
    return state[3] >>> 2;
  }

  /** Uniform on [0, 1). */
  next(): number {
    return this.bits() / 0x40000000;
  }

  /** Uniform on 0 to `count - 1`. */
  below(count: number): number {
    return (this.next() * count) | 0;
  }

  between(lower: number, upper: number): number {
    return lower + this.next() * (upper - lower);
  }

  /** Uniform in the logarithm, for a scale whose order of magnitude is not known. */
  scaleBetween(lower: number, upper: number): number {
    return lower * (upper / lower) ** this.next();
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  shuffle(items: Int32Array): Int32Array {
    for (let k = items.length - 1; k > 0; k--) {
      const other = this.below(k + 1);
      const item = items[k];
      items[k] = items[other];
      items[other] = item;
    }
    return items;
  }
}
