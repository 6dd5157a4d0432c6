import { type IndexedProblem, lineLength } from '@nint/model';

/** A one-sided row with a variable that stands nowhere else, and that buys room in it at a price. */
export interface SoftRow {
  readonly row: number;
  readonly slack: number;
  /** The slack's cheap bound. */
  readonly rest: number;
  /** The slack's coefficient in the row. */
  readonly coefficient: number;
}

/** An integer slack costs in proportion to the miss only if each miss is a whole multiple of its coefficient. */
function missesInSteps({ rows, integer, rowLower, rowUpper }: IndexedProblem, row: number, step: number): boolean {
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
    if (!integer[rows.index[k]] || rows.value[k] % step !== 0) return false;
  return (rowLower[row] > -Infinity ? rowLower[row] : rowUpper[row]) % step === 0;
}

/** The soft constraints of a model, as modellers write them. Of several slacks in a row, the first counts. */
export function softRowsOf(problem: IndexedProblem): SoftRow[] {
  const { columns, cost, lower, upper, rowLower, rowUpper } = problem;
  const found = new Map<number, SoftRow>();
  for (let slack = 0; slack < problem.variableCount; slack++) {
    if (cost[slack] === 0 || lineLength(columns, slack) !== 1) continue;
    const [row, coefficient] = [columns.index[columns.start[slack]], columns.value[columns.start[slack]]];
    const rest = cost[slack] > 0 ? lower[slack] : upper[slack];
    const isOneSided = coefficient * cost[slack] > 0 ? rowUpper[row] === Infinity : rowLower[row] === -Infinity;
    if (found.has(row) || !isOneSided || !Number.isFinite(rest)) continue;
    if (!problem.integer[slack] || missesInSteps(problem, row, coefficient))
      found.set(row, { row, slack, rest, coefficient });
  }
  return [...found.values()];
}
