import { rowActivity } from './evaluate';
import type { Problem } from './problem';

/** Rows and bounds hold to this, times max(1, |bound|). Integers are exact. */
export const FEASIBILITY_TOLERANCE = 1e-6;

export interface Violation {
  readonly kind: 'bound' | 'integrality' | 'row';
  /** The row's number for `row`, else the variable's. */
  readonly index: number;
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
}

export function toleranceAt(bound: number): number {
  return FEASIBILITY_TOLERANCE * Math.max(1, Math.abs(bound));
}

function holds(value: number, lower: number, upper: number): boolean {
  return Number.isFinite(value) && value >= lower - toleranceAt(lower) && value <= upper + toleranceAt(upper);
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
    if (!holds(value, lower, upper)) found.push({ kind: 'row', index, value, lower, upper });
  }
  return found;
}

export function isFeasible(problem: Problem, x: Float64Array): boolean {
  return findViolations(problem, x, 1).length === 0;
}
