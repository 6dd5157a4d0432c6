import { clamp, integerVariables, largestMagnitude, nint } from '@nint/model';
import {
  BoxNewton,
  type Candidate,
  FIRST_SMOOTHING,
  PenalisedFunction,
  SHARPEST_KINK,
  tapedProblem,
} from '@nint/numerics';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { randomStart } from './random-start';
import { RowPenalties } from './row-penalties';

/** A stage takes at most this many Newton steps, and ends when one gains less than this, in units of the objective. */
const STAGE_STEPS = 30;
const LEAST_GAIN = 1e-7;
/** The engine gives way to the other lanes after about this much work. */
const SLICE_OPERATIONS = 3e6;
const STEP_BATCH = 3;
const STAGE_LIMIT = 25;
/** Once the integers are whole, the rows get this many further stages. The reduced problem does the rest. */
const STAGES_FOR_ROWS = 4;
/** The ranges of a run's first y and z, in scaled units, and of their growth from stage to stage. */
const FIRST_ROW_WEIGHT = [0.3, 100] as const;
const FIRST_Z = [0.01, 1] as const;
const GROWTH = [1.5, 4] as const;
/** The shares of the runs that begin around the incumbent, and of the others that begin with z = 0. */
const GUIDED_SHARE = 0.5;
const RELAXED_SHARE = 0.5;
/** In a guided run, the integers that keep the incumbent's value have this many times the z. */
const GUIDE_STRENGTH = 30;
/** Each stage sharpens kinks and edges by this. */
const SHARPENING = 0.3;
/** The rounds of multipliers that solve a stage under an absolute penalty, and the scaled error at which they end. */
const ABSOLUTE_ROUNDS = 10;
const ABSOLUTE_GROWTH = 3;
const ABSOLUTE_ERROR = 1e-8;
/** The range of the fraction from which a leaning candidate rounds away, and the share of them that lean upward. */
const THRESHOLD = [0.01, 0.5] as const;
const UPWARD_SHARE = 0.8;
const WHOLE = 1e-6;

/** The `both` relaxation of a model with expressions: only the box stays, and Newton's method descends it. */
export class NewtonEngine implements Engine {
  private readonly penalised: PenalisedFunction;
  private readonly newton: BoxNewton;
  private readonly penalties: RowPenalties;
  private readonly integers: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  /** Each integer's z in scaled units. */
  private readonly strength: Float64Array;
  private growth = 1;
  private smoothing = FIRST_SMOOTHING;
  private stage = 0;
  private wholeStages = 0;
  private stepsLeft = 0;
  private roundsLeft = 0;
  private runs = 0;

  constructor(private readonly context: SearchContext) {
    const problem = tapedProblem(context.problem);
    this.penalised = new PenalisedFunction(problem);
    this.newton = new BoxNewton(this.penalised);
    this.penalties = new RowPenalties(context, this.penalised, Int32Array.from(problem.rowLower.keys()));
    this.integers = integerVariables(problem);
    this.lower = this.newton.lower.slice();
    this.upper = this.newton.upper.slice();
    this.strength = new Float64Array(this.integers.length);
  }

  restart(): void {
    const { penalised, newton, integers, strength } = this;
    const { random, schedule } = this.context;
    const guide = random.next() < GUIDED_SHARE ? this.context.incumbent() : null;
    const start = randomStart(this.context);
    const freeShare = guide ? random.scaleBetween(1 / start.length, 1) : 1;
    const isKept = start.map(() => Number(random.next() >= freeShare));
    if (guide) isKept.forEach((kept, j) => kept && (start[j] = guide.x[j]));

    const first = random.scaleBetween(...FIRST_Z);
    integers.forEach((j, k) => {
      strength[k] = schedule.adaptive ? first * random.between(0.5, 1.5) * (isKept[j] ? GUIDE_STRENGTH : 1) : first;
    });
    this.growth = random.scaleBetween(...GROWTH);
    this.stage = this.wholeStages = 0;
    newton.lower.set(this.lower);
    newton.upper.set(this.upper);
    penalised.z.fill(0);
    penalised.shift.fill(0);
    penalised.smoothing.set((this.smoothing = FIRST_SMOOTHING));
    newton.startAt(start, random);
    this.penalties.reset(random.scaleBetween(...FIRST_ROW_WEIGHT), newton.x);
    if (guide || (this.runs > 0 && random.next() >= RELAXED_SHARE)) this.weighIntegers();
    this.runs++;
    this.beginStage();
  }

