import type { Problem } from '@nint/model';

const SCALING_PASSES = 3;

/** Divides each row, and each continuous column, by the geometric mean of its entries. */
export function equilibrate(
  { rows, rowCount, variableCount, integer }: Problem,
  passes = SCALING_PASSES,
): [Float64Array, Float64Array] {
  const logs = rows.value.map((a) => Math.log(Math.abs(a)));
  const rowLog = new Float64Array(rowCount);
  let columnLog = new Float64Array(variableCount);
  for (let pass = 0; pass < passes; pass++) {
    const [sum, count] = [new Float64Array(variableCount), new Float64Array(variableCount)];
    for (let i = 0; i < rowCount; i++) {
      const [from, to] = [rows.start[i], rows.start[i + 1]];
      rowLog[i] = 0;
      for (let k = from; k < to; k++) rowLog[i] += (logs[k] - columnLog[rows.index[k]]) / (to - from);
      for (let k = from; k < to; k++) {
        sum[rows.index[k]] += logs[k] - rowLog[i];
        count[rows.index[k]]++;
      }
    }
    columnLog = sum.map((total, j) => (integer[j] || count[j] === 0 ? 0 : total / count[j]));
  }
  return [rowLog.map(Math.exp), columnLog.map((log) => Math.exp(-log))];
}

/** Row i is that of the source over `rowUnit[i]`, and variable j counts in steps of `unit[j]`. */
export interface ScaledProblem {
  readonly problem: Problem;
  readonly rowUnit: Float64Array;
  readonly unit: Float64Array;
}

/** A chain of factors needs more passes than a search would pay for. */
const THOROUGH_PASSES = 8;

export function unscaled(problem: Problem): ScaledProblem {
  return { problem, rowUnit: problem.rowLower.map(() => 1), unit: problem.cost.map(() => 1) };
}

/** Equilibrates a linear problem by powers of two, which round nothing. */
export function scaledExactly(source: Problem): ScaledProblem {
  const [rowUnit, unit] = equilibrate(source, THOROUGH_PASSES).map((units) =>
    units.map((size) => 2 ** Math.round(Math.log2(size))),
  );
  const { start, index } = source.rows;
  const value = new Float64Array(source.rows.value);
  for (let i = 0; i < source.rowCount; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) value[k] *= unit[index[k]] / rowUnit[i];
  }
  const problem = {
    ...source,
    rows: { start, index, value },
    cost: source.cost.map((c, j) => c * unit[j]),
    lower: over(source.lower, unit),
    upper: over(source.upper, unit),
    rowLower: over(source.rowLower, rowUnit),
    rowUpper: over(source.rowUpper, rowUnit),
  };
  return { problem, rowUnit, unit };
}

export function over(values: Float64Array, units: Float64Array): Float64Array {
  return values.map((value, k) => value / units[k]);
}
