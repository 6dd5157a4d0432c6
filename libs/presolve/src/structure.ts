import { isBinary, isLinearRow, lineLength, type Problem } from '@nint/model';
import type { Structure, VariableBounds } from '@nint/numerics';
import { findChoices } from './choices';

/** The sides of a row c·Σ x over binaries, divided by c; null for any other row. */
function countingSides(problem: Problem, row: number): [number, number] | null {
  const { rows } = problem;
  if (!isLinearRow(problem, row) || lineLength(rows, row) < 2) return null;
  const c = rows.value[rows.start[row]];
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    if (rows.value[k] !== c || !isBinary(problem, rows.index[k])) return null;
  }
  const [a, b] = [problem.rowLower[row] / c, problem.rowUpper[row] / c];
  return c > 0 ? [a, b] : [b, a];
}

const packs = ([least, most]: [number, number]): boolean => least <= 0 && most === 1;

export function isPackingRow(problem: Problem, row: number): boolean {
  const sides = countingSides(problem, row);
  return sides !== null && packs(sides);
}

function findVariableBounds(problem: Problem): VariableBounds {
  const { rows } = problem;
  const bounded: number[] = [];
  const switches: number[] = [];
  for (let i = 0; i < problem.rowCount; i++) {
    if (lineLength(rows, i) !== 2 || !isLinearRow(problem, i)) continue;
    const at = rows.start[i];
    const [binary, other] = isBinary(problem, rows.index[at]) ? [at, at + 1] : [at + 1, at];
    if (!isBinary(problem, rows.index[binary]) || isBinary(problem, rows.index[other])) continue;
    const limit = rows.value[other] > 0 ? problem.rowUpper[i] : problem.rowLower[i];
    if (limit !== 0 || rows.value[other] * rows.value[binary] > 0) continue;
    bounded.push(rows.index[other]);
    switches.push(rows.index[binary]);
  }
  return { bounded: Int32Array.from(bounded), switches: Int32Array.from(switches) };
}

export function detectStructure(problem: Problem): Structure {
  const oneHot: number[] = [];
  const packing: number[] = [];
  const covering: number[] = [];
  for (let i = 0; i < problem.rowCount; i++) {
    const sides = countingSides(problem, i);
    if (sides === null) continue;
    const [least, most] = sides;
    if (least === 1 && most === 1) oneHot.push(i);
    else if (packs(sides)) packing.push(i);
    else if (least === 1 && most >= lineLength(problem.rows, i)) covering.push(i);
  }
  return {
    oneHotRows: Int32Array.from(oneHot),
    packingRows: Int32Array.from(packing),
    coveringRows: Int32Array.from(covering),
    choices: findChoices(problem, oneHot),
    variableBounds: findVariableBounds(problem),
  };
}
