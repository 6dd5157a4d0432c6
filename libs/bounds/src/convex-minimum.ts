// If Q = LLᵀ and 2Lu = c, then sᵀQs + cᵀs = ‖Lᵀs + u‖² − ‖u‖² ≥ −‖u‖².
// In floating point the factor is that of a nearby matrix, and no entry of the difference is above (n + 2)·ε times that
// of |L||L|ᵀ (Higham, Accuracy and Stability of Numerical Algorithms, Theorem 10.3). On the unit box that is paid for.
import type { IndexedProblem } from '@nint/model';
import type { Elimination } from './elimination';
import { roundingError, type Work } from './work';

/** Cholesky's factorisation, with c/2 as one more row, which becomes u. */
class Factorisation {
  /** ‖u‖², and the sum of the entries of |L||L|ᵀ. */
  depth = 0;
  mass = 0;
  private readonly columns: Float64Array[] = [];
  private readonly u: Float64Array;
  /** For each position, the sparse columns with an entry there, as pairs of a column and a place in it. */
  private readonly users: number[][];
  private readonly work: Float64Array;

  constructor(
    private readonly quadratic: IndexedProblem,
    private readonly diagonal: Float64Array,
    private readonly elimination: Elimination,
  ) {
    this.u = Float64Array.from(elimination.order, (j) => quadratic.cost[j] / 2);
    this.users = Array.from(this.u, () => []);
    this.work = new Float64Array(this.u.length);
  }

  /** Returns false where a pivot is not positive. */
  *run(): Work<boolean> {
    const { work, u } = this;
    const { patterns } = this.elimination;
    for (const [k, pattern] of patterns.entries()) {
      yield this.gather(k);
      if (!(work[k] > 0)) return false;
      const root = Math.sqrt(work[k]);
      const column = new Float64Array(pattern.length);
      let sum = root;
      for (let at = 0; at < pattern.length; at++) {
        sum += Math.abs((column[at] = work[pattern[at]] / root));
        work[pattern[at]] = 0;
        this.users[pattern[at]].push(k, at);
      }
      this.columns.push(column);
      this.account(sum, (u[k] /= root));
    }
    return yield* this.runCore(patterns.length, u.length - patterns.length);
  }

  private account(columnSum: number, last: number): void {
    this.depth += last * last;
    this.mass += (columnSum + Math.abs(last)) ** 2;
  }

  /** Puts column k into `work`, less what the sparse columns explain. */
  private gather(k: number): number {
    const { work, u } = this;
    const { order, position, patterns } = this.elimination;
    const { start, index, value } = this.quadratic.couplings;
    const [j, users] = [order[k], this.users[k]];
    let operations = 100 + start[j + 1] - start[j];
    work[k] = this.diagonal[j];
    for (let at = start[j]; at < start[j + 1]; at++)
      if (position[index[at]] > k) work[position[index[at]]] = value[at] / 2;
    for (let user = 0; user < users.length; user += 2) {
      const pattern = patterns[users[user]];
      const column = this.columns[users[user]];
      const factor = column[users[user + 1]];
      for (let at = users[user + 1]; at < pattern.length; at++) work[pattern[at]] -= factor * column[at];
      u[k] -= factor * u[users[user]];
      operations += 8 + pattern.length - users[user + 1];
    }
    return operations;
  }

  private *runCore(first: number, size: number): Work<boolean> {
    const { work, u } = this;
    // The row after the last is u. Up to three more stay zero, so that rows can go four at a time.
    const rows = new Float64Array((size + 4) * size);
    for (let k = 0; k < size; k++) {
      const operations = this.gather(first + k);
      for (let i = k; i < size; i++) rows[i * size + k] = work[first + i];
      rows[size * size + k] = u[first + k];
      work.fill(0, first + k);
      yield operations + size;
    }
    for (let k = 0; k < size; k++) {
      reduceColumn(rows, size, k);
      if (!(rows[k * size + k] > 0)) return false;
      const root = (rows[k * size + k] = Math.sqrt(rows[k * size + k]));
      let sum = root;
      for (let i = k + 1; i < size; i++) sum += Math.abs((rows[i * size + k] /= root));
      this.account(sum, (rows[size * size + k] /= root));
      yield (size - k) * (k / 2 + 4);
    }
    return true;
  }
}

/** From each entry of column k, from the diagonal down, takes the product of its row so far with row k. */
function reduceColumn(rows: Float64Array, size: number, k: number): void {
  const pivotRow = k * size;
  for (let row = pivotRow; row <= size * size; row += 4 * size) {
    const second = row + size;
    const third = second + size;
    const fourth = third + size;
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let at = 0; at < k; at++) {
      const factor = rows[pivotRow + at];
      a += factor * rows[row + at];
      b += factor * rows[second + at];
      c += factor * rows[third + at];
      d += factor * rows[fourth + at];
    }
    rows[row + k] -= a;
    rows[second + k] -= b;
    rows[third + k] -= c;
    rows[fourth + k] -= d;
  }
}

/**
 * A proved lower bound, on the unit box, of a quadratic without its offset and with `diagonal` for its squares. It is
 * −∞ where that is not convex.
 */
export function* convexMinimum(quadratic: IndexedProblem, diagonal: Float64Array, order: Elimination): Work<number> {
  const factorisation = new Factorisation(quadratic, diagonal, order);
  if (!(yield* factorisation.run())) return -Infinity;
  const bound = -factorisation.depth - 2 * roundingError(factorisation.mass, diagonal.length);
  return Number.isFinite(bound) ? bound : -Infinity;
}
