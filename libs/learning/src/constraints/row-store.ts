import { grown, type PairStack } from '../literals';

/** A row's fields in `RowStore.rows`. Its terms of wide variables come first, and then those of two values. */
export const enum Row {
  Start,
  /** The first term with two values. */
  Binaries,
  /** The binary terms before this one are fixed. */
  Unfixed,
  End,
}
export const ROW = 4;

/** Rows Σ a·view ≤ limit with whole a > 0. Within each part of a row, a·(upper − lower) at the start descends. */
export class RowStore {
  count = 0;
  rows = new Int32Array(16 * ROW);
  /** Pairs (view, a). */
  terms = new Int32Array(256);
  /** For each term, by its place / 2: a·(upper − lower) when the row was added. */
  reach = new Float64Array(128);
  limit = new Float64Array(16);
  private used = 0;
  private keys = new Float64Array(16);
  private order = new Int32Array(16);

  /** Stores pairs (view, a) under the given bounds, and returns the row's number. */
  add({ items, size }: PairStack, limit: number, lower: Int32Array): number {
    const row = this.count++;
    if (row === this.limit.length) {
      this.limit = grown(this.limit, 0);
      this.rows = grown(this.rows, 0);
    }
    if (this.used + size > this.terms.length) {
      this.terms = grown(this.terms, this.used + size);
      this.reach = grown(this.reach, this.terms.length / 2);
    }
    const length = size / 2;
    if (length > this.keys.length) {
      this.keys = grown(this.keys, length);
      this.order = grown(this.order, length);
    }
    const { keys, order, terms, reach, rows } = this;
    let wide = 0;
    for (let k = 0; k < length; k++) {
      const range = -lower[items[2 * k] ^ 1] - lower[items[2 * k]];
      // The inverse keeps the order among the binaries, and puts them after every wide term.
      keys[k] = range > 1 ? range * items[2 * k + 1] : -1 / items[2 * k + 1];
      if (range > 1) wide++;
    }
    sortDescending(order, keys, length);
    rows[ROW * row + Row.Start] = this.used;
    rows[ROW * row + Row.Binaries] = rows[ROW * row + Row.Unfixed] = this.used + 2 * wide;
    for (let k = 0; k < length; k++) {
      const from = order[k];
      reach[this.used >> 1] = k < wide ? keys[from] : items[2 * from + 1];
      terms[this.used++] = items[2 * from];
      terms[this.used++] = items[2 * from + 1];
    }
    rows[ROW * row + Row.End] = this.used;
    this.limit[row] = limit;
    return row;
  }

  /** The most that one term can change a row. */
  widestReach(row: number): number {
    const { rows, reach } = this;
    const binaries = rows[ROW * row + Row.Binaries];
    const first = reach[rows[ROW * row + Row.Start] >> 1];
    return binaries < rows[ROW * row + Row.End] ? Math.max(first, reach[binaries >> 1]) : first;
  }
}

/** Up to this length, sorting by insertion beats the built-in sort with its comparison function. */
const SHORT = 24;

function sortDescending(order: Int32Array, keys: Float64Array, length: number): void {
  if (length > SHORT) {
    for (let k = 0; k < length; k++) order[k] = k;
    order.subarray(0, length).sort((a, b) => keys[b] - keys[a]);
    return;
  }
  for (let k = 0; k < length; k++) {
    let at = k;
    for (; at > 0 && keys[order[at - 1]] < keys[k]; at--) order[at] = order[at - 1];
    order[at] = k;
  }
}