  minimise(): Progress {
    const { penalised, newton, penalties } = this;
    const enough = LEAST_GAIN * penalties.units.objective;
    let isDone = false;
    while (!isDone && penalised.operations < SLICE_OPERATIONS) {
      const isStationary = newton.minimise(STEP_BATCH, penalties.isAbsolute ? enough * LEAST_GAIN : enough);
      if (!isStationary && (this.stepsLeft -= STEP_BATCH) > 0) continue;
      isDone = this.roundsLeft-- === 0 || !(penalties.sharpen(ABSOLUTE_GROWTH) > ABSOLUTE_ERROR);
    }
    this.context.clock.spend(penalised.operations);
    penalised.operations = 0;
    if (!isDone) return 'busy';
    this.stage++;
    if (this.integers.every((j) => this.isWhole(j))) this.wholeStages++;
    return 'done';
  }

  raisePenalties(): void {
    const { penalised, penalties, integers } = this;
    // The start was random, so its units say little.
    if (this.stage === 1) penalties.measureAt(this.newton.x);
    penalties.raise(this.growth);
    this.context.schedule.raise(this.strength, (k) => !this.isWhole(integers[k]), this.growth);
    penalised.smoothing.set((this.smoothing = Math.max(SHARPEST_KINK, SHARPENING * this.smoothing)));
    this.weighIntegers();
    this.beginStage();
  }

  isSettled(): boolean {
    if (this.stage >= STAGE_LIMIT || this.wholeStages > STAGES_FOR_ROWS || this.newton.value === Infinity) return true;
    return this.wholeStages > 0 && this.penalties.hold();
  }

  lastPoint(): StagePoint {
    return { x: this.newton.x, y: this.penalties.largest(), z: largestMagnitude(this.penalised.z) };
  }

  /** Without integers, the stages of a run all round to the same local optimum. */
  candidates(): Candidate[] {
    const { x } = this.newton;
    if (this.wholeStages === 0)
      return this.context.random.next() < 0.5 ? [{ x }, this.leaning()] : [this.leaning(), { x }];
    return this.integers.length > 0 || this.isSettled() ? [{ x }] : [];
  }

  /** The point, rounded at a random threshold: behind a big M, a switch that is fully in use is still far below ½. */
  private leaning(): Candidate {
    const { random } = this.context;
    const x = this.newton.x.slice();
    const threshold = random.scaleBetween(...THRESHOLD);
    const lean = random.next() < UPWARD_SHARE ? 1 - threshold : threshold;
    for (const j of this.integers) x[j] = Math.floor(x[j] + lean);
    return { x };
  }

  private beginStage(): void {
    this.stepsLeft = STAGE_STEPS;
    this.roundsLeft = this.penalties.isAbsolute ? ABSOLUTE_ROUNDS : 0;
  }

  private isWhole(j: number): boolean {
    return Math.abs(this.newton.x[j] - nint(this.newton.x[j])) < WHOLE;
  }

  /** The penalty has a kink at each integer, so for one stage a variable stays between two: downhill, if it is on one. */
  private weighIntegers(): void {
    const { penalised, newton, lower, upper } = this;
    const { x } = newton;
    penalised.z.fill(0);
    if (penalised.value(x) < Infinity) penalised.differentiate(x);
    this.integers.forEach((j, k) => {
      const below = x[j] === nint(x[j]) && penalised.gradient[j] > 0 ? x[j] - 1 : Math.floor(x[j]);
      newton.lower[j] = penalised.cell[j] = clamp(below, lower[j], Math.max(lower[j], upper[j] - 1));
      newton.upper[j] = Math.min(upper[j], penalised.cell[j] + 1);
      penalised.z[j] = this.strength[k] * this.penalties.units.objective;
    });
  }
}
