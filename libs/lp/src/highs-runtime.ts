import { setFlagsFromString } from 'node:v8';
import type { Problem } from '@nint/model';
import type { Highs, ModelData } from 'highs';
import type { SimplexModel } from './simplex-engine';

/** HiGHS reads its iteration limits as 32-bit integers. */
export const NO_ITERATION_LIMIT = 2 ** 31 - 1;

/**
 * By default V8 spends about three seconds of a core on optimising HiGHS, for a gain of a third. With this budget, in
 * bytes executed, it optimises only the hottest functions.
 */
const TIERING_BUDGET = 1e9;

const instances = new Map<string, Promise<Highs>>();

/** This thread's instance for a purpose. Each has a memory of its own, and can run inside a callback of another. */
export function loadHighs(purpose: 'general' | 'tree' = 'general'): Promise<Highs> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- lazy, and faster than the ES module loader
  const load = require('highs') as typeof import('highs').default;
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  const ignore = (): void => undefined;
  const instance = instances.get(purpose) ?? load({ print: ignore, printErr: ignore });
  instances.set(purpose, instance);
  return instance;
}

/** The linear rows, costs, bounds and offset. Integrality and products are left out. */
export function toHighsModel(problem: Problem): ModelData {
  const { variableCount: numCols, rowCount: numRows, rows } = problem;
  return {
    numCols,
    numRows,
    offset: problem.offset,
    colCost: problem.cost,
    colLower: problem.lower,
    colUpper: problem.upper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    matrix: { format: 'csr', numRows, numCols, starts: rows.start, indices: rows.index, values: rows.value },
  };
}

/** The counted operations of one simplex iteration: a fit, good to about a factor of two, to MIPLIB relaxations. */
export function simplexIterationCost({ variableCount, rowCount, rows }: Problem): number {
  return 2000 + 12 * rowCount + 6 * variableCount + rows.value.length / 3;
}

/** The counted operations of a cold solve, which takes about two iterations for each row. */
export function simplexWork(problem: Problem): number {
  return 2 * problem.rowCount * simplexIterationCost(problem);
}

/** The iterations of the last run; 0 where it ended before HiGHS began to count. */
export function iterationsOf(
  model: Pick<SimplexModel, 'raw'>,
  counter: 'simplex_iteration_count' | 'qp_iteration_count',
): number {
  return Math.max(0, Number(model.raw.getInfoValue(counter).value ?? 0));
}
