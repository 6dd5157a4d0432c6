import type { Problem } from './problem';
import { groupByKey, type SparseMatrix, transpose } from './sparse';

/** For each variable, the row products that it is in, by ascending row. A square has `index` equal to the variable. */
export interface ProductIncidence extends SparseMatrix {
  readonly row: Int32Array;
}

/** A problem with the views by variable that searches need. */
export interface IndexedProblem extends Problem {
  /** The transpose of `rows`. */
  readonly columns: SparseMatrix;
  /** Line j holds the objective's whole coefficient of x_j·x_k, for each k ≠ j, ascending. */
  readonly couplings: SparseMatrix;
  /** The objective's coefficient of x_j². */
  readonly squares: Float64Array;
  readonly productIncidence: ProductIncidence;
}

export function indexProblem(problem: Problem): IndexedProblem {
  const { variableCount, products } = problem;
  const squares = new Float64Array(variableCount);
  products.value.forEach((value, k) => {
    if (products.first[k] === products.second[k]) squares[products.first[k]] = value;
  });
  return {
    ...problem,
    columns: transpose(problem.rows, variableCount),
    couplings: couplingsOf(problem),
    squares,
    productIncidence: incidenceOf(problem),
  };
}

function couplingsOf({ variableCount, products }: Problem): SparseMatrix {
  const { first, second } = products;
  const start = new Int32Array(variableCount + 1);
  for (let k = 0; k < first.length; k++) {
    if (first[k] === second[k]) continue;
    start[first[k] + 1]++;
    start[second[k] + 1]++;
  }
  for (let j = 0; j < variableCount; j++) start[j + 1] += start[j];
  const next = start.slice();
  const index = new Int32Array(start[variableCount]);
  const value = new Float64Array(index.length);
  for (let k = 0; k < first.length; k++) {
    if (first[k] === second[k]) continue;
    index[next[first[k]]] = second[k];
    index[next[second[k]]] = first[k];
    value[next[first[k]]++] = value[next[second[k]]++] = products.value[k];
  }
  return { start, index, value };
}

function incidenceOf({ variableCount, rowCount, rowProducts }: Problem): ProductIncidence {
  const { first, second } = rowProducts;
  const owners: number[] = [];
  const terms: number[] = [];
  const rowOfTerm = new Int32Array(first.length);
  for (let i = 0; i < rowCount; i++) {
    for (let k = rowProducts.start[i]; k < rowProducts.start[i + 1]; k++) {
      rowOfTerm[k] = i;
      for (const owner of first[k] === second[k] ? [first[k]] : [first[k], second[k]]) {
        owners.push(owner);
        terms.push(k);
      }
    }
  }
  const { start, order } = groupByKey(Int32Array.from(owners), variableCount);
  return {
    start,
    row: order.map((at) => rowOfTerm[terms[at]]),
    index: order.map((at) => first[terms[at]] + second[terms[at]] - owners[at]),
    value: Float64Array.from(order, (at) => rowProducts.value[terms[at]]),
  };
}
