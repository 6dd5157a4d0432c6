import { clamp, lineDot, type Problem } from '@nint/model';
import type { Clock } from '@nint/numerics';
import { type QuadraticColumns, quadraticColumns } from './quadratic-columns';

/** Counted operations for an entry, which is read with its row's state, against 1 for a product. */
const ENTRY_COST = 3;

/**
 * The augmented Lagrangian at a point x, with a weight ρ_i and a multiplier λ_i for each row:
 *
 *     L(x) = σ·f(x) + Σ ρ_i/2 · excess_i²,     excess_i = how far c_i(x) + λ_i/ρ_i lies outside the row's bounds
 *
 * A move is judged by the change of each term, never by a difference of totals, which would drown in rounding.
 */
export class Lagrangian {
  readonly columns: QuadraticColumns;
  readonly x: Float64Array;
  /** σ: 1, or 0 while only feasibility is sought. */
  objectiveWeight = 1;
  readonly weight: Float64Array;
  /** λ_i/ρ_i. */
  readonly shift: Float64Array;
  /** c_i(x), and then f(x) without its constant. */
  readonly activity: Float64Array;
  /** ∂L/∂c_i, which is the next estimate of λ_i; and then σ. */
  readonly force: Float64Array;
  /** ∂²L/∂c_i²: ρ_i where the row is active. */
  readonly stiffness: Float64Array;
  /** ∂c_i/∂x_j for each entry, as of the last `differentiate` of its variable. */
  readonly slope: Float64Array;
  readonly gradient: Float64Array;
  /** The diagonal of L's Hessian. */
  readonly curvature: Float64Array;
  /** The sum of the magnitudes of a gradient entry's terms: what it is small against. */
  readonly gradientSize: Float64Array;
  private readonly rowChange: Float64Array;
  private readonly objectiveRow: number;
  private readonly costPerVariable: number;

  constructor(
    readonly problem: Problem,
    private readonly clock: Clock,
  ) {
    const { variableCount, rowCount } = problem;
    this.columns = quadraticColumns(problem);
    const entries = this.columns.row.length;
    this.x = new Float64Array(variableCount);
    this.gradient = new Float64Array(variableCount);
    this.curvature = new Float64Array(variableCount);
    this.gradientSize = new Float64Array(variableCount);
    this.weight = new Float64Array(rowCount);
    this.shift = new Float64Array(rowCount);
    this.activity = new Float64Array(rowCount + 1);
    this.force = new Float64Array(rowCount + 1);
    this.stiffness = new Float64Array(rowCount + 1);
    this.rowChange = new Float64Array(rowCount + 1);
    this.slope = new Float64Array(entries);
    this.objectiveRow = rowCount;
    this.costPerVariable = (ENTRY_COST * entries + this.columns.hessian.value.length) / Math.max(1, variableCount);
  }

  /** Reports the work of visiting `count` variables. */
  charge(count: number): void {
    this.clock.spend(count * this.costPerVariable + this.objectiveRow);
  }

  /** Recomputes the rows from x. To be called after x, a weight or a shift has been changed from outside. */
  refresh(): void {
    const { x, activity } = this;
    const { start, row, linear, hessian } = this.columns;
    activity.fill(0);
    for (let j = 0; j < x.length; j++) {
      if (x[j] === 0) continue;
      for (let e = start[j]; e < start[j + 1]; e++) activity[row[e]] += x[j] * (linear[e] + lineDot(hessian, e, x) / 2);
    }
    for (let i = 0; i < this.objectiveRow; i++) this.moveRow(i, 0);
    this.force[this.objectiveRow] = this.objectiveWeight;
    this.charge(x.length);
  }

  /** The rows' part of L. */
  penalty(): number {
    let sum = 0;
    for (let i = 0; i < this.objectiveRow; i++) sum += this.force[i] ** 2 / this.weight[i];
    return sum / 2;
  }

