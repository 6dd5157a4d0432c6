import { groupByKey, lineLength, type Problem, type SparseMatrix } from '@nint/model';
import { ROW_TOLERANCE, SUM_ERROR } from './linear/precision';

/** Literal 2j says that binary j is 1, and 2j + 1 that it is 0. */
export const literalOf = (variable: number, value: number): number => 2 * variable + 1 - value;

interface Lists {
  readonly start: Int32Array;
  readonly index: Int32Array;
}

/** Sets of literals of which at most one can be true. */
export interface CliqueTable {
  /** The literals of each clique, and the cliques of each literal. */
  readonly literals: Lists;
  readonly cliques: Lists;
  /** The inequality that says exactly what the clique says, as 2·row for an upper side or 2·row + 1 for a lower; or −1. */
  readonly source: Int32Array;
}

/** Linear rows, as inequalities sign·a·x ≤ side. */
export interface Inequalities extends Pick<Problem, 'variableCount' | 'rowCount' | 'lower' | 'upper' | 'integer'> {
  readonly rows: SparseMatrix;
  sideOf(half: number): number;
}

/** Takes from each inequality the binaries of which no two fit in its slack together. */
export function cliquesOf(problem: Inequalities): CliqueTable {
  const { rows, lower, upper, integer } = problem;
  const members: number[] = [];
  const owners: number[] = [];
  const start = [0];
  const source: number[] = [];
  for (let half = 0; half < 2 * problem.rowCount; half++) {
    const row = half >> 1;
    const sign = half & 1 ? -1 : 1;
    let slack = problem.sideOf(half);
    if (slack === Infinity) continue;
    let magnitude = Math.abs(slack);
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const a = sign * rows.value[k];
      const least = a * (a > 0 ? lower[rows.index[k]] : upper[rows.index[k]]);
      slack -= least;
      magnitude += Math.abs(least);
    }
    const threshold = (slack + ROW_TOLERANCE + SUM_ERROR * magnitude) / 2;
    let largest = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1] && slack < Infinity; k++) {
      const j = rows.index[k];
      if (!integer[j] || lower[j] !== 0 || upper[j] !== 1 || Math.abs(rows.value[k]) <= threshold) continue;
      members.push(literalOf(j, sign * rows.value[k] > 0 ? 1 : 0));
      largest = Math.max(largest, Math.abs(rows.value[k]));
    }
    const size = members.length - owners.length;
    if (size < 2) members.length = owners.length;
    else {
      while (owners.length < members.length) owners.push(source.length);
      start.push(members.length);
      source.push(size === lineLength(rows, row) && largest <= slack ? half : -1);
    }
  }
  const index = new Int32Array(members);
  const byLiteral = groupByKey(index, 2 * problem.variableCount);
  return {
    literals: { start: new Int32Array(start), index },
    cliques: { start: byLiteral.start, index: byLiteral.order.map((at) => owners[at]) },
    source: new Int32Array(source),
  };
}
