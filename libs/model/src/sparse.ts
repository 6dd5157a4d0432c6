import { Scatter } from './scatter';

/** Compressed sparse lines: line i holds the entries `start[i]` to `start[i + 1] - 1`. */
export interface SparseMatrix {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** A stable counting sort: `order` lists positions by key, and key k's run begins at `start[k]`. */
export function groupByKey(keys: Int32Array, keyCount: number): { start: Int32Array; order: Int32Array } {
  const start = new Int32Array(keyCount + 1);
  for (let k = 0; k < keys.length; k++) start[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) start[key + 1] += start[key];
  const next = start.slice(0, keyCount);
  const order = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) order[next[keys[k]]++] = k;
  return { start, order };
}

/** The transpose, with the indices of each line ascending. */
export function transpose(matrix: SparseMatrix, width: number): SparseMatrix {
  const start = new Int32Array(width + 1);
  for (let k = 0; k < matrix.index.length; k++) start[matrix.index[k] + 1]++;
  for (let j = 0; j < width; j++) start[j + 1] += start[j];
  const scatter = new Scatter(start);
  for (let i = 0; i + 1 < matrix.start.length; i++) {
    for (let k = matrix.start[i]; k < matrix.start[i + 1]; k++) scatter.add(matrix.index[k], i, matrix.value[k]);
  }
  scatter.finish();
  return { start, index: scatter.index, value: scatter.value };
}

export function lineLength(matrix: { readonly start: Int32Array }, line: number): number {
  return matrix.start[line + 1] - matrix.start[line];
}

/** The inner product of one line with a dense vector. */
export function lineDot(matrix: SparseMatrix, line: number, x: Float64Array): number {
  const { start, index, value } = matrix;
  let sum = 0;
  for (let k = start[line], end = start[line + 1]; k < end; k++) sum += value[k] * x[index[k]];
  return sum;
}

/** Adds `factor` times one line to a dense vector. */
export function addLine(matrix: SparseMatrix, line: number, factor: number, target: Float64Array): void {
  const { start, index, value } = matrix;
  for (let k = start[line], end = start[line + 1]; k < end; k++) target[index[k]] += factor * value[k];
}
