// A penalty h is a whole number on bits: zero where its condition holds, and positive where it does not.
import { Fraction, smaller } from '@nint/numerics';
import { Polynomial } from '../exact/polynomial';
import { bitOf, isComplement, isTrue } from './knapsack';

/** The product of two literals that may not both be true; or one literal twice, which may not be true at all. */
export interface Conflict {
  readonly first: number;
  readonly second: number;
}

/** Bits that must take up `excess`, all but `width` of it. */
export interface Slack {
  readonly excess: Polynomial;
  readonly bits: readonly number[];
  readonly sizes: readonly bigint[];
  readonly width: bigint;
}

export interface PolynomialPenalty {
  readonly h: Polynomial;
  /** h̃: no positive value of h is less. */
  readonly least: bigint;
  readonly slack?: Slack;
}

export type Penalty = Conflict | PolynomialPenalty;

export function leastOf(penalty: Penalty): bigint {
  return 'h' in penalty ? penalty.least : 1n;
}

/** ρ = ab − 2aw − 2bw + 3w is zero where w = ab, and at least 1 elsewhere. */
export function productPenalty(w: number, a: number, b: number): PolynomialPenalty {
  return {
    h: new Polynomial().addProduct(a, b, 1n).addProduct(a, w, -2n).addProduct(b, w, -2n).addLinear(w, 3n),
    least: 1n,
  };
}

/** Σ weight·h. */
export function weightedSum(penalties: readonly Penalty[], weightOf: (k: number) => bigint): Polynomial {
  const sum = new Polynomial();
  penalties.forEach((penalty, k) => {
    if ('h' in penalty) return void sum.add(penalty.h, new Fraction(weightOf(k)));
    const { first, second } = penalty;
    const [a, b, weight] = [
      bitOf(first),
      bitOf(second),
      sum.denominator === 1n ? weightOf(k) : weightOf(k) * sum.denominator,
    ];
    const signed = (isNegative: boolean): bigint => (isNegative ? -weight : weight);
    if (isComplement(first) && isComplement(second)) sum.constant += weight;
    if (first === second) return void sum.addLinear(a, signed(isComplement(first)));
    if (isComplement(second)) sum.addLinear(a, signed(isComplement(first)));
    if (isComplement(first)) sum.addLinear(b, signed(isComplement(second)));
    sum.addProduct(a, b, signed(isComplement(first) !== isComplement(second)));
  });
  return sum;
}

export function isBroken(penalty: Penalty, bits: Uint8Array): boolean {
  return 'h' in penalty ? penalty.h.at(bits) !== 0n : isTrue(penalty.first, bits) && isTrue(penalty.second, bits);
}

/** Sets the slack's bits, the last first: each only where the earlier ones could not take up what is left. */
export function fillSlack({ excess, bits: slackBits, sizes, width }: Slack, bits: Uint8Array): void {
  let left = excess.at(bits);
  let room = sizes.reduce((sum, size) => sum + size, width);
  for (let k = sizes.length - 1; k >= 0; k--) {
    room -= sizes[k];
    bits[slackBits[k]] = Number(left > room);
    if (left > room) left -= smaller(left, sizes[k]);
  }
}
