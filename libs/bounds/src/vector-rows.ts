// The rows of the semidefinite relaxation, under an augmented Lagrangian. Each s_j is a vector v_j, and 1 is the first
// unit vector e. A linear row asks ‖Σ a_j v_j − middle·e‖ ≤ half its width; a quadratic row takes inner products.
import { clamp, type IndexedProblem, isQuadraticRow, lineLength, visitTerms } from '@nint/model';

/** Rows are taken, shortest first, while their squares have at most this many terms together. */
const MAX_SQUARED_TERMS = 1e6;
/** An equality wants an infinite y. Beyond this many times its penalty, rounding costs more than y gains. */
const GREATEST_WEIGHT = 1e4;

export class VectorRows {
  /** The penalty of each row; 0 for one that is left out. */
  private readonly penalty: Float64Array;
  /** Each row's residual plus its scaled multiplier, and that multiplier. A quadratic row uses one number of its place. */
  private readonly shifted: Float64Array;
  private readonly multiplier: Float64Array;
  private readonly isQuadratic: Uint8Array;
  private readonly slope: Float64Array;

  /** The vectors must all be zero. `scale` is the size of a typical variable's gradient. */
  constructor(
    private readonly problem: IndexedProblem,
    private readonly vectors: Float64Array,
    private readonly rank: number,
    scale: number,
  ) {
    const { rowCount, rows, rowLower, rowUpper, variableCount } = problem;
    this.penalty = new Float64Array(rowCount);
    this.shifted = new Float64Array(rowCount * rank);
    this.multiplier = new Float64Array(rowCount * rank);
    this.isQuadratic = new Uint8Array(rowCount).map((_, i) => Number(isQuadraticRow(problem, i)));
    this.slope = new Float64Array(rank);
    const rowsOfVariable = Math.max(1, rows.value.length / variableCount);
    let room = MAX_SQUARED_TERMS;
    for (const i of Int32Array.from(this.penalty.keys()).sort((a, b) => lineLength(rows, a) - lineLength(rows, b))) {
      let [squares, count] = [0, 0];
      const add = (c: number): void => void ((squares += c * c), count++);
      visitTerms(problem, i, { linear: (_, c) => add(c), product: (_a, _b, c) => add(c) });
      if (!this.isQuadratic[i] && (room -= count ** 2 / 2) < 0) continue;
      if (squares > 0) this.penalty[i] = (scale * Math.sqrt(count / rowsOfVariable)) / squares;
      if (!this.isQuadratic[i]) this.shifted[i * rank] = -(rowLower[i] + rowUpper[i]) / 2;
    }
  }

  /** Adds the rows' gradient for v_j. Returns a curvature that is enough for a safe step. */
  addGradient(j: number, gradient: Float64Array): number {
    const { rank, shifted, penalty, vectors, slope } = this;
    const { columns, productIncidence: products } = this.problem;
    let curvature = 0;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const i = columns.index[k];
      const pull = penalty[i] * columns.value[k];
      curvature += pull * columns.value[k];
      if (this.isQuadratic[i]) gradient[0] += pull * this.excess(i);
      else {
        const factor = pull * this.shareOutside(i);
        if (factor !== 0) for (let t = 0; t < rank; t++) gradient[t] += factor * shifted[i * rank + t];
      }
    }
    for (let k = products.start[j], end = products.start[j + 1]; k < end;) {
      const i = products.row[k];
      const force = penalty[i] * this.excess(i);
      for (slope.fill(0); k < end && products.row[k] === i; k++) {
        const other = products.index[k];
        const c = other === j ? 2 * products.value[k] : products.value[k];
        for (let t = 0; t < rank; t++) slope[t] += c * vectors[other * rank + t];
        if (other === j) curvature += Math.max(0, force * c);
      }
      for (let t = 0; t < rank; t++) {
        gradient[t] += force * slope[t];
        curvature += 2 * penalty[i] * slope[t] * slope[t];
      }
    }
    return curvature;
  }

  /** Notes that v_j is about to move by `step`. */
  move(j: number, step: Float64Array): void {
    const { rank, shifted, vectors } = this;
    const { columns, productIncidence: products } = this.problem;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const i = columns.index[k];
      const length = this.isQuadratic[i] ? 1 : rank;
      for (let t = 0; t < length; t++) shifted[i * rank + t] += columns.value[k] * step[t];
    }
    for (let k = products.start[j]; k < products.start[j + 1]; k++) {
      const other = products.index[k] * rank;
      const isSquare = products.index[k] === j;
      let change = 0;
      for (let t = 0; t < rank; t++)
        change += step[t] * (isSquare ? 2 * vectors[other + t] + step[t] : vectors[other + t]);
      shifted[products.row[k] * rank] += products.value[k] * change;
    }
  }

  /** One step of the method of multipliers. */
  updateMultipliers(): void {
    const { rank, shifted, multiplier } = this;
    for (let i = 0; i < this.penalty.length; i++) {
      const share = this.isQuadratic[i] ? this.excess(i) / (shifted[i * rank] || 1) : this.shareOutside(i);
      for (let at = i * rank; at < (i + 1) * rank; at++) {
        const next = share * shifted[at];
        shifted[at] += next - multiplier[at];
        multiplier[at] = next;
      }
    }
  }

  /** The y or λ of each row. */
  multipliers(): Float64Array {
    return this.penalty.map((penalty, i) => {
      if (this.isQuadratic[i]) return penalty * this.excess(i);
      const share = this.shareOutside(i);
      return penalty * Math.min(GREATEST_WEIGHT, share / (2 * (1 - share)));
    });
  }

  private excess(i: number): number {
    const value = this.shifted[i * this.rank];
    return value - clamp(value, this.problem.rowLower[i], this.problem.rowUpper[i]);
  }

  /** The share of a linear row's vector that lies outside its ball. */
  private shareOutside(i: number): number {
    const { rank, shifted } = this;
    const radius = (this.problem.rowUpper[i] - this.problem.rowLower[i]) / 2;
    let squares = 0;
    for (let at = i * rank; at < (i + 1) * rank; at++) squares += shifted[at] * shifted[at];
    return squares > radius * radius ? 1 - radius / Math.sqrt(squares) : 0;
  }
}
