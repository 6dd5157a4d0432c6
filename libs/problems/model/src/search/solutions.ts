import type { LaneContext, StagePoint, StageRecord, Verified } from '@nint/lanes';
import {
  entryCount,
  improves,
  isFeasible,
  largestFractionality,
  largestViolation,
  objectiveValue,
  type Problem,
  roundedPoint,
} from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import { postsolve, presolvePoint, withWholeBounds } from '@nint/presolve';
import type { RunTask } from '../run-task';
import { Polisher } from './polisher';

/** The only way to a solution: back through presolve, a check against the original model, and polishing. */
export class Solutions {
  /** The user's problem, with whole bounds on its integers. */
  readonly original: Problem;
  private readonly polisher: Polisher;
  /** The points of the original behind those that were offered in its terms. */
  private readonly originals = new WeakMap<Float64Array, Float64Array>();
  private best: { reduced: Incumbent; original: Incumbent } | null = null;

  constructor(
    private readonly task: RunTask,
    private readonly context: LaneContext<Problem>,
  ) {
    this.original = withWholeBounds(task.original) ?? task.original;
    this.polisher = new Polisher(this.original, context.engines, context.timeBudget);
  }

  verify(point: Float64Array): Verified | null {
    const { original, plan } = this.task;
    const { clock } = this.context;
    const given = this.originals.get(point);
    const x = roundedPoint(plan.problem, point);
    clock.spend(2 * (x.length + plan.problem.products.value.length));
    if (!this.improves(given ? objectiveValue(original, given) : objectiveValue(plan.problem, x))) return null;
    const full = given ?? postsolve(original, plan.stack, x);
    clock.spend(6 * entryCount(original));
    if (!isFeasible(original, full)) return null;
    // A point that the user asks to have rounded is taken as `check` would take it.
    const solution = this.polisher.polish(full) ?? (this.task.lanes.length === 0 ? full : null);
    const objective = solution ? objectiveValue(original, solution) : NaN;
    if (!solution || !Number.isFinite(objective)) return null;
    return { x: solution === full ? x : this.reduced(solution), solution, objective };
  }

  /** Offers a point of the original, whose integers need only be nearly whole. */
  offerOriginal(point: Float64Array): void {
    const rounded = roundedPoint(this.original, point);
    const x = isFeasible(this.original, rounded) ? rounded : this.polisher.complete(rounded);
    if (!x) return;
    const reduced = this.reduced(x);
    this.originals.set(reduced, x);
    this.context.offer(reduced);
  }

  /** The best solution, as a point of the original. */
  bestOriginal(): Incumbent | null {
    const reduced = this.context.incumbent();
    if (reduced && reduced !== this.best?.reduced) {
      const x = postsolve(this.task.original, this.task.plan.stack, reduced.x);
      this.best = { reduced, original: { x, objective: reduced.objective } };
    }
    return this.best?.original ?? null;
  }

  dispose(): void {
    this.polisher.dispose();
  }

  private improves(objective: number): boolean {
    return improves(objective, this.context.incumbent()?.objective ?? Infinity);
  }

  private reduced(x: Float64Array): Float64Array {
    const { problem, stack } = this.task.plan;
    return roundedPoint(problem, presolvePoint(stack, x));
  }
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
