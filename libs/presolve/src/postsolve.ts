import { clamp, expandPoint, type Logic, type Problem, projectPoint, type Restriction, rowActivity } from '@nint/model';
import { withHelpers } from './logic/helpers';

/** Variables that presolve expressed by the equality row in which each stood alone. */
export interface Substitutions {
  readonly variables: Int32Array;
  readonly rows: Int32Array;
  readonly coefficients: Float64Array;
}

/** What leads from a point of the presolved problem to one of the original. */
export interface WayBack extends Omit<Restriction, 'problem'> {
  readonly substitutions: Substitutions;
  /** Where the original has logic, presolve saw its helper variables too. They are in no row of a substitution. */
  readonly logic?: Logic;
}

export function postsolve(original: Problem, wayBack: WayBack, x: Float64Array): Float64Array {
  const full = expandPoint(wayBack, x);
  const { variables, rows, coefficients } = wayBack.substitutions;
  variables.forEach((j, k) => {
    full[j] = 0;
    const value = (original.rowUpper[rows[k]] - rowActivity(original, rows[k], full)) / coefficients[k];
    full[j] = clamp(value + 0, original.lower[j], original.upper[j]);
  });
  return wayBack.logic ? full.slice(0, original.variableCount) : full;
}

/** The presolved problem's part of a point of the original. Presolve cuts off no solution that could be better. */
export function presolvePoint(wayBack: WayBack, full: Float64Array): Float64Array {
  return projectPoint(wayBack, wayBack.logic ? withHelpers(wayBack.logic, full) : full);
}
