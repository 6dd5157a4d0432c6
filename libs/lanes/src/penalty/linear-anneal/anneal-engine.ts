import { clamp, entryCount, isBinary, lineLength, nint, variablesWhere } from '@nint/model';
import type { Candidate, IndexSet } from '@nint/numerics';
import type { SearchContext, StagePoint } from '../engine';
import { CompoundMove, LONGEST_MOVE } from '../moves/compound-move';
import { SearchPoint } from '../moves/search-point';
import { Annealer, FIRST_WEIGHT, MAX_WEIGHT, MOVES_PER_VARIABLE, REPAIR_SHARE, STAGE_OPERATIONS } from './annealer';
import { ChainMoves } from './chain-moves';
import { ChoiceMoves } from './choice-moves';
import { TAIL } from './thermostat';

const COOLING = { firstStages: 3, growth: 1.6, longestRun: 0.05, weightRise: 6 };
/** The share of swaps and exchanges that go on as a chain. */
const CHAINED_SHARE = 0.3;
const MAX_LINKS = LONGEST_MOVE - 5;

/** The `linear` relaxation by annealing, with swaps, exchanges and chains. The weights rise as the point cools. */
export class AnnealEngine extends Annealer {
  protected readonly broken: IndexSet;
  private readonly point: SearchPoint;
  private readonly move: CompoundMove;
  private readonly choices: ChoiceMoves;
  private readonly chains: ChainMoves;
  /** The binaries in no row, which a plain sweep handles, and all the other variables. */
  private readonly unconstrained: Int32Array;
  private readonly others: Int32Array;
  /** Whether any row is not kept by the swaps and exchanges. */
  private readonly hasOtherRows: boolean;
  private sinceRefresh = 0;

  constructor(context: SearchContext) {
    super(context, COOLING);
    const { problem, structure, scaling, random } = context;
    this.point = new SearchPoint(problem, context.penalty === 'squared' ? scaling.rowScale : null);
    this.broken = this.point.broken;
    this.maxWeight = MAX_WEIGHT * scaling.objectiveScale;
    this.move = new CompoundMove(this.point, this.weight);
    this.choices = new ChoiceMoves(structure.choices, this.point.x, random);
    this.chains = new ChainMoves(this.point, this.weight, scaling, random);
    const isUnconstrained = (j: number): boolean =>
      isBinary(problem, j) && lineLength(this.point.jacobian.columns, j) === 0;
    this.unconstrained = variablesWhere(problem, isUnconstrained);
    this.hasOtherRows = structure.choices.reduce((sum, table) => sum + table.rows.length, 0) < problem.rowCount;
    this.others = variablesWhere(problem, (j) => !isUnconstrained(j));
  }

  protected beginRun(): void {
    const { point, weight } = this;
    const { problem, scaling, random } = this.context;
    const incumbent = problem.rowCount > 0 && random.below(2) === 0 ? this.context.incumbent() : null;
    if (incumbent) {
      point.x.set(incumbent.x);
    } else {
      for (const j of this.others) point.x[j] = clamp(0, problem.lower[j], problem.upper[j]);
      for (const j of this.unconstrained) point.x[j] = nint(random.next());
      this.choices.chooseAtRandom();
    }
    point.refresh();
    point.forgetBest();

    const temperature = scaling.objectiveScale * (incumbent ? random.scaleBetween(0.01, 1) : 2);
    const firstWeight = scaling.objectiveScale * random.scaleBetween(...FIRST_WEIGHT);
    scaling.rowScale.forEach((scale, i) => (weight[i] = firstWeight / scale));
    this.heat(temperature);
  }

  protected sweep(): number {
    const { point } = this;
    for (let round = 0; round < MOVES_PER_VARIABLE && point.operations < STAGE_OPERATIONS; round++) {
      this.sweepUnconstrained();
      for (let k = 0; k < this.others.length && point.operations < STAGE_OPERATIONS; k++) this.tryMove();
    }
    const { operations } = point;
    this.sinceRefresh += operations;
    point.operations = 0;
    return operations;
  }

  override raisePenalties(): void {
    super.raisePenalties();
    this.point.operations += 2 * this.weight.length;
    if (this.sinceRefresh > 200 * entryCount(this.context.problem)) {
      this.point.refresh();
      this.sinceRefresh = 0;
    }
  }

  lastPoint(): StagePoint {
    return { x: this.point.x, y: this.point.largestWeight(this.weight), z: 0 };
  }

  candidates(): Candidate[] {
    return [this.point.takeCandidate(this.isSettled())];
  }

  private sweepUnconstrained(): void {
    const { point, thermostat, unconstrained } = this;
    const { x, gradient } = point;
    const { squares } = point.problem;
    const hopeless = TAIL * thermostat.temperature;
    let uphill = 0;
    for (let k = 0; k < unconstrained.length; k++) {
      const j = unconstrained[k];
      const step = 1 - 2 * x[j];
      const change = step * gradient[j] + squares[j];
      if (change > 0) {
        if (change > hopeless || change > thermostat.allowance()) continue;
        uphill++;
      }
      point.moveInObjective(j, step);
    }
    thermostat.uphillTried += unconstrained.length;
    thermostat.uphillAccepted += uphill;
    point.operations += 2 * unconstrained.length;
    if (point.noteIfBest()) thermostat.noteGain();
  }

  private tryMove(): void {
    const { point, move, thermostat, chains } = this;
    const { random } = this.context;
    const allowance = thermostat.allowance();
    const links = this.propose();
    point.operations += 10;
    // From a feasible point the penalty cannot fall, so the objective alone can refuse a move that has no further links.
    if (links > 0 || move.objectiveChange <= allowance || point.broken.size > 0) move.followRows();
    for (let link = 0; link < links && move.objectiveChange + move.penaltyChange > allowance; link++) {
      const row = move.worsenedRow(random.next());
      if (row < 0 || !chains.extend(move, row)) break;
      move.followRows();
    }
    const change = move.objectiveChange + move.penaltyChange;
    thermostat.uphillTried++;
    if (change > allowance) return move.reject();
    if (change > 0.1 * thermostat.temperature) thermostat.uphillAccepted++;
    move.accept();
    if (point.noteIfBest()) thermostat.noteGain();
  }

  /** Begins a move. Returns how many links may follow. */
  private propose(): number {
    const { move, chains } = this;
    const { random } = this.context;
    const { broken } = this.point;
    if (
      broken.size > 0 &&
      random.next() < REPAIR_SHARE &&
      chains.extend(move, broken.items[random.below(broken.size)])
    ) {
      return this.chainLength(MAX_LINKS);
    }
    const variable = this.others[random.below(this.others.length)];
    if (this.choices.propose(variable, move))
      return this.hasOtherRows && random.next() < CHAINED_SHARE ? this.chainLength(MAX_LINKS) : 0;
    move.add(variable, chains.randomStep(variable));
    return this.chainLength(MAX_LINKS);
  }
}
