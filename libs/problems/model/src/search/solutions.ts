import type { StagePoint, StageRecord, Verified } from '@nint/lanes';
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
import type { RunTask } from '../run-task';

/** The only way to a solution: back through presolve, and a check against the original model. */
export function verifyPoint(
  { original, plan }: RunTask,
  point: Float64Array,
  best: number,
  clock: Clock,
): Verified | null {
  const x = roundedPoint(plan.problem, point);
  clock.spend(2 * (x.length + plan.problem.products.value.length));
  if (!improves(objectiveValue(plan.problem, x), best)) return null;
  const full = postsolve(original, plan.stack, x);
  const objective = objectiveValue(original, full);
  clock.spend(4 * entryCount(original));
  return Number.isFinite(objective) && isFeasible(original, full) ? { x, solution: full, objective } : null;
}

/**
 * A stage's last point, measured on the original model. It may lie just outside the domain of a root or a logarithm,
 * which then counts at its edge. Null where even that gives no finite figures.
 */
export function measureStage(task: RunTask, { x, y, z }: StagePoint): StageRecord | null {
  const { expressions } = task.original;
  const original = expressions
    ? { ...task.original, expressions: { ...expressions, isExtended: true } }
    : task.original;
  const full = postsolve(original, task.plan.stack, x);
  const value = objectiveValue(original, full);
  const violation = largestViolation(original, full);
  const fractionality = largestFractionality(original, full);
  return [y, z, value, violation].every(Number.isFinite) ? { y, z, value, violation, fractionality } : null;
}
