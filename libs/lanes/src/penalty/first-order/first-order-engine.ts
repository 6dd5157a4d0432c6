// `binary` and `both` on a linear problem that is too large for many simplex solves. Each stage is a few dozen
// iterations of PDHG on
//
//     min  c·x + Σ pull_j·|x_j − target_j|   (+ Σ y_i·violation_i under `both`),
//
// from the last primal and dual point. No stage is solved to the end: z rises while the method converges.
import { Pdhg } from '@nint/lp';
import { clamp, largestMagnitude } from '@nint/model';
import type { Candidate, RootEstimate } from '@nint/numerics';
import type { Lane } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import type { Engine, Progress, SearchContext, StagePoint } from '../engine';
import { penaltyLane } from '../penalty-lane';
import { IntegralityPenalty } from './integrality-penalty';
import { RowPenalty } from './row-penalty';

/** A stage takes these iterations, and up to `MAX_ROUNDS` times as many while the rows' relative error is larger. */
const ITERATIONS = 48;
const MAX_ROUNDS = 3;
const ROW_TOLERANCE = 0.01;
/** A run ends at whole integers only if the rows hold this well. */
const SETTLED_TOLERANCE = 0.001;
/** The common weight z begins in this range, in units of an integer's worth, and grows by a factor in each stage. */
const FIRST_WEIGHT = [0.0005, 0.01] as const;
const GROWTH = { adaptive: 1.04, geometric: 1.15 } as const;
const MAX_STAGES = 200;
/** Until there is a solution, one stage in so many is rounded as well. */
const ROUNDING_PERIOD = 10;
/** One stage counts as up to `MAX_PACE` where the point moves by less than this share of its fractionality. */
const MIN_MOVEMENT = 0.1;
const MAX_PACE = 5;
/** A run of the usual length should fit in this share of the time budget, and is hurried if it does not. */
const RUN_SHARE = 0.1;
const USUAL_STAGES = 100;
/** The primal weight stays within these multiples of the root's. The duals have further to go here, so none is lower. */
const PRIMAL_WEIGHT = { least: [1, 5], most: 30 } as const;

type Relaxation = 'binary' | 'both';

class FirstOrderEngine implements Engine {
  private readonly pdhg: Pdhg;
  private readonly integrality: IntegralityPenalty;
  private readonly rows: RowPenalty | null;
  /** What the objective is worth for each integer that the relaxed point uses. */
  private readonly worth: number;
  private readonly leastPace: number;
  private x: Float64Array;
  private fractional: Int32Array = new Int32Array(0);
  private z = 0;
  private pace = 1;
  private stage = 0;
  private rounds = 0;
  /** The fractional integers of the last point that was rounded. */
  private roundedAt = Infinity;

  constructor(
    private readonly context: SearchContext,
    private readonly newestRoot: () => RootEstimate,
    relaxation: Relaxation,
  ) {
    const root = newestRoot();
    const { problem, clock, scaling, timeBudget } = context;
    this.pdhg = new Pdhg(problem, clock);
    this.integrality = new IntegralityPenalty(context);
    this.rows = relaxation === 'both' ? new RowPenalty(context, root.duals) : null;
    this.x = root.x;
    const used = this.integrality.integers.reduce((sum, j) => sum + clamp(Math.abs(root.x[j]), 0, 1), 1);
    const spent = problem.cost.reduce((sum, cost, j) => sum + Math.abs(cost * root.x[j]), 0);
    this.worth = spent / used || scaling.objectiveScale;
    const usualWork = USUAL_STAGES * ITERATIONS * this.pdhg.iterationCost;
    this.leastPace = clamp(usualWork / clock.operationsIn(RUN_SHARE * timeBudget), 1, MAX_PACE);
  }

  restart(): void {
    const { pdhg } = this;
    const root = this.newestRoot();
    const { random } = this.context;
    pdhg.moveTo((this.x = root.x), root.duals);
    pdhg.primalWeight = root.primalWeight * random.scaleBetween(...PRIMAL_WEIGHT.least);
    pdhg.primalWeightRange = [pdhg.primalWeight, PRIMAL_WEIGHT.most * root.primalWeight];
    this.z = this.worth * random.scaleBetween(...FIRST_WEIGHT);
    this.stage = 0;
    this.roundedAt = Infinity;
    this.integrality.reset();
    this.rows?.reset();
    this.aim();
  }

  minimise(): Progress {
    const { pdhg, integrality } = this;
    pdhg.advance(ITERATIONS);
    if (++this.rounds < MAX_ROUNDS && !this.rows && pdhg.errors().primal > ROW_TOLERANCE) return 'busy';
    const [before, x] = [this.x, pdhg.point()];
    let movement = 0;
    let fractionality = 0;
    for (const j of integrality.integers) {
      movement += Math.abs(x[j] - before[j]);
      fractionality += Math.abs(x[j] - Math.round(x[j]));
    }
    this.pace = clamp((MIN_MOVEMENT * fractionality) / movement || 0, this.leastPace, MAX_PACE);
    this.fractional = integrality.fractionalAt((this.x = x));
    this.rounds = 0;
    this.stage++;
    return 'done';
  }

  raisePenalties(): void {
    this.z *= GROWTH[this.context.schedule.adaptive ? 'adaptive' : 'geometric'] ** this.pace;
    this.integrality.raise(this.x, this.fractional, this.pace);
    this.rows?.raise(this.x, this.pace);
    this.aim();
  }

  isSettled(): boolean {
    if (this.stage * this.leastPace >= MAX_STAGES) return true;
    return this.fractional.length === 0 && this.pdhg.errors().primal < SETTLED_TOLERANCE;
  }

  lastPoint(): StagePoint {
    const y = this.rows?.largest ?? 0;
    return { x: this.x, y: y / this.costFactor, z: largestMagnitude(this.integrality.pull) / this.costFactor };
  }

  /** Rounding costs many stages, so only a point that is much nearer to whole than the last is sure to be rounded. */
  candidates(): Candidate[] {
    const isNearer = this.fractional.length < this.roundedAt / 4;
    const isDue = !this.context.incumbent() && this.stage % ROUNDING_PERIOD === 0;
    if (!isNearer && !isDue && !this.isSettled()) return [];
    if (isNearer) this.roundedAt = this.fractional.length;
    return [{ x: this.x }];
  }

  /** The whole objective is scaled down as z rises, so that the duals need not grow with it. */
  private get costFactor(): number {
    return this.worth / (this.worth + this.z);
  }

  private aim(): void {
    const { pdhg, integrality, rows, costFactor } = this;
    const { problem, clock } = this.context;
    integrality.linearise(this.x, costFactor * this.z);
    pdhg.setCosts(problem.cost.map((cost) => costFactor * cost));
    pdhg.setPulls(integrality.target, integrality.pull);
    rows?.weigh(costFactor * this.z, costFactor);
    if (rows) pdhg.setRowPenalties(rows.weights, rows.form);
    clock.spend(20 * problem.variableCount);
  }
}

/** Every run begins at PDHG's estimate of the root relaxation. */
export function* firstOrderLane(context: ModelContext, relaxation: Relaxation): Lane {
  const { root } = context.rounder;
  const first = yield* root.estimate();
  yield* penaltyLane(context, () => new FirstOrderEngine(context, () => root.estimated ?? first, relaxation));
}
