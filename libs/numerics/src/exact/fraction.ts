export const magnitude = (a: bigint): bigint => (a < 0n ? -a : a);
export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const ascending = (a: bigint, b: bigint): number => (a < b ? -1 : Number(a > b));

export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** The divisor must be positive. */
export function floorDivide(a: bigint, b: bigint): bigint {
  return a % b < 0n ? a / b - 1n : a / b;
}

export function ceilDivide(a: bigint, b: bigint): bigint {
  return -floorDivide(-a, b);
}

const LARGEST_EXACT = 2n ** 53n;
/** Far more decimal digits than a double tells apart. */
const CONVERSION_DIGITS = 40;

/** A rational number in lowest terms, with a positive denominator. */
export class Fraction {
  static readonly ZERO = new Fraction(0n);
  static readonly ONE = new Fraction(1n);
  static readonly MINUS_ONE = new Fraction(-1n);
  readonly numerator: bigint;
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator = 1n) {
    const divisor = denominator === 1n ? 1n : gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  /** The decimal that a finite double is written as: 0.1 is one tenth. */
  static written(value: number): Fraction {
    if (Number.isSafeInteger(value)) return new Fraction(BigInt(value));
    const [mantissa, exponent] = value.toExponential().split('e');
    const [whole, decimals = ''] = mantissa.split('.');
    const power = Number(exponent) - decimals.length;
    const [digits, scale] = [BigInt(whole + decimals), 10n ** BigInt(Math.abs(power))];
    return power < 0 ? new Fraction(digits, scale) : new Fraction(digits * scale);
  }

  plus({ numerator, denominator }: Fraction): Fraction {
    return new Fraction(this.numerator * denominator + numerator * this.denominator, this.denominator * denominator);
  }

  minus(other: Fraction): Fraction {
    return this.plus(other.times(-1n));
  }

  times(factor: Fraction | bigint): Fraction {
    return typeof factor === 'bigint'
      ? new Fraction(this.numerator * factor, this.denominator)
      : new Fraction(this.numerator * factor.numerator, this.denominator * factor.denominator);
  }

  over({ numerator, denominator }: Fraction): Fraction {
    return new Fraction(this.numerator * denominator, this.denominator * numerator);
  }

  compare({ numerator, denominator }: Fraction): number {
    return ascending(this.numerator * denominator, numerator * this.denominator);
  }

  floor(): bigint {
    return floorDivide(this.numerator, this.denominator);
  }

  ceil(): bigint {
    return ceilDivide(this.numerator, this.denominator);
  }

  toNumber(): number {
    return quotient(this.numerator, this.denominator);
  }
}

/** The nearest double. */
export function quotient(numerator: bigint, denominator: bigint): number {
  if (magnitude(numerator) <= LARGEST_EXACT && denominator <= LARGEST_EXACT)
    return Number(numerator) / Number(denominator);
  const places = CONVERSION_DIGITS + String(denominator).length;
  return Number(`${(numerator * 10n ** BigInt(places)) / denominator}e-${places}`);
}
