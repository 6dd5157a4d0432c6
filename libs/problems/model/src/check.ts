import { findViolations, inUserSense, type Model, objectiveValue, subjectName } from '@nint/model';
import type { Values } from '@nint/problems/common';
import { wholePointOf } from './named-point';

export interface BrokenCondition {
  /** `domain`: the expression of a row, or of the `objective`, is undefined at the point. */
  readonly kind: 'bound' | 'integrality' | 'row' | 'semi' | 'sos' | 'indicator' | 'domain';
  /** The row's name for `row`, `indicator` and `domain`, the set's for `sos`, else the variable's. */
  readonly name: string;
  /** For `sos`, how many positions its nonzero members span; `upper` is then its type. Null where undefined. */
  readonly value: number | null;
  /** Null where that side is open. */
  readonly lower: number | null;
  readonly upper: number | null;
}

export interface CheckResult {
  readonly feasible: boolean;
  /** Null where it is undefined. */
  readonly objective: number | null;
  readonly violations: readonly BrokenCondition[];
}

/** Verifies a solution as the solver does. A value that is left out is zero. */
export function checkValues(model: Model, values: Values): CheckResult {
  const x = wholePointOf(model, values);
  const finite = (side: number): number | null => (Number.isFinite(side) ? side : null);
  const violations = findViolations(model.problem, x).map(({ kind, index, value, lower, upper }) => {
    const name = subjectName(model, { kind, index });
    return { kind, name, value: finite(value), lower: finite(lower), upper: finite(upper) };
  });
  return {
    feasible: violations.length === 0,
    objective: finite(inUserSense(model.sense, objectiveValue(model.problem, x))),
    violations,
  };
}
