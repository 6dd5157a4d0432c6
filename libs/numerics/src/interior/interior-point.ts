// A primal-dual interior-point method on the elastic (ℓ1 penalty) form of a nonlinear program: Ipopt's filter method
// (Wächter and Biegler, 2006) on the formulation of Gould, Orban and Toint (2015). Integrality is ignored.
import { FEASIBILITY_TOLERANCE, type Problem } from '@nint/model';
import type { Clock } from '../clock';
import { LAST_SMOOTHING } from '../nonlinear/smoothing';
import { tapedProblem } from '../nonlinear/taped-problem';
import { Derivatives } from './derivatives';
import { ElasticPoint } from './elastic-point';
import { FilterSearch } from './filter-search';
import { KktSystem } from './kkt-system';

/** A factorisation may take this many multiplications, about 20 ms, and the Hessian may have this many entries. */
const MAX_FACTOR_OPERATIONS = 1e7;
const MAX_HESSIAN_ENTRIES = 1e6;
/** μ at the end, in units of the objective. It falls by a constant factor at first, and then superlinearly. */
const LAST_BARRIER = 1e-9;
const BARRIER_FALL = 0.2;
const BARRIER_POWER = 1.5;
/** A barrier problem is solved once its error is this many times μ, or after this many steps. */
const ERROR_PER_BARRIER = 10;
const MAX_STEPS_PER_BARRIER = 30;
/** ρ at first, in units. A row whose multiplier nears its ρ is not held, and its ρ grows. */
const FIRST_PENALTY = 100;
const SATURATED = 0.9;
const PENALTY_GROWTH = 10;
/** The rows are locally infeasible once so many rises of ρ in turn have left this share of the violation. */
const STALLED_RISES = 3;
const STALLED_SHARE = 0.8;
const MAX_STEPS = 300;
const MAX_FAILED_SEARCHES = 6;
/** Steps without elastic variables, to bring the rows to this share of their tolerance. */
const MAX_POLISHING_STEPS = 16;
const TOLERANCE_SHARE = 0.01;
/** The units are measured anew after this many steps. */
const STEPS_PER_MEASURE = 5;
/** A start moves inside its bounds by at most this share of its units. */
const MAX_PUSH = 0.1;

/** All are local findings, and none is a proof. `cutoff`: the objective will not fall below the cutoff. */
export type InteriorStatus = 'converged' | 'cutoff' | 'infeasible' | 'failed';

export interface InteriorRun {
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** μ at first, in units of the objective: about 0.1 for any start, and 0.001 for one near the answer. */
  readonly barrier: number;
  /** μ at the end, where a rough answer will do. */
  readonly lastBarrier?: number;
  /** The rows need not be brought within their tolerance. */
  readonly isRough?: boolean;
  readonly cutoff?: number;
  readonly deadline: number;
}

export class InteriorPoint {
  steps = 0;
  private readonly search: FilterSearch;
  /** μ in units of the objective. */
  private barrier = 0;
  private stalledRises = 0;
  private lastViolation = Infinity;

  /** Null where the problem is too dense to factorise. */
  static open(source: Problem, clock: Clock): InteriorPoint | null {
    const problem = tapedProblem(source);
    const termVariables = Derivatives.termVariables(problem);
    if (termVariables.reduce((sum, { length }) => sum + (length * length) / 2, 0) > MAX_HESSIAN_ENTRIES) return null;
    const point = new ElasticPoint(new Derivatives(problem, termVariables));
    const system = KktSystem.open(point, MAX_FACTOR_OPERATIONS);
    return system && new InteriorPoint(point, system, clock);
  }

  private constructor(
    private readonly point: ElasticPoint,
    private readonly system: KktSystem,
    private readonly clock: Clock,
  ) {
    this.search = new FilterSearch(point, system);
  }

  /** The last point, which the next solve overwrites. */
  get x(): Float64Array {
    return this.point.x;
  }

  get objective(): number {
    return this.point.functions.objective;
  }

  /** The y of ∇f = Σ y_i·∇c_i + reduced costs. */
  duals(): Float64Array {
    return this.point.y.map((y) => 0 - y);
  }

  /** The sum of the rows' violations, each in its own unit. */
  violation(): number {
    const { point } = this;
    let sum = 0;
    for (let i = 0; i < point.m; i++) if (point.penalty[i] > 0) sum += point.violation(i) / point.rowUnit[i];
    return sum;
  }

