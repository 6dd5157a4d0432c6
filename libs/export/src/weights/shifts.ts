// Theorem 3 holds for any objective that equals f on the feasible points, and so for f + Σ base·h. If L bounds that
// from below, then weights above base + (U − L)/h̃ are enough. A little base can raise L by much more than it costs.
import { ceilDivide, Fraction, larger } from '@nint/numerics';
import type { Encoding } from '../encode/encoding';
import { leastOf, type Penalty, weightedSum } from '../encode/penalties';
import { tableOf } from '../exact/bit-values';
import { Polynomial } from '../exact/polynomial';
import { type LowerBound, lowerBound } from './objective';

export interface Shift {
  /** One for all penalties, or one for each. */
  readonly base: bigint | readonly bigint[];
  readonly bound: LowerBound;
}

/** A table of every point of this many bits takes a few milliseconds. */
const MAX_TABLED_BITS = 20;
/** The penalised objective of more bits is too large to bound again and again. */
const MAX_SHIFTED_BITS = 400;
const MAX_HALVINGS = 8;
const EFFORT = 0.2;

export const baseOf = ({ base }: Shift, k: number): bigint => (typeof base === 'bigint' ? base : base[k]);

export function thresholdsOf(shift: Shift, upper: bigint, penalties: readonly Penalty[]): bigint[] {
  const gap = larger(0n, upper - shift.bound.value);
  return penalties.map((penalty, k) => baseOf(shift, k) + ceilDivide(gap, leastOf(penalty)));
}

/** On a few bits, the optimum and the least base that makes it the penalised minimum, by trying every point. */
export function enumeratedShift(
  { penalties, columns }: Encoding,
  objective: Polynomial,
): { optimum: number[]; shift: Shift } | null {
  const count = columns.list.length;
  if (count > MAX_TABLED_BITS) return null;
  const sum = weightedSum(penalties, () => 1n).fold();
  const [f, h] = [tableOf(objective, count), tableOf(sum, count)];
  if (!f || !h) return null;
  let [best, base] = [-1, 0];
  for (let at = 0; at < f.length; at++) if (h[at] === 0 && (best < 0 || f[at] < f[best])) best = at;
  if (best < 0) return null;
  const denominator = Number(sum.denominator);
  for (let at = 0; at < f.length; at++) if (h[at] > 0) base = Math.max(base, (f[best] - f[at]) / (h[at] / denominator));
  return {
    optimum: columns.list.map((_, j) => (best >> j) & 1),
    shift: { base: BigInt(Math.ceil(base)), bound: { value: BigInt(f[best]), method: 'enumeration' } },
  };
}

/** Halves one base for all penalties, from a threshold that is known, for as long as the bound keeps up. */
export function uniformShift(encoding: Encoding, objective: Polynomial, upper: bigint, known: bigint): Shift | null {
  const { penalties, columns } = encoding;
  if (columns.list.length > MAX_SHIFTED_BITS) return null;
  const sum = weightedSum(penalties, () => 1n).fold();
  let [best, least]: [Shift | null, bigint | null] = [null, null];
  for (let halving = 0, base = known / 2n; halving < MAX_HALVINGS && base > 0n; halving++, base /= 2n) {
    const penalised = objective.copy().add(sum, new Fraction(base));
    const shift = { base, bound: lowerBound(penalised, columns.list.length, EFFORT) };
    const threshold = thresholdsOf(shift, upper, penalties).reduce(larger);
    if (least !== null && threshold >= least) break;
    [best, least] = [shift, threshold];
  }
  return best;
}
