/** Whole numbers of up to 15 digits add exactly, and survive as doubles. */
const MAX_DIGITS = 1e15;

/** The sum of two numbers as a person wrote them: 0.1 + 0.2 is 0.3. Numbers with too many digits add as doubles. */
export function decimalSum(a: number, b: number): number {
  const largest = Math.max(Math.abs(a), Math.abs(b));
  for (let scale = 1; a !== 0 && b !== 0 && scale <= 1e22 && largest * scale < MAX_DIGITS; scale *= 10) {
    const [first, second] = [Math.round(a * scale), Math.round(b * scale)];
    if (first / scale === a && second / scale === b) return (first + second) / scale;
  }
  return a + b;
}
