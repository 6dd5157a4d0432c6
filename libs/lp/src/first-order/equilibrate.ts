import type { Problem } from '@nint/model';

/** Ruiz's iteration has all but settled after this many passes. */
const RUIZ_PASSES = 4;
/** A wider range is as good as none. */
const WIDEST_RANGE = 1e9;

/** The scaled matrix has the entries row_i·a_ij·column_j. */
export interface Equilibration {
  readonly row: Float64Array;
  readonly column: Float64Array;
}

/**
 * Columns start at the square root of their range, which on models with big Ms beat both the range and one.
 * Ruiz's passes bring the largest entry of each line near one. A last pass divides by the square roots of the lines'
 * absolute sums (Pock and Chambolle, 2011), after which the matrix's norm is at most one.
 */
export function equilibrate({ rows, rowCount, variableCount, lower, upper }: Problem): Equilibration {
  const { start, index, value } = rows;
  const row = new Float64Array(rowCount).fill(1);
  const column = upper.map((bound, j) =>
    bound > lower[j] && bound - lower[j] < WIDEST_RANGE ? Math.sqrt(bound - lower[j]) : 1,
  );
  for (let i = 0; i < rowCount; i++) {
    let size = 0;
    for (let k = start[i]; k < start[i + 1]; k++) size = Math.max(size, Math.abs(value[k]) * column[index[k]]);
    if (size > 0) row[i] = 1 / size;
  }
  const columnSize = new Float64Array(variableCount);
  for (let pass = 0; pass <= RUIZ_PASSES; pass++) {
    const sums = pass === RUIZ_PASSES;
    columnSize.fill(0);
    for (let i = 0; i < rowCount; i++) {
      let size = 0;
      for (let k = start[i], end = start[i + 1]; k < end; k++) {
        const j = index[k];
        const entry = Math.abs(value[k]) * row[i] * column[j];
        if (sums) {
          size += entry;
          columnSize[j] += entry;
        } else {
          if (entry > size) size = entry;
          if (entry > columnSize[j]) columnSize[j] = entry;
        }
      }
      if (size > 0) row[i] /= Math.sqrt(size);
    }
    for (let j = 0; j < variableCount; j++) if (columnSize[j] > 0) column[j] /= Math.sqrt(columnSize[j]);
  }
  return { row, column };
}
