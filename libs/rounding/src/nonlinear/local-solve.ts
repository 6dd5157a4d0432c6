import {
  clamp,
  hasNonlinearRows,
  isFeasible,
  objectiveValue,
  type Problem,
  rowToleranceAt,
  toleranceAt,
} from '@nint/model';
import {
  type AugmentedLagrangian,
  BoxNewton,
  type Clock,
  FIRST_SMOOTHING,
  LAST_SMOOTHING,
  LocalUnits,
  nextSmoothing,
  PenalisedFunction,
  Random,
  runMethodOfMultipliers,
  SHARPEST_KINK,
  tapedProblem,
} from '@nint/numerics';
import type { LocalOptimum } from '../continuous/local-solve';

/** Rows are brought to this share of what verification allows. */
const TOLERANCE_SHARE = 1e-3;
/** The gain, in units of the objective, at which the first and the last inner solves end; and its fall each round. */
const FIRST_GAIN = 1e-4;
const LAST_GAIN = 1e-13;
const TIGHTENING = 0.02;
/** The scaled error of the rows at which the multipliers have converged. */
const LAST_ERROR = 1e-8;
/** In a wide box a row's unit is vast, so its error counts against at most this many tolerances, or this share of it. */
const MAX_TOLERANCES = 1e7;
const LEAST_SHARE_OF_UNIT = 1e-6;
/** A row's largest weight in scaled units. */
const MAX_WEIGHT = 1e11;
/** The units are measured anew after each of the first rounds, in which the point may travel far. */
const MEASURED_ROUNDS = 3;
/** So many restoring steps in which the violation keeps this share of itself are a dead end. */
const STALLED_SHARE = 0.9;
const STALLED_STEPS = 5;
/** An error of this many units means that the objective falls faster than the penalty rises. */
const RUNAWAY_ERROR = 100;
/** Limits that a converging solve does not reach. The clock is read after each batch of steps. */
const STEP_BATCH = 5;
const BATCH_LIMIT = 20;
/** The smoothing at which a dead end is called, and below which an edge no longer moves the optimum. */
const SHARP = 1e-10;
const EXACT = 1e-40;
/** A start moves by this share of a stride, since it may be a saddle, as zero is for a product. */
const NUDGE = 1e-4;
/** How far inside the rows and bounds to aim, in turn, when a point on their edge is outside a function's domain. */
const MARGINS = [1e-15, 1e-12, 1e-9, 1e-7];

/**
 * A feasible point of a problem with expressions, locally optimal if the time budget allowed, or null. The problem has no
 * integers, and `start` need be neither feasible nor in the domain.
 */
export function solveNonlinear(
  problem: Problem,
  start: Float64Array,
  clock: Clock,
  timeBudget: number,
): LocalOptimum | null {
  if (problem.lower.some((low, j) => low > problem.upper[j])) return null;
  return new NonlinearSolve(problem, clock, clock.now() + timeBudget).solve(start);
}

