/** The relative error of one rounding to a double. */
export const UNIT_ROUNDOFF = Number.EPSILON / 2;

/** Veltkamp's constant, which splits a double into two halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;

/** a·b less its rounded value, exactly (Dekker's product). */
export function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  // The split overflows near the largest doubles.
  return aLow * bLow - (a * b - aHigh * bHigh - aLow * bHigh - aHigh * bLow) || 0;
}

/** a + b less its rounded value, exactly (Knuth's sum). */
export function sumError(a: number, b: number): number {
  const sum = a + b;
  const part = sum - a;
  return a - (sum - part) + (b - part) || 0;
}

/** Whether a number was surely read without rounding, as whole numbers, halves and quarters are. */
export function isExactlyRead(value: number): boolean {
  return Number.isInteger(4 * value);
}

/** A sum of products, as accurate as in twice the precision: Dot2 of Ogita, Rump and Oishi. */
export class CompensatedSum {
  private high = 0;
  private low = 0;

  reset(value = 0): this {
    this.high = value;
    this.low = 0;
    return this;
  }

  add(term: number): void {
    this.low += sumError(this.high, term);
    this.high += term;
  }

  addProduct(a: number, b: number): void {
    this.add(a * b);
    this.low += productError(a, b);
  }

  addTriple(a: number, b: number, c: number): void {
    this.addProduct(a * b, c);
    this.low += productError(a, b) * c;
  }

  get value(): number {
    return this.high + this.low;
  }

  /** The sum less a number that may nearly cancel it. */
  minus(value: number): number {
    return this.high - value + this.low;
  }
}

/** The most by which a double can differ from the decimal that it was read from. */
export function readingError(value: number): number {
  return isExactlyRead(value) ? 0 : UNIT_ROUNDOFF * Math.abs(value);
}

/** Surely below a value that a few roundings have moved. */
export function roundedDown(value: number): number {
  return Number.isFinite(value) ? value - 4 * UNIT_ROUNDOFF * Math.abs(value) : value;
}

export function roundedUpward(value: number): number {
  return -roundedDown(-value);
}

/** A sum with a rigorous bound on its error, which stays zero for as long as nothing is rounded. */
export class EnclosedSum {
  private sum = 0;
  private error = 0;

  reset(): this {
    this.sum = this.error = 0;
    return this;
  }

  /** Adds an exact factor times a number of the model. */
  addMultiple(factor: number, datum: number): void {
    const term = factor * datum;
    this.error += Math.abs(productError(factor, datum)) + Math.abs(sumError(this.sum, term));
    this.error += Math.abs(factor) * readingError(datum);
    this.sum += term;
  }

  /** Adds the product of two numbers of the model. */
  addProduct(a: number, b: number): void {
    this.addMultiple(a, b);
    this.error += readingError(a) * Math.abs(b);
  }

  widen(error: number): void {
    this.error += error;
  }

  get least(): number {
    return this.error === 0 ? this.sum : roundedDown(this.sum - 2 * this.error);
  }

  get most(): number {
    return this.error === 0 ? this.sum : roundedUpward(this.sum + 2 * this.error);
  }
}
