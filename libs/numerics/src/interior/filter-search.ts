// The filter line search of Wächter and Biegler (2006), with their constants: a step must lower either the residual θ
// or the barrier function φ, and must not return to a pair that was left behind.
import type { ElasticPoint } from './elastic-point';
import type { KktSystem } from './kkt-system';

const FILTER_MARGIN = 1e-5;
const ARMIJO = 1e-8;
const SWITCH_POWERS = { objective: 2.3, residual: 1.1 };
/** Below this θ, a step that promises enough descent must deliver it. */
const SMALL_RESIDUAL = 1e-4;
/** θ may rise to this many times its first value, or to this many times the root of the barrier. */
const MAX_RESIDUAL_GROWTH = 10;
/** A step keeps at least this share of each distance to a bound. */
const BOUNDARY_SHARE = 0.01;
/** Newton's method on curved rows converges far faster if its residual may rise on the way. */
const MAX_PROJECTION_GROWTH = 1e3;
const MAX_HALVINGS = 16;
const MAX_CORRECTIONS = 2;

export class FilterSearch {
  /** The share of the Newton step that was last taken. */
  length = 0;
  private readonly filter: number[] = [];
  private ceiling = 0;
  private theta = 0;
  private phi = 0;
  private readonly origin: Float64Array;
  private readonly residuals: Float64Array;
  private readonly corrected: Float64Array;

  constructor(
    private readonly point: ElasticPoint,
    private readonly system: KktSystem,
  ) {
    this.origin = point.z.slice();
    [this.residuals, this.corrected] = [point.y.slice(), point.y.slice()];
  }

  /** For a new barrier problem. */
  reset(barrier: number): void {
    this.filter.length = 0;
    this.ceiling = MAX_RESIDUAL_GROWTH * Math.max(Math.sqrt(barrier), this.point.infeasibility());
  }

  /** Takes a step with the system as it is factorised. Returns false, with the point unmoved, if none is acceptable. */
  step(): boolean {
    const { point, system, origin, residuals } = this;
    origin.set(point.z);
    [this.theta, this.phi] = [point.infeasibility(), point.barrierValue()];
    for (let i = 0; i < point.m; i++) residuals[i] = point.residual(i);
    system.solve(residuals);
    const [longest, slope] = [this.longestStep(), system.slope];
    if (this.tries(longest, longest * slope) || this.corrects(longest, longest * slope)) return true;
    for (let halvings = 1, length = longest / 2; halvings <= MAX_HALVINGS; halvings++, length /= 2) {
      if (this.tries(length, length * slope)) return true;
    }
    this.moveBy(0);
    return false;
  }

  /** Takes a step towards the rows alone, whatever it does to the objective. */
  project(): boolean {
    const { point, system, origin, residuals } = this;
    const theta = point.infeasibility();
    origin.set(point.z);
    for (let i = 0; i < point.m; i++) residuals[i] = point.residual(i);
    system.solve(residuals);
    this.length = this.longestStep();
    for (let halvings = 0; halvings <= MAX_HALVINGS; halvings++, this.length /= 2) {
      if (this.moveBy(this.length) && point.infeasibility() < MAX_PROJECTION_GROWTH * theta) return true;
    }
    this.moveBy(0);
    return false;
  }

  /** Returns whether everything is defined there. */
  private moveBy(length: number): boolean {
    const { point, origin } = this;
    const { dz } = this.system;
    for (let k = 0; k < dz.length; k++) point.z[k] = origin[k] + (length * dz[k] || 0);
    return point.functions.evaluate(point.x);
  }

  /** Second-order corrections, which aim at the residual that the curvature of the rows has left. */
  private corrects(longest: number, descent: number): boolean {
    const { point, system, residuals, corrected } = this;
    let [length, theta] = [longest, point.infeasibility()];
    if (!(theta >= this.theta && theta < Infinity)) return false;
    corrected.set(residuals);
    for (let round = 0, before = Infinity; round < MAX_CORRECTIONS && theta < before; round++) {
      for (let i = 0; i < point.m; i++) corrected[i] = length * corrected[i] + point.residual(i);
      system.solve(corrected);
      if (this.tries((length = this.longestStep()), descent)) return true;
      [before, theta] = [theta, point.infeasibility()];
    }
    system.solve(residuals);
    return false;
  }

  private longestStep(): number {
    const { origin } = this;
    const { lower, upper } = this.point;
    const { dz } = this.system;
    let steepest = 0;
    for (let k = 0; k < dz.length; k++) {
      if (dz[k] !== 0) steepest = Math.max(steepest, dz[k] / ((dz[k] < 0 ? lower[k] : upper[k]) - origin[k]));
    }
    return Math.min(1, (1 - BOUNDARY_SHARE) / steepest);
  }

  private tries(length: number, descent: number): boolean {
    const { point, filter } = this;
    if (!this.moveBy(length)) return false;
    const [theta, phi] = [point.infeasibility(), point.barrierValue()];
    if (!(theta <= this.ceiling && Number.isFinite(phi))) return false;
    for (let k = 0; k < filter.length; k += 2) if (theta >= filter[k] && phi >= filter[k + 1]) return false;
    const gain = this.phi - phi + 10 * Number.EPSILON * Math.abs(this.phi);
    const promise = length * (-descent / length / point.objectiveUnit) ** SWITCH_POWERS.objective;
    if (this.theta <= SMALL_RESIDUAL && descent < 0 && promise > this.theta ** SWITCH_POWERS.residual) {
      if (gain < -ARMIJO * descent) return false;
    } else {
      const [lessResidual, lessValue] = [
        (1 - FILTER_MARGIN) * this.theta,
        FILTER_MARGIN * this.theta * point.objectiveUnit,
      ];
      if (theta > lessResidual && gain < lessValue) return false;
      filter.push(lessResidual, this.phi - lessValue);
    }
    this.moveDuals((this.length = length));
    return true;
  }

  /** The bounds' multipliers take a step length of their own. */
  private moveDuals(length: number): void {
    const { point, origin } = this;
    const { lower, upper, lowerDual, upperDual, isFree, y, mu } = point;
    const { dz, dy } = this.system;
    for (let i = 0; i < y.length; i++) y[i] += length * dy[i];
    for (let pass = 0, share = 1; pass < 2; pass++) {
      for (let k = 0; k < dz.length; k++) {
        if (!isFree[k]) continue;
        const below = (mu - lowerDual[k] * dz[k]) / (origin[k] - lower[k]) - lowerDual[k];
        const above = (mu + upperDual[k] * dz[k]) / (upper[k] - origin[k]) - upperDual[k];
        if (pass === 1) {
          lowerDual[k] += share * below;
          upperDual[k] += share * above;
          continue;
        }
        if (below < 0) share = Math.min(share, ((BOUNDARY_SHARE - 1) * lowerDual[k]) / below);
        if (above < 0) share = Math.min(share, ((BOUNDARY_SHARE - 1) * upperDual[k]) / above);
      }
    }
    point.boundDuals();
  }
}
