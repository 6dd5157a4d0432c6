// Weighted local search by ejection chains, after ViolationLS (Davies, Didier and Perron) and Local-MIP (Lin, Zou and
// Cai). It minimises  w·objective + Σ weightᵢ·violationᵢ.  A chain begins with a move that mends a violated row or lowers
// the objective, and each further link mends a row that the chain has made worse. So equalities, which no single move
// keeps, are crossed in one step. Where no chain gains, the weight of the row or the objective that began it rises.
// With the LP's duals as multipliers the measure is an augmented Lagrangian, whose landscape is far smoother.
import { clamp, type IndexedProblem, type SparseMatrix } from '@nint/model';
import { IndexSet, type Random, type Scaling } from '@nint/numerics';
import { WeightedPoint } from './weighted-point';

export const CHAIN_PARAMETERS = {
  longestChain: 30,
  /** Of a longer row, only so many moves are compared. */
  sampleSize: 150,
  /** A link mends the most heavily violated of so many rows. */
  rowTournament: 3,
  /** This share of the links takes any variable, and an integer then moves by any step up to the longest. Greedy links alone can go round in circles. */
  randomLinkShare: 0.03,
  longestRandomStep: 4,
  /** The objective's first weight, beside a row's 1, each in units of its scale. */
  firstObjectiveWeight: 0.01,
  /** At a feasible point, the objective's weight rises by e to this power for each round of its moves that fails. */
  objectiveRise: 10,
  /** A row's weight rises by one unit and this share of itself. */
  rowRise: 0.01,
  /** Once the rows have risen by this on average, all weights shrink to `keptWeight`, so that old trouble is forgotten. */
  maxMeanWeight: 10,
  keptWeight: 0.3,
} as const;

/** What differs from run to run, since no one choice suits every model. */
export interface ChainStyle {
  /** A chain may lose about this much weighted violation, as in annealing. */
  readonly temperature: number;
  /** As `objectiveRise`, while some row is violated. */
  readonly pressure: number;
  /** The share of the chains that begin at the objective, while some row is violated. */
  readonly objectiveShare: number;
}

const NO_CHANGE = 1e-9;
/** The limit of any weight, in scaled units. */
const MAX_WEIGHT = 1e9;
/** A continuous variable lowers the objective by a share in this range. */
const CONTINUOUS_GAIN = [1e-4, 1e-1] as const;

function entriesAmong({ start, index, value }: SparseMatrix, isKept: Uint8Array): SparseMatrix {
  const kept = { start: start.slice(), index: index.slice(), value: value.slice() };
  for (let line = 0, count = 0; line + 1 < start.length; kept.start[++line] = count) {
    for (let k = start[line]; k < start[line + 1]; k++) {
      kept.index[count] = index[k];
      kept.value[count] = value[k];
      count += isKept[index[k]];
    }
  }
  return kept;
}

export class ChainSearch {
  readonly point: WeightedPoint;
  style: ChainStyle = { temperature: 0, pressure: 0, objectiveShare: 0 };
  /** The objective to get below. While it is infinite, the search seeks only a feasible point. */
  target = Infinity;
  private objectiveWeight = 0;
  private rises = 0;
  /** The rows, with only the variables that may move. */
  private rows: SparseMatrix;
  private readonly worsened: IndexSet;
  private readonly links = new Int32Array(CHAIN_PARAMETERS.longestChain);
  private readonly valuesBefore = new Float64Array(CHAIN_PARAMETERS.longestChain);
  /** The last chain that moved each variable. */
  private readonly movedIn: Float64Array;
  private chains = 0;
  /** The best move of the present comparison. */
  private chosen = -1;
  private chosenValue = 0;
  private chosenChange = 0;

  constructor(
    private readonly problem: IndexedProblem,
    private readonly scaling: Scaling,
    private readonly random: Random,
  ) {
    this.point = new WeightedPoint(problem);
    this.rows = problem.rows;
    this.worsened = new IndexSet(problem.rowCount);
    this.movedIn = new Float64Array(problem.variableCount);
  }

  /** Goes to x, and from there moves only some variables. */
  moveTo(x: Float64Array, isMovable: (j: number) => boolean = () => true): void {
    const { point, problem } = this;
    point.startAt(x, isMovable);
    this.rows = point.isMovable.includes(0) ? entriesAmong(problem.rows, point.isMovable) : problem.rows;
  }

  resetWeights(): void {
    this.scaling.rowScale.forEach((scale, i) => this.point.setWeight(i, 1 / scale));
    this.objectiveWeight = CHAIN_PARAMETERS.firstObjectiveWeight / this.scaling.objectiveScale;
    this.rises = 0;
  }

  /** The largest weight of a row, in units of the objective. */
  largestWeight(): number {
    let largest = 0;
    for (let i = 0; i < this.problem.rowCount; i++) largest = Math.max(largest, this.point.weight(i));
    return largest / this.objectiveWeight;
  }

  /** Tries one chain. */
  step(): void {
    const { point, random, style } = this;
    const { violated, improvers, costly } = point;
    this.chains++;
    point.operations += 20;
    const wantsObjective = violated.size === 0 || (this.target < Infinity && random.next() < style.objectiveShare);
    if (wantsObjective && improvers.size + costly.size > 0) {
      const draw = random.below(improvers.size + costly.size);
      if (draw < costly.size) this.chooseMender(costly.items[draw]);
      else this.chooseImprover(improvers.items[draw - costly.size]);
      if (!this.followChain() && point.objective > this.target) this.raiseObjectiveWeight();
    } else if (violated.size > 0) {
      const row = violated.items[random.below(violated.size)];
      this.chooseMender(row);
      if (!this.followChain()) this.raiseRowWeight(row);
    }
  }

