import { clamp } from '@nint/model';
import type { Derivatives } from './derivatives';

/** A variable with one bound is drawn towards it by this much of μ for each unit, or the barrier would push it for ever. */
const DAMPING = 1;
/** A bound that is this many units away counts as none. */
const FAR = 100;
/** Where zero lies outside a variable's range, its unit is at most this many times its size. */
const MAX_UNIT_PER_SIZE = 10;
/** A bound's multiplier stays within this factor of μ over its distance. */
const MULTIPLIER_SPREAD = 1e8;
/** Where zero lies in a variable's range, its unit is at least this share of the range, or 1. */
const MIN_SHARE_OF_RANGE = 1e-2;
const WIDEST_TELLING_RANGE = 1e6;

/**
 * A primal-dual point of the elastic barrier problem
 *
 *     min f(x) + Σ ρ_i·(p_i + q_i) − μ·Σ log(distance to a bound)    subject to  c(x) − s − p + q = 0
 *
 * with s between the rows' sides, and p, q ≥ 0. It has an interior whether or not the problem itself has one, or is
 * feasible at all. The vector z holds x, s, p and q in turn.
 */
export class ElasticPoint {
  mu = 0;
  readonly n: number;
  readonly m: number;
  readonly z: Float64Array;
  readonly x: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isFree: Uint8Array;
  readonly lowerDual: Float64Array;
  readonly upperDual: Float64Array;
  readonly y: Float64Array;
  /** ρ. */
  readonly penalty: Float64Array;
  /** The sizes, near the point, that make the variables, the rows and the objective comparable. */
  readonly unit: Float64Array;
  readonly rowUnit: Float64Array;
  objectiveUnit = 1;
  /** The damping of each variable, for each unit of μ. */
  private readonly pull: Float64Array;

  constructor(readonly functions: Derivatives) {
    const { variableCount: n, rowCount: m } = functions.problem;
    [this.n, this.m] = [n, m];
    const long = (): Float64Array => new Float64Array(n + 3 * m);
    [this.z, this.lower, this.upper, this.lowerDual, this.upperDual, this.unit, this.pull] = Array.from(
      { length: 7 },
      long,
    );
    [this.y, this.penalty, this.rowUnit] = Array.from({ length: 3 }, () => new Float64Array(m));
    this.x = this.z.subarray(0, n);
    this.isFree = new Uint8Array(n + 3 * m);
  }

  /** Places x inside a box, `push` of its unit away from each bound. */
  place(start: Float64Array, lower: Float64Array, upper: Float64Array, push: number): void {
    this.lower.set(lower);
    this.upper.set(upper);
    for (let j = 0; j < this.n; j++) {
      this.z[j] = clamp(start[j], lower[j], upper[j]);
      this.unit[j] = this.unitOf(j);
      this.pushInside(j, push);
    }
  }

  /** Sets the slacks, the elastic variables and the multipliers, once the units and μ are known. */
  open(push: number): void {
    const { n, m, z, lower, upper, functions } = this;
    const { jacobian, problem, activity } = functions;
    for (let i = 0; i < m; i++) {
      let canMove = false;
      for (let e = jacobian.start[i]; e < jacobian.start[i + 1]; e++) canMove ||= this.isFree[jacobian.index[e]] === 1;
      const isActive = canMove && (problem.rowLower[i] > -Infinity || problem.rowUpper[i] < Infinity);
      [lower[n + i], upper[n + i]] = [problem.rowLower[i], problem.rowUpper[i]];
      z[n + i] = clamp(activity[i], lower[n + i], upper[n + i]);
      this.pushInside(n + i, push);
      if (!isActive) this.isFree[n + i] = this.penalty[i] = 0;
      for (let k = n + m + i; k < z.length; k += m) {
        upper[k] = Infinity;
        this.isFree[k] = Number(isActive);
        z[k] = isActive ? this.mu / this.penalty[i] : 0;
      }
    }
    this.y.fill(0);
    for (let k = 0; k < z.length; k++) this.centreDuals(k);
  }

  /** Measures the units where the functions were last differentiated. */
  measure(): void {
    const { n, m, unit, rowUnit, functions } = this;
    const { jacobian, gradient } = functions;
    let steepest = 0;
    for (let j = 0; j < n; j++) steepest = Math.max(steepest, Math.abs(gradient[j]) * (unit[j] = this.unitOf(j)));
    this.objectiveUnit = Math.max(steepest, 1e-3 * Math.abs(functions.objective)) || 1;
    for (let i = 0; i < m; i++) {
      let largest = 0;
      for (let e = jacobian.start[i]; e < jacobian.start[i + 1]; e++) {
        largest = Math.max(largest, Math.abs(jacobian.value[e]) * unit[jacobian.index[e]]);
      }
      unit[n + i] =
        unit[n + m + i] =
        unit[n + 2 * m + i] =
        rowUnit[i] =
          Math.max(largest, 1e-3 * this.violation(i), 1e-8);
    }
    for (let k = 0; k < n + m; k++) {
      const [value, low, high] =
        k < n
          ? [this.z[k], this.lower[k], this.upper[k]]
          : [functions.activity[k - n], functions.problem.rowLower[k - n], functions.problem.rowUpper[k - n]];
      this.pull[k] = (DAMPING * (Number(high - value > FAR * unit[k]) - Number(value - low > FAR * unit[k]))) / unit[k];
    }
  }

