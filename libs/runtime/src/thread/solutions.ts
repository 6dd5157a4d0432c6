import type { StagePoint } from '@nint/lanes';
import {
  entryCount,
  improves,
  isFeasible,
  largestFractionality,
  largestViolation,
  objectiveValue,
  roundedPoint,
} from '@nint/model';
import type { Clock } from '@nint/numerics';
import { postsolve } from '@nint/presolve';
import type { Board } from '../board';
import type { RunTask } from '../messages';
import type { TraceEntry } from '../result';

/** The only way to a solution: back through presolve, and a check against the original model. Posts it if it is the best. */
export function admit(
  { original, plan }: RunTask,
  board: Board,
  clock: Clock,
  point: Float64Array,
): { x: Float64Array; objective: number } | null {
  const x = roundedPoint(plan.problem, point);
  const best = board.best()?.objective ?? Infinity;
  clock.spend(2 * (x.length + plan.problem.products.value.length));
  if (!improves(objectiveValue(plan.problem, x), best)) return null;
  const full = postsolve(original, plan.wayBack, x);
  const objective = objectiveValue(original, full);
  clock.spend(4 * entryCount(original));
  return Number.isFinite(objective) && isFeasible(original, full) && board.post({ x, objective })
    ? { x: full, objective }
    : null;
}

/**
 * A stage's last point, measured on the original model. It may lie just outside the domain of a root or a logarithm,
 * which then counts at its edge. Null where even that gives no finite figures.
 */
export function traceEntry(task: RunTask, lane: string, { x, y, z }: StagePoint): TraceEntry | null {
  const { expressions } = task.original;
  const original = expressions
    ? { ...task.original, expressions: { ...expressions, isExtended: true } }
    : task.original;
  const full = postsolve(original, task.plan.wayBack, x);
  const value = objectiveValue(original, full);
  const violation = largestViolation(original, full);
  const fractionality = largestFractionality(original, full);
  return [y, z, value, violation].every(Number.isFinite) ? { lane, y, z, value, violation, fractionality } : null;
}
