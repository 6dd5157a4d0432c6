import { clamp, entryCount, isBinary, largestMagnitude, lineLength, nint, variablesWhere } from '@nint/model';
import type { Candidate } from '@nint/numerics';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { CompoundMove, LONGEST_MOVE } from '../moves/compound-move';
import { SearchPoint } from '../moves/search-point';
import { ChainMoves } from './chain-moves';
import { ChoiceMoves } from './choice-moves';
import { TAIL, Thermostat } from './thermostat';

/** A stage tries this many moves for each variable, or ends after about two milliseconds. */
const MOVES_PER_VARIABLE = 10;
const STAGE_OPERATIONS = 1e6;
/** The first run is quick, for an early answer. Each cools more slowly, until one takes `LONGEST_RUN` of the horizon. */
const FIRST_COOLING_STAGES = 3;
const COOLING_GROWTH = 1.6;
const LONGEST_RUN = 0.05;
/** Over a cooling by e, a row that is always broken has its weight multiplied by e to this power. */
const WEIGHT_RISE = 6;
/** The same for the fall of the weight of a row that holds, so that the search can cut across it again. */
const WEIGHT_FALL = 0.5;
/** One-hot rows have moves of their own, so they start this much heavier and are seldom broken. */
const CHOICE_ROW_WEIGHT = 1000;
/** The share of swaps and exchanges that go on as a chain. */
const CHAINED_SHARE = 0.3;
/** The share of the moves that begin at a broken row, while there is one. */
const REPAIR_SHARE = 0.1;
/** The range of a run's first row weight, and the limit of any, in units of the objective's scale. */
const FIRST_WEIGHT = [0.3, 10] as const;
const HEAVIEST = 1e12;

/** The `linear` relaxation by annealing, with swaps, exchanges and chains. The weights rise as the point cools. */
export class AnnealEngine implements Engine {
  private readonly point: SearchPoint;
  private readonly weight: Float64Array;
  private readonly move: CompoundMove;
  private readonly choices: ChoiceMoves;
  private readonly chains: ChainMoves;
  private readonly thermostat: Thermostat;
  /** The binaries in no row, which a plain sweep handles, and all the other variables. */
  private readonly unconstrained: Int32Array;
  private readonly others: Int32Array;
  /** Whether any row is not kept by the swaps and exchanges. */
  private readonly hasOtherRows: boolean;
  private coolingStages = FIRST_COOLING_STAGES / COOLING_GROWTH;
  private runLength = 0;
  private sinceRefresh = 0;

  constructor(private readonly context: SearchContext) {
    const { problem, structure, scaling, random } = context;
    this.point = new SearchPoint(problem, context.penalty === 'squared' ? scaling.rowScale : null);
    this.weight = new Float64Array(problem.rowCount);
    this.move = new CompoundMove(this.point, this.weight);
    this.choices = new ChoiceMoves(structure.choices, this.point.x, random);
    this.chains = new ChainMoves(this.point, this.weight, scaling, random);
    this.thermostat = new Thermostat(random);
    const isUnconstrained = (j: number): boolean =>
      isBinary(problem, j) && lineLength(this.point.jacobian.columns, j) === 0;
    this.unconstrained = variablesWhere(problem, isUnconstrained);
    this.hasOtherRows = structure.choices.reduce((sum, table) => sum + table.rows.length, 0) < problem.rowCount;
    this.others = variablesWhere(problem, (j) => !isUnconstrained(j));
  }

  restart(): void {
    const { point, weight } = this;
    const { problem, scaling, structure, schedule, random, horizon } = this.context;
    this.coolingStages *= this.runLength < LONGEST_RUN * horizon ? COOLING_GROWTH : 1 / COOLING_GROWTH;
    this.coolingStages = Math.max(this.coolingStages, FIRST_COOLING_STAGES);
    this.runLength = 0;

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
    if (schedule.adaptive)
      for (const { rows } of structure.choices) for (const i of rows) weight[i] *= CHOICE_ROW_WEIGHT;
    this.thermostat.start(temperature, this.coolingStages);
  }

  minimise(): Progress {
    const { point } = this;
    const { clock } = this.context;
    const began = clock.now();
    for (let round = 0; round < MOVES_PER_VARIABLE && point.operations < STAGE_OPERATIONS; round++) {
      this.sweepUnconstrained();
      for (let k = 0; k < this.others.length && point.operations < STAGE_OPERATIONS; k++) this.tryMove();
    }
    this.thermostat.cool();
    clock.spend(point.operations + 200);
    this.sinceRefresh += point.operations;
    point.operations = 0;
    this.runLength += clock.now() - began;
    return 'done';
  }

  raisePenalties(): void {
    const { point, weight } = this;
    const { schedule, problem, scaling } = this.context;
    if (schedule.adaptive && point.broken.size === 0) {
      const fall = Math.exp(-WEIGHT_FALL / this.coolingStages);
      for (let i = 0; i < weight.length; i++) weight[i] *= fall;
    } else if (largestMagnitude(weight) < HEAVIEST * scaling.objectiveScale) {
      const rise = schedule.adaptive ? WEIGHT_RISE : 1;
      schedule.raise(weight, (i) => point.broken.has(i), Math.exp(rise / this.coolingStages));
    }
    point.operations += 2 * weight.length;
    if (this.sinceRefresh > 200 * entryCount(problem)) {
      point.refresh();
      this.sinceRefresh = 0;
    }
  }

  isSettled(): boolean {
    return this.thermostat.isFrozen();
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
      return this.chainLength();
    }
    const variable = this.others[random.below(this.others.length)];
    if (this.choices.propose(variable, move))
      return this.hasOtherRows && random.next() < CHAINED_SHARE ? this.chainLength() : 0;
    move.add(variable, chains.randomStep(variable));
    return this.chainLength();
  }

  /** A length of at least k has a chance near 1/k, so that each order of magnitude gets the same effort. */
  private chainLength(): number {
    return Math.min(LONGEST_MOVE - 5, Math.floor(2 / (this.context.random.next() + 1e-3)));
  }
}
