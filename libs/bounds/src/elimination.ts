import type { SparseMatrix } from '@nint/model';
import type { Work } from './work';

/** Once each variable left has this share of the others as neighbours, dense arithmetic is the quicker. */
const DENSE_SHARE = 0.15;
/** A larger dense part would take more than 100 MB, and many seconds. */
const LARGEST_CORE = 3500;

/** An order in which to factorise a symmetric matrix: some sparse columns, and then a dense core. */
export interface Elimination {
  readonly order: Int32Array;
  /** The inverse of `order`. */
  readonly position: Int32Array;
  /** For each sparse column, the later positions at which its factor has entries, ascending. */
  readonly patterns: readonly Int32Array[];
}

/** Orders by least degree. Null where the core is too large. */
export function* eliminate({ start, index }: SparseMatrix): Work<Elimination | null> {
  const size = start.length - 1;
  const neighbours = Array.from({ length: size }, (_, j) => index.subarray(start[j], start[j + 1]));
  const position = new Int32Array(size).fill(-1);
  const [order, marks, merged] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  // A variable stands under each degree that it has had; only the present one counts.
  const byDegree: number[][] = [];
  neighbours.forEach(({ length }, j) => (byDegree[length] ??= []).push(j));
  let [count, mark] = [0, 0];

  for (let degree = 0; count < size && degree <= DENSE_SHARE * (size - count);) {
    const pivot = byDegree[degree]?.pop();
    if (pivot === undefined) degree++;
    if (pivot === undefined || position[pivot] >= 0 || neighbours[pivot].length !== degree) continue;
    order[(position[pivot] = count++)] = pivot;
    let operations = 50;
    for (const j of neighbours[pivot]) {
      let length = 0;
      marks[pivot] = marks[j] = ++mark;
      for (const list of [neighbours[j], neighbours[pivot]]) {
        for (let k = 0; k < list.length; k++) if (marks[list[k]] !== mark) marks[(merged[length++] = list[k])] = mark;
      }
      neighbours[j] = merged.slice(0, length);
      (byDegree[length] ??= []).push(j);
      degree = Math.min(degree, length);
      operations += 2 * length + 100;
    }
    yield operations;
  }
  if (size - count > LARGEST_CORE) return null;
  const sparse = order.slice(0, count);
  for (let j = 0; j < size; j++) if (position[j] < 0) order[(position[j] = count++)] = j;
  return { order, position, patterns: Array.from(sparse, (j) => neighbours[j].map((k) => position[k]).sort()) };
}
