// Weighted local search, after Feasibility Jump (Luteberget and Sartor). It minimises Σ yᵢ·violationᵢ(x) over whole x
// by moving one variable at a time to its best value, and raises yᵢ for the rows that stay broken at a local minimum.
import { clamp, entryCount, lineLength } from '@nint/model';
import { type Candidate, IndexSet } from '@nint/numerics';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { bestStep } from '../moves/best-step';
import { LEAST_SLOPE, SearchPoint } from '../moves/search-point';
import { WeightedGains } from './weighted-gains';

/** About two milliseconds. */
const STAGE_OPERATIONS = 1e6;
/** Of a longer row, or of the variables that would improve the objective, a sample of this size is compared. */
const SAMPLE_SIZE = 800;
/** The same for variables whose gain has to be computed. */
const COMPUTED_SAMPLE_SIZE = 24;
/** A move may not be undone in the next 1 to k iterations, where each run draws its k from these. */
const LONGEST_TENURES = [1, 1, 3, 8];
/** One iteration makes at most this many moves to get below the best objective. */
const MAX_LOWERING_MOVES = 5;
/** A run ends after this many iterations a variable with no better point; each run is more patient than the last. */
const FIRST_PATIENCE = 20;
const PATIENCE_GROWTH = 1.3;
/** Past this mean, the weights shrink to `KEPT_WEIGHT` of themselves, so that old trouble is forgotten. */
const MAX_MEAN_WEIGHT = 200;
const KEPT_WEIGHT = 0.3;
const GEOMETRIC_GROWTH = 1.5;
const GEOMETRIC_STAGES = 30;

/**
 * The `linear` relaxation by weighted jumps. The search holds the objective just below its best value, and
 * repairs one broken row at a time. A row's weight rises for as long as it stays broken.
 */
export class JumpEngine implements Engine {
  private readonly point: SearchPoint;
  private readonly gains: WeightedGains;
  /** The variables that could lower the objective. With products, that is any that the objective has. */
  private readonly improvers: IndexSet;
  private readonly movedAt: Float64Array;
  private readonly tabuUntil: Float64Array;
  private readonly lastStep: Float64Array;
  private iteration = 0;
  private improvedAt = 0;
  private patience: number;
  private stage = 0;
  private longestTenure = 3;
  /** The sum of the weights, each in units of its row's scale. */
  private totalWeight = 0;
  /** The weighted violation that the last lowering of the objective cost, for each unit of it. */
  private price = 0;
  /** The best move of the present comparison. */
  private chosen = -1;
  private chosenStep = 0;
  private chosenScore = 0;

  constructor(private readonly context: SearchContext) {
    const { variableCount } = context.problem;
    this.point = new SearchPoint(context.problem, context.penalty === 'squared' ? context.scaling.rowScale : null);
    this.gains = new WeightedGains(this.point);
    this.improvers = new IndexSet(variableCount);
    this.movedAt = new Float64Array(variableCount);
    this.tabuUntil = new Float64Array(variableCount);
    this.lastStep = new Float64Array(variableCount);
    this.patience = FIRST_PATIENCE * (variableCount + 10);
  }

  restart(): void {
    const incumbent = this.context.incumbent();
    const resumes = incumbent !== null && this.context.random.next() < 0.5;
    this.patience *= PATIENCE_GROWTH;
    this.longestTenure = this.context.random.pick(LONGEST_TENURES);
    this.startFrom(resumes ? incumbent.x : this.point.x.map((_, j) => this.startingValue(j)));
  }

  /** A feasible point near x, whose integers are whole; or null if about that many operations find none. */
  repair(x: Float64Array, operations: number): Float64Array | null {
    const { point } = this;
    this.startFrom(x);
    while (point.broken.size > 0 && point.operations < operations) this.iterate();
    this.context.clock.spend(point.operations);
    point.operations = 0;
    return point.broken.size === 0 ? point.x.slice() : null;
  }

