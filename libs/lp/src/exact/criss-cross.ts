// The least-index criss-cross method for a convex QP (Klafszky and Terlaky), in exact arithmetic. It pivots on the
// optimality conditions
//
//     d = H·x + c − Aᵀy,    s = A·x
//
// where each of x and s has a multiplier among d and y: positive only at its lower bound, negative only at its upper.
import { IntegerTableau, signOf } from './integer-tableau';
import type { ExactStatus } from './rational-simplex';
import type { WholeProgram } from './whole-program';

/** A solve gives up after this many pivots for each pair of a variable and its multiplier. */
const PIVOTS_PER_PAIR = 200;

/** Whether a symmetric matrix is positive semidefinite on some of its rows and columns, by exact elimination. */
export function isSemidefiniteOn(matrix: readonly bigint[][], kept: readonly number[]): boolean {
  const rest = kept.map((a) => kept.map((b) => matrix[a][b]));
  let previous = 1n;
  for (let k = 0; k < kept.length; k++) {
    const pivot = rest[k][k];
    if (pivot < 0n || (pivot === 0n && rest[k].some((entry, j) => j > k && entry !== 0n))) return false;
    if (pivot === 0n) continue;
    for (let i = k + 1; i < kept.length; i++) {
      for (let j = i; j < kept.length; j++) rest[i][j] = (rest[i][j] * pivot - rest[k][i] * rest[k][j]) / previous;
    }
    previous = pivot;
  }
  return true;
}

/** Variable v's multiplier is variable v + `pairs`. Of each pair one is basic. */
export class CrissCross {
  readonly tableau: IntegerTableau;
  private readonly pairs: number;

  constructor(private readonly program: WholeProgram) {
    const { rows, hessian, cost, unit } = program;
    const pairs = (this.pairs = cost.length + rows.length);
    const gradients = hessian.map((line, j) => [...line, ...rows.map((row) => -row[j]), cost[j] * unit]);
    const activities = rows.map((row) => [...row, ...rows.map(() => 0n), 0n]);
    const basic = Array.from({ length: pairs }, (_, v) => (v < cost.length ? v + pairs : v));
    const nonbasic = basic.map((v) => (v + pairs) % (2 * pairs));
    this.tableau = new IntegerTableau([...gradients, ...activities], basic, nonbasic);
  }

  /**
   * The objective must be convex in the variables that are not fixed. `unbounded` only says that there is a ray of
   * descent: there may be no feasible point. Null if the pivots run out.
   */
  *solve(): Generator<void, ExactStatus | null> {
    const { tableau, pairs } = this;
    const { lower, upper } = this.program;
    tableau.nonbasic.forEach((v, k) => {
      if (v < pairs && tableau.resting[k] !== upper[v]) tableau.moveTo(k, lower[v] ?? upper[v] ?? 0n);
    });
    for (let pivots = 0; pivots < PIVOTS_PER_PAIR * pairs; pivots++, yield) {
      let [v, direction] = [-1, 0];
      while (direction === 0 && ++v < pairs) direction = this.neededMove(v);
      tableau.operations += 60 * v;
      if (direction === 0) return 'optimal';
      if (!this.mend(v, direction)) return tableau.place[v] >= 0 ? 'infeasible' : 'unbounded';
    }
    return null;
  }

  private rowOf(v: number): number {
    return Math.max(this.tableau.place[v], this.tableau.place[v + this.pairs]);
  }

  private columnOf(v: number): number {
    return ~Math.min(this.tableau.place[v], this.tableau.place[v + this.pairs]);
  }

  /** The way that the basic one of a pair must go for the pair's condition to hold; 0 if it holds. */
  private neededMove(v: number): number {
    const { tableau } = this;
    const [row, lower, upper] = [this.rowOf(v), this.program.lower[v], this.program.upper[v]];
    if (tableau.place[v] >= 0) {
      if (lower !== null && tableau.excess(row, lower) < 0n) return 1;
      return upper !== null && tableau.excess(row, upper) > 0n ? -1 : 0;
    }
    const sign = signOf(tableau.rows[row][tableau.width]);
    return sign === 0 || tableau.resting[this.columnOf(v)] === (sign > 0 ? lower : upper) ? 0 : -sign;
  }

  /** Where the basic one of a pair comes to rest, as the nonbasic one moves in a direction. Null if it cannot. */
  private restingPlace(v: number, direction: number): bigint | null {
    const { lower, upper } = this.program;
    if (this.tableau.place[v] >= 0) return direction > 0 ? lower[v] : upper[v];
    return this.tableau.resting[this.columnOf(v)] === (direction > 0 ? upper[v] : lower[v]) ? null : 0n;
  }

  private mend(v: number, direction: number): boolean {
    const { tableau } = this;
    const [row, column] = [this.rowOf(v), this.columnOf(v)];
    const target = this.restingPlace(v, direction) ?? 0n;
    const line = tableau.rows[row];
    if (line[column] !== 0n) {
      tableau.pivot(row, column, target);
      return true;
    }
    const otherBound = tableau.place[v] < 0 ? (direction > 0 ? this.program.upper : this.program.lower)[v] : null;
    for (let other = 0; other < this.pairs; other++) {
      // A move to the other bound is an exchange too. Taken out of its turn, it can make the method cycle.
      if (other === v && otherBound !== null) {
        tableau.moveTo(column, otherBound);
        return true;
      }
      const [otherRow, otherColumn] = [this.rowOf(other), this.columnOf(other)];
      const sign = signOf(line[otherColumn]);
      const otherTarget = sign === 0 ? null : this.restingPlace(other, direction * sign);
      if (otherTarget === null) continue;
      tableau.pivot(row, otherColumn, target);
      tableau.pivot(otherRow, column, otherTarget);
      return true;
    }
    return false;
  }
}
