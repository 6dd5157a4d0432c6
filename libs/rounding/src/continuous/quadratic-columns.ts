import type { Problem, Products, SparseMatrix } from '@nint/model';

/**
 * The rows and the objective by variable, with the objective as one more row, numbered `rowCount`. An entry e stands
 * for one variable j in one row i, and gives the derivative
 *
 *     ∂c_i/∂x_j = linear[e] + (line e of `hessian`)·x
 */
export interface QuadraticColumns {
  /** Variable j has the entries from `start[j]` to `start[j + 1] - 1`. */
  readonly start: Int32Array;
  readonly row: Int32Array;
  readonly linear: Float64Array;
  /** ∂²c_i/∂x_j², which `hessian` holds too. */
  readonly diagonal: Float64Array;
  readonly hessian: SparseMatrix;
}

export function quadraticColumns(problem: Problem): QuadraticColumns {
  const { variableCount, rowCount, rows, rowProducts, products, cost } = problem;
  const start = countEntries(problem);
  const size = start[variableCount];
  const row = new Int32Array(size);
  const linear = new Float64Array(size);
  const diagonal = new Float64Array(size);
  const hessianStart = new Int32Array(size + 1);
  // The two entries of each product, the rows' products before the objective's.
  const owners = new Int32Array(2 * (rowProducts.value.length + products.value.length));
  let ownerCount = 0;

  // The rows come in order, so a variable's entry for the current row is its last, if it has one.
  const next = start.slice();
  const entryOf = (j: number, i: number): number => {
    if (next[j] === start[j] || row[next[j] - 1] !== i) row[next[j]++] = i;
    return next[j] - 1;
  };
  const placeProducts = ({ first, second, value }: Products, from: number, to: number, i: number): void => {
    for (let k = from; k < to; k++) {
      const a = (owners[ownerCount++] = entryOf(first[k], i));
      const b = (owners[ownerCount++] = entryOf(second[k], i));
      hessianStart[a + 1]++;
      if (a === b) diagonal[a] = 2 * value[k];
      else hessianStart[b + 1]++;
    }
  };
  for (let i = 0; i < rowCount; i++) {
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) linear[entryOf(rows.index[k], i)] = rows.value[k];
    placeProducts(rowProducts, rowProducts.start[i], rowProducts.start[i + 1], i);
  }
  for (let j = 0; j < variableCount; j++) linear[entryOf(j, rowCount)] = cost[j];
  placeProducts(products, 0, products.value.length, rowCount);

  for (let e = 0; e < size; e++) hessianStart[e + 1] += hessianStart[e];
  return { start, row, linear, diagonal, hessian: fillHessian([rowProducts, products], owners, hessianStart) };
}

/** Every variable has an entry for the objective, and it is its last. */
function countEntries({ variableCount, rowCount, rows, rowProducts }: Problem): Int32Array {
  const start = new Int32Array(variableCount + 1);
  const lastRow = new Int32Array(variableCount).fill(-1);
  const count = (j: number, i: number): void => {
    if (lastRow[j] !== i) start[j + 1]++;
    lastRow[j] = i;
  };
  for (let i = 0; i < rowCount; i++) {
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) count(rows.index[k], i);
    for (let k = rowProducts.start[i]; k < rowProducts.start[i + 1]; k++) {
      count(rowProducts.first[k], i);
      count(rowProducts.second[k], i);
    }
  }
  for (let j = 0; j < variableCount; j++) start[j + 1] += start[j] + 1;
  return start;
}

function fillHessian(lists: Products[], owners: Int32Array, start: Int32Array): SparseMatrix {
  const next = start.slice();
  const index = new Int32Array(start[start.length - 1]);
  const value = new Float64Array(index.length);
  let at = 0;
  for (const products of lists) {
    for (let k = 0; k < products.value.length; k++) {
      const a = owners[at++];
      const b = owners[at++];
      index[next[a]] = products.second[k];
      value[next[a]++] = (a === b ? 2 : 1) * products.value[k];
      if (a === b) continue;
      index[next[b]] = products.first[k];
      value[next[b]++] = products.value[k];
    }
  }
  return { start, index, value };
}
