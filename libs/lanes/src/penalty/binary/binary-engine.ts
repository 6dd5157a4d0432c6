// The feasibility pump as a penalty alternating direction method (Geißler, Morsi, Schewe and Schmidt): minimise f(x) +
// Σ zⱼ·|xⱼ − tⱼ| in turn over x within the rows and over whole targets t, and raise z where they differ.
import { clamp, entryCount, hasExpressions, integerVariables, isLinear, largestMagnitude, nint } from '@nint/model';
import type { Candidate } from '@nint/numerics';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { TapedPart } from '../nonlinear/taped-part';
import { Polytope } from './polytope';
import { type NonlinearPart, SmoothPart } from './smooth-part';

/** An LP gives way to the other lanes after this long. Each pause costs it a new factorisation. */
const LP_SPAN = 0.1;
/** Each step costs an LP, and the next stage goes on from the same point anyway. */
const FRANK_WOLFE_STEPS = 4;
/** An LP's own tolerance is a tenth of this. */
const WHOLE = 1e-6;
/** A run that is still fractional after this many stages is cycling. */
const STAGE_LIMIT = 300;
/** Once the integers are whole, quadratic rows get this many further stages to hold. */
const STAGES_FOR_ROWS = 10;
/** The range of a run's first weight, in units of the objective's scale, and of its growth from stage to stage. */
const FIRST_WEIGHT = [0.003, 0.3] as const;
const GROWTH = [1.2, 2.5] as const;
/** Every weight rises by this as well, so that the objective fades where the integers are hard to make whole. */
const COMMON_GROWTH = 1.05;
/** This share of the runs begin with a pull towards the incumbent, which is this much stronger on some integers. */
const GUIDED_SHARE = 0.5;
const GUIDE_STRENGTH = 10;

/**
 * The `binary` relaxation, by penalty alternating directions. Each integer is pulled to a target by a weight for
 * that direction; the LP answers, and the target becomes the neighbour that is cheaper to reach. With products or
 * expressions, the LP gives the direction of a Frank-Wolfe step.
 */
export class BinaryEngine implements Engine {
  private readonly polytope: Polytope;
  private readonly smooth: NonlinearPart;
  private readonly integers: Int32Array;
  /** At 2j the weight that pulls variable j down, and at 2j + 1 the one that pulls it up. */
  private readonly weights: Float64Array;
  private readonly target: Float64Array;
  private readonly pull: Float64Array;
  private readonly slope: Float64Array;
  private x: Float64Array;
  private isInPolytope = false;
  private isAimed = false;
  private steps = 0;
  private stage = 0;
  private wholeStages = 0;
  private growth = 1;
  private runs = 0;

  constructor(private readonly context: SearchContext) {
    const { variableCount } = context.problem;
    this.polytope = new Polytope(context);
    this.smooth = hasExpressions(context.problem) ? new TapedPart(context) : new SmoothPart(context);
    this.integers = integerVariables(context.problem);
    this.weights = new Float64Array(2 * variableCount);
    this.target = new Float64Array(variableCount);
    this.pull = new Float64Array(variableCount);
    this.slope = new Float64Array(variableCount);
    this.x = new Float64Array(variableCount);
  }

  restart(): void {
    const { weights, target, pull } = this;
    const { random, scaling, schedule } = this.context;
    const { boxLower, boxUpper, objectiveScale } = scaling;
    const first = objectiveScale * random.scaleBetween(...(this.smooth.firstWeight ?? FIRST_WEIGHT));
    this.growth = random.scaleBetween(...GROWTH);
    this.smooth.reset(objectiveScale * random.scaleBetween(0.1, 10));
    this.x = boxLower.map((lower, j) => random.between(lower, boxUpper[j]));
    const guide = random.next() < GUIDED_SHARE ? this.context.incumbent() : null;
    const guidedShare = random.next();
    for (const j of this.integers) {
      weights[2 * j] = schedule.adaptive ? first * random.between(0.5, 1.5) : first;
      weights[2 * j + 1] = schedule.adaptive ? first * random.between(0.5, 1.5) : first;
      target[j] = guide ? guide.x[j] : nint(this.x[j]);
      // The first run begins at the plain LP relaxation.
      pull[j] = this.runs === 0 ? 0 : first * random.next();
      if (guide && random.next() < guidedShare) pull[j] *= GUIDE_STRENGTH;
    }
    this.runs++;
    this.stage = this.wholeStages = 0;
    this.steps = -(this.smooth.openingSteps ?? 0);
    this.isInPolytope = false;
  }

  minimise(): Progress {
    const { polytope, smooth } = this;
    const { problem, clock } = this.context;
    if (!this.isAimed) {
      smooth.gradient(this.x, this.slope);
      if (smooth.region) polytope.confine(this.isInPolytope ? smooth.region(this.x) : null);
      polytope.aim(this.slope, this.target, this.pull);
      clock.spend(10 * entryCount(problem));
    }
    const status = polytope.solve(LP_SPAN);
    this.isAimed = status === 'stopped';
    if (status === 'stopped') return 'busy';
    if (status !== 'optimal') return 'failed';
    const step = this.stepTowards(polytope.vertex());
    if (!isLinear(problem) && step > 0 && ++this.steps < FRANK_WOLFE_STEPS) return 'busy';
    this.steps = 0;
    this.stage++;
    if (this.integers.every((j) => this.isWhole(j))) this.wholeStages++;
    return 'done';
  }

  raisePenalties(): void {
    const { weights, x, target, pull } = this;
    const { schedule, problem } = this.context;
    const failed = (k: number): boolean => {
      const j = k >> 1;
      return problem.integer[j] === 1 && !this.isWhole(j) && (k & 1) === Number(target[j] > x[j]);
    };
    if (this.stage > 1) schedule.raise(weights, failed, this.growth);
    this.smooth.raise(x);
    for (const j of this.integers) {
      const down = (weights[2 * j] *= COMMON_GROWTH);
      const up = (weights[2 * j + 1] *= COMMON_GROWTH);
      const floor = Math.floor(x[j]);
      const nearest = this.isWhole(j) ? nint(x[j]) : floor + Number(up * (floor + 1 - x[j]) < down * (x[j] - floor));
      target[j] = clamp(nearest, problem.lower[j], problem.upper[j]);
      const isUp = this.isWhole(j) ? target[j] === problem.upper[j] : target[j] > x[j];
      pull[j] = isUp ? up : down;
    }
  }

  isSettled(): boolean {
    if (this.stage >= STAGE_LIMIT || this.wholeStages > STAGES_FOR_ROWS) return true;
    return this.wholeStages > 0 && this.smooth.holds(this.x);
  }

  lastPoint(): StagePoint {
    return { x: this.x, y: this.smooth.largestWeight(), z: largestMagnitude(this.pull) };
  }

  candidates(): Candidate[] {
    return [{ x: this.x }];
  }

  dispose(): void {
    this.polytope.dispose();
  }

  private isWhole(j: number): boolean {
    return Math.abs(this.x[j] - Math.round(this.x[j])) < WHOLE;
  }

  private stepTowards(vertex: Float64Array): number {
    const { x, target, pull } = this;
    let step = 1;
    if (this.isInPolytope && !isLinear(this.context.problem)) {
      let rise = 0;
      for (const j of this.integers) rise += pull[j] * (Math.abs(vertex[j] - target[j]) - Math.abs(x[j] - target[j]));
      step = this.smooth.bestStep(x, vertex, rise);
    }
    this.x = step === 1 ? vertex : x.map((value, j) => value + step * (vertex[j] - value));
    this.isInPolytope = true;
    return step;
  }
}