  private raiseObjectiveWeight(): void {
    const { violated, improvers, costly } = this.point;
    const rise = violated.size === 0 ? CHAIN_PARAMETERS.objectiveRise : this.style.pressure;
    if (this.objectiveWeight * this.scaling.objectiveScale < MAX_WEIGHT)
      this.objectiveWeight *= 1 + rise / (CHAIN_PARAMETERS.objectiveRise + improvers.size + costly.size);
  }

  private raiseRowWeight(row: number): void {
    const { point, problem } = this;
    const { rowScale } = this.scaling;
    const { rowRise, maxMeanWeight, keptWeight } = CHAIN_PARAMETERS;
    const weight = point.weight(row) * (1 + rowRise) + 1 / rowScale[row];
    point.setWeight(row, weight);
    if (++this.rises < maxMeanWeight * problem.rowCount && weight * rowScale[row] < MAX_WEIGHT) return;
    rowScale.forEach((scale, i) => point.setWeight(i, keptWeight * point.weight(i) + (1 - keptWeight) / scale));
    this.objectiveWeight = Math.max(this.objectiveWeight * keptWeight, 1 / (MAX_WEIGHT * this.scaling.objectiveScale));
    this.rises *= keptWeight;
    point.refresh();
  }

  /** Makes the chosen move and links more to it. Keeps the best part of the chain if that is no loss; says if it gained. */
  private followChain(): boolean {
    const { point, worsened, random, links, valuesBefore } = this;
    // A length of at least k has a chance near 3/k.
    const longest = Math.min(links.length, Math.floor(3 / (random.next() + 1e-3)));
    let least = NO_CHANGE - this.style.temperature * Math.log(1 - random.next());
    let change = 0;
    let length = 0;
    let kept = 0;
    while (this.chosen >= 0) {
      const j = this.chosen;
      change += this.chosenChange;
      if (length + 1 === longest && change > least) break;
      links[length] = j;
      valuesBefore[length++] = point.x[j];
      this.movedIn[j] = this.chains;
      point.moveTo(j, this.chosenValue, worsened);
      if (change <= least) {
        least = change;
        kept = length;
      }
      if (worsened.size === 0 || length === longest || (change < -NO_CHANGE && kept < length)) break;
      this.chooseMender(this.worstOfSome());
    }
    while (length > kept) point.moveTo(links[--length], valuesBefore[length], null);
    worsened.clear();
    return least < -NO_CHANGE;
  }

  private worstOfSome(): number {
    const { point, worsened, random } = this;
    let worst = -1;
    let most = -1;
    for (let draw = 0; draw < CHAIN_PARAMETERS.rowTournament && draw <= worsened.size; draw++) {
      const row = worsened.items[random.below(worsened.size)];
      const penalty = point.weight(row) * Math.abs(point.shortfall(row)) + this.objectiveWeight * point.softCost(row);
      if (penalty < most) continue;
      worst = row;
      most = penalty;
    }
    return worst;
  }

  private chooseImprover(j: number): void {
    const { point, random, problem } = this;
    const { x } = point;
    const cost = problem.cost[j];
    const size = Math.abs(point.objective) + 1e-3 * this.scaling.objectiveScale;
    const step = problem.integer[j]
      ? -Math.sign(cost)
      : (-size * random.scaleBetween(CONTINUOUS_GAIN[0], CONTINUOUS_GAIN[1])) / cost;
    this.chosen = -1;
    this.consider(j, clamp(x[j] + step, problem.lower[j], problem.upper[j]));
  }

  /** Of the moves that make a row hold, or bring it as near as a bound allows, takes the best of a sample. */
  private chooseMender(row: number): void {
    const { point, problem, movedIn, chains } = this;
    const { lower, upper, integer } = problem;
    const { start, index, value } = this.rows;
    const { x } = point;
    const shortfall = point.shortfall(row) || point.softShortfall(row);
    const first = start[row];
    const end = start[row + 1];
    let k = first + this.random.below(end - first);
    const isRandom = this.random.next() < CHAIN_PARAMETERS.randomLinkShare;
    const randomStep = isRandom ? 1 + this.random.below(CHAIN_PARAMETERS.longestRandomStep) : 0;
    let seen = 0;
    this.chosen = -1;
    for (let left = isRandom ? 1 : CHAIN_PARAMETERS.sampleSize; seen < end - first && left > 0; seen++) {
      k = k + 1 === end ? first : k + 1;
      const j = index[k];
      const rises = value[k] * shortfall > 0;
      if (x[j] === (rises ? upper[j] : lower[j]) || movedIn[j] === chains) continue;
      const exact = x[j] + (isRandom && integer[j] ? (rises ? randomStep : -randomStep) : shortfall / value[k]);
      const tight = !integer[j] ? exact : rises ? Math.ceil(exact - NO_CHANGE) : Math.floor(exact + NO_CHANGE);
      this.consider(j, rises ? Math.min(tight, upper[j]) : Math.max(tight, lower[j]));
      left--;
    }
    point.operations += 2 * seen;
  }

  /** Keeps the better move; of equals, the one whose variable has rested longer. */
  private consider(j: number, target: number): void {
    const { movedIn, chosen, chosenChange } = this;
    const step = target - this.point.x[j];
    const change = this.point.changeBy(j, step, this.objectiveWeight);
    if (chosen >= 0 && !(change < chosenChange || (change === chosenChange && movedIn[j] < movedIn[chosen]))) return;
    this.chosen = j;
    this.chosenValue = target;
    this.chosenChange = change;
  }
}
