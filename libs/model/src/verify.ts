import { objectiveValue, rowActivity } from './evaluate';
import { excessSpan, type Logic } from './logic';
import { hasExpressionIn, type Model, type Problem } from './problem';
import { OBJECTIVE } from './problem-builder';

/** Rows and bounds hold to this, times max(1, |bound|). Integers are exact. */
export const FEASIBILITY_TOLERANCE = 1e-6;

export interface Violation {
  readonly kind: 'bound' | 'integrality' | 'row' | 'semi' | 'sos' | 'indicator' | 'domain';
  /** The row's number for `row`, `indicator` and `domain` (or `OBJECTIVE`), the set's for `sos`, else the variable's. */
  readonly index: number;
  /** For `sos`, how many positions its nonzero members span. For `domain`, where an expression is undefined, NaN. */
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
}

export function toleranceAt(bound: number): number {
  return FEASIBILITY_TOLERANCE * Math.max(1, Math.abs(bound));
}

/** The tolerance at a side of a row: also no more than at that side as its expression was written. */
export function rowToleranceAt({ rowConstant }: Problem, row: number, side: number): number {
  return rowConstant ? Math.min(toleranceAt(side), toleranceAt(side + rowConstant[row])) : toleranceAt(side);
}

function holds(value: number, lower: number, upper: number): boolean {
  return Number.isFinite(value) && value >= lower - toleranceAt(lower) && value <= upper + toleranceAt(upper);
}

function rowHolds(problem: Problem, row: number, value: number, lower: number, upper: number): boolean {
  const below = rowToleranceAt(problem, row, lower);
  const above = rowToleranceAt(problem, row, upper);
  return Number.isFinite(value) && value >= lower - below && value <= upper + above;
}

/** Within the tolerance, as a bound of zero would be. */
export function countsAsZero(value: number): boolean {
  return holds(value, 0, 0);
}

function* logicViolations(problem: Problem, logic: Logic, x: Float64Array): Generator<Violation, void> {
  for (const { variable: index, lower, upper } of logic.semis) {
    const value = x[index];
    const isInGap = holds(value, problem.lower[index], problem.upper[index]) && !holds(value, lower, upper);
    if (isInGap && !countsAsZero(value)) yield { kind: 'semi', index, value, lower, upper };
  }
  for (const [index, set] of logic.sets.entries()) {
    const span = excessSpan(set, (j) => !countsAsZero(x[j]));
    if (span) yield { kind: 'sos', index, value: span[1] - span[0] + 1, lower: 0, upper: set.type };
  }
  for (const { row: index, variable, value: trigger, lower, upper } of logic.indicators) {
    if (Math.round(x[variable]) !== trigger) continue;
    const value = rowActivity(problem, index, x);
    if (rowHolds(problem, index, value, lower, upper) || Number.isNaN(value)) continue;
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
    if (!holds(value, lower, upper)) {
      found.push({ kind: 'bound', index, value, lower, upper });
    } else if (problem.integer[index] && !Number.isInteger(value)) {
      found.push({ kind: 'integrality', index, value, lower, upper });
    }
  }
  for (let index = 0; index < problem.rowCount && found.length < limit; index++) {
    const value = rowActivity(problem, index, x);
    const lower = problem.rowLower[index];
    const upper = problem.rowUpper[index];
    if (rowHolds(problem, index, value, lower, upper)) continue;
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
