import { NEVER } from './shop';

/** The index has an entry for each 2⁹ ticks, which is about a shift of minutes. */
const INDEX_SHIFT = 9;
const MAX_INDEX_ENTRIES = 1 << 15;

/** The breaks of several lists as one list, in which none touches another. */
export function mergedBreaks(lists: readonly ArrayLike<number>[]): Int32Array {
  let merged: number[] = [];
  for (const list of lists) {
    const other = merged;
    merged = [];
    for (let a = 0, b = 0; a < other.length || b < list.length;) {
      const isOther = b >= list.length || (a < other.length && other[a] <= list[b]);
      const from = isOther ? other[a++] : list[b++];
      const to = isOther ? other[a++] : list[b++];
      const last = merged.length - 1;
      if (last > 0 && from <= merged[last]) merged[last] = Math.max(merged[last], to);
      else if (from < to) merged.push(from, to);
    }
  }
  return Int32Array.from(merged);
}

/** Working time as a row of open windows. The last window never closes. */
export class Calendar {
  readonly opens: Int32Array;
  readonly closes: Int32Array;
  /** The working time before each window. */
  private readonly worked: Int32Array;
  private readonly index: Int32Array;
  private readonly shift: number;

  constructor(readonly breaks: Int32Array) {
    const edges = breaks[0] === 0 ? [...breaks.subarray(1), 2 * NEVER] : [0, ...breaks, 2 * NEVER];
    const count = edges.length / 2;
    [this.opens, this.closes, this.worked] = [0, 1, 2].map(() => new Int32Array(count));
    for (let k = 0; k < count; k++) {
      this.opens[k] = edges[2 * k];
      this.closes[k] = edges[2 * k + 1];
      if (k > 0) this.worked[k] = this.worked[k - 1] + this.closes[k - 1] - this.opens[k - 1];
    }
    const last = this.opens[count - 1];
    this.shift = Math.max(INDEX_SHIFT, Math.ceil(Math.log2((last + 1) / MAX_INDEX_ENTRIES)));
    this.index = new Int32Array((last >> this.shift) + 1);
    for (let entry = 0, k = 0; entry < this.index.length; entry++) {
      while (this.closes[k] <= entry << this.shift) k++;
      this.index[entry] = k;
    }
  }

  /** The window that holds a moment, or else the next one. */
  windowAt(time: number): number {
    const { index, closes } = this;
    let k = index[Math.min(time >> this.shift, index.length - 1)];
    while (closes[k] <= time) k++;
    return k;
  }

  /** The first open moment from `time` on that is followed by `length` ticks without a break. */
  nextOpen(time: number, length: number): number {
    const { opens, closes } = this;
    let k = this.windowAt(time);
    let start = Math.max(time, opens[k]);
    while (start + length > closes[k]) start = opens[++k];
    return start;
  }

  /** When some work is done that may begin at `time`, and pauses over breaks. */
  after(time: number, work: number): number {
    if (work === 0) return time;
    const { opens, closes } = this;
    let k = this.windowAt(time);
    let end = Math.max(time, opens[k]) + work;
    for (; end > closes[k]; k++) end += opens[k + 1] - closes[k];
    return end;
  }

  /** The last moment at which some work can begin to be done by `time`; negative if there is none. */
  before(time: number, work: number): number {
    if (work === 0 || time < 0) return time;
    const level = this.workedBy(time) - work;
    if (level < 0) return -1;
    let k = this.windowAt(time);
    while (this.worked[k] > level) k--;
    return this.opens[k] + level - this.worked[k];
  }

  /** The last open moment up to `time` that is followed by `length` ticks without a break; negative if there is none. */
  lastOpen(time: number, length: number): number {
    for (let k = time < 0 ? -1 : this.windowAt(time); k >= 0; k--) {
      const start = Math.min(time, this.closes[k] - length);
      if (start >= this.opens[k]) return start;
    }
    return -1;
  }

  /** The working time from tick 0 to a moment. */
  workedBy(time: number): number {
    const k = this.windowAt(time);
    return this.worked[k] + Math.max(0, time - this.opens[k]);
  }
}
