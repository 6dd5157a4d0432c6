import { clamp, hasQuadraticRows, objectiveValue, type Problem, rowToleranceAt } from '@nint/model';
import { type AugmentedLagrangian, type Clock, Random, runMethodOfMultipliers } from '@nint/numerics';
import { BoxDescent } from './box-descent';
import { Lagrangian } from './lagrangian';
import { measureScales, type Scales } from './scales';

/** Rows hold to this share of what verification allows, unless that is below the rounding of their sides. */
const TOLERANCE_SHARE = 0.01;
const ROUNDING = 1e-14;

/** The relative gradient at which the first and the last inner solves end. Each round asks for a tenth of the last. */
const FIRST_STATIONARITY = 1e-2;
const LAST_STATIONARITY = 1e-7;
const TIGHTENING = 0.1;

/** A row's largest weight in scaled units, where its rounding noise reaches the last stationarity. */
const MAX_WEIGHT = 1e9;

/** So many restoring steps in which the violation keeps this share of itself are a dead end. */
const STALLED_SHARE = 0.9;
const STALLED_STEPS = 8;

/** A converging inner solve does not reach this. */
const STEP_LIMIT = 100;

/** An infinite bound is put this far from the start, so that an unbounded descent ends at a finite point. */
const FARTHEST_MOVE = 1e9;

/** Products are flat at zero. A start there moves by this share of its scale; a second try moves by all of it. */
const NUDGE = 1e-3;

export interface LocalOptimum {
  readonly point: Float64Array;
  /** Estimates of y in ∇f = Σ y_i·∇c_i + reduced costs. */
  readonly duals: Float64Array;
}

/** A feasible point, locally optimal if the time budget allowed, or null. Integrality is ignored; `start` may be infeasible. */
export function solveLocally(
  problem: Problem,
  start: Float64Array,
  clock: Clock,
  timeBudget: number,
): Float64Array | null {
  return findLocalOptimum(problem, start, clock, timeBudget)?.point ?? null;
}

export function findLocalOptimum(
  problem: Problem,
  start: Float64Array,
  clock: Clock,
  timeBudget: number,
): LocalOptimum | null {
  if (problem.lower.some((low, j) => low > problem.upper[j])) return null;
  return new QuadraticSolve(problem, start, clock, clock.now() + timeBudget).solve();
}

/** The local solve of a quadratic problem. Feasibility comes first, to give up early without it and to have a point to fall back on. */
class QuadraticSolve implements AugmentedLagrangian {
  readonly tolerance = LAST_STATIONARITY;
  readonly maxWeight = MAX_WEIGHT;
  readonly rowCount: number;
  readonly mayStall: boolean;
  private feasible: Float64Array;
  /** The relative gradient of the last inner solve. */
  private reached = Infinity;
  private readonly lagrangian: Lagrangian;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private scales: Scales;
  private readonly descent: BoxDescent;

  constructor(
    private readonly problem: Problem,
    start: Float64Array,
    private readonly clock: Clock,
    private readonly deadline: number,
  ) {
    this.lagrangian = new Lagrangian(problem, clock);
    const { x } = this.lagrangian;
    [this.rowCount, this.mayStall, this.feasible] = [problem.rowCount, hasQuadraticRows(problem), x];
    for (let j = 0; j < x.length; j++) {
      x[j] = clamp(Number.isFinite(start[j]) ? start[j] : 0, problem.lower[j], problem.upper[j]);
    }
    this.lower = problem.lower.map((low, j) => (low === -Infinity ? x[j] - FARTHEST_MOVE : low));
    this.upper = problem.upper.map((high, j) => (high === Infinity ? x[j] + FARTHEST_MOVE : high));
    this.scales = measureScales(this.lagrangian);
    this.descent = new BoxDescent(this.lagrangian, this.lower, this.upper, this.scales);
  }