  private startFrom(x: Float64Array): void {
    const { point, gains } = this;
    const { scaling, problem } = this.context;
    point.x.set(x);
    scaling.rowScale.forEach((scale, i) => (gains.weight[i] = 1 / scale));
    this.totalWeight = problem.rowCount;
    gains.refresh();
    point.forgetBest();
    for (let j = 0; j < problem.variableCount; j++) this.updateImprover(j);
    this.improvedAt = this.iteration;
    this.price = this.stage = 0;
  }

  private iterate(): void {
    const { point } = this;
    const { random, schedule } = this.context;
    const { broken } = point;
    this.iteration++;
    point.operations += 20;
    const isMended = broken.size > 0 && this.mend(broken.items[random.below(broken.size)]);
    for (let moves = 0; moves < MAX_LOWERING_MOVES; moves++) {
      if (point.noteIfBest()) this.improvedAt = this.iteration;
      if (!this.mustLowerObjective()) break;
      this.lowerObjective();
    }
    if (schedule.adaptive && (!isMended || point.bestObjective < Infinity)) this.weighBrokenRows();
  }

  minimise(): Progress {
    const { point } = this;
    const { clock } = this.context;
    while (point.operations < STAGE_OPERATIONS && !this.isSettled()) this.iterate();
    clock.spend(point.operations);
    point.operations = 0;
    this.stage++;

    return 'done';
  }

  raisePenalties(): void {
    const { gains } = this;
    const { schedule, scaling, problem } = this.context;
    const tooHeavy = this.totalWeight > MAX_MEAN_WEIGHT * problem.rowCount;
    if (!schedule.adaptive) {
      schedule.raise(gains.weight, () => true, GEOMETRIC_GROWTH);
    } else if (tooHeavy) {
      scaling.rowScale.forEach((scale, i) => (gains.weight[i] = KEPT_WEIGHT * gains.weight[i] + 1 / scale));
      this.totalWeight = KEPT_WEIGHT * this.totalWeight + problem.rowCount;
    }
    const driftIsDue = this.stage % (10 + Math.ceil((100 * entryCount(problem)) / STAGE_OPERATIONS)) === 0;
    if (!schedule.adaptive || tooHeavy || driftIsDue) gains.refresh();
  }

  isSettled(): boolean {
    if (!this.context.schedule.adaptive && this.stage >= GEOMETRIC_STAGES) return true;
    return this.iteration - this.improvedAt > this.patience;
  }

  lastPoint(): StagePoint {
    return {
      x: this.point.x,
      y: this.point.largestWeight(this.gains.weight) * this.context.scaling.objectiveScale,
      z: 0,
    };
  }

  candidates(): Candidate[] {
    return [this.point.takeCandidate(this.isSettled())];
  }

  /** Near zero, as most of a sparse solution is; a few integers start elsewhere, so that runs differ. */
  private startingValue(j: number): number {
    const { problem, random } = this.context;
    const value = problem.integer[j] && random.below(problem.variableCount + 3) < 3 ? random.below(3) - 1 : 0;
    return clamp(value, problem.lower[j], problem.upper[j]);
  }

  private mustLowerObjective(): boolean {
    const { point } = this;
    return point.objective >= point.bestObjective - 1e-7 * Math.abs(point.objective) - 1e-12;
  }

  /** Takes the move that lowers the objective at the least weighted violation for each unit. */
  private lowerObjective(): void {
    const { point, gains, improvers } = this;
    const { random } = this.context;
    const count = Math.min(improvers.size, SAMPLE_SIZE);
    const offset = random.below(improvers.size);
    this.chosen = -1;
    for (let k = 0, computed = 0; k < count && computed < COMPUTED_SAMPLE_SIZE; k++) {
      const at = k + offset;
      const j = improvers.items[at < improvers.size ? at : at - improvers.size];
      let step = gains.flip[j];
      if (step === 0) {
        step = this.downhillStep(j);
        computed++;
      }
      const saving = -point.objectiveChange(j, step);
      if (saving > 0) this.consider(j, step, gains.gainOf(j, step) / saving);
    }
    point.operations += 3 * count;
    if (this.chosen >= 0) this.price = Math.max(0, -this.chosenScore);
    else if (point.broken.size === 0) this.chooseAtRandom();
    this.makeChosenMove();
  }

