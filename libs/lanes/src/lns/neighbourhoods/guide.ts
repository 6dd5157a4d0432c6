import { Pdhg } from '@nint/lp';
import type { RelaxedPoint } from '@nint/numerics';
import type { ReduceContext, RootEstimate, Rounder } from '@nint/rounding';

/** While simplex has no optimum, PDHG goes on for this share of the lane's time, up to the second share of the budget. */
const REFINING_SHARE = { ofLane: 0.2, ofBudget: 0.1 };
const TOLERANCE = 1e-5;
/** One refinement, in counted operations. Shorter ones would only make the ranks stale. */
const STEP_OPERATIONS = 5e7;
const MAX_STEP_ITERATIONS = 2048;

/** The best point of the LP relaxation that is known by now, and what its reduced costs say of the decisions. */
export class Guide {
  private pdhg: Pdhg | null = null;
  private refined: RelaxedPoint | null = null;
  private refiningTime = 0;
  private isAccurate = false;
  private ranked: { of: Float64Array; ranks: Float32Array } | null = null;

  constructor(
    private readonly context: ReduceContext,
    private readonly rounder: Rounder,
    private readonly decisions: Int32Array,
    private readonly estimate: RootEstimate | RelaxedPoint | null,
  ) {}

  get point(): RelaxedPoint | null {
    const point = this.rounder.root.point ?? this.estimate;
    return point === this.estimate ? (this.refined ?? point) : point;
  }

  /** For each decision, the share of the decisions that the relaxation finds cheaper to move. */
  get ranks(): Float32Array | null {
    const { point, decisions, context } = this;
    if (!point) return null;
    if (this.ranked?.of !== point.x) {
      const prices = point.reducedCosts.map(Math.abs);
      const order = context.random.shuffle(decisions.slice()).sort((a, b) => prices[a] - prices[b]);
      const ranks = new Float32Array(prices.length);
      order.forEach((j, place) => (ranks[j] = place / order.length));
      context.clock.spend(50 * order.length);
      this.ranked = { of: point.x, ranks };
    }
    return this.ranked.ranks;
  }

  /** Improves a first-order point, if that is due after the lane has searched for so long. */
  refine(searchTime: number): void {
    const { estimate } = this;
    const { problem, clock, timeBudget } = this.context;
    const allowance = Math.min(REFINING_SHARE.ofLane * searchTime, REFINING_SHARE.ofBudget * timeBudget);
    if (!estimate || !('duals' in estimate)) return;
    if (this.isAccurate || this.refiningTime >= allowance || this.rounder.root.point !== estimate) return;
    const began = clock.now();
    if (!this.pdhg) {
      this.pdhg = new Pdhg(problem, clock);
      this.pdhg.moveTo(estimate.x, estimate.duals);
      this.pdhg.primalWeight = estimate.primalWeight;
    }
    const { pdhg } = this;
    pdhg.advance(Math.min(MAX_STEP_ITERATIONS, Math.ceil(STEP_OPERATIONS / pdhg.iterationCost)));
    const { primal, dual, gap } = pdhg.errors();
    this.isAccurate = Math.max(primal, dual, gap) < TOLERANCE;
    this.refined = { x: pdhg.point(), reducedCosts: pdhg.reducedCosts() };
    this.refiningTime += clock.now() - began;
  }
}
