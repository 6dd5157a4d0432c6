import { type IndexedProblem, integerVariables, isLinear, lineLength, variablesWhere } from '@nint/model';
import { type RelaxedPoint, sumOver } from '@nint/numerics';
import type { ReduceContext, Rounder } from '@nint/rounding';

/** Beside binaries, an integer with more values than this is an amount or a time, which follows from them. */
const MAX_DECISION_VALUES = 20;
/** So is one with a cost, if no more than these have one: it then sums up a part of the objective. */
const MAX_COST_TOTALS = 20;

function markDecisions(problem: IndexedProblem): Uint8Array {
  const { integer, lower, upper, cost } = problem;
  const isWide = (j: number): boolean => integer[j] === 1 && upper[j] - lower[j] >= MAX_DECISION_VALUES;
  const wide = variablesWhere(problem, isWide);
  if (!isLinear(problem) || 2 * wide.length > integerVariables(problem).length) return integer;
  const areTotals = wide.filter((j) => cost[j] !== 0).length <= MAX_COST_TOTALS;
  return integer.map((whole, j) => Number(isWide(j) ? cost[j] !== 0 && !areTotals : whole));
}

/** The variables of a problem, as its neighbourhoods see them. A neighbourhood's size is its number of decisions. */
export class SearchSpace {
  readonly isDecision: Uint8Array;
  readonly decisions: Int32Array;
  /** The continuous variables and the wide integers, and the entries of their columns. */
  readonly dependents: Int32Array;
  readonly dependentEntries: number;
  private ranked: { of: RelaxedPoint['x']; ranks: Float32Array } | null = null;

  constructor(
    readonly context: ReduceContext,
    readonly rounder: Rounder,
  ) {
    const { problem } = context;
    const isDecision = (this.isDecision = markDecisions(problem));
    this.decisions = variablesWhere(problem, (j) => isDecision[j] === 1);
    this.dependents = variablesWhere(problem, (j) => isDecision[j] === 0);
    this.dependentEntries = sumOver(this.dependents, (j) => lineLength(problem.columns, j));
  }

  /** The best point of the LP relaxation that is known by now. */
  get relaxed(): RelaxedPoint | null {
    return this.rounder.root.point;
  }

  /** For each decision, the share of the decisions that the relaxation finds cheaper to move. */
  get priceRanks(): Float32Array | null {
    const { relaxed, decisions, context } = this;
    if (!relaxed) return null;
    if (this.ranked?.of !== relaxed.x) {
      const prices = relaxed.reducedCosts.map(Math.abs);
      const order = context.random.shuffle(decisions.slice()).sort((a, b) => prices[a] - prices[b]);
      const ranks = new Float32Array(prices.length);
      order.forEach((j, place) => (ranks[j] = place / order.length));
      context.clock.spend(50 * order.length);
      this.ranked = { of: relaxed.x, ranks };
    }
    return this.ranked.ranks;
  }
}
