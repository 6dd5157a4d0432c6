import type { RowProducts } from './problem';
import { groupByKey } from './sparse';

const INITIAL_CAPACITY = 64;

function doubled<T extends Int32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

/** Terms `value · x[first] · x[second]` of numbered lines, collected in any order. Linear terms leave `second` at 0. */
export class TermList {
  private count = 0;
  private line = new Int32Array(INITIAL_CAPACITY);
  private first = new Int32Array(INITIAL_CAPACITY);
  private second = new Int32Array(INITIAL_CAPACITY);
  private value = new Float64Array(INITIAL_CAPACITY);

  add(line: number, first: number, second: number, value: number): void {
    if (this.count === this.line.length) {
      this.line = doubled(this.line);
      this.first = doubled(this.first);
      this.second = doubled(this.second);
      this.value = doubled(this.value);
    }
    const at = this.count++;
    this.line[at] = line;
    this.first[at] = first;
    this.second[at] = second;
    this.value[at] = value;
  }

  /** Sorts by line, then by variables; adds up repeated terms and drops zeros. */
  compress(lineCount: number, variableCount: number, add: (a: number, b: number) => number): RowProducts {
    const order = this.sortedOrder(lineCount, variableCount);
    const start = new Int32Array(lineCount + 1);
    const first = new Int32Array(this.count);
    const second = new Int32Array(this.count);
    const value = new Float64Array(this.count);
    let kept = 0;
    for (let k = 0; k < this.count;) {
      const head = order[k++];
      let sum = this.value[head];
      for (; k < this.count && this.sameTerm(head, order[k]); k++) sum = add(sum, this.value[order[k]]);
      if (sum === 0) continue;
      start[this.line[head] + 1]++;
      first[kept] = this.first[head];
      second[kept] = this.second[head];
      value[kept++] = sum;
    }
    for (let i = 0; i < lineCount; i++) start[i + 1] += start[i];
    return { start, first: first.subarray(0, kept), second: second.subarray(0, kept), value: value.subarray(0, kept) };
  }

  private sameTerm(a: number, b: number): boolean {
    return this.line[a] === this.line[b] && this.first[a] === this.first[b] && this.second[a] === this.second[b];
  }

  /** A radix sort, least significant key first. It skips the keys by which the terms came in order. */
  private sortedOrder(lineCount: number, variableCount: number): Int32Array {
    const { count, line, first, second } = this;
    let order: Int32Array = new Int32Array(count);
    let isSorted = true;
    let isSortedByVariables = true;
    for (let k = 1; k < count; k++) {
      const rise = first[k] - first[k - 1] || second[k] - second[k - 1];
      isSortedByVariables &&= rise >= 0;
      isSorted &&= (line[k] - line[k - 1] || rise) >= 0;
      order[k] = k;
    }
    if (isSorted) return order;
    const keys = new Int32Array(count);
    for (const field of isSortedByVariables ? [line] : [second, first, line]) {
      for (let k = 0; k < count; k++) keys[k] = field[order[k]];
      const next = groupByKey(keys, field === line ? lineCount : variableCount).order;
      for (let k = 0; k < count; k++) next[k] = order[next[k]];
      order = next;
    }
    return order;
  }
}
