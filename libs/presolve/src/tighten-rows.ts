import { activityRange, isLinearRow, type Problem, toleranceAt } from '@nint/model';

function greatestCommonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}

/** The step between a row's values, where it sums whole multiples of integers; else 0. */
function latticeStep({ rows, integer }: Problem, row: number): number {
  let step = 0;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    if (!integer[rows.index[k]] || !Number.isSafeInteger(rows.value[k])) return 0;
    if (step !== 1) step = greatestCommonDivisor(Math.abs(rows.value[k]), step);
  }
  return step;
}

/**
 * For sign·a·x ≤ b with greatest activity M: the row can bind only when an integer with |a_j| > M − b is at the bound
 * that loads it. Lowering |a_j| to M − b, and b with it, keeps the integer points and cuts off fractional ones.
 */
function tightenCoefficients(problem: Problem, row: number, sign: number, excess: number): number {
  const { rows, integer, lower, upper } = problem;
  let shift = 0;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const j = rows.index[k];
    const a = rows.value[k];
    if (!integer[j] || Math.abs(a) <= excess * (1 + 1e-6)) continue;
    rows.value[k] = Math.sign(a) * excess;
    shift += (rows.value[k] - a) * (sign * a > 0 ? upper[j] : lower[j]);
  }
  return shift;
}

/**
 * Rounds the sides of integer rows to values that they can take, drops sides that always hold, and tightens
 * coefficients. Returns null where a row has no value left.
 */
export function tightenRows(source: Problem): Problem | null {
  const rowLower = new Float64Array(source.rowLower);
  const rowUpper = new Float64Array(source.rowUpper);
  const problem = {
    ...source,
    rowLower,
    rowUpper,
    rows: { ...source.rows, value: new Float64Array(source.rows.value) },
  };
  for (let i = 0; i < problem.rowCount; i++) {
    if (!isLinearRow(problem, i)) continue;
    const step = latticeStep(problem, i);
    if (step > 0) {
      const slack = (side: number): number => Math.min(toleranceAt(side) / 2, step / 1000);
      rowLower[i] = step * Math.ceil((rowLower[i] - slack(rowLower[i])) / step) + 0;
      rowUpper[i] = step * Math.floor((rowUpper[i] + slack(rowUpper[i])) / step) + 0;
      if (rowLower[i] > rowUpper[i]) return null;
    }
    if (rowLower[i] === rowUpper[i]) continue;
    const [least, most] = activityRange(problem, i, problem.lower, problem.upper);
    if (least >= rowLower[i]) rowLower[i] = -Infinity;
    if (most <= rowUpper[i]) rowUpper[i] = Infinity;
    if (rowLower[i] === -Infinity && most - rowUpper[i] > toleranceAt(rowUpper[i])) {
      rowUpper[i] += tightenCoefficients(problem, i, 1, most - rowUpper[i]);
    } else if (rowUpper[i] === Infinity && rowLower[i] - least > toleranceAt(rowLower[i])) {
      rowLower[i] += tightenCoefficients(problem, i, -1, rowLower[i] - least);
    }
  }
  return problem;
}
