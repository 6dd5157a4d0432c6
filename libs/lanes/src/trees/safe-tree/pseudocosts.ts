// Pseudocost branching (Bénichou and others, 1971), with the product score of Achterberg.
import type { Split } from '@nint/lp';

/** A side that promises nothing still counts this share of the mean gain, so that the other side can decide. */
const LEAST_GAIN = 1e-6;

/** How far a split moves its variable, on the lower side (0) or on the upper (1). A big M can make a tiny move matter. */
export function distanceOf({ fraction, weight }: Split, side: number): number {
  return Math.max(weight, side ? 1 - fraction : fraction);
}

export class Pseudocosts {
  private readonly gains: Float64Array;
  private readonly counts: Int32Array;
  private totalGain = 0;
  private totalCount = 0;

  constructor(variableCount: number) {
    this.gains = new Float64Array(2 * variableCount);
    this.counts = new Int32Array(2 * variableCount);
  }

  record(split: Split, side: number, gain: number): void {
    const rate = gain / distanceOf(split, side);
    if (!Number.isFinite(rate)) return;
    this.gains[2 * split.variable + side] += rate;
    this.counts[2 * split.variable + side]++;
    this.totalGain += rate;
    this.totalCount++;
  }

  best(splits: readonly Split[]): Split {
    const mean = this.totalGain / this.totalCount || 1;
    const estimate = (split: Split, side: number): number => {
      const at = 2 * split.variable + side;
      const rate = this.counts[at] > 0 ? this.gains[at] / this.counts[at] : mean;
      return Math.max(rate * distanceOf(split, side), split.penalties[side], LEAST_GAIN * mean);
    };
    const scores = splits.map((split) => estimate(split, 0) * estimate(split, 1));
    return splits[scores.reduce((best, score, k) => (score > scores[best] ? k : best), 0)];
  }
}
