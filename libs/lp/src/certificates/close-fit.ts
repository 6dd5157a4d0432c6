// Verification allows 1e-6, so that it accepts what other tools write. An answer of our own must not live on that.
import {
  FEASIBILITY_TOLERANCE,
  hasExpressionIn,
  isLinearRow,
  largestCoefficient,
  plainlyHolds,
  type Problem,
  RowSum,
} from '@nint/model';
import type { NodeBox } from '../relaxation';
import { dataError } from './data-error';

/** What a good LP solve leaves, as a share of a row's continuous terms. */
const SOLVER_ERROR = 1e-10;
/** A continuous variable that should be zero may be this large. */
const STRAY_VALUE = 1e-11;

const sum = new RowSum();

function keepsRowClosely(problem: Problem, row: number, x: Float64Array, lower: number, upper: number): boolean {
  if (plainlyHolds(problem, row, x, lower, upper, 0)) return true;
  sum.measure(problem, row, x);
  const excess = Math.max(sum.excess(upper, 1), sum.excess(lower, -1)) - SOLVER_ERROR * sum.continuousMass;
  if (excess <= 0) return true;
  const { start, index, value } = problem.rows;
  let stray = 0;
  for (let k = start[row]; k < start[row + 1]; k++)
    if (!problem.integer[index[k]]) stray += STRAY_VALUE * Math.min(1, Math.abs(value[k]));
  return excess <= stray + dataError(problem, row, lower, upper);
}

/** A local solve keeps a row well within the tolerance, so that only its scale needs to be allowed for. */
function keepsRowAtScale(problem: Problem, row: number, x: Float64Array, lower: number, upper: number): boolean {
  const scale = largestCoefficient(problem, row);
  if (scale >= 1 || hasExpressionIn(problem, row)) return true;
  sum.measure(problem, row, x);
  const excess = Math.max(sum.excess(upper, 1), sum.excess(lower, -1));
  return excess <= FEASIBILITY_TOLERANCE * (scale + sum.continuousMass);
}

/** Whether x keeps a box and its linear and quadratic rows to within the errors of the data and of a good solve, at any scale. */
export function fitsClosely(problem: Problem, box: NodeBox, x: Float64Array): boolean {
  const isOutside = (value: number, j: number): boolean =>
    Math.max(box.lower[j] - value, value - box.upper[j]) > STRAY_VALUE + SOLVER_ERROR * Math.abs(value);
  return (
    !x.some(isOutside) &&
    box.rowLower.every((lower, i) =>
      (isLinearRow(problem, i) ? keepsRowClosely : keepsRowAtScale)(problem, i, x, lower, box.rowUpper[i]),
    )
  );
}

/** The test for a model with quadratic rows, whose linear ones are solved no better than those. */
export function fitsItsScale(problem: Problem, x: Float64Array): boolean {
  return problem.rowLower.every((lower, i) => keepsRowAtScale(problem, i, x, lower, problem.rowUpper[i]));
}
