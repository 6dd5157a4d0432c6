// A local solve holds each row to an absolute tolerance, which means nothing to a row whose coefficients are all tiny.
import { largestCoefficient, type Problem } from '@nint/model';

/** A row whose largest coefficient is below this is scaled up. */
const SMALL_ROW = 1e-2;

/** The same quadratic problem with its small rows multiplied by powers of two, and those; null if it has none. */
export function withLargerRows(problem: Problem): { problem: Problem; factors: Float64Array } | null {
  const factors = problem.rowLower.map((_, i) => {
    const largest = largestCoefficient(problem, i);
    return largest > 0 && largest < SMALL_ROW ? 2 ** -Math.floor(Math.log2(largest)) : 1;
  });
  if (factors.every((factor) => factor === 1)) return null;
  const scaled = <T extends { start: Int32Array; value: Float64Array }>(terms: T): T => {
    const value = new Float64Array(terms.value);
    factors.forEach((factor, i) => {
      for (let k = terms.start[i]; k < terms.start[i + 1]; k++) value[k] *= factor;
    });
    return { ...terms, value };
  };
  const [rowLower, rowUpper] = [problem.rowLower, problem.rowUpper].map((sides) =>
    sides.map((side, i) => side * factors[i]),
  );
  const [rows, rowProducts] = [scaled(problem.rows), scaled(problem.rowProducts)];
  return { problem: { ...problem, rows, rowProducts, rowLower, rowUpper }, factors };
}
