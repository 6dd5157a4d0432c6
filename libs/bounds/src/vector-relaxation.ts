// The semidefinite relaxation [1 sᵀ; s S] ⪰ 0 in low rank: S_jk = v_j·v_k, and s_j is the first entry of v_j. A spin's
// vector has length 1, and any other at most 1. Nothing here is trusted: it only suggests multipliers.
import { dot, entryCount, type IndexedProblem } from '@nint/model';
import { Random } from '@nint/numerics';
import { VectorRows } from './vector-rows';

/** Above this rank a sweep is slower, and the bound hardly better. */
const GREATEST_RANK = 16;
/** Without rows, a spin overshoots its best place by this share of its step, which saves most of the sweeps. */
const OVERSHOOT = 0.7;

export class VectorRelaxation {
  /** The size of a typical variable's gradient. */
  readonly scale: number;
  readonly rows: VectorRows;
  private readonly rank: number;
  private readonly vectors: Float64Array;
  private readonly gradient: Float64Array;
  private readonly step: Float64Array;

  constructor(private readonly problem: IndexedProblem) {
    const { variableCount, cost, products } = problem;
    const rank = (this.rank = Math.min(GREATEST_RANK, Math.ceil(Math.sqrt(2 * variableCount)) + 1));
    this.scale = Math.sqrt((dot(cost, cost) + 2 * dot(products.value, products.value)) / variableCount) || 1;
    this.vectors = new Float64Array(variableCount * rank);
    this.gradient = new Float64Array(rank);
    this.step = new Float64Array(rank);
    this.rows = new VectorRows(problem, this.vectors, rank, this.scale);
    const random = new Random(1);
    for (let j = 0; j < variableCount; j++) {
      for (let t = 0; t < rank; t++) this.step[t] = random.between(-1, 1);
      this.moveTo(j, Math.sqrt(dot(this.step, this.step)));
    }
  }

  /** Moves each vector to its best place, and then the rows' multipliers. Returns the operations. */
  sweep(): number {
    const { problem, rank, vectors, gradient, step } = this;
    for (let j = 0; j < problem.variableCount; j++) {
      const curvature = this.measure(j);
      for (let t = 0; t < rank; t++) step[t] = curvature * vectors[j * rank + t] - gradient[t];
      let length = Math.sqrt(dot(step, step));
      if (!problem.integer[j]) length = Math.max(length, curvature);
      else if (problem.rowCount === 0 && length > 0) {
        for (let t = 0; t < rank; t++)
          step[t] = ((1 + OVERSHOOT) * step[t]) / length - OVERSHOOT * vectors[j * rank + t];
        length = Math.sqrt(dot(step, step));
      }
      if (length > 0) this.moveTo(j, length);
    }
    this.rows.updateMultipliers();
    return rank * (2 * entryCount(problem) + 4 * problem.variableCount + 2 * problem.rows.value.length);
  }

  /** The d_j with gradient + 2·d_j·v_j = 0, as nearly as can be. */
  multipliers(): Float64Array {
    return this.problem.cost.map((_, j) => {
      this.measure(j);
      const d = -dot(this.gradient, this.vectorOf(j)) / 2;
      return this.problem.integer[j] ? d : Math.max(0, d);
    });
  }

  mean(j: number): number {
    return this.vectors[j * this.rank];
  }

  /** S_jj − s_j², which is zero where the relaxation is a point. */
  variance(j: number): number {
    return dot(this.vectorOf(j), this.vectorOf(j)) - this.mean(j) ** 2;
  }

  private vectorOf(j: number): Float64Array {
    return this.vectors.subarray(j * this.rank, (j + 1) * this.rank);
  }

  /** Sets `gradient` for v_j, and returns the curvature. */
  private measure(j: number): number {
    const { rank, vectors, gradient } = this;
    const { couplings, squares, cost } = this.problem;
    for (let t = 0; t < rank; t++) gradient[t] = 2 * squares[j] * vectors[j * rank + t];
    gradient[0] += cost[j];
    for (let k = couplings.start[j], end = couplings.start[j + 1]; k < end; k++) {
      const other = couplings.index[k] * rank;
      const c = couplings.value[k];
      for (let t = 0; t < rank; t++) gradient[t] += c * vectors[other + t];
    }
    return 2 * squares[j] + this.rows.addGradient(j, gradient);
  }

  /** Sets v_j to `step` over `length`. */
  private moveTo(j: number, length: number): void {
    const { rank, vectors, step } = this;
    for (let t = 0; t < rank; t++) step[t] = step[t] / length - vectors[j * rank + t];
    this.rows.move(j, step);
    for (let t = 0; t < rank; t++) vectors[j * rank + t] += step[t];
  }
}
