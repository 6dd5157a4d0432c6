// A file holds a polynomial if each number in it is the exact coefficient as a decimal, and if reading those decimals as
// doubles cannot change the order of two different values on bits.
import { Fraction, quotient } from '@nint/numerics';
import type { Polynomial } from './polynomial';

const EXACT_SUMS = 2n ** 53n;
/** Each coefficient is read to within 2⁻⁵³ of itself. Up to this many steps in all, that is a sixteenth of a step. */
const HARMLESS_STEPS = 2n ** 49n;

function isWrittenExactly(numerator: bigint, denominator: bigint): boolean {
  const value = quotient(numerator, denominator);
  if (!Number.isFinite(value)) return false;
  const written = Fraction.written(value);
  return written.numerator * denominator === numerator * written.denominator;
}

/** Why doubles cannot hold a polynomial, or null if they can. An LP file writes each product twice over. */
export function doublesFault(polynomial: Polynomial, productFactor = 1n): string | null {
  const { denominator, constant, linear, products } = polynomial;
  const [mass, step] = [polynomial.mass(), polynomial.content()];
  const common = new Fraction(step, denominator).denominator * new Fraction(constant, denominator).denominator;
  const shared = new Fraction(mass, denominator).times(common).numerator;
  const addsExactly = (common & (common - 1n)) === 0n && shared < EXACT_SUMS;
  if (step > 0n && !addsExactly && mass > HARMLESS_STEPS * step) {
    const [size, gap] = [mass, step].map((value) => quotient(value, denominator).toPrecision(2));
    return `its coefficients add up to ${size}, while two of its values may differ by only ${gap}`;
  }
  const numerators = new Set([constant, ...linear.values()]);
  products.forEach((c) => numerators.add(productFactor * c));
  const long = [...numerators].find((c) => !isWrittenExactly(c, denominator));
  return long === undefined
    ? null
    : `the coefficient near ${quotient(long, denominator)} has more digits than a double`;
}
