// Sparse LDLᵀ with a minimum-degree order that is chosen once (Tinney and Walker, 1967). It does not pivot, which a
// quasi-definite matrix does not need (Vanderbei, 1995).
import { groupByKey } from '@nint/model';
import { Heap } from '../heap';

/** The pivots in order, and for each the later ones that its column of L touches. Null past `maxOperations`. */
function minimumDegree(
  size: number,
  first: Int32Array,
  second: Int32Array,
  maxOperations: number,
): { order: number[]; columns: number[][] } | null {
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  first.forEach((a, k) => {
    neighbours[a].add(second[k]);
    neighbours[second[k]].add(a);
  });
  // An entry is degree·size + vertex. One whose degree is out of date is passed over.
  const queue = new Heap<number>((a, b) => a < b);
  neighbours.forEach((set, vertex) => queue.push(set.size * size + vertex));
  const isDone = new Uint8Array(size);
  const [order, columns]: [number[], number[][]] = [[], []];
  let operations = 0;
  for (let entry = queue.pop(); entry !== undefined; entry = queue.pop()) {
    const vertex = entry % size;
    if (isDone[vertex] || entry !== neighbours[vertex].size * size + vertex) continue;
    const clique = [...neighbours[vertex]];
    if ((operations += clique.length ** 2 / 2) > maxOperations) return null;
    isDone[vertex] = 1;
    order.push(vertex);
    columns.push(clique);
    for (const a of clique) {
      const set = neighbours[a];
      set.delete(vertex);
      for (const b of clique) if (b !== a) set.add(b);
      queue.push(set.size * size + a);
    }
  }
  return { order, columns };
}

/** A symmetric matrix of fixed pattern: a diagonal, and the entries at (first[k], second[k]), which may repeat. */
export class SparseLdl {
  /** The multiplications of one factorisation. */
  readonly operations: number;
  private readonly order: Int32Array;
  private readonly start: Int32Array;
  private readonly index: Int32Array;
  private readonly columnOf: Int32Array;
  private readonly rows: ReturnType<typeof groupByKey>;
  /** Where in L each of the matrix's entries lies. */
  private readonly place: Int32Array;
  private readonly value: Float64Array;
  private readonly pivot: Float64Array;
  private readonly work: Float64Array;

  /** Null if a factorisation would take more than `maxOperations`. */
  static analyse(size: number, first: Int32Array, second: Int32Array, maxOperations: number): SparseLdl | null {
    const found = minimumDegree(size, first, second, maxOperations);
    return found && new SparseLdl(found.order, found.columns, first, second);
  }

  private constructor(order: number[], columns: number[][], first: Int32Array, second: Int32Array) {
    const size = order.length;
    const position = new Int32Array(size);
    order.forEach((vertex, k) => (position[vertex] = k));
    this.order = Int32Array.from(order);
    const start = (this.start = new Int32Array(size + 1));
    columns.forEach((column, k) => (start[k + 1] = start[k] + column.length));
    const index = (this.index = new Int32Array(start[size]));
    this.columnOf = new Int32Array(index.length);
    columns.forEach((column, k) => {
      column.forEach((vertex, at) => (index[start[k] + at] = position[vertex]));
      index.subarray(start[k], start[k + 1]).sort();
      this.columnOf.fill(k, start[k], start[k + 1]);
    });
    this.rows = groupByKey(index, size);
    this.place = first.map((a, k) => {
      const [p, q] = [position[a], position[second[k]]];
      return index.indexOf(Math.max(p, q), start[Math.min(p, q)]);
    });
    this.value = new Float64Array(index.length);
    this.pivot = new Float64Array(size);
    this.work = new Float64Array(size);
    this.operations = columns.reduce((sum, { length }) => sum + (length * length) / 2 + 3 * length, size);
  }

  /** Returns the number of negative pivots, which is that of the negative eigenvalues; or −1 at a zero pivot. */
  factor(diagonal: Float64Array, entries: Float64Array): number {
    const { order, start, index, columnOf, place, value, pivot, work } = this;
    const { start: rowStart, order: rowEntries } = this.rows;
    value.fill(0);
    for (let k = 0; k < place.length; k++) value[place[k]] += entries[k];
    let negatives = 0;
    for (let j = 0; j < order.length; j++) {
      for (let e = start[j]; e < start[j + 1]; e++) work[index[e]] = value[e];
      let d = diagonal[order[j]];
      for (let r = rowStart[j]; r < rowStart[j + 1]; r++) {
        const at = rowEntries[r];
        if (value[at] === 0) continue;
        const factor = value[at] * pivot[columnOf[at]];
        d -= factor * value[at];
        for (let e = at + 1, end = start[columnOf[at] + 1]; e < end; e++) work[index[e]] -= factor * value[e];
      }
      if (d === 0 || !Number.isFinite(d)) return -1;
      if (d < 0) negatives++;
      pivot[j] = d;
      for (let e = start[j]; e < start[j + 1]; e++) value[e] = work[index[e]] / d;
    }
    return negatives;
  }

  /** Works in place. */
  solve(b: Float64Array): void {
    const { order, start, index, value, pivot, work } = this;
    for (let j = 0; j < order.length; j++) work[j] = b[order[j]];
    for (let j = 0; j < order.length; j++) {
      const own = work[j];
      if (own !== 0) for (let e = start[j]; e < start[j + 1]; e++) work[index[e]] -= value[e] * own;
    }
    for (let j = order.length - 1; j >= 0; j--) {
      let own = work[j] / pivot[j];
      for (let e = start[j]; e < start[j + 1]; e++) own -= value[e] * work[index[e]];
      b[order[j]] = work[j] = own;
    }
  }
}
