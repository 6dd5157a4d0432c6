import {
  clamp,
  hasExpressions,
  type IndexedProblem,
  isLinearRow,
  lineLength,
  type Problem,
  toleranceAt,
  variablesInExpressions,
} from '@nint/model';
import { Contractor, Domain } from '@nint/numerics';

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A bound this close to an integer was meant to be that integer. */
const INTEGER_SLACK = 1e-9;

/** Rounds the bounds of integers inward. Returns null where a variable or a row has no value between its bounds. */
export function withWholeBounds(problem: Problem): Problem | null {
  const { integer } = problem;
  const lower = problem.lower.map((bound, j) => (integer[j] ? Math.ceil(bound - INTEGER_SLACK) + 0 : bound));
  const upper = problem.upper.map((bound, j) => (integer[j] ? Math.floor(bound + INTEGER_SLACK) + 0 : bound));
  const isEmpty = (low: number, high: number): boolean => low > high || low === Infinity || high === -Infinity;
  if (lower.some((low, j) => isEmpty(low, upper[j]))) return null;
  if (problem.rowLower.some((low, i) => isEmpty(low, problem.rowUpper[i]))) return null;
  return { ...problem, lower, upper };
}

/** A row on one continuous variable is a bound, however little it gains. Propagation covers the integers. */
function applySingletonRows(problem: IndexedProblem, domain: Domain): void {
  const { rows, rowLower, rowUpper } = problem;
  for (let i = 0; i < problem.rowCount; i++) {
    if (lineLength(rows, i) !== 1 || !isLinearRow(problem, i)) continue;
    const j = rows.index[rows.start[i]];
    if (problem.integer[j]) continue;
    const a = rows.value[rows.start[i]];
    const inside = (side: number): number => clamp(side / a + 0, domain.lower[j], domain.upper[j]);
    domain.narrow(j, inside(a > 0 ? rowLower[i] : rowUpper[i]), inside(a > 0 ? rowUpper[i] : rowLower[i]));
  }
}

/** A variable in no row, product or expression goes to its cheaper bound, if that is finite. */
function fixIsolatedVariables(problem: IndexedProblem, { lower, upper }: Box): void {
  const { columns, couplings, productIncidence, squares, cost } = problem;
  const isInExpression = variablesInExpressions(problem);
  for (let j = 0; j < problem.variableCount; j++) {
    if (isInExpression[j]) continue;
    if (lineLength(columns, j) + lineLength(couplings, j) + lineLength(productIncidence, j) > 0 || squares[j]) continue;
    const best = cost[j] > 0 ? lower[j] : cost[j] < 0 ? upper[j] : clamp(0, lower[j], upper[j]);
    if (Number.isFinite(best)) lower[j] = upper[j] = best;
  }
}

/** The bounds that the rows imply, or null where they contradict each other. */
export function propagatedBox(problem: IndexedProblem): Box | null {
  const domain = new Domain(problem);
  applySingletonRows(problem, domain);
  if (!domain.propagate()) return null;
  return !hasExpressions(problem) || new Contractor(problem).contract(domain.lower, domain.upper) ? domain : null;
}

/** The propagated box, with isolated variables fixed. One that is given is changed. */
export function tightenBounds(problem: IndexedProblem, box = propagatedBox(problem)): Box | null {
  if (box === null) return null;
  fixIsolatedVariables(problem, box);
  // A sliver of a range, left by propagation that converges on a point, is numerically worse than the range it was.
  for (let j = 0; j < problem.variableCount; j++) {
    const width = box.upper[j] - box.lower[j];
    if (problem.integer[j] || width === 0 || !(width < 100 * toleranceAt(box.upper[j])) || width === Infinity) continue;
    box.lower[j] = problem.lower[j];
    box.upper[j] = problem.upper[j];
  }
  return box;
}
