/** Up to this many lines, the places being written stay in the caches, and entries go straight to them. */
const MAX_DIRECT_LINES = 1 << 14;
/** Beyond, an entry first goes to its block of 2^BLOCK_BITS lines, and each block is then sorted on its own. */
const BLOCK_BITS = 11;

/** Puts entries that come in any order into their lines, whose starts are known. Each line keeps the order of arrival. */
export class Scatter {
  readonly index: Int32Array;
  readonly value: Float64Array;
  /** A second index, for lists that have one. */
  readonly second: Int32Array;
  private readonly shift: number;
  private readonly next: Int32Array;
  /** Each entry's line within its block. */
  private readonly inner: Uint16Array;

  constructor(
    private readonly start: Int32Array,
    private readonly hasSecond = false,
  ) {
    const lineCount = start.length - 1;
    const size = start[lineCount];
    const shift = (this.shift = lineCount > MAX_DIRECT_LINES && !hasSecond ? BLOCK_BITS : 0);
    this.index = new Int32Array(size);
    this.value = new Float64Array(size);
    this.second = new Int32Array(hasSecond ? size : 0);
    this.inner = new Uint16Array(shift > 0 ? size : 0);
    this.next =
      shift > 0
        ? new Int32Array(Math.ceil(lineCount / 2 ** shift)).map((_, block) => start[block << shift])
        : start.slice();
  }

  add(line: number, index: number, value: number, second = 0): void {
    const at = this.next[line >> this.shift]++;
    this.index[at] = index;
    this.value[at] = value;
    if (this.shift > 0) this.inner[at] = line & ((1 << BLOCK_BITS) - 1);
    else if (this.hasSecond) this.second[at] = second;
  }

  /** Call it once, after the last entry. */
  finish(): void {
    if (this.shift === 0) return;
    const { start, index, value, inner } = this;
    const largest = this.next.reduce((most, end, block) => Math.max(most, end - start[block << BLOCK_BITS]), 0);
    const [indices, values] = [new Int32Array(largest), new Float64Array(largest)];
    this.next.forEach((end, block) => {
      const next = start.slice(block << BLOCK_BITS, (block + 1) << BLOCK_BITS);
      const from = next[0];
      indices.set(index.subarray(from, end));
      values.set(value.subarray(from, end));
      for (let k = from; k < end; k++) {
        const at = next[inner[k]]++;
        index[at] = indices[k - from];
        value[at] = values[k - from];
      }
    });
  }
}
