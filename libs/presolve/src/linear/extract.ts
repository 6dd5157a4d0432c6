import type { Problem } from '@nint/model';
import type { PostsolveStack } from '../postsolve-stack';
import type { WorkingProblem } from './working-problem';

/** A linear problem after its reductions, and what maps its points to those of the original. */
export interface Reduced {
  readonly problem: Problem;
  readonly stack: PostsolveStack;
}

/** A side whose error exceeds this share of the tolerance is relaxed by it, so that it cuts off no solution. */
const NEGLIGIBLE_ERROR = 0.1;

/** The linear problem that is left, renumbered. */
export function extract(work: WorkingProblem): Reduced {
  const { rows } = work.snapshot();
  const position = new Int32Array(work.variableCount);
  const keptList = new Int32Array(work.variableCount);
  let variableCount = 0;
  for (let j = 0; j < work.variableCount; j++) if (!work.isRemoved[j]) keptList[(position[j] = variableCount++)] = j;
  const kept = keptList.slice(0, variableCount);
  const gather = <T extends Float64Array | Uint8Array>(from: T, to: T): T => {
    for (let k = 0; k < variableCount; k++) to[k] = from[kept[k]];
    return to;
  };
  const safeSide = (half: number): number =>
    work.side[half] + (work.sideError[half] > NEGLIGIBLE_ERROR * work.tolerance[half >> 1] ? work.sideError[half] : 0);

  let rowCount = 0;
  for (let i = 0; i < work.rowCount; i++) if (work.hasRow(i)) rowCount++;
  const start = new Int32Array(rowCount + 1);
  const rowLower = new Float64Array(rowCount);
  const rowUpper = new Float64Array(rowCount);
  for (let i = 0, at = 0; i < work.rowCount; i++) {
    if (!work.hasRow(i)) continue;
    rowLower[at] = 0 - safeSide(2 * i + 1);
    rowUpper[at] = safeSide(2 * i);
    start[++at] = rows.start[i + 1];
  }
  const index = new Int32Array(rows.index.length);
  for (let k = 0; k < index.length; k++) index[k] = position[rows.index[k]];

  const products = { first: new Int32Array(0), second: new Int32Array(0), value: new Float64Array(0) };
  const problem: Problem = {
    variableCount,
    rowCount,
    lower: gather(work.lower, new Float64Array(variableCount)),
    upper: gather(work.upper, new Float64Array(variableCount)),
    integer: gather(work.integer, new Uint8Array(variableCount)),
    offset: work.offset,
    cost: gather(work.cost, new Float64Array(variableCount)),
    products,
    rows: { start, index, value: rows.value },
    rowProducts: { ...products, start: new Int32Array(rowCount + 1) },
    rowLower,
    rowUpper,
  };
  return { problem, stack: { kept, fixed: work.fixed, steps: work.steps.build() } };
}
