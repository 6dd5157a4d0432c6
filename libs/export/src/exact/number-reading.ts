import { Fraction } from '@nint/numerics';

/** Any decimal of up to this many digits survives as a double. One that needs more has come from arithmetic. */
const FAITHFUL_DIGITS = 15;
/** Such a number is taken for a short decimal, or else a simple fraction, that is within a few roundings of it. */
const SHORT_DIGITS = 12;
const LARGEST_DENOMINATOR = 360;
const FEW_ROUNDINGS = 4 * Number.EPSILON;

function isFaithful(value: number): boolean {
  return Number.isSafeInteger(value) || Number(value.toPrecision(FAITHFUL_DIGITS)) === value;
}

function simpleNeighbour(value: number): Fraction | null {
  if (Math.abs(value) >= 10 ** SHORT_DIGITS / LARGEST_DENOMINATOR) return null;
  const isNear = (other: number): boolean => Math.abs(other - value) <= FEW_ROUNDINGS * Math.abs(value);
  const short = Number(value.toPrecision(SHORT_DIGITS));
  if (isNear(short)) return Fraction.written(short);
  for (let denominator = 3; denominator <= LARGEST_DENOMINATOR; denominator++) {
    const numerator = Math.round(value * denominator);
    if (isNear(numerator / denominator)) return new Fraction(BigInt(numerator), BigInt(denominator));
  }
  return null;
}

/** Says what each double of a model means in exact arithmetic. */
export class NumberReading {
  /** Those not taken as they are written, such as "0.30000000000000004 as 3/10". */
  readonly changes: string[] = [];
  /** How often a number was read that has come from arithmetic, and whose last digits are therefore in doubt. */
  doubts = 0;
  private readonly known = new Map<number, { meaning: Fraction; isInDoubt: boolean }>();

  of(value: number): Fraction {
    let entry = this.known.get(value);
    if (!entry) {
      const simple = isFaithful(value) ? null : simpleNeighbour(value);
      if (simple) this.changes.push(`${value} as ${simple.numerator}/${simple.denominator}`);
      entry = { meaning: simple ?? Fraction.written(value), isInDoubt: !simple && !isFaithful(value) };
      this.known.set(value, entry);
    }
    if (entry.isInDoubt) this.doubts++;
    return entry.meaning;
  }

  /** Null for an open side. */
  side(value: number): Fraction | null {
    return Number.isFinite(value) ? this.of(value) : null;
  }
}
