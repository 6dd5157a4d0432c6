import { clamp, entryCount, expandPoint, isLinear, nint, type Problem, projectPoint, restrict } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import { linearise } from '@nint/presolve';
import type { ReduceContext, Rounder } from '@nint/rounding';

/** A larger envelope takes too long even to load. */
const MAX_PRODUCTS = 4000;
const RESTRICT_COST = 60;

/** Fixes integers at the centre, in order, until at most `size` are free. The variable bounds are left narrowed. */
export function fixInOrder({ fixer }: Rounder, order: Iterable<number>, centre: Float64Array, size: number): void {
  const { domain, integers } = fixer;
  const countFree = (): number => integers.reduce((count, j) => count + Number(!domain.isFixed(j)), 0);
  let excess = countFree() - size;
  let untilRecount = 0;
  for (const j of order) {
    if (domain.isFixed(j)) continue;
    // One fixing may settle many others, so the count is taken anew after each nonzero, and now and then.
    if (untilRecount <= 0) untilRecount = Math.ceil((excess = countFree() - size) / 8);
    if (excess <= 0) return;
    const before = domain.mark();
    fixer.tryFix(j, clamp(nint(centre[j]), domain.lower[j], domain.upper[j]));
    untilRecount -= (domain.mark() - before) / 3;
  }
}

/** Of each product of two continuous variables, fixes one at the centre, so that the rest is linear in the other. */
function fixOneFactor(
  { problem, random }: ReduceContext,
  lower: Float64Array,
  upper: Float64Array,
  centre: Float64Array,
): void {
  const prefersFirst = random.next() < 0.5;
  for (const { first, second } of [problem.rowProducts, problem.products]) {
    first.forEach((a, k) => {
      const b = second[k];
      if (a === b || problem.integer[a] || problem.integer[b] || lower[a] === upper[a] || lower[b] === upper[b]) return;
      const j = prefersFirst ? a : b;
      lower[j] = upper[j] = clamp(centre[j], lower[j], upper[j]);
    });
  }
}

const productCount = ({ products, rowProducts }: Problem): number => products.value.length + rowProducts.value.length;

/** What is left of the problem on a box, made linear. */
export interface SubProblem {
  readonly problem: Problem;
  /** The solution that the box was drawn around, in this problem's variables. */
  readonly start: Float64Array | null;
  /** The full point that a point of this problem stands for. */
  expand(x: Float64Array): Float64Array;
}

/** Gives a search's status at once where the box leaves no integer to choose, or too many products. */
export function subProblemOn(
  context: ReduceContext,
  box: { lower: Float64Array; upper: Float64Array },
  start: Incumbent | null,
): SubProblem | 'infeasible' | 'stopped' {
  const { problem, clock } = context;
  if (start && !isLinear(problem)) fixOneFactor(context, box.lower, box.upper, start.x);
  clock.spend(RESTRICT_COST * entryCount(problem));
  const restriction = restrict(problem, box.lower, box.upper);
  if (restriction === null || !restriction.problem.integer.includes(1)) return 'infeasible';
  const relaxation = productCount(restriction.problem) <= MAX_PRODUCTS ? linearise(restriction.problem) : null;
  if (relaxation === null) return 'stopped';
  return {
    problem: relaxation.problem,
    start: start && relaxation.lift(projectPoint(restriction, start.x)),
    expand: (x) => expandPoint(restriction, x),
  };
}
