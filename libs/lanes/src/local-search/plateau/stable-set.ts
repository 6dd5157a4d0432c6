import type { IndexedProblem, SparseMatrix } from '@nint/model';
import { IndexSet } from '@nint/numerics';

type Graph = Omit<SparseMatrix, 'value'>;

/** For each variable, the others that share a row with it. */
export function conflictGraph({ variableCount, rows, columns }: IndexedProblem): Graph {
  const start = new Int32Array(variableCount + 1);
  const index: number[] = [];
  const listedFor = new Int32Array(variableCount).fill(-1);
  for (let j = 0; j < variableCount; j++) {
    listedFor[j] = j;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      for (let at = rows.start[columns.index[k]]; at < rows.start[columns.index[k] + 1]; at++) {
        if (listedFor[rows.index[at]] !== j) index.push(rows.index[at]);
        listedFor[rows.index[at]] = j;
      }
    }
    start[j + 1] = index.length;
  }
  return { start, index: Int32Array.from(index) };
}

/** A stable set of a graph, with the nodes that could join it at once and those that could replace one member. */
export class StableSet {
  readonly members: IndexSet;
  readonly free: IndexSet;
  readonly swappable: IndexSet;
  /** Entries visited since the caller last cleared it. */
  operations = 0;
  /** For each node, its neighbours among the members. */
  private readonly blockers: Int32Array;

  constructor(private readonly graph: Graph) {
    const size = graph.start.length - 1;
    [this.members, this.free, this.swappable] = [new IndexSet(size), new IndexSet(size), new IndexSet(size)];
    this.blockers = new Int32Array(size);
    for (let node = 0; node < size; node++) this.free.add(node);
  }

  /** Puts a node in, and its neighbours out. */
  force(node: number): void {
    const { start, index } = this.graph;
    if (this.members.has(node)) return;
    for (let k = start[node]; this.blockers[node] > 0; k++) if (this.members.has(index[k])) this.remove(index[k]);
    this.free.delete(node);
    this.members.add(node);
    this.block(node, 1);
  }

  clear(): void {
    while (this.members.size > 0) this.remove(this.members.items[0]);
  }

  private remove(node: number): void {
    this.members.delete(node);
    this.free.add(node);
    this.block(node, -1);
  }

  private block(node: number, change: number): void {
    const { blockers, free, swappable } = this;
    const { start, index } = this.graph;
    for (let k = start[node], end = start[node + 1]; k < end; k++) {
      const other = index[k];
      const count = (blockers[other] += change);
      if (count > 2) continue;
      free.include(other, count === 0);
      swappable.include(other, count === 1);
    }
    this.operations += 3 * (start[node + 1] - start[node]) + 10;
  }
}
