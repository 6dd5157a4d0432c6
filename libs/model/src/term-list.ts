import type { RowProducts } from './problem';
import { Scatter } from './scatter';
import { groupByKey } from './sparse';

/** Chunks double from the first size to the second, so that nothing is copied and little is unused. */
const FIRST_CHUNK = 64;
const LARGEST_CHUNK = 1 << 18;
/** Up to this many terms, a line is sorted by insertion. */
const SHORT_LINE = 24;

interface Chunk {
  count: number;
  readonly line: Int32Array;
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly value: Float64Array;
}

/**
 * Terms `value · x[first] · x[second]` of numbered lines, collected in any order. A list of linear terms has no
 * `second`, and gives an empty one.
 */
export class TermList {
  private last: Chunk;
  private readonly chunks: Chunk[] = [];

  constructor(private readonly hasSecond = true) {
    this.last = this.addChunk(FIRST_CHUNK);
  }

  add(line: number, first: number, second: number, value: number): void {
    let chunk = this.last;
    if (chunk.count === chunk.line.length) chunk = this.last = this.addChunk(Math.min(2 * chunk.count, LARGEST_CHUNK));
    const at = chunk.count++;
    chunk.line[at] = line;
    chunk.first[at] = first;
    if (this.hasSecond) chunk.second[at] = second;
    chunk.value[at] = value;
  }

  /** Sorts by line, then by variables; adds up repeated terms and drops zeros. */
  compress(lineCount: number, variableCount: number, add: (a: number, b: number) => number): RowProducts {
    const terms = this.byLine(lineCount);
    const { start, first, second, value } = terms;
    const { hasSecond } = this;
    let kept = 0;
    for (let i = 0, k = 0; i < lineCount; i++) {
      const end = start[i + 1];
      this.sortLine(terms, k, end, variableCount);
      while (k < end) {
        const head = k;
        let sum = value[k++];
        while (k < end && first[k] === first[head] && (!hasSecond || second[k] === second[head]))
          sum = add(sum, value[k++]);
        if (sum === 0) continue;
        first[kept] = first[head];
        if (hasSecond) second[kept] = second[head];
        value[kept++] = sum;
      }
      start[i + 1] = kept;
    }
    return { start, first: first.subarray(0, kept), second: second.subarray(0, kept), value: value.subarray(0, kept) };
  }

  private addChunk(size: number): Chunk {
    const [line, first, second] = [size, size, this.hasSecond ? size : 0].map((length) => new Int32Array(length));
    const chunk = { count: 0, line, first, second, value: new Float64Array(size) };
    this.chunks.push(chunk);
    return chunk;
  }

  /** A stable counting sort. */
  private byLine(lineCount: number): RowProducts {
    const { chunks, hasSecond } = this;
    const start = new Int32Array(lineCount + 1);
    for (const { count, line } of chunks) for (let k = 0; k < count; k++) start[line[k] + 1]++;
    for (let i = 0; i < lineCount; i++) start[i + 1] += start[i];
    const scatter = new Scatter(start, hasSecond);
    for (const { count, line, first, second, value } of chunks) {
      for (let k = 0; k < count; k++) scatter.add(line[k], first[k], value[k], hasSecond ? second[k] : 0);
    }
    scatter.finish();
    return { start, first: scatter.index, second: scatter.second, value: scatter.value };
  }

  /** Stable, so that repeated terms add up in the order in which they came. */
  private sortLine(terms: RowProducts, from: number, to: number, variableCount: number): void {
    const { first, second } = terms;
    const { hasSecond } = this;
    let k = from + 1;
    while (k < to && (first[k] - first[k - 1] || (hasSecond ? second[k] - second[k - 1] : 0)) >= 0) k++;
    if (k >= to) return;
    if (!hasSecond && to - from <= SHORT_LINE) return sortByInsertion(terms, from, to);
    const keys = (hasSecond ? [second, first] : [first]).map((field) => field.subarray(from, to));
    for (const key of keys) {
      const order = stableOrder(key, variableCount);
      for (const field of [...keys, terms.value.subarray(from, to)]) {
        const old = field.slice();
        for (let at = 0; at < order.length; at++) field[at] = old[order[at]];
      }
    }
  }
}

function sortByInsertion({ first, value }: RowProducts, from: number, to: number): void {
  for (let k = from + 1; k < to; k++) {
    const variable = first[k];
    const coefficient = value[k];
    let at = k;
    for (; at > from && first[at - 1] > variable; at--) {
      first[at] = first[at - 1];
      value[at] = value[at - 1];
    }
    first[at] = variable;
    value[at] = coefficient;
  }
}

/** Counting takes a pass over all possible keys, which pays only where there are about as many terms. */
function stableOrder(keys: Int32Array, keyCount: number): Int32Array {
  if (keyCount < SHORT_LINE * keys.length) return groupByKey(keys, keyCount).order;
  return keys.map((_, k) => k).sort((a, b) => keys[a] - keys[b] || a - b);
}
