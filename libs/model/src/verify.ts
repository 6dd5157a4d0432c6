import { objectiveValue, rowActivity } from './evaluate';
import { excessSpan, type Logic } from './logic';
import { hasExpressionIn, type Model, type Problem } from './problem';
import { OBJECTIVE } from './problem-builder';
import { FEASIBILITY_TOLERANCE, rowHolds, toleranceAt } from './row-check';

export interface Violation {
  readonly kind: 'bound' | 'integrality' | 'row' | 'semi' | 'sos' | 'indicator' | 'domain';
  /** The row's number for `row`, `indicator` and `domain` (or `OBJECTIVE`), the set's for `sos`, else the variable's. */
  readonly index: number;
  /** For `sos`, how many positions its nonzero members span. For `domain`, where an expression is undefined, NaN. */
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
}

function holds(value: number, lower: number, upper: number): boolean {
  return Number.isFinite(value) && value >= lower - toleranceAt(lower) && value <= upper + toleranceAt(upper);
}

/** An integer gains nothing from the size of its bound. */
function keepsBounds({ lower, upper, integer }: Problem, j: number, value: number): boolean {
  if (!integer[j]) return holds(value, lower[j], upper[j]);
  return Number.isFinite(value) && Math.max(lower[j] - value, value - upper[j]) <= FEASIBILITY_TOLERANCE;
}

/** Within the tolerance, as a bound of zero would be. */
export function countsAsZero(value: number): boolean {
  return holds(value, 0, 0);
}

function* logicViolations(problem: Problem, logic: Logic, x: Float64Array): Generator<Violation, void> {
  for (const { variable: index, lower, upper } of logic.semis) {
    const value = x[index];
    const isInside = problem.integer[index]
      ? Math.max(lower - value, value - upper) <= FEASIBILITY_TOLERANCE
      : holds(value, lower, upper);
    const isInGap = keepsBounds(problem, index, value) && !isInside;
    if (isInGap && !countsAsZero(value)) yield { kind: 'semi', index, value, lower, upper };
  }
  for (const [index, set] of logic.sets.entries()) {
    const span = excessSpan(set, (j) => !countsAsZero(x[j]));
    if (span) yield { kind: 'sos', index, value: span[1] - span[0] + 1, lower: 0, upper: set.type };
  }
  for (const { row: index, variable, value: trigger, lower, upper } of logic.indicators) {
    if (Math.round(x[variable]) !== trigger) continue;
    const value = rowActivity(problem, index, x);
    if (rowHolds(problem, index, x, lower, upper) || Number.isNaN(value)) continue;
    const moved = problem.rowConstant?.[index] ?? 0;
    yield { kind: 'indicator', index, value: value + moved, lower: lower + moved, upper: upper + moved };
  }
}

/** What x breaks, up to `limit` entries. */
export function findViolations(problem: Problem, x: Float64Array, limit = Infinity): Violation[] {
  const found: Violation[] = [];
  for (let index = 0; index < problem.variableCount && found.length < limit; index++) {
    const value = x[index];
    const lower = problem.lower[index];
    const upper = problem.upper[index];
    if (!keepsBounds(problem, index, value)) {
      found.push({ kind: 'bound', index, value, lower, upper });
    } else if (problem.integer[index] && !Number.isInteger(value)) {
      found.push({ kind: 'integrality', index, value, lower, upper });
    }
  }
  for (let index = 0; index < problem.rowCount && found.length < limit; index++) {
    const lower = problem.rowLower[index];
    const upper = problem.rowUpper[index];
    if (rowHolds(problem, index, x, lower, upper)) continue;
    const value = rowActivity(problem, index, x);
    const kind = Number.isNaN(value) && hasExpressionIn(problem, index) ? 'domain' : 'row';
    const moved = problem.rowConstant?.[index] ?? 0;
    found.push({ kind, index, value: value + moved, lower: lower + moved, upper: upper + moved });
  }
  if (found.length < limit && hasExpressionIn(problem, OBJECTIVE) && !Number.isFinite(objectiveValue(problem, x))) {
    found.push({ kind: 'domain', index: OBJECTIVE, value: NaN, lower: -Infinity, upper: Infinity });
  }
  for (const violation of problem.logic ? logicViolations(problem, problem.logic, x) : []) {
    if (found.length >= limit) break;
    found.push(violation);
  }
  return found;
}

export function isFeasible(problem: Problem, x: Float64Array): boolean {
  return findViolations(problem, x, 1).length === 0;
}

/** The name of the variable, the row or the set that a violation is about. */
export function subjectName(model: Model, { kind, index }: Pick<Violation, 'kind' | 'index'>): string {
  if (kind === 'sos') return model.problem.logic?.sets[index].name ?? '';
  if (kind === 'domain') return index === OBJECTIVE ? 'objective' : model.rowNames[index];
  return (kind === 'row' || kind === 'indicator' ? model.rowNames : model.variableNames)[index];
}
