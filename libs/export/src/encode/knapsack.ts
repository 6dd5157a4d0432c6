// Any linear row over bits is a knapsack over literals: lower ≤ Σ size·literal ≤ upper, with every size positive.
import { ascending, Fraction, larger, magnitude, smaller } from '@nint/numerics';
import { Polynomial } from '../exact/polynomial';

/** The literal 2j is the bit j, and 2j + 1 its complement. */
export const bitOf = (literal: number): number => literal >> 1;
export const isComplement = (literal: number): boolean => (literal & 1) === 1;
export const opposite = (literal: number): number => literal ^ 1;
export const isTrue = (literal: number, bits: Uint8Array): boolean => bits[bitOf(literal)] !== (literal & 1);

/** A row whose terms are whole and have no common divisor and no constant. A null side is open. */
export interface WholeRow {
  readonly terms: Polynomial;
  readonly lower: bigint | null;
  readonly upper: bigint | null;
}

/** The sizes ascend. The sides lie within 0 and `total`, and where only one binds, it is the upper. */
export interface Knapsack {
  readonly literals: readonly number[];
  readonly sizes: readonly bigint[];
  readonly total: bigint;
  readonly lower: bigint;
  readonly upper: bigint;
}

/** A row with more distinct sums than this is taken to reach every whole number. */
const MAX_SUMS = 1024;

/** The same row over the opposite literals. */
export function mirrored({ literals, sizes, total, lower, upper }: Knapsack): Knapsack {
  return { literals: literals.map(opposite), sizes, total, lower: total - upper, upper: total - lower };
}

export function knapsackOf(row: WholeRow): Knapsack {
  const terms = [...row.terms.linear].sort(([, a], [, b]) => ascending(magnitude(a), magnitude(b)));
  const sizes = terms.map(([, c]) => magnitude(c));
  const total = sizes.reduce((sum, size) => sum + size, 0n);
  const least = terms.reduce((sum, [, c]) => sum + smaller(c, 0n), 0n);
  const lower = row.lower === null ? 0n : larger(0n, row.lower - least);
  const upper = row.upper === null ? total : smaller(total, row.upper - least);
  const knapsack = { literals: terms.map(([j, c]) => 2 * j + Number(c < 0n)), sizes, total, lower, upper };
  return total - lower < upper ? mirrored(knapsack) : knapsack;
}

/** Σ size·literal − level. */
export function excessOver({ literals, sizes }: Knapsack, level: bigint): Polynomial {
  const excess = Polynomial.of(new Fraction(-level));
  literals.forEach((literal, k) => {
    excess.addLinear(bitOf(literal), isComplement(literal) ? -sizes[k] : sizes[k]);
    if (isComplement(literal)) excess.constant += sizes[k];
  });
  return excess;
}

/** What a row's sum can be. Where that is not known, these are the values that it would have if it reached them all. */
export interface Reach {
  /** The first and last sums that the row allows, or null if it allows none. */
  readonly allowed: readonly [bigint, bigint] | null;
  readonly hasSumBetween: boolean;
  /** How far outside those two the nearest other sum lies. */
  readonly clearance: bigint;
}

/** The sums up to the upper side, and the first above it, ascending. Null where they are too many. */
function sumsOf({ sizes, upper }: Knapsack): bigint[] | null {
  const sums = new Set([0n]);
  let above: bigint | null = null;
  for (const size of sizes) {
    for (const before of [...sums]) {
      if (before + size <= upper) sums.add(before + size);
      else above = smaller(above ?? before + size, before + size);
    }
    if (sums.size > MAX_SUMS) return null;
  }
  return [...[...sums].sort(ascending), ...(above === null ? [] : [above])];
}

export function reachOf(knapsack: Knapsack): Reach {
  const { sizes, lower, upper } = knapsack;
  let reached = 0n;
  const reachesAll = sizes.every((size) => size <= reached + 1n && (reached += size) > 0n);
  const sums = reachesAll || lower > upper ? null : sumsOf(knapsack);
  if (!sums)
    return { allowed: lower > upper ? null : [lower, upper], hasSumBetween: upper - lower > 1n, clearance: 1n };
  const [first, last] = [sums.findIndex((sum) => sum >= lower), sums.findLastIndex((sum) => sum <= upper)];
  if (first < 0 || first > last) return { allowed: null, hasSumBetween: false, clearance: 1n };
  const gaps = [first, last + 1].filter((k) => k > 0 && k < sums.length).map((k) => sums[k] - sums[k - 1]);
  return {
    allowed: [sums[first], sums[last]],
    hasSumBetween: last - first > 1,
    clearance: gaps.reduce(smaller, gaps[0] ?? 1n),
  };
}

/**
 * Whether the upper side says no more than that certain literals, or pairs of them, are not true. The largest set
 * without such a pair, for a given largest member, has every smaller literal that fits beside that member.
 */
export function coversArePairs({ sizes, upper }: Knapsack): boolean {
  const before = [0n];
  for (const size of sizes) before.push(before[before.length - 1] + size);
  let fitting = sizes.length;
  return sizes.every((size, top) => {
    while (fitting > 0 && sizes[fitting - 1] + size > upper) fitting--;
    return size > upper || before[Math.min(top, fitting)] + size <= upper;
  });
}

/** Visits the pairs that break the upper side. A literal that breaks it alone is paired with itself. */
export function visitCovers({ literals, sizes, upper }: Knapsack, visit: (a: number, b: number) => void): void {
  sizes.forEach((size, top) => {
    if (size > upper) return visit(literals[top], literals[top]);
    for (let k = top - 1, room = upper - size; k >= 0 && sizes[k] > room; k--) visit(literals[k], literals[top]);
  });
}
