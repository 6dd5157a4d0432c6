// Whether a quadratic form is convex, and how strongly: by diagonal dominance, or by Cholesky's factorisation of each
// block with a lowered diagonal (Rump, "Verification of positive definiteness", 2006).
import {
  groupByKey,
  hasQuadraticRows,
  type Problem,
  type Products,
  type ProofKind,
  type SparseMatrix,
} from '@nint/model';

type Form = Pick<Problem, 'variableCount' | 'products'>;

/** On a unit diagonal, rounding moves an eigenvalue by a few ε for each variable of the block. */
const ROUNDING_PER_VARIABLE = 8 * Number.EPSILON;

/** The factorisation of a block may take this many operations, about 0.1 s: a dense block of 670 variables. */
const LARGEST_FACTORISATION = 5e7;

/** The least eigenvalues, on a unit diagonal, that a block is tested for. */
const MARGINS = [2 ** -1, 2 ** -3, 2 ** -6, 2 ** -10, 2 ** -16, 2 ** -24, 2 ** -32];

/** The Hessian's diagonal, and the sum of the magnitudes beside it. Null if those alone rule convexity out. */
function diagonalOf({ variableCount, products }: Form): { diagonal: Float64Array; offDiagonal: Float64Array } | null {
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
  return diagonal.some((entry, j) => entry < 0 || (entry === 0 && offDiagonal[j] > 0))
    ? null
    : { diagonal, offDiagonal };
}

/** Up to rounding. A block that is neither diagonally dominant nor small enough to factorise counts as not convex. */
export function isConvexForm(form: Form): boolean {
  const sums = diagonalOf(form);
  if (!sums) return false;
  const { diagonal, offDiagonal } = sums;
  // A block in which every variable is dominant is never reached.
  const position = new Int32Array(form.variableCount).fill(-1);
  let couplings: SparseMatrix | undefined;
  for (let j = 0; j < form.variableCount; j++) {
    if (position[j] >= 0 || offDiagonal[j] <= diagonal[j] * (1 + ROUNDING_PER_VARIABLE)) continue;
    couplings ??= unitCouplings(form, diagonal);
    const block = blockAround(j, couplings, position);
    // The diagonal is raised by the rounding, so that a singular block passes.
    if (!factorises(couplings, block, position, 1 + ROUNDING_PER_VARIABLE * block.length)) return false;
  }
  return true;
}

/** Whether the rows are linear and the objective is convex. */
export function isConvex(problem: Problem): boolean {
  return !hasQuadraticRows(problem) && isConvexForm(problem);
}

export interface Curvature {
  /** xᵀQx ≥ Σ least_j·x_j² for every x. */
  readonly least: Float64Array;
  /** `floating-point` where a block is singular, so that only its rounding shows it convex. */
  readonly kind: ProofKind;
}

const curvatures = new WeakMap<Products, Curvature | null>();

/** Null where the form is not proved convex. */
export function curvatureOf(form: Form): Curvature | null {
  if (!curvatures.has(form.products)) curvatures.set(form.products, measureCurvature(form));
  return curvatures.get(form.products) ?? null;
}

function measureCurvature(form: Form): Curvature | null {
  const sums = diagonalOf(form);
  if (!sums || !isConvexForm(form)) return null;
  const { diagonal, offDiagonal } = sums;
  const couplings = unitCouplings(form, diagonal);
  const position = new Int32Array(form.variableCount).fill(-1);
  const least = new Float64Array(form.variableCount);
  let kind: ProofKind = 'checked';
  for (let root = 0; root < form.variableCount; root++) {
    if (position[root] >= 0 || diagonal[root] === 0) continue;
    const block = blockAround(root, couplings, position);
    const rounding = ROUNDING_PER_VARIABLE * block.length;
    const dominance = block.reduce((share, j) => Math.min(share, 1 - offDiagonal[j] / diagonal[j]), 1) - rounding;
    const holds = (margin: number): boolean =>
      factorises(couplings, block, position, 1 - margin - rounding * block.length);
    const margin = MARGINS.find((tried) => tried <= dominance || holds(tried)) ?? 0;
    if (margin === 0) kind = 'floating-point';
    for (const j of block) least[j] = (Math.max(margin, dominance) * diagonal[j]) / 2;
  }
  return { least, kind };
}

/** The symmetric Hessian, scaled to a unit diagonal. The entries on the diagonal are to be ignored. */
function unitCouplings({ variableCount, products }: Form, diagonal: Float64Array): SparseMatrix {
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

/** Cholesky within the envelope. Every entry of the diagonal is `diagonal`. */
function factorises(
  { start, index, value }: SparseMatrix,
  block: number[],
  position: Int32Array,
  diagonal: number,
): boolean {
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
    let pivot = diagonal;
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
