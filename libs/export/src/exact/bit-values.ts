// The values that a folded polynomial with whole coefficients takes on bits.
import { DisjointSets, larger, smaller } from '@nint/numerics';
import { Polynomial } from './polynomial';

/** Doubles add and divide whole numbers below this without harm. */
const LARGEST_TABLED_MASS = 2n ** 51n;
/** A connected part of a row with up to this many bits has its least value found by trying them all. */
const MAX_PART_BITS = 12;

/** The numerator at each point of the first `count` bits, by the point's number. Null where doubles could round. */
export function tableOf(polynomial: Polynomial, count: number): Float64Array | null {
  if (polynomial.mass() > LARGEST_TABLED_MASS) return null;
  const couplings = new Float64Array(count * count);
  polynomial.eachProduct((a, b, c) => (couplings[b * count + a] = Number(c)));
  const values = new Float64Array(2 ** count);
  values[0] = Number(polynomial.constant);
  for (let bit = 0, half = 1; bit < count; bit++, half *= 2) {
    // The upper half first holds what setting the bit adds.
    values[half] = Number(polynomial.linear.get(bit) ?? 0n);
    for (let other = 0, width = 1; other < bit; other++, width *= 2) {
      const c = couplings[bit * count + other];
      for (let at = half; at < half + width; at++) values[at + width] = values[at] + c;
    }
    for (let at = 0; at < half; at++) values[half + at] += values[at];
  }
  return values;
}

/** The sum of the negative terms, after each negative product has been set against its bits: a − ab is never negative. */
export function termwiseLeast(polynomial: Polynomial): bigint {
  const linear = new Map(polynomial.linear);
  let least = polynomial.constant;
  polynomial.eachProduct((a, b, c) => {
    let debt = larger(0n, -c);
    for (const j of debt > 0n ? [a, b] : []) {
      const paid = smaller(debt, larger(0n, linear.get(j) ?? 0n));
      if (paid > 0n) linear.set(j, (linear.get(j) ?? 0n) - paid);
      debt -= paid;
    }
    least -= debt;
  });
  linear.forEach((c) => (least += smaller(c, 0n)));
  return least;
}

/** A lower bound, which is the least value itself where the products join only a few bits at a time. */
export function leastValue(polynomial: Polynomial): bigint {
  const numbers = new Map<number, number>();
  const numberOf = (j: number): number => numbers.get(j) ?? numbers.set(j, numbers.size).size - 1;
  const sets = new DisjointSets(polynomial.linear.size + 2 * polynomial.products.size);
  polynomial.eachProduct((a, b) => sets.join(numberOf(a), numberOf(b)));

  const parts = new Map<number, { terms: Polynomial; bits: Map<number, number> }>();
  const placeOf = (j: number): [terms: Polynomial, bit: number] => {
    const root = sets.find(numberOf(j));
    const part = parts.get(root) ?? { terms: new Polynomial(), bits: new Map<number, number>() };
    parts.set(root, part);
    return [part.terms, part.bits.get(j) ?? part.bits.set(j, part.bits.size).size - 1];
  };
  polynomial.linear.forEach((c, j) => {
    const [terms, bit] = placeOf(j);
    terms.addLinear(bit, c);
  });
  polynomial.eachProduct((a, b, c) => {
    const [terms, bit] = placeOf(a);
    terms.addProduct(bit, placeOf(b)[1], c);
  });

  let least = polynomial.constant;
  for (const { terms, bits } of parts.values()) {
    const table = bits.size <= MAX_PART_BITS ? tableOf(terms, bits.size) : null;
    least += table ? BigInt(table.reduce((low, value) => Math.min(low, value))) : termwiseLeast(terms);
  }
  return least;
}
