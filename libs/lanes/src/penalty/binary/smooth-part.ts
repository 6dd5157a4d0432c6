import {
  addRowGradient,
  clamp,
  distanceOutside,
  isQuadraticRow,
  largestMagnitude,
  objectiveGradient,
  objectiveValue,
  rowActivity,
  toleranceAt,
} from '@nint/model';
import type { SearchContext } from '../engine';
import type { Region } from './polytope';

/** Halvings of the step's interval in a line search. */
const LINE_SEARCH_STEPS = 30;
const WEIGHT_GROWTH = 1.3;
/** Under an absolute penalty, a row's kink is rounded over this share of its scale. The multiplier makes up for it. */
const ROUNDED_SHARE = 0.25;

/** The value of a quadratic at t in [0, 1], from its values at 0, ½ and 1. */
function parabolaThrough(first: number, middle: number, last: number): (t: number) => number {
  const curvature = 2 * (first - 2 * middle + last);
  return (t) => first + t * (last - first - curvature + t * curvature);
}

/** What an LP cannot hold: the objective, plus each nonlinear row under a weight and a multiplier. */
export interface NonlinearPart {
  /** The further steps that a run's first stage needs, to come near the relaxation's optimum. */
  readonly openingSteps?: number;
  /** The range of a run's first z, in units of the objective's scale, where the usual one does not suit. */
  readonly firstWeight?: readonly [number, number];
  reset(weight: number): void;
  gradient(x: Float64Array, gradient: Float64Array): void;
  /** The share of the way from x to a vertex that minimises this part plus a linear change of `rise` over the way. */
  bestStep(x: Float64Array, vertex: Float64Array, rise: number): number;
  raise(x: Float64Array): void;
  holds(x: Float64Array): boolean;
  largestWeight(): number;
  /** The part of the box in which the next vertex is sought, where this part is too curved for the whole. */
  region?(x: Float64Array): Region;
}

/** The nonlinear part of a quadratic model. */
export class SmoothPart implements NonlinearPart {
  private readonly weight: Float64Array;
  /** The excess beyond which each row's penalty goes straight on; infinite for a square. */
  private readonly bend: Float64Array;
  private readonly rows: number[];
  /** Each multiplier divided by its weight: a shift of the row's activity. */
  private readonly shift: Float64Array;

  constructor(private readonly context: SearchContext) {
    const { problem } = context;
    this.rows = Array.from(problem.rowLower.keys()).filter((row) => isQuadraticRow(problem, row));
    this.weight = new Float64Array(this.rows.length);
    const share = context.penalty === 'absolute' ? ROUNDED_SHARE : Infinity;
    this.bend = Float64Array.from(this.rows, (row) => share * context.scaling.rowScale[row]);
    this.shift = new Float64Array(this.rows.length);
  }

  reset(weight: number): void {
    this.rows.forEach((row, k) => (this.weight[k] = weight / this.context.scaling.rowScale[row] ** 2));
    this.shift.fill(0);
  }

  gradient(x: Float64Array, gradient: Float64Array): void {
    const { problem } = this.context;
    objectiveGradient(problem, x, gradient);
    this.rows.forEach((row, k) => {
      addRowGradient(problem, row, x, this.weight[k] * this.pressure(k, rowActivity(problem, row, x)), gradient);
    });
  }

  bestStep(x: Float64Array, vertex: Float64Array, rise: number): number {
    const { problem } = this.context;
    const middle = x.map((value, j) => (value + vertex[j]) / 2);
    const along = (value: (at: Float64Array) => number): ((t: number) => number) =>
      parabolaThrough(value(x), value(middle), value(vertex));
    const objective = along((at) => objectiveValue(problem, at));
    const activities = this.rows.map((row) => along((at) => rowActivity(problem, row, at)));
    const total = (t: number): number =>
      activities.reduce((sum, activity, k) => sum + this.penalty(k, activity(t)), objective(t) + rise * t);
    let [low, high] = [0, 1];
    for (let step = 0; step < LINE_SEARCH_STEPS; step++) {
      const t = (low + high) / 2;
      if (total(t + (high - low) / 100) < total(t)) low = t;
      else high = t;
    }
    return total(1) <= total(low) ? 1 : low;
  }

  raise(x: Float64Array): void {
    const { problem, schedule, penalty } = this.context;
    if (schedule.adaptive || penalty === 'absolute') {
      this.rows.forEach((row, k) => (this.shift[k] = this.pressure(k, rowActivity(problem, row, x)) / WEIGHT_GROWTH));
    }
    schedule.raise(this.weight, (k) => this.isBroken(this.rows[k], x), WEIGHT_GROWTH);
  }

  holds(x: Float64Array): boolean {
    return !this.rows.some((row) => this.isBroken(row, x));
  }

  largestWeight(): number {
    return largestMagnitude(this.weight.map((weight, k) => (this.bend[k] < Infinity ? weight * this.bend[k] : weight)));
  }

  private penalty(k: number, activity: number): number {
    const pressure = this.pressure(k, activity);
    return this.weight[k] * pressure * (this.excess(k, activity) - pressure / 2);
  }

  /** The slope of a row's penalty, over its weight. */
  private pressure(k: number, activity: number): number {
    return clamp(this.excess(k, activity), -this.bend[k], this.bend[k]);
  }

  private isBroken(row: number, x: Float64Array): boolean {
    const { problem } = this.context;
    const activity = rowActivity(problem, row, x);
    return distanceOutside(activity, problem.rowLower[row], problem.rowUpper[row]) > toleranceAt(activity);
  }

  private excess(k: number, activity: number): number {
    const { rowLower, rowUpper } = this.context.problem;
    const shifted = activity + this.shift[k];
    return shifted - clamp(shifted, rowLower[this.rows[k]], rowUpper[this.rows[k]]);
  }
}