  /** One unit downhill for an integer; for a continuous variable, as far as the next improvement needs. */
  private downhillStep(j: number): number {
    const { point } = this;
    const { problem, random, scaling } = this.context;
    const slope = point.gradient[j];
    if (slope === 0) return 0;
    if (problem.integer[j]) return point.allowedStep(j, -Math.sign(slope));
    const wanted =
      point.objective -
      point.bestObjective +
      random.scaleBetween(1e-4, 1e-1) * (Math.abs(point.objective) + 1e-3 * scaling.objectiveScale);
    return point.allowedStep(j, -wanted / slope);
  }

  private chooseAtRandom(): void {
    const { problem, random } = this.context;
    if (problem.variableCount === 0) return;
    this.chosen = random.below(problem.variableCount);
    this.chosenStep = this.gains.flip[this.chosen] || this.point.allowedStep(this.chosen, random.between(-1, 1));
  }

  /** Takes the best move that brings a broken row nearer. Says whether that lowered the weighted violation. */
  private mend(row: number): boolean {
    const { point, gains } = this;
    const { start, index, value } = point.jacobian.rows;
    const length = start[row + 1] - start[row];
    const shortfall = point.shortfall(row);
    const offset = this.context.random.below(length);
    this.chosen = -1;
    let k = 0;
    for (let seen = 0, computed = 0; k < length && seen < SAMPLE_SIZE && computed < COMPUTED_SAMPLE_SIZE; k++) {
      const at = start[row] + (k + offset < length ? k + offset : k + offset - length);
      const j = index[at];
      let step = gains.flip[j];
      if (step === 0) {
        if (Math.abs(value[at]) < LEAST_SLOPE) continue;
        step = bestStep(point, j, shortfall / value[at], gains.weight);
        if (step !== 0) computed++;
      }
      if (step * value[at] * shortfall <= 0) continue;
      seen++;
      this.consider(j, step, gains.gainOf(j, step) - this.price * point.objectiveChange(j, step));
    }
    point.operations += 3 * k;
    // Where every slope vanishes, as a product's does at zero, only a blind step can open the way.
    if (this.chosen < 0 && point.jacobian.varies && this.context.random.below(8) === 0) this.chooseAtRandom();
    const improved = this.chosen >= 0 && this.chosenScore > 0;
    this.makeChosenMove();
    return improved;
  }

  /** Keeps the better move that is not tabu; of equals, the one whose variable has rested longer. */
  private consider(j: number, step: number, score: number): void {
    if (this.chosen >= 0) {
      const margin = 1e-7 * Math.abs(this.chosenScore) + 1e-12;
      if (score < this.chosenScore - margin) return;
      if (score < this.chosenScore + margin && this.movedAt[j] >= this.movedAt[this.chosen]) return;
    }
    if (this.tabuUntil[j] > this.iteration && step * this.lastStep[j] < 0) return;
    this.chosen = j;
    this.chosenStep = step;
    this.chosenScore = score;
  }

  private makeChosenMove(): void {
    const j = this.chosen;
    if (j < 0 || this.chosenStep === 0) return;
    this.gains.move(j, this.chosenStep);
    this.movedAt[j] = this.iteration;
    this.lastStep[j] = this.chosenStep;
    this.tabuUntil[j] = this.iteration + 2 + this.context.random.below(this.longestTenure);
    this.updateImprover(j);
  }

  private updateImprover(j: number): void {
    const { problem } = this.context;
    const { x, lower, upper } = this.point;
    const isCurved = problem.squares[j] !== 0 || lineLength(problem.couplings, j) > 0;
    const cost = problem.cost[j];
    this.improvers.include(j, isCurved || (cost > 0 && x[j] > lower[j]) || (cost < 0 && x[j] < upper[j]));
  }

  private weighBrokenRows(): void {
    const { broken } = this.point;
    const { rowScale } = this.context.scaling;
    for (let k = 0; k < broken.size; k++) this.gains.addWeight(broken.items[k], 1 / rowScale[broken.items[k]]);
    this.totalWeight += broken.size;
  }
}
