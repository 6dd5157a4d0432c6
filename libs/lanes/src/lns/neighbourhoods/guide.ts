import { nint } from '@nint/model';
import type { RelaxedPoint } from '@nint/numerics';
import type { ReduceContext, Rounder } from '@nint/rounding';

/** While simplex has no optimum, PDHG goes on for this share of the lane's time. */
const REFINING_SHARE = 0.2;
/** A point is nearly whole if no more than this share of the decisions are further than this from a whole number. */
const NEARLY_WHOLE = { share: 0.2, distance: 0.01 };

/** The best point of the LP relaxation that is known by now, and what its reduced costs say of the decisions. */
export class Guide {
  private ranked: { of: Float64Array; ranks: Float32Array } | null = null;

  /** `given` stands in while the rounder's root has no point. */
  constructor(
    private readonly context: ReduceContext,
    private readonly rounder: Rounder,
    private readonly decisions: Int32Array,
    private readonly given: RelaxedPoint | null,
  ) {}

  get point(): RelaxedPoint | null {
    return this.rounder.root.point ?? this.given;
  }

  /** Whether the box around the point has an LP that simplex can solve in time. It keeps most rows unless the point is nearly whole. */
  get hasEasyBox(): boolean {
    const { point, decisions } = this;
    const { root } = this.rounder;
    // A larger box is still so dear that one thread is enough to search it.
    if (root.isAffordable || !root.ownsEstimate) return root.isAffordable;
    const isFractional = (j: number): boolean =>
      !point || Math.abs(point.x[j] - nint(point.x[j])) > NEARLY_WHOLE.distance;
    return decisions.filter(isFractional).length <= NEARLY_WHOLE.share * decisions.length;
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
    this.rounder.root.refine(REFINING_SHARE * searchTime);
  }
}
