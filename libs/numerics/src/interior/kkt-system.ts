import { addLine } from '@nint/model';
import type { ElasticPoint } from './elastic-point';
import { SparseLdl } from './sparse-ldl';

/** The least shifts of the two diagonals, in units. They stand in for pivoting, and refinement takes out their error. */
const MIN_PRIMAL_SHIFT = 1e-9;
const MIN_DUAL_SHIFT = 1e-10;
const PROJECTION_DUAL_SHIFT = 1e-15;
/** The search for a shift that gives the matrix its right inertia, as in Ipopt. */
const FIRST_SHIFT = 1e-4;
const SHIFT_FALL = 4;
const SHIFT_GROWTH = 8;
const MAX_SHIFT = 1e14;
const MAX_REFINEMENTS = 3;
const REFINED = 1e-9;

/**
 * The Newton step of an elastic point. With s, p and q eliminated, which leaves the diagonal D, it solves
 *
 *     ⎡ ∇²L + Σ + δ   Jᵀ ⎤ ⎡dx⎤     ⎡ ∇φ + Jᵀy ⎤
 *     ⎣      J       −D  ⎦ ⎣dy⎦ = − ⎣ residual ⎦
 *
 * Σ holds each bound's multiplier over its distance, and δ rises until the matrix has one negative pivot a row.
 */
export class KktSystem {
  readonly dz: Float64Array;
  readonly dy: Float64Array;
  /** ∇φ·dz. */
  slope = 0;
  /** δ, in units. */
  shift = 0;
  private lastShift = 0;
  /** ∇φ, and ∇φ + Aᵀy. */
  private readonly barrierGradient: Float64Array;
  private readonly stationarity: Float64Array;
  private readonly sigma: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly entries: Float64Array;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;
  private readonly correction: Float64Array;

  static open(point: ElasticPoint, maxOperations: number): KktSystem | null {
    const { n, m, functions } = point;
    const { pairs, jacobian } = functions;
    const first = new Int32Array(pairs.first.length + jacobian.index.length);
    const second = first.slice();
    first.set(pairs.first);
    second.set(pairs.second);
    first.set(jacobian.index, pairs.first.length);
    for (let i = 0; i < m; i++)
      second.fill(n + i, pairs.first.length + jacobian.start[i], pairs.first.length + jacobian.start[i + 1]);
    const factors = SparseLdl.analyse(n + m, first, second, maxOperations);
    return factors && new KktSystem(point, factors, first, second);
  }

  private constructor(
    private readonly point: ElasticPoint,
    private readonly factors: SparseLdl,
    private readonly first: Int32Array,
    private readonly second: Int32Array,
  ) {
    const { n, m, z } = point;
    [this.dz, this.barrierGradient, this.stationarity, this.sigma] = Array.from({ length: 4 }, () => z.slice());
    [this.diagonal, this.rightSide, this.solution, this.correction] = Array.from(
      { length: 4 },
      () => new Float64Array(n + m),
    );
    this.dy = this.solution.subarray(n);
    this.entries = new Float64Array(first.length);
  }

  reset(): void {
    this.lastShift = this.shift = 0;
  }

  /** The largest error, in units, of the barrier problem's optimality conditions. It also readies the next step. */
  error(): number {
    const { point, barrierGradient, stationarity, sigma } = this;
    const { n, m, z, lower, upper, lowerDual, upperDual, isFree, unit, y, mu } = point;
    let [primal, dual, force] = [0, 0, 0];
    stationarity.fill(0, 0, n);
    for (let i = 0; i < m; i++) {
      addLine(point.functions.jacobian, i, y[i], stationarity);
      stationarity[n + i] = stationarity[n + m + i] = -y[i];
      stationarity[n + 2 * m + i] = y[i];
      primal = Math.max(primal, Math.abs(point.residual(i)) / point.rowUnit[i]);
      force += Math.abs(y[i]) * point.rowUnit[i];
    }
    for (let k = 0; k < z.length; k++) {
      if (!isFree[k]) {
        stationarity[k] = barrierGradient[k] = 0;
        continue;
      }
      const below = z[k] - lower[k];
      const above = upper[k] - z[k];
      const cost = point.cost(k);
      const reach = k < n + m ? unit[k] : z[k];
      dual = Math.max(dual, Math.abs(cost + stationarity[k] - lowerDual[k] + upperDual[k]) * reach);
      if (below < Infinity) dual = Math.max(dual, Math.abs(below * lowerDual[k] - mu));
      if (above < Infinity) dual = Math.max(dual, Math.abs(above * upperDual[k] - mu));
      stationarity[k] += barrierGradient[k] = cost - mu / below + mu / above;
      sigma[k] = lowerDual[k] / below + upperDual[k] / above;
    }
    return Math.max(primal, dual / Math.max(point.objectiveUnit, force / (m || 1)));
  }