  /** How far a row's activity lies outside its sides. */
  violation(i: number): number {
    const { activity, problem } = this.functions;
    return Math.max(0, problem.rowLower[i] - activity[i], activity[i] - problem.rowUpper[i]);
  }

  /** c − s − p + q, or 0 for a row that cannot move. */
  residual(i: number): number {
    const { z, n, m } = this;
    return this.penalty[i] === 0 ? 0 : this.functions.activity[i] - z[n + i] - z[n + m + i] + z[n + 2 * m + i];
  }

  /** θ: the sum of the residuals, in their units. */
  infeasibility(): number {
    let sum = 0;
    for (let i = 0; i < this.m; i++) sum += Math.abs(this.residual(i)) / this.rowUnit[i];
    return sum;
  }

  /** φ: the objective with its penalties and its barrier. */
  barrierValue(): number {
    const { z, lower, upper, isFree, unit, n, m } = this;
    let [value, logarithms, product] = [this.functions.objective, 0, 1];
    for (let k = 0; k < z.length; k++) {
      if (!isFree[k]) continue;
      if (lower[k] > -Infinity) product *= (z[k] - lower[k]) / unit[k];
      if (upper[k] < Infinity) product *= (upper[k] - z[k]) / unit[k];
      value += this.damping(k) * z[k];
      // One logarithm serves many factors.
      if (product > 1e-100 && product < 1e100) continue;
      logarithms += Math.log(product);
      product = 1;
    }
    for (let i = 0; i < m; i++) value += this.penalty[i] * (z[n + m + i] + z[n + 2 * m + i]);
    return value - this.mu * (logarithms + Math.log(product));
  }

  /** ∂φ/∂z_k without the barrier. */
  cost(k: number): number {
    const { n, m } = this;
    return this.damping(k) + (k < n ? this.functions.gradient[k] : k < n + m ? 0 : this.penalty[(k - n) % m]);
  }

  /** Gives p and q the values that minimise φ with no residual. This restores feasibility without moving x. */
  absorbResiduals(): void {
    const { z, n, m, mu } = this;
    for (let i = 0; i < m; i++) {
      const [p, q] = [n + m + i, n + 2 * m + i];
      if (!this.isFree[p]) continue;
      const [excess, least] = [this.functions.activity[i] - z[n + i], mu / (2 * this.penalty[i])];
      const half = Math.abs(excess) / 2;
      const smaller = least + (least * least) / (Math.hypot(half, least) + half);
      z[p] = smaller + Math.max(excess, 0);
      z[q] = smaller + Math.max(-excess, 0);
      this.centreDuals(p);
      this.centreDuals(q);
      this.y[i] = this.penalty[i] - this.lowerDual[p];
    }
  }

  /** Raises ρ to at least `penalty`. */
  raisePenalty(i: number, penalty: number): void {
    const rise = Math.max(0, penalty - this.penalty[i]);
    this.penalty[i] += rise;
    for (let k = this.n + this.m + i; k < this.z.length; k += this.m) this.lowerDual[k] += rise;
  }

  /** Holds p and q at zero from now on, so that the rows must hold exactly. */
  dropElastics(): void {
    this.isFree.fill(0, this.n + this.m);
    this.z.fill(0, this.n + this.m);
  }

  boundDuals(): void {
    const { z, lower, upper, lowerDual, upperDual, mu } = this;
    for (let k = 0; k < z.length; k++) {
      if (!this.isFree[k]) continue;
      const below = mu / (z[k] - lower[k]);
      const above = mu / (upper[k] - z[k]);
      lowerDual[k] = clamp(lowerDual[k], below / MULTIPLIER_SPREAD, below * MULTIPLIER_SPREAD);
      upperDual[k] = clamp(upperDual[k], above / MULTIPLIER_SPREAD, above * MULTIPLIER_SPREAD);
    }
  }

  private centreDuals(k: number): void {
    this.lowerDual[k] = this.isFree[k] ? this.mu / (this.z[k] - this.lower[k]) : 0;
    this.upperDual[k] = this.isFree[k] ? this.mu / (this.upper[k] - this.z[k]) : 0;
  }

  private damping(k: number): number {
    if (k >= this.n + this.m) return 0;
    return this.mu * this.pull[k];
  }

  private unitOf(j: number): number {
    const { lower, upper } = this.functions.problem;
    const [size, range] = [Math.abs(this.z[j]), upper[j] - lower[j]];
    const least = range > WIDEST_TELLING_RANGE ? 1 : Math.max(Math.min(1, range), MIN_SHARE_OF_RANGE * range);
    return Math.max(size, lower[j] > 0 || upper[j] < 0 ? Math.min(least, MAX_UNIT_PER_SIZE * size) : least) || 1;
  }

  private pushInside(k: number, push: number): void {
    const { z, lower, upper } = this;
    const inset = push * Math.min(this.unit[k], upper[k] - lower[k]);
    const inside = clamp(z[k], lower[k] + inset, upper[k] - inset);
    this.isFree[k] = Number(inside > lower[k] && inside < upper[k]);
    if (this.isFree[k]) z[k] = inside;
  }
}
