import { isLinearRow } from '@nint/model';
import { FIRST_SMOOTHING, PenalisedFunction, tapedProblem } from '@nint/numerics';
import type { Region } from '../binary/polytope';
import type { NonlinearPart } from '../binary/smooth-part';
import type { SearchContext } from '../engine';
import { MoveLimits } from './move-limits';
import { RowPenalties } from './row-penalties';

/** A line search looks at this many evenly spaced points, and then narrows in on the best this many times. */
const SAMPLES = 6;
const NARROWINGS = 8;
/** Up to a pull that outweighs the objective, since the relaxation's optimum may lie far from the model's. */
const FIRST_WEIGHT = [0.003, 10] as const;
const WEIGHT_GROWTH = 1.5;
/** Frank-Wolfe steps are too rough to need sharper corners. */
const SMOOTHING = FIRST_SMOOTHING / 10;
/** A vertex is a poor start, and may be a pole. So a run first moves to a random mixture of up to this many more. */
const MAX_SCOUTING_STEPS = 3;
/** A long first stage finds the relaxation's optimum, and a short one keeps more of the random start. */
const MAX_OPENING_STEPS = 25;

/** What an LP cannot hold of a model with expressions: the objective, and each nonlinear row under its penalty. */
export class TapedPart implements NonlinearPart {
  openingSteps = 0;
  readonly firstWeight = FIRST_WEIGHT;
  private readonly penalised: PenalisedFunction;
  private readonly penalties: RowPenalties;
  private readonly limits: MoveLimits;
  private readonly trial: Float64Array;
  private strength = 1;
  private scoutingLeft = 0;
  private isMeasured = false;

  constructor(private readonly context: SearchContext) {
    const problem = tapedProblem(context.problem);
    const rows = Int32Array.from(problem.rowLower.keys()).filter((row) => !isLinearRow(problem, row));
    this.penalised = new PenalisedFunction(problem);
    this.penalised.smoothing.set(SMOOTHING);
    this.penalties = new RowPenalties(context, this.penalised, rows);
    this.limits = new MoveLimits(problem, context.scaling);
    this.trial = new Float64Array(problem.variableCount);
  }

  reset(weight: number): void {
    this.strength = weight / this.context.scaling.objectiveScale;
    this.scoutingLeft = 1 + this.context.random.below(MAX_SCOUTING_STEPS);
    this.openingSteps = this.scoutingLeft + this.context.random.below(MAX_OPENING_STEPS);
    this.isMeasured = false;
    this.limits.reset();
  }

  region(x: Float64Array): Region {
    return this.limits.around(x);
  }

  gradient(x: Float64Array, gradient: Float64Array): void {
    const { penalised } = this;
    const { random, scaling } = this.context;
    if (this.scoutingLeft === 0 && !this.isMeasured) this.measureAt(x);
    const isGuided = this.scoutingLeft === 0 && penalised.value(x) < Infinity;
    if (isGuided) penalised.differentiate(x);
    for (let j = 0; j < x.length; j++) {
      const slope = isGuided ? penalised.gradient[j] : NaN;
      gradient[j] = Number.isFinite(slope) ? slope : scaling.objectiveScale * random.between(-1, 1);
    }
  }

  bestStep(x: Float64Array, vertex: Float64Array, rise: number): number {
    const { penalised, trial } = this;
    const { random, clock } = this.context;
    if (this.scoutingLeft > 0) {
      this.scoutingLeft--;
      return random.between(0.1, 0.9);
    }
    let [best, least] = [0, Infinity];
    const consider = (t: number): void => {
      if (t < 0 || t > 1) return;
      for (let j = 0; j < x.length; j++) trial[j] = x[j] + t * (vertex[j] - x[j]);
      const total = penalised.value(trial) + rise * t;
      if (total < least) [best, least] = [t, total];
    };
    for (let k = SAMPLES; k >= 0; k--) consider(k / SAMPLES);
    for (let k = 1; k <= NARROWINGS; k++) {
      const [centre, offset] = [best, 0.5 ** k / SAMPLES];
      consider(centre + offset);
      if (best === centre) consider(centre - offset);
    }
    clock.spend(penalised.operations);
    penalised.operations = 0;
    if (least === Infinity) return random.next();
    this.limits.adapt(x, vertex, best);
    return best;
  }

  raise(x: Float64Array): void {
    if (this.isMeasured && this.penalised.value(x) < Infinity) this.penalties.raise(WEIGHT_GROWTH);
  }

  holds(x: Float64Array): boolean {
    return this.isMeasured && this.penalised.value(x) < Infinity && this.penalties.hold();
  }

  largestWeight(): number {
    return this.penalties.largest();
  }

  private measureAt(x: Float64Array): void {
    this.penalties.reset(this.strength, x);
    this.isMeasured = true;
  }
}