  solve(run: InteriorRun): InteriorStatus {
    const { point, system } = this;
    if (!this.begin(run)) return 'failed';
    const lastBarrier = run.lastBarrier ?? LAST_BARRIER;
    for (let sinceChange = 0, failures = 0; this.steps < MAX_STEPS && !this.isLate(run);) {
      const [error, barrier] = [system.error(), this.barrier];
      const isSolved =
        error <= ERROR_PER_BARRIER * Math.max(barrier, LAST_BARRIER) && (sinceChange > 0 || barrier > lastBarrier);
      if (isSolved || sinceChange >= MAX_STEPS_PER_BARRIER) {
        if (isSolved && this.estimate() > (run.cutoff ?? Infinity)) return 'cutoff';
        if (this.raisePenalties()) {
          if (this.stalledRises >= STALLED_RISES) return 'infeasible';
        } else if (barrier <= lastBarrier) break;
        else this.lowerBarrier(lastBarrier);
        this.search.reset(this.barrier);
        system.error();
        sinceChange = 0;
      }
      if (++sinceChange % STEPS_PER_MEASURE === 0) {
        this.remeasure();
        this.search.reset(this.barrier);
        system.error();
      }
      if (this.step()) continue;
      if (++failures > MAX_FAILED_SEARCHES) break;
      point.absorbResiduals();
      this.search.reset(this.barrier);
    }
    return run.isRough || this.polish() ? 'converged' : 'failed';
  }

  private begin({ start, lower, upper, barrier }: InteriorRun): boolean {
    const { point } = this;
    const push = Math.min(MAX_PUSH, barrier);
    [this.steps, this.stalledRises, this.lastViolation] = [0, 0, Infinity];
    point.place(start, lower, upper, push);
    point.functions.smoothing.set(barrier);
    if (!point.functions.evaluate(point.x)) return false;
    point.functions.differentiate(point.isFree);
    point.measure();
    point.mu = (this.barrier = barrier) * point.objectiveUnit;
    for (let i = 0; i < point.m; i++) point.penalty[i] = (FIRST_PENALTY * point.objectiveUnit) / point.rowUnit[i];
    point.open(push);
    this.system.reset();
    this.search.reset(this.barrier);
    return true;
  }

  private step(): boolean {
    const { point } = this;
    this.steps++;
    const hasMoved = this.system.factor() && this.search.step();
    point.functions.differentiate(point.isFree);
    return hasMoved;
  }

  /** On a convex problem, the barrier problem's duality gap makes this a lower bound. */
  private estimate(): number {
    const { z, lower, upper, isFree, mu, functions, y, n } = this.point;
    let value = functions.objective;
    for (let i = 0; i < y.length; i++) value += y[i] * (functions.activity[i] - z[n + i]);
    for (let k = 0; k < n + y.length; k++)
      if (isFree[k]) value -= mu * (Number(lower[k] > -Infinity) + Number(upper[k] < Infinity));
    return value;
  }

  private raisePenalties(): boolean {
    const { point } = this;
    const { penalty, y, m } = point;
    let hasRisen = false;
    for (let i = 0; i < m; i++) {
      if (!(Math.abs(y[i]) > SATURATED * penalty[i]) || point.violation(i) <= TOLERANCE_SHARE * FEASIBILITY_TOLERANCE)
        continue;
      point.raisePenalty(i, PENALTY_GROWTH * penalty[i]);
      hasRisen = true;
    }
    const violation = this.violation();
    this.stalledRises = hasRisen && violation > STALLED_SHARE * this.lastViolation ? this.stalledRises + 1 : 0;
    this.lastViolation = violation;
    return hasRisen;
  }

  private lowerBarrier(lastBarrier: number): void {
    const { point } = this;
    const { functions } = point;
    const next = Math.max(lastBarrier, Math.min(BARRIER_FALL * this.barrier, this.barrier ** BARRIER_POWER));
    this.barrier = next;
    this.remeasure();
    if (!functions.smoothing.isNeeded) return;
    functions.smoothing.set(next);
    functions.evaluate(point.x);
    functions.differentiate(point.isFree);
  }

  private remeasure(): void {
    const { point } = this;
    point.measure();
    point.mu = this.barrier * point.objectiveUnit;
    for (let i = 0; i < point.m; i++) {
      if (point.penalty[i] > 0) point.raisePenalty(i, (FIRST_PENALTY * point.objectiveUnit) / point.rowUnit[i]);
    }
  }

  private polish(): boolean {
    const { point } = this;
    point.functions.smoothing.set(LAST_SMOOTHING, 0);
    if (!point.functions.evaluate(point.x)) return false;
    point.functions.differentiate(point.isFree);
    point.dropElastics();
    for (let step = 0; step < MAX_POLISHING_STEPS && !this.rowsHold(); step++) {
      this.steps++;
      if (!this.system.factorProjection() || !this.search.project()) break;
      point.functions.differentiate(point.isFree);
    }
    return this.rowsHold(1);
  }

  private rowsHold(share = TOLERANCE_SHARE): boolean {
    const { point } = this;
    for (let i = 0; i < point.m; i++)
      if (point.penalty[i] > 0 && !(point.violation(i) <= share * FEASIBILITY_TOLERANCE)) return false;
    return true;
  }

  /** Also reports the work so far. */
  private isLate({ deadline }: InteriorRun): boolean {
    const { functions } = this.point;
    this.clock.spend(functions.operations);
    functions.operations = 0;
    return this.clock.now() >= deadline;
  }
}
