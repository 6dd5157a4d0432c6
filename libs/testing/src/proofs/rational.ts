// The oracle's own rationals. It shares no arithmetic with the product, so that a fault cannot hide in both.

export type Rational = readonly [numerator: bigint, denominator: bigint];

function reduced(top: bigint, bottom: bigint): Rational {
  let [a, b] = [top < 0n ? -top : top, bottom < 0n ? -bottom : bottom];
  while (b > 0n) [a, b] = [b, a % b];
  return bottom < 0n ? [-top / a, -bottom / a] : [top / a, bottom / a];
}

export const ZERO: Rational = [0n, 1n];
export const ONE: Rational = [1n, 1n];

/** The decimal that a number prints as. */
export function rational(value: number): Rational {
  const [, whole, decimals = '', power = '0'] = /^(-?\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(value)) ?? [];
  const exponent = BigInt(Number(power) - decimals.length);
  const digits = BigInt(whole + decimals);
  return exponent < 0n ? reduced(digits, 10n ** -exponent) : [digits * 10n ** exponent, 1n];
}

export const add = (a: Rational, b: Rational): Rational => reduced(a[0] * b[1] + b[0] * a[1], a[1] * b[1]);
export const negate = (a: Rational): Rational => [-a[0], a[1]];
export const subtract = (a: Rational, b: Rational): Rational => add(a, negate(b));
export const multiply = (a: Rational, b: Rational): Rational => reduced(a[0] * b[0], a[1] * b[1]);
export const divide = (a: Rational, b: Rational): Rational => reduced(a[0] * b[1], a[1] * b[0]);
export const isLess = (a: Rational, b: Rational): boolean => a[0] * b[1] < b[0] * a[1];

export function inner(a: readonly Rational[], b: readonly Rational[]): Rational {
  return a.reduce((sum, value, k) => (value[0] === 0n ? sum : add(sum, multiply(value, b[k]))), ZERO);
}

export function approximately([top, bottom]: Rational): number {
  return Number(`${(top * 10n ** 80n) / bottom}e-80`);
}

/** One step of Gauss-Jordan elimination, in place. */
export function eliminate(table: Rational[][], row: number, column: number): void {
  const pivot = table[row][column];
  const unit = (table[row] = table[row].map((entry) => divide(entry, pivot)));
  table.forEach((line, i) => {
    if (i === row || line[column][0] === 0n) return;
    table[i] = line.map((entry, k) => (unit[k][0] === 0n ? entry : subtract(entry, multiply(line[column], unit[k]))));
  });
}