  solve(): LocalOptimum | null {
    const { problem, lagrangian } = this;
    if (!this.findFeasible()) return null;
    const feasible = (this.feasible = lagrangian.x.slice());
    this.scales = this.descent.scales = measureScales(lagrangian);
    runMethodOfMultipliers(this);
    lagrangian.refresh();
    const duals = lagrangian.shift.map((shift, i) => -shift * lagrangian.weight[i]);
    const improved = this.restore() && objectiveValue(problem, lagrangian.x) <= objectiveValue(problem, feasible);
    return { point: improved ? lagrangian.x : feasible, duals };
  }

  private findFeasible(): boolean {
    if (this.restore()) return true;
    // With linear rows the violation is convex, and another start would end the same.
    if (!hasQuadraticRows(this.problem)) return false;
    this.scatter(1);
    return this.restore();
  }

  restart(weight: number): void {
    this.lagrangian.x.set(this.feasible);
    if (this.feasible.every((value) => value === 0)) this.scatter(NUDGE);
    this.reset(1, weight);
  }

  minimise(round: number): boolean {
    const stationarity =
      this.rowCount === 0 ? LAST_STATIONARITY : Math.max(LAST_STATIONARITY, FIRST_STATIONARITY * TIGHTENING ** round);
    if (round > 0) this.lagrangian.refresh();
    this.reached = this.descent.sweep();
    for (let step = 0; step < STEP_LIMIT && !this.isLate(); step++) {
      this.descent.stepOnFace();
      this.reached = this.descent.sweep();
      if (this.reached <= stationarity) break;
    }
    return true;
  }

  errorOf(row: number): number {
    const { weight, shift, force } = this.lagrangian;
    return Math.abs(force[row] / weight[row] - shift[row]) / this.scales.row[row];
  }

  endRound(): boolean {
    return this.reached <= LAST_STATIONARITY;
  }

  updateMultiplier(row: number, growth: number): void {
    const { weight, shift, force } = this.lagrangian;
    weight[row] = Math.min(growth * weight[row], MAX_WEIGHT * this.unitWeight(row));
    shift[row] = force[row] / weight[row];
  }

  /** Minimises the squared violation alone. Returns whether the rows hold. */
  private restore(): boolean {
    const { lagrangian, descent } = this;
    this.reset(0, 1);
    let milestone = Infinity;
    for (let stalled = 0; !this.rowsHold(); stalled++) {
      const penalty = lagrangian.penalty();
      if (penalty < STALLED_SHARE * milestone) {
        milestone = penalty;
        stalled = 0;
      }
      if (stalled >= STALLED_STEPS) return false;
      descent.sweep();
      descent.stepOnFace();
      lagrangian.refresh();
    }
    return true;
  }

  private reset(objectiveWeight: number, rowWeight: number): void {
    const { lagrangian } = this;
    lagrangian.objectiveWeight = objectiveWeight;
    lagrangian.shift.fill(0);
    for (let i = 0; i < lagrangian.weight.length; i++) lagrangian.weight[i] = rowWeight * this.unitWeight(i);
    lagrangian.refresh();
  }

  private unitWeight(row: number): number {
    return this.scales.objective / this.scales.row[row] ** 2;
  }

  /** Moves each variable to a seeded random place within `reach` of its scale. */
  private scatter(reach: number): void {
    const { x } = this.lagrangian;
    const random = new Random(x.length);
    for (let j = 0; j < x.length; j++) {
      const radius = reach * this.scales.variable[j];
      x[j] = random.between(Math.max(this.lower[j], x[j] - radius), Math.min(this.upper[j], x[j] + radius));
    }
  }

  private rowsHold(): boolean {
    const { rowLower, rowUpper } = this.problem;
    const { activity } = this.lagrangian;
    for (let i = 0; i < rowLower.length; i++) {
      const bound = clamp(activity[i], rowLower[i], rowUpper[i]);
      const tolerance = Math.max(TOLERANCE_SHARE * rowToleranceAt(this.problem, i, bound), ROUNDING * Math.abs(bound));
      if (!(Math.abs(activity[i] - bound) <= tolerance)) return false;
    }
    return true;
  }

  isLate(): boolean {
    return this.clock.now() >= this.deadline;
  }
}
