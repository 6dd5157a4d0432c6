import { lineLength, type SparseMatrix } from '@nint/model';
import { isSameNumber, ratioOf } from './precision';

/** A line is compared with at most this many earlier ones that have its hash. */
const MAX_COMPARISONS = 8;

/** Equal for lines that are multiples of each other, and whose tags are in the same proportion. */
function hashOf({ start, index, value }: SparseMatrix, line: number, tag: number): number {
  const scale = 1021 / value[start[line]];
  let hash = Math.round(tag * scale) | 0;
  for (let k = start[line]; k < start[line + 1]; k++)
    hash = Math.imul(hash ^ (hash >>> 15) ^ index[k], 0x9e3779b1) + (Math.round(value[k] * scale) | 0);
  return Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) >>> 1;
}

/** The λ with second = λ·first, or 0. */
function factorBetween(matrix: SparseMatrix, first: number, second: number): number {
  const { start, index, value } = matrix;
  if (lineLength(matrix, first) !== lineLength(matrix, second)) return 0;
  const shift = start[second] - start[first];
  const factor = ratioOf(value[start[second]], value[start[first]]);
  for (let k = start[first]; k < start[first + 1]; k++)
    if (index[k] !== index[k + shift] || !isSameNumber(value[k + shift], factor * value[k])) return 0;
  return factor;
}

/**
 * Finds by hashing the pairs of lines with second = factor·first. `merge` returns the one of the two that it has
 * removed, or −1. `tags` are further numbers that a pair must have in about that proportion.
 */
export function mergeParallelLines(
  matrix: SparseMatrix,
  tags: Float64Array | null,
  merge: (first: number, second: number, factor: number) => number,
): void {
  const count = matrix.start.length - 1;
  const mask = 2 ** Math.ceil(Math.log2(count + 1)) - 1;
  const head = new Int32Array(mask + 1).fill(-1);
  const next = new Int32Array(count);
  const hashes = new Int32Array(count);
  for (let line = 0; line < count; line++) {
    if (lineLength(matrix, line) === 0) continue;
    const hash = (hashes[line] = hashOf(matrix, line, tags ? tags[line] : 0));
    let removed = -1;
    let other = head[hash & mask];
    for (let tries = 0; other >= 0 && removed < 0 && tries < MAX_COMPARISONS; other = next[other], tries++) {
      const factor = hashes[other] === hash ? factorBetween(matrix, other, line) : 0;
      if (factor !== 0) removed = merge(other, line, factor);
    }
    if (removed >= 0) hashes[removed] = -1;
    if (removed === line) continue;
    next[line] = head[hash & mask];
    head[hash & mask] = line;
  }
}