/** The local solve of a problem on a tape, while kinks and edges sharpen. Feasibility comes first, for a point to fall back on. */
class NonlinearSolve implements AugmentedLagrangian {
  readonly tolerance = LAST_ERROR;
  readonly maxWeight = MAX_WEIGHT;
  readonly mayStall = true;
  readonly rowCount: number;
  private feasible: Float64Array;
  /** The smoothing and the gain of the present inner solve, and whether it reached that gain. */
  private smoothing = FIRST_SMOOTHING;
  private gain = FIRST_GAIN;
  private isStationary = false;
  private readonly penalised: PenalisedFunction;
  private readonly newton: BoxNewton;
  private readonly units: LocalUnits;
  private readonly random: Random;
  /** Each row's weight in scaled units. */
  private readonly strength: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly clock: Clock,
    private readonly deadline: number,
  ) {
    this.penalised = new PenalisedFunction(tapedProblem(problem));
    this.newton = new BoxNewton(this.penalised);
    this.units = new LocalUnits(this.penalised);
    this.random = new Random(problem.variableCount);
    this.strength = this.penalised.weight.slice();
    [this.rowCount, this.feasible] = [this.strength.length, this.newton.x];
  }

  solve(start: Float64Array): LocalOptimum | null {
    const { problem, penalised, newton } = this;
    penalised.smoothing.set(FIRST_SMOOTHING);
    if (!newton.startAt(start, this.random) || !this.findFeasible()) return null;
    this.feasible = newton.x.slice();
    const fallback = this.settle();
    runMethodOfMultipliers(this);
    const duals = problem.rowLower.map((_, i) => 0 - penalised.shift[i] * penalised.weight[i]);
    const point = this.settle();
    const isBetter = point && (!fallback || objectiveValue(problem, point) <= objectiveValue(problem, fallback));
    return isBetter ? { point, duals } : fallback && { point: fallback, duals };
  }

  private findFeasible(): boolean {
    if (this.restore(FIRST_SMOOTHING)) return true;
    // With linear rows the violation is convex, and another start would end the same.
    if (!hasNonlinearRows(this.penalised.problem) || this.isLate()) return false;
    this.newton.scatter(1, this.random);
    this.penalised.smoothing.set(FIRST_SMOOTHING);
    return this.newton.startAt(this.newton.x, this.random) && this.restore(FIRST_SMOOTHING);
  }

  restart(weight: number): void {
    const { penalised, newton, feasible } = this;
    penalised.objectiveWeight = 1;
    penalised.smoothing.set(FIRST_SMOOTHING);
    newton.x.set(feasible);
    newton.scatter(NUDGE, this.random);
    if (penalised.value(newton.x) === Infinity) newton.x.set(feasible);
    this.units.measureAt(newton.x);
    this.resetWeights(weight);
    [this.smoothing, this.gain] = [penalised.smoothing.isNeeded ? FIRST_SMOOTHING : LAST_SMOOTHING, FIRST_GAIN];
  }

  minimise(round: number): boolean {
    const { penalised, units } = this;
    if (round > 0)
      [this.smoothing, this.gain] = [nextSmoothing(this.smoothing), Math.max(LAST_GAIN, TIGHTENING * this.gain)];
    penalised.smoothing.set(this.smoothing);
    this.isStationary = false;
    for (let batch = 0; batch < BATCH_LIMIT && !this.isStationary && !this.isLate(); batch++) {
      this.isStationary = this.newton.minimise(STEP_BATCH, this.gain * units.objective);
    }
    return units.row.every((unit, i) => penalised.errorOf(i) < RUNAWAY_ERROR * unit);
  }

  endRound(round: number, error: number): boolean {
    const { units } = this;
    const lastUnit = units.objective;
    if (round < MEASURED_ROUNDS || error <= LAST_ERROR) units.measureAt(this.newton.x);
    return (
      this.isStationary && this.gain <= LAST_GAIN && units.objective > TIGHTENING * lastUnit && this.smoothing <= EXACT
    );
  }

  updateMultiplier(row: number, wanted: number, round: number): void {
    const { penalised, strength } = this;
    const growth = strength[row] < MAX_WEIGHT ? wanted : 1;
    strength[row] *= growth;
    penalised.updateMultiplier(
      row,
      round < MEASURED_ROUNDS ? strength[row] * this.units.weightOf(row) : growth * penalised.weight[row],
    );
  }

  errorOf(row: number): number {
    const unit = this.units.row[row];
    const tolerance = this.toleranceOf(row, this.nearestSide(row));
    return this.penalised.errorOf(row) / clamp(MAX_TOLERANCES * tolerance, LEAST_SHARE_OF_UNIT * unit, unit);
  }

  private nearestSide(row: number): number {
    const { activity, rowLower, rowUpper } = this.penalised;
    return clamp(activity[row], rowLower[row], rowUpper[row]);
  }

  /** A domain has no tolerance, but `settle` sees to that. */
  private toleranceOf(row: number, side: number): number {
    return row < this.problem.rowCount ? rowToleranceAt(this.problem, row, side) : toleranceAt(0);
  }

  private resetWeights(strength: number): void {
    const { weight, shift } = this.penalised;
    this.strength.fill(strength);
    shift.fill(0);
    for (let i = 0; i < weight.length; i++) weight[i] = strength * this.units.weightOf(i);
  }

  /** Minimises the squared violation alone. Returns whether the rows hold, as the tape has them. */
  private restore(firstSmoothing: number): boolean {
    const { penalised, newton } = this;
    let smoothing = penalised.smoothing.isNeeded ? firstSmoothing : LAST_SMOOTHING;
    penalised.objectiveWeight = 0;
    penalised.smoothing.set(Math.max(smoothing, FIRST_SMOOTHING));
    this.units.measureAt(newton.x);
    this.resetWeights(1);
    let milestone = Infinity;
    for (let stalled = 0; !this.rowsHold(TOLERANCE_SHARE); stalled++) {
      if (stalled >= STALLED_STEPS || (stalled > 0 && this.isLate())) return this.rowsHold(1 / 2);
      penalised.smoothing.set(smoothing, 0);
      newton.minimise(1, 0);
      if (newton.value < STALLED_SHARE * milestone || smoothing > SHARP) [milestone, stalled] = [newton.value, -1];
      smoothing = smoothing > SHARP ? nextSmoothing(smoothing) : LAST_SMOOTHING;
    }
    return true;
  }

  private rowsHold(share: number): boolean {
    const { penalised } = this;
    penalised.smoothing.set(LAST_SMOOTHING, 0);
    if (penalised.value(this.newton.x) === Infinity) return false;
    return penalised.activity.every((value, i) => {
      const side = this.nearestSide(i);
      return Math.abs(value - side) <= share * this.toleranceOf(i, side);
    });
  }

  /** A solution next to the present point, by the model's own evaluation; or null. */
  private settle(): Float64Array | null {
    const { problem, newton } = this;
    let isRestored = this.restore(SHARPEST_KINK);
    let isSolution = isRestored && isFeasible(problem, newton.x);
    for (let k = 0; isRestored && !isSolution && k < MARGINS.length; k++) {
      this.stepInside(MARGINS[k]);
      isRestored = this.restore(LAST_SMOOTHING) || k + 1 < MARGINS.length;
      isSolution = isFeasible(problem, newton.x);
    }
    this.isLate();
    return isSolution ? newton.x.slice() : null;
  }

  /** One step towards the inside of the bounds and of the domain's rows. */
  private stepInside(margin: number): void {
    const { penalised, newton, problem } = this;
    const { x, lower, upper } = newton;
    const [lowerKept, upperKept] = [lower.slice(), upper.slice()];
    for (let j = 0; j < x.length; j++) {
      const inset = Math.min(margin * Math.max(1, Math.abs(x[j])), (upper[j] - lower[j]) / 2);
      x[j] = clamp(x[j], (lower[j] += inset), (upper[j] -= inset));
    }
    penalised.rowLower.fill(margin, problem.rowCount);
    newton.minimise(STEP_BATCH, 0);
    penalised.rowLower.fill(0, problem.rowCount);
    lower.set(lowerKept);
    upper.set(upperKept);
  }

  /** Also reports the work so far. */
  isLate(): boolean {
    this.clock.spend(this.penalised.operations);
    this.penalised.operations = 0;
    return this.clock.now() >= this.deadline;
  }
}