  /** Brings the slopes, the gradient entry and the curvature of one variable up to date. */
  differentiate(j: number): void {
    const { x, slope, force, stiffness } = this;
    const { start, row, linear, diagonal, hessian } = this.columns;
    let gradient = 0;
    let size = 0;
    let curvature = 0;
    for (let e = start[j], end = start[j + 1]; e < end; e++) {
      const i = row[e];
      const derivative = (slope[e] = linear[e] + lineDot(hessian, e, x));
      gradient += force[i] * derivative;
      size += Math.abs(force[i] * derivative);
      curvature += stiffness[i] * derivative * derivative + force[i] * diagonal[e];
    }
    this.gradient[j] = gradient;
    this.gradientSize[j] = size;
    this.curvature[j] = curvature;
  }

  /** The change of L if x_j, just differentiated, moved by `step`. */
  coordinateChange(j: number, step: number): number {
    const { start, row, diagonal } = this.columns;
    let change = 0;
    for (let e = start[j], end = start[j + 1]; e < end; e++) {
      change += this.termChange(row[e], step * (this.slope[e] + (step * diagonal[e]) / 2));
    }
    return change;
  }

  moveCoordinate(j: number, target: number): void {
    const { start, row, diagonal } = this.columns;
    const step = target - this.x[j];
    for (let e = start[j], end = start[j + 1]; e < end; e++) {
      this.moveRow(row[e], step * (this.slope[e] + (step * diagonal[e]) / 2));
    }
    this.x[j] = target;
  }

  /** The change of L under `step`, which is zero but for the first `count` of `variables`, all just differentiated. */
  stepChange(variables: Int32Array, count: number, step: Float64Array): number {
    const { rowChange, slope } = this;
    const { start, row, hessian } = this.columns;
    rowChange.fill(0);
    for (let k = 0; k < count; k++) {
      const j = variables[k];
      for (let e = start[j], end = start[j + 1]; e < end; e++) {
        rowChange[row[e]] += step[j] * (slope[e] + lineDot(hessian, e, step) / 2);
      }
    }
    let change = 0;
    for (let i = 0; i < rowChange.length; i++) if (rowChange[i] !== 0) change += this.termChange(i, rowChange[i]);
    this.charge(count);
    return change;
  }

  /** Moves the rows by the step last given to `stepChange`. The caller moves x. */
  acceptStep(): void {
    const { rowChange } = this;
    for (let i = 0; i < rowChange.length; i++) if (rowChange[i] !== 0) this.moveRow(i, rowChange[i]);
  }

  /** product = (Σ force_i·∇²c_i + Σ stiffness_i·∇c_i∇c_iᵀ)·v, on the first `count` of `variables`. */
  multiplyHessian(variables: Int32Array, count: number, v: Float64Array, product: Float64Array): void {
    const { rowChange, slope, force, stiffness } = this;
    const { start, row, hessian } = this.columns;
    rowChange.fill(0);
    for (let k = 0; k < count; k++) {
      const j = variables[k];
      for (let e = start[j], end = start[j + 1] - 1; e < end; e++) rowChange[row[e]] += slope[e] * v[j];
    }
    for (let k = 0; k < count; k++) {
      const j = variables[k];
      let sum = 0;
      for (let e = start[j], end = start[j + 1]; e < end; e++) {
        const i = row[e];
        sum += stiffness[i] * slope[e] * rowChange[i];
        if (force[i] !== 0) sum += force[i] * lineDot(hessian, e, v);
      }
      product[j] = sum;
    }
    this.charge(2 * count);
  }

  private termChange(i: number, change: number): number {
    if (i === this.objectiveRow) return this.objectiveWeight * change;
    const shifted = this.activity[i] + this.shift[i] + change;
    const excess = shifted - clamp(shifted, this.problem.rowLower[i], this.problem.rowUpper[i]);
    const force = this.force[i];
    const weight = this.weight[i];
    if (excess * force > 0) return change * (force + (weight * change) / 2);
    return (weight * excess * excess - (force * force) / weight) / 2;
  }

  private moveRow(i: number, change: number): void {
    this.activity[i] += change;
    if (i === this.objectiveRow) return;
    const lower = this.problem.rowLower[i];
    const upper = this.problem.rowUpper[i];
    const shifted = this.activity[i] + this.shift[i];
    this.force[i] = this.weight[i] * (shifted - clamp(shifted, lower, upper));
    this.stiffness[i] = shifted > lower && shifted < upper ? 0 : this.weight[i];
  }
}
