// Pseudocost branching (Bénichou et al., 1971) on fractional integers, and then on the operands of the terms that the
// LP's point violates (Belotti et al., "Branching and bounds tightening techniques for non-convex MINLP", 2009).
import { clamp } from '@nint/model';
import type { Box } from '@nint/rounding';
import type { Lifting } from './lifting';
import type { Separator } from './separator';

/** x ≤ below in one child, and x ≥ above in the other. */
export interface Split {
  readonly variable: number;
  readonly below: number;
  readonly above: number;
  /** For each child, how far it is from the point. A pseudocost is the bound's gain for each unit of this. */
  readonly distances: readonly [number, number];
}

const WHOLE = 1e-6;
/** A range is not split below this share of its size, nor beyond this size. */
const NARROWEST = 1e-9;
const FARTHEST = 1e9;
/** A range is split between the LP's point and its middle, with this weight on the middle. */
const PULL_TO_MIDDLE = 0.5;
/** An open range counts as this many times as wide as its other end is far from zero. */
const OPEN_REACH = 10;
/** A variable's own gains outweigh the mean of all after this many of them. */
const PRIOR_WEIGHT = 0.3;

export class Branching {
  /** For each variable and child in turn. */
  private readonly gains: Float64Array;
  private readonly counts: Float64Array;
  /** The sums of all gains and their counts, for continuous variables and for integers. */
  private readonly totals = [1e-9, 1e-9];
  private readonly totalCounts = [1, 1];

  constructor(
    private readonly lifting: Lifting,
    private readonly separator: Separator,
    private readonly root: Box,
  ) {
    this.gains = new Float64Array(2 * lifting.problem.variableCount);
    this.counts = this.gains.slice();
  }

  learn({ variable, distances }: Split, child: number, gain: number): void {
    const rate = Math.max(0, gain) / distances[child];
    if (!Number.isFinite(rate)) return;
    const kind = this.lifting.problem.integer[variable];
    this.gains[2 * variable + child] += rate;
    this.counts[2 * variable + child]++;
    this.totals[kind] += rate;
    this.totalCounts[kind]++;
  }

  /** Null if every integer is whole. */
  onInteger(box: Box, x: Float64Array): Split | null {
    const splits: Split[] = [];
    this.lifting.problem.integer.forEach((isInteger, variable) => {
      const at = clamp(x[variable], box.lower[variable], box.upper[variable]);
      const below = Math.floor(at);
      if (isInteger && Math.abs(at - Math.round(at)) > WHOLE)
        splits.push({ variable, below, above: below + 1, distances: [at - below, below + 1 - at] });
    });
    return this.best(splits);
  }

  /** Null if no term that the point violates has an operand left to split. */
  onOperand(box: Box, x: Float64Array): Split | null {
    const violations = new Map<number, number>();
    for (const definition of this.lifting.definitions) {
      const excess = Math.abs(this.separator.excess(definition, x));
      const violation = Number.isNaN(excess) ? 1 : excess / (excess + Math.abs(x[definition.result]) + WHOLE);
      if (violation > NARROWEST)
        for (const j of definition.operands) violations.set(j, (violations.get(j) ?? 0) + violation);
    }
    return this.best(
      [...violations].flatMap(([j, violation]) => this.splitOf(box, j, x[j], Math.sqrt(violation)) ?? []),
    );
  }

  /** For a node whose LP has no answer: an integer, or else the operand that has been split the least. */
  blindly(box: Box): Split | null {
    const { problem, definitions } = this.lifting;
    const [integers, operands] = [
      [...problem.integer.keys()].filter((j) => problem.integer[j]),
      definitions.flatMap((definition) => definition.operands),
    ];
    const among = (variables: number[]): Split | null =>
      this.best(variables.flatMap((j) => this.splitOf(box, j, 0, 1) ?? []));
    return among(integers) ?? among(operands);
  }

  private splitOf({ lower, upper }: Box, variable: number, value: number, weight: number): Split | null {
    const [low, high] = [lower[variable], upper[variable]];
    const nearest = Math.abs(clamp(0, low, high));
    if (!(high - low > NARROWEST * (1 + nearest)) || nearest > FARTHEST) return null;
    const point = clamp(value, low, high);
    const reach = high - low < FARTHEST ? Infinity : OPEN_REACH * (1 + Math.abs(point));
    const middle = (Math.max(low, point - reach) + Math.min(high, point + reach)) / 2;
    // Odd powers and quotients change their shape at zero.
    const straddles = low < 0 && high > 0 && Math.min(-low, high) > (high - low) / OPEN_REACH;
    const at = straddles ? 0 : point + PULL_TO_MIDDLE * (middle - point);
    const share = weight * Math.sqrt((high - low) / (this.root.upper[variable] - this.root.lower[variable]) || 1);
    const below = this.lifting.problem.integer[variable] ? Math.min(Math.floor(at), high - 1) : at;
    return { variable, below, above: below + this.lifting.problem.integer[variable], distances: [share, share] };
  }

  private best(splits: readonly Split[]): Split | null {
    let [chosen, most]: [Split | null, number] = [null, -1];
    for (const split of splits) {
      const score = this.expectedGain(split, 0) * this.expectedGain(split, 1);
      if (score > most) [chosen, most] = [split, score];
    }
    return chosen;
  }

  private expectedGain({ variable, distances }: Split, child: number): number {
    const kind = this.lifting.problem.integer[variable];
    const mean = this.totals[kind] / this.totalCounts[kind];
    const k = 2 * variable + child;
    return (distances[child] * (this.gains[k] + PRIOR_WEIGHT * mean)) / (this.counts[k] + PRIOR_WEIGHT);
  }
}
