import { improves, largestMagnitude, roundedPoint, variablesWhere } from '@nint/model';
import { type Candidate, IndexSet, MovingPoint, tapedProblem } from '@nint/numerics';
import type { SearchContext, StagePoint } from '../engine';
import {
  Annealer,
  FIRST_WEIGHT,
  MAX_WEIGHT,
  MOVES_PER_VARIABLE,
  REPAIR_SHARE,
  STAGE_OPERATIONS,
} from '../linear-anneal/annealer';
import { ChoiceMoves } from '../linear-anneal/choice-moves';
import { PointMoves } from './point-moves';
import { randomStart } from './random-start';

const COOLING = { firstStages: 2, growth: 1.4, longestRun: 0.03, weightRise: 3 };
/** A continuous variable never freezes, so a run ends once it has cooled by this. The reduced problem does the rest. */
const COLDEST = 1e-4;
const LONGEST_CHAIN = 30;

/** The `linear` relaxation of a model with expressions, by annealing. The weights rise as the point cools. */
export class TapedAnnealEngine extends Annealer {
  private readonly point: MovingPoint;
  private readonly moves: PointMoves;
  private readonly choices: ChoiceMoves;
  private readonly movable: Int32Array;
  protected readonly broken: IndexSet;
  private readonly isSquared: boolean;
  /** The row that the move on trial has made worst, or −1. */
  private worsened = -1;
  /** 1, or 0 in a repair. */
  private objectiveWeight = 1;
  private readonly best: Float64Array;
  private bestObjective = Infinity;
  private isBestNew = false;
  private coldest = 0;

  constructor(context: SearchContext) {
    super(context, COOLING);
    const { structure, random } = context;
    const problem = tapedProblem(context.problem);
    this.point = new MovingPoint(problem);
    this.moves = new PointMoves(this.point, random);
    this.choices = new ChoiceMoves(structure.choices, this.point.x, random);
    this.movable = variablesWhere(problem, (j) => problem.lower[j] < problem.upper[j]);
    this.broken = new IndexSet(problem.rowCount);
    this.isSquared = context.penalty === 'squared';
    this.best = new Float64Array(problem.variableCount);
  }

  protected beginRun(): void {
    const { point } = this;
    const { problem, random } = this.context;
    const incumbent = random.below(2) === 0 ? this.context.incumbent() : null;
    point.x.set(incumbent?.x ?? roundedPoint(problem, randomStart(this.context)));
    if (!incumbent) this.choices.chooseAtRandom();
    this.begin(incumbent ? random.scaleBetween(0.01, 1) : 1, random.scaleBetween(...FIRST_WEIGHT));
  }

  /** A point near x, whose integers are whole, that breaks less. The reduced problem has to finish it. */
  repair(x: Float64Array, operations: number): Float64Array {
    const { point, broken } = this;
    point.x.set(x);
    this.objectiveWeight = 0;
    this.begin(COLDEST, 1);
    const limit = point.operations + operations;
    const goesOn = (): boolean => (broken.size > 0 || point.undefinedTerms > 0) && point.operations < limit;
    while (goesOn() && this.movable.length > 0) {
      for (let k = this.movable.length; k > 0 && goesOn(); k--) this.tryMove();
      this.raisePenalties();
    }
    this.context.clock.spend(point.operations);
    point.operations = 0;
    return point.x.slice();
  }

  protected sweep(): number {
    const { point } = this;
    for (let k = MOVES_PER_VARIABLE * this.movable.length; k > 0 && point.operations < STAGE_OPERATIONS; k--)
      this.tryMove();
    const { operations } = point;
    point.operations = 0;
    return operations;
  }

  override raisePenalties(): void {
    this.refresh();
    super.raisePenalties();
  }

  override isSettled(): boolean {
    return super.isSettled() || this.thermostat.temperature < this.coldest;
  }

  lastPoint(): StagePoint {
    return { x: this.point.x, y: largestMagnitude(this.weight), z: 0 };
  }

  candidates(): Candidate[] {
    const isLast = this.isSettled();
    const best = this.isBestNew || (isLast && this.bestObjective < Infinity);
    this.isBestNew = false;
    const present = isLast || !best ? [{ x: this.point.x }] : [];
    return best ? [{ x: this.best, objective: this.bestObjective }, ...present] : present;
  }

  /** Sets the temperature and the weights, both given in the units that random steps from x reveal. */
  private begin(temperature: number, firstWeight: number): void {
    const { weight } = this;
    this.refresh();
    this.moves.forgetLengths();
    const [unit, ...rowUnits] = this.moves.typicalChanges(this.movable);
    rowUnits.forEach((rowUnit, i) => (weight[i] = (firstWeight * unit) / (this.isSquared ? rowUnit ** 2 : rowUnit)));
    this.heat(temperature * unit);
    this.maxWeight = MAX_WEIGHT * largestMagnitude(weight);
    this.coldest = COLDEST * unit;
    this.bestObjective = Infinity;
    this.isBestNew = false;
  }

  private refresh(): void {
    const { point } = this;
    point.refresh();
    for (let i = 0; i < this.weight.length; i++) this.broken.include(i, point.violation(i) > 0);
  }

  private tryMove(): void {
    const { point, moves, thermostat, broken } = this;
    const { random } = this.context;
    const allowance = thermostat.allowance();
    const isRepair =
      broken.size > 0 && random.next() < REPAIR_SHARE && moves.link(broken.items[random.below(broken.size)]);
    const variable = this.movable[random.below(this.movable.length)];
    if (!isRepair && !this.choices.propose(variable, moves)) moves.step(variable);
    let change = this.change();
    let links = this.chainLength(LONGEST_CHAIN);
    for (; links > 0 && change > allowance && this.worsened >= 0 && moves.link(this.worsened); links--)
      change = this.change();

    thermostat.uphillTried++;
    moves.note(change <= allowance);
    if (!(change <= allowance)) return point.reject();
    if (change > 0.1 * thermostat.temperature) thermostat.uphillAccepted++;
    for (let k = 0; k < point.touched.size; k++)
      broken.include(point.touched.items[k], point.violation(point.touched.items[k]) > 0);
    point.accept();
    this.noteIfBest();
  }

  /** What the move on trial adds to the penalised objective. Leaving a domain outweighs all else. */
  private change(): number {
    const { point, weight, isSquared } = this;
    const { touched, activityBefore } = point;
    let change = this.objectiveWeight * (point.objective - point.objectiveBefore);
    let worst = 0;
    this.worsened = -1;
    for (let k = 0; k < touched.size; k++) {
      const i = touched.items[k];
      const [before, after] = [point.violation(i, activityBefore[i]), point.violation(i)];
      const rise = weight[i] * (after - before) * (isSquared ? after + before : 1);
      change += rise;
      if (rise <= worst) continue;
      worst = rise;
      this.worsened = i;
    }
    point.operations += 4 * touched.size + 20;
    const lost = point.undefinedTerms - point.undefinedBefore;
    return lost === 0 ? change : lost * Infinity;
  }

  private noteIfBest(): void {
    const { point } = this;
    if (this.broken.size > 0 || point.undefinedTerms > 0 || !improves(point.objective, this.bestObjective)) return;
    this.bestObjective = point.objective;
    this.best.set(point.x);
    this.isBestNew = true;
    this.thermostat.noteGain();
    point.operations += point.x.length >> 3;
  }
}
