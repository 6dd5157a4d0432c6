const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** Whole numbers of this many digits, and the powers of ten up to there, are exact doubles. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** The number that the bytes spell, Fortran exponents and `inf` included; NaN if they spell none. */
export function parseNumber(bytes: Buffer, start: number, end: number): number {
  const negative = bytes[start] === MINUS;
  let mantissa = 0;
  let digits = 0;
  let point = -1;
  for (let at = negative || bytes[start] === PLUS ? start + 1 : start; at < end; at++) {
    const byte = bytes[at];
    if (isDigit(byte)) {
      mantissa = 10 * mantissa + (byte - ZERO);
      digits++;
    } else if (byte === POINT && point < 0) {
      point = digits;
    } else {
      return parseText(bytes.toString('latin1', start, end));
    }
  }
  if (digits === 0) return NaN;
  if (digits > EXACT_DIGITS) return Number(bytes.toString('latin1', start, end));
  // One division of two exact doubles is correctly rounded.
  const value = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - point];
  return negative ? 0 - value : value;
}

function parseText(text: string): number {
  if (DECIMAL.test(text)) return Number(text.replace(/d/i, 'e'));
  if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return NaN;
}
