import { groupByKey, hasQuadraticRows, type Problem, type SparseMatrix } from '@nint/model';

/** On a unit diagonal, rounding moves an eigenvalue by a few ε for each variable of the block. */
const ROUNDING_PER_VARIABLE = 8 * Number.EPSILON;

/** The factorisation of a block may take this many operations, about 0.1 s: a dense block of 670 variables. */
const LARGEST_FACTORISATION = 5e7;

/**
 * Whether the rows are linear and the objective is proved convex, up to rounding. A block that is neither diagonally
 * dominant nor small enough to factorise counts as not convex.
 */
export function isConvex(problem: Problem): boolean {
  if (hasQuadraticRows(problem)) return false;
  const { variableCount, products } = problem;
  const { first, second, value } = products;
  const diagonal = new Float64Array(variableCount);
  const offDiagonal = new Float64Array(variableCount);
  for (let k = 0; k < value.length; k++) {
    if (first[k] === second[k]) {
      diagonal[first[k]] = 2 * value[k];
    } else {
      offDiagonal[first[k]] += Math.abs(value[k]);
      offDiagonal[second[k]] += Math.abs(value[k]);
    }
  }
  if (diagonal.some((entry, j) => entry < 0 || (entry === 0 && offDiagonal[j] > 0))) return false;

  // A block in which every variable is dominant is never reached.
  const position = new Int32Array(variableCount).fill(-1);
  let couplings: SparseMatrix | undefined;
  for (let j = 0; j < variableCount; j++) {
    if (position[j] >= 0 || offDiagonal[j] <= diagonal[j] * (1 + ROUNDING_PER_VARIABLE)) continue;
    couplings ??= unitCouplings(problem, diagonal);
    if (!isSemidefinite(couplings, blockAround(j, couplings, position), position)) return false;
  }
  return true;
}

/** The symmetric Hessian, scaled to a unit diagonal. The entries on the diagonal are to be ignored. */
function unitCouplings({ variableCount, products }: Problem, diagonal: Float64Array): SparseMatrix {
  const count = products.value.length;
  const ends = new Int32Array(2 * count);
  ends.set(products.first);
  ends.set(products.second, count);
  const { start, order } = groupByKey(ends, variableCount);
  const index = new Int32Array(2 * count);
  const value = new Float64Array(2 * count);
  for (let at = 0; at < order.length; at++) {
    index[at] = ends[(order[at] + count) % (2 * count)];
    value[at] = products.value[order[at] % count] / Math.sqrt(diagonal[ends[order[at]]] * diagonal[index[at]]);
  }
  return { start, index, value };
}

/** The connected block in reverse breadth-first order, which keeps the envelope narrow. Fills in `position`. */
function blockAround(root: number, { start, index }: SparseMatrix, position: Int32Array): number[] {
  const block = [root];
  position[root] = 0;
  for (const j of block) {
    for (let k = start[j]; k < start[j + 1]; k++) {
      if (position[index[k]] < 0) position[index[k]] = block.push(index[k]);
    }
  }
  block.reverse().forEach((j, at) => (position[j] = at));
  return block;
}

/** Cholesky within the envelope. The diagonal is raised by the rounding, so that a singular block passes. */
function isSemidefinite({ start, index, value }: SparseMatrix, block: number[], position: Int32Array): boolean {
  // Row r holds the columns from `leftmost[r]` to r, and column c of it is at `origin[r] + c`.
  const leftmost = new Int32Array(block.length);
  const origin = new Int32Array(block.length);
  let size = 0;
  let operations = 0;
  for (let r = 0; r < block.length; r++) {
    let left = r;
    for (let k = start[block[r]]; k < start[block[r] + 1]; k++) left = Math.min(left, position[index[k]]);
    leftmost[r] = left;
    origin[r] = size - left;
    size += r - left + 1;
    operations += (r - left) ** 2 / 2;
  }
  if (operations > LARGEST_FACTORISATION) return false;

  const factor = new Float64Array(size);
  for (let r = 0; r < block.length; r++) {
    const row = origin[r];
    for (let k = start[block[r]]; k < start[block[r] + 1]; k++) {
      if (position[index[k]] < r) factor[row + position[index[k]]] = value[k];
    }
    let pivot = 1 + ROUNDING_PER_VARIABLE * block.length;
    for (let c = leftmost[r]; c < r; c++) {
      const other = origin[c];
      let entry = factor[row + c];
      for (let k = Math.max(leftmost[r], leftmost[c]); k < c; k++) entry -= factor[row + k] * factor[other + k];
      factor[row + c] = entry / factor[other + c];
      pivot -= factor[row + c] ** 2;
    }
    if (!(pivot > 0)) return false;
    factor[row + r] = Math.sqrt(pivot);
  }
  return true;
}
