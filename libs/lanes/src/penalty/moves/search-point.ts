import {
  addLine,
  clamp,
  distanceOutside,
  entryCount,
  type IndexedProblem,
  largestMagnitude,
  lineLength,
  objectiveGradient,
  objectiveValue,
  rowActivity,
  leastRowTolerance,
} from '@nint/model';
import { type Candidate, IndexSet } from '@nint/numerics';
import { Jacobian } from './jacobian';

/** A search counts a row as held within this share of the tolerance, which leaves the rest for drift. */
const TOLERANCE_SHARE = 0.01;
/** A variable with no bound stays within this, so that sums keep their precision. */
const FARTHEST = 1e9;
/** A slope below this is what cancellation leaves of zero. */
export const LEAST_SLOPE = 1e-11;

/** A point with whole integers, and its objective, gradient and row activities kept up to date as it moves. */
export class SearchPoint {
  readonly x: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly gradient: Float64Array;
  readonly activity: Float64Array;
  /** The rows' sides, widened by the search's tolerance. */
  readonly floor: Float64Array;
  readonly ceiling: Float64Array;
  readonly broken: IndexSet;
  readonly jacobian: Jacobian;
  objective = 0;
  /** The objective of the best feasible point since `forgetBest`. */
  bestObjective = Infinity;
  /** Entries visited since the caller last cleared it. */
  operations = 0;
  private readonly best: Float64Array;
  private bestIsNew = false;

  /** With `squareUnit`, a row's violation v counts as v²/squareUnit, and otherwise as itself. */
  constructor(
    readonly problem: IndexedProblem,
    readonly squareUnit: Float64Array | null = null,
  ) {
    const { variableCount, rowCount, lower, upper } = problem;
    this.x = new Float64Array(variableCount);
    this.best = new Float64Array(variableCount);
    this.gradient = new Float64Array(variableCount);
    this.activity = new Float64Array(rowCount);
    this.lower = lower.map((bound, j) => (bound > -Infinity ? bound : Math.min(0, upper[j]) - FARTHEST));
    this.upper = upper.map((bound, j) => (bound < Infinity ? bound : Math.max(0, lower[j]) + FARTHEST));
    this.floor = problem.rowLower.map((side, i) => side - TOLERANCE_SHARE * leastRowTolerance(problem, i, side));
    this.ceiling = problem.rowUpper.map((side, i) => side + TOLERANCE_SHARE * leastRowTolerance(problem, i, side));
    this.broken = new IndexSet(rowCount);
    this.jacobian = new Jacobian(problem);
  }

  /** Recomputes everything from x, after x was set or to shed drift. */
  refresh(): void {
    const { problem, x } = this;
    this.objective = objectiveValue(problem, x);
    objectiveGradient(problem, x, this.gradient);
    this.jacobian.reset(x);
    for (let i = 0; i < problem.rowCount; i++) {
      this.activity[i] = rowActivity(problem, i, x);
      this.broken.include(i, this.violation(i, this.activity[i]) > 0);
    }
    this.operations += 2 * entryCount(problem);
  }

  violation(row: number, activity: number): number {
    const distance = distanceOutside(activity, this.floor[row], this.ceiling[row]);
    return this.squareUnit === null ? distance : (distance * distance) / this.squareUnit[row];
  }

  /** The largest of the rows' weights, as a factor of the violation or of its square. */
  largestWeight(weight: Float64Array): number {
    const { squareUnit } = this;
    return largestMagnitude(squareUnit === null ? weight : weight.map((y, i) => y / squareUnit[i]));
  }

  objectiveChange(variable: number, step: number): number {
    return step * (this.gradient[variable] + step * this.problem.squares[variable]);
  }

  /** The change of a row by a step of the variable that owns the column entry. */
  rowChange(entry: number, step: number): number {
    const { varies, columns, curvature } = this.jacobian;
    return step * (varies ? columns.value[entry] + step * curvature[entry] : columns.value[entry]);
  }

  /** The change of Σ weight·violation by one step. */
  penaltyChange(variable: number, step: number, weight: Float64Array): number {
    const { start, index } = this.jacobian.columns;
    let change = 0;
    for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
      const i = index[k];
      const activity = this.activity[i];
      change += weight[i] * (this.violation(i, activity + this.rowChange(k, step)) - this.violation(i, activity));
    }
    this.operations += 2 * (start[variable + 1] - start[variable]) + 2;
    return change;
  }

  /** What a broken row's activity has to change by. */
  shortfall(row: number): number {
    const activity = this.activity[row];
    return clamp(activity, this.problem.rowLower[row], this.problem.rowUpper[row]) - activity;
  }

  /** The step nearest to `wanted` that the bounds allow; for an integer, rounded away from zero. */
  allowedStep(variable: number, wanted: number): number {
    const whole = wanted > 0 ? Math.max(1, Math.ceil(wanted - 1e-9)) : Math.min(-1, Math.floor(wanted + 1e-9));
    const value = this.x[variable];
    const step = this.problem.integer[variable] ? whole : wanted;
    return clamp(step, this.lower[variable] - value, this.upper[variable] - value);
  }

  /** Moves a variable in x, the objective and the gradient. The rows are the caller's to move. */
  moveInObjective(variable: number, step: number): void {
    const { couplings, squares } = this.problem;
    this.objective += this.objectiveChange(variable, step);
    this.x[variable] += step;
    this.gradient[variable] += 2 * step * squares[variable];
    addLine(couplings, variable, step, this.gradient);
    this.operations += lineLength(couplings, variable) + 4;
  }

  /** Keeps the point if it is the best feasible one so far, and says whether it was. */
  noteIfBest(): boolean {
    if (this.broken.size > 0 || this.objective >= this.bestObjective - 1e-10 * Math.abs(this.objective)) return false;
    this.bestObjective = this.objective;
    this.best.set(this.x);
    this.bestIsNew = true;
    this.operations += this.x.length >> 3;
    return true;
  }

  forgetBest(): void {
    this.bestObjective = Infinity;
    this.bestIsNew = false;
  }

  /** The best point if it is new, or if `final`; else the present point, for rounding to make what it can of. */
  takeCandidate(final: boolean): Candidate {
    const offerBest = this.bestIsNew || (final && this.bestObjective < Infinity);
    this.bestIsNew = false;
    return offerBest ? { x: this.best, objective: this.bestObjective } : { x: this.x };
  }
}