  /** Returns false if no shift gives the right inertia. */
  factor(): boolean {
    const { functions, y, isFree } = this.point;
    functions.hessian(y, isFree, this.entries);
    return this.factorShifted();
  }

  /** The same for the shortest step to the rows, on which a variable counts its distance to a bound as its unit. */
  factorProjection(): boolean {
    const { z, lower, upper, unit, objectiveUnit, functions } = this.point;
    for (let k = 0; k < z.length; k++)
      this.sigma[k] = objectiveUnit / Math.min(unit[k], z[k] - lower[k], upper[k] - z[k]) ** 2;
    for (const vector of [this.stationarity, this.entries, functions.diagonal]) vector.fill(0);
    return this.factorShifted(PROJECTION_DUAL_SHIFT);
  }

  private factorShifted(dualShift = MIN_DUAL_SHIFT): boolean {
    const { point, diagonal, entries, sigma } = this;
    const { n, m, functions, isFree, unit, rowUnit, objectiveUnit } = point;
    entries.set(functions.jacobian.value, functions.pairs.first.length);
    for (let i = 0; i < m; i++) {
      let compliance = (dualShift * rowUnit[i] ** 2) / objectiveUnit;
      for (let k = n + i; k < isFree.length; k += m) if (isFree[k]) compliance += 1 / sigma[k];
      diagonal[n + i] = point.penalty[i] === 0 ? -1e100 : -compliance;
    }
    for (this.shift = 0; this.shift < MAX_SHIFT;) {
      const shift = (this.shift + MIN_PRIMAL_SHIFT) * objectiveUnit;
      for (let j = 0; j < n; j++)
        diagonal[j] = isFree[j] ? functions.diagonal[j] + sigma[j] + shift / (unit[j] * unit[j]) : 1;
      functions.operations += 2 * this.factors.operations + 40 * (n + m);
      if (this.factors.factor(diagonal, entries) === m) {
        this.lastShift = this.shift || this.lastShift;
        return true;
      }
      this.shift = this.shift * SHIFT_GROWTH || Math.max(MIN_PRIMAL_SHIFT, this.lastShift / SHIFT_FALL || FIRST_SHIFT);
    }
    return false;
  }

  /** Fills `dz` and `dy` with the step that removes these residuals of the rows. */
  solve(residuals: Float64Array): void {
    const { point, rightSide, solution, stationarity, sigma, dz, dy } = this;
    const { n, m, isFree } = point;
    for (let j = 0; j < n; j++) rightSide[j] = -stationarity[j];
    for (let i = 0; i < m; i++) {
      rightSide[n + i] = -residuals[i];
      for (let k = n + i; k < dz.length; k += m) {
        if (isFree[k]) rightSide[n + i] += ((k < n + 2 * m ? -1 : 1) * stationarity[k]) / sigma[k];
      }
    }
    solution.set(rightSide);
    this.factors.solve(solution);
    for (let round = 0; round < MAX_REFINEMENTS && this.refine(); round++);
    this.slope = 0;
    for (let k = 0; k < dz.length; k++) {
      if (k < n || !isFree[k]) dz[k] = isFree[k] ? solution[k] : 0;
      else dz[k] = ((k < n + 2 * m ? 1 : -1) * dy[(k - n) % m] - stationarity[k]) / sigma[k];
      this.slope += this.barrierGradient[k] * dz[k];
    }
  }

  /** One step of iterative refinement. Returns false if none was needed. */
  private refine(): boolean {
    const { point, first, second, entries, diagonal, solution, correction, rightSide } = this;
    const { n, unit, objectiveUnit } = point;
    for (let k = 0; k < solution.length; k++) correction[k] = rightSide[k] - diagonal[k] * solution[k];
    for (let e = 0; e < entries.length; e++) {
      correction[first[e]] -= entries[e] * solution[second[e]];
      correction[second[e]] -= entries[e] * solution[first[e]];
    }
    let [left, whole] = [0, 0];
    for (let k = 0; k < solution.length; k++) {
      const weight = k < n ? unit[k] / objectiveUnit : 1 / unit[k];
      left = Math.max(left, Math.abs(correction[k]) * weight);
      whole = Math.max(whole, Math.abs(rightSide[k]) * weight);
    }
    point.functions.operations += 12 * entries.length;
    if (!(left > REFINED * whole)) return false;
    this.factors.solve(correction);
    for (let k = 0; k < solution.length; k++) solution[k] += correction[k];
    return true;
  }
}
