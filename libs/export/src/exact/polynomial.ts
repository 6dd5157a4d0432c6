import { InputError, type ProblemBuilder } from '@nint/model';
import { Fraction, gcd, magnitude, quotient } from '@nint/numerics';

/** More would take gigabytes, and make a file that few programs could read. */
export const MAX_PRODUCTS = 4e6;

export function tooManyProducts(): InputError {
  return new InputError(`the export would have more than ${MAX_PRODUCTS.toLocaleString('en')} couplers`);
}

/** One number for an unordered pair. */
export function pairKey(a: number, b: number): number {
  return a > b ? (a * (a + 1)) / 2 + b : (b * (b + 1)) / 2 + a;
}

function addTo(terms: Map<number, bigint>, key: number, c: bigint): void {
  const old = terms.get(key);
  const sum = old === undefined ? c : old + c;
  if (sum === 0n) terms.delete(key);
  else terms.set(key, sum);
}

/** A polynomial of degree two at most. It keeps the numerators of its coefficients, over one denominator. */
export class Polynomial {
  denominator = 1n;
  constant = 0n;
  readonly linear = new Map<number, bigint>();
  readonly products = new Map<number, bigint>();

  static of(value: Fraction): Polynomial {
    return new Polynomial().addConstant(value);
  }

  static variable(j: number): Polynomial {
    return new Polynomial().addLinear(j, 1n);
  }

  get degree(): number {
    return this.products.size > 0 ? 2 : Math.sign(this.linear.size);
  }

  /** Adds to a numerator, as `addProduct` does. */
  addLinear(j: number, c: bigint): this {
    addTo(this.linear, j, c);
    return this;
  }

  addProduct(a: number, b: number, c: bigint): this {
    addTo(this.products, pairKey(a, b), c);
    if (this.products.size > MAX_PRODUCTS) throw tooManyProducts();
    return this;
  }

  addConstant({ numerator, denominator }: Fraction): this {
    const scale = this.admit(denominator);
    this.constant += numerator * scale;
    return this;
  }

  add(other: Polynomial, factor = Fraction.ONE): this {
    const scale = factor.numerator * this.admit(factor.denominator * other.denominator);
    this.constant += scale * other.constant;
    other.linear.forEach((c, j) => addTo(this.linear, j, scale * c));
    other.products.forEach((c, key) => addTo(this.products, key, scale * c));
    if (this.products.size > MAX_PRODUCTS) throw tooManyProducts();
    return this;
  }

  /** Adds the product of two polynomials of degree one at most. */
  addProductOf(p: Polynomial, q: Polynomial, factor = Fraction.ONE): this {
    if (p.linear.size * q.linear.size > 2 * MAX_PRODUCTS) throw tooManyProducts();
    const scale = factor.numerator * this.admit(factor.denominator * p.denominator * q.denominator);
    this.constant += scale * p.constant * q.constant;
    if (p.constant !== 0n) q.linear.forEach((c, j) => this.addLinear(j, scale * p.constant * c));
    p.linear.forEach((c, a) => {
      const scaled = scale * c;
      if (q.constant !== 0n) this.addLinear(a, scaled * q.constant);
      q.linear.forEach((d, b) => this.addProduct(a, b, scaled * d));
    });
    return this;
  }

  /** Visits each product, with a ≤ b. */
  eachProduct(visit: (a: number, b: number, c: bigint) => void): void {
    this.products.forEach((c, key) => {
      const b = Math.floor((Math.sqrt(8 * key + 1) - 1) / 2);
      visit(key - (b * (b + 1)) / 2, b, c);
    });
  }

  /** Puts x for each x², which is the same on bits. */
  fold(): this {
    this.eachProduct((a, b, c) => void (a === b && this.addProduct(a, a, -c).addLinear(a, c)));
    return this;
  }

  copy(): Polynomial {
    return new Polynomial().add(this);
  }

  /** The factor must not be zero. */
  scale({ numerator, denominator }: Fraction): this {
    this.denominator *= denominator;
    if (numerator === 1n) return this;
    this.constant *= numerator;
    for (const terms of [this.linear, this.products]) terms.forEach((c, key) => terms.set(key, c * numerator));
    return this;
  }

  /** The greatest common divisor of the numerators, but for the constant's; 0 if there are none. */
  content(): bigint {
    let divisor = 0n;
    const admit = (c: bigint): void => void (divisor === 1n || (divisor = gcd(c, divisor)));
    this.linear.forEach(admit);
    this.products.forEach(admit);
    return divisor;
  }

  /** This is `unit` times `terms` plus `constant`, where the terms are whole and have no common divisor. */
  primitive(): { terms: Polynomial; unit: Fraction; constant: Fraction } {
    const [terms, divisor] = [new Polynomial(), this.content() || this.denominator];
    this.linear.forEach((c, j) => terms.linear.set(j, c / divisor));
    this.products.forEach((c, key) => terms.products.set(key, c / divisor));
    return {
      terms,
      unit: new Fraction(divisor, this.denominator),
      constant: new Fraction(this.constant, this.denominator),
    };
  }

  /** The sum of the numerators' magnitudes. */
  mass(): bigint {
    let sum = magnitude(this.constant);
    this.linear.forEach((c) => (sum += magnitude(c)));
    this.products.forEach((c) => (sum += magnitude(c)));
    return sum;
  }

  /** The numerator of the value at these bits. */
  at(bits: Uint8Array): bigint {
    let sum = this.constant;
    this.linear.forEach((c, j) => bits[j] && (sum += c));
    this.eachProduct((a, b, c) => bits[a] && bits[b] && (sum += c));
    return sum;
  }

  /** Adds the nearest doubles to a row or the objective. */
  addToProblem(builder: ProblemBuilder, row: number): void {
    const { denominator } = this;
    builder.addConstant(row, quotient(this.constant, denominator));
    this.linear.forEach((c, j) => builder.addLinear(row, j, quotient(c, denominator)));
    this.eachProduct((a, b, c) => builder.addProduct(row, a, b, quotient(c, denominator)));
  }

  /** Makes the denominator a multiple of another, and returns their ratio. */
  private admit(other: bigint): bigint {
    if (other === 1n) return this.denominator;
    const growth = other / gcd(this.denominator, other);
    if (growth > 1n) this.scale(new Fraction(growth)).denominator *= growth;
    return this.denominator / other;
  }
}
