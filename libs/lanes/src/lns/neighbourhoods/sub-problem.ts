import {
  clamp,
  entryCount,
  expandPoint,
  isBinary,
  isLinear,
  nint,
  OBJECTIVE,
  type Problem,
  ProblemBuilder,
  projectPoint,
  restrict,
  roundedPoint,
  visitTerms,
} from '@nint/model';
import type { Clock, Ranges } from '@nint/numerics';
import { linearise, postsolve, presolvePoint, reduceLinear, type Reduction } from '@nint/presolve';
import type { ReduceContext } from '@nint/rounding';
import type { Centre } from './centre';
import type { Cutter } from './cut-out';
import type { Neighbourhood } from './operators/operator';

/** A larger envelope takes too long even to load. */
const MAX_PRODUCTS = 4000;
const NOISE = 1e-9;
const RESTRICT_COST = 60;
/** Counted operations of presolve beside its visits: a fixed part, and a part for each entry. */
const PRESOLVE_COST = { fixed: 2e5, perEntry: 20, perVisit: 3 };

/** What is left of the problem in a neighbourhood, made linear. */
export interface SubProblem {
  readonly problem: Problem;
  /** The centre, in this problem's variables. It is a solution unless the neighbourhood is a box. */
  readonly start: Float64Array;
  /** The full point that a point of this problem stands for. */
  expand(x: Float64Array): Float64Array;
}

export interface PresolveEffort {
  readonly reductions: readonly Reduction[];
  /** How often it may visit the neighbourhood's entries. */
  readonly passes: number;
}

/** Why there is nothing to search: the neighbourhood has no point, or too many products. */
export type Refusal = 'empty' | 'oversized';

/** Of each product of two continuous variables, fixes one at the centre, so that the rest is linear in the other. */
function fixOneFactor({ problem, random }: ReduceContext, { lower, upper }: Ranges, centre: Float64Array): void {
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

function boxOf(problem: Problem, free: Int32Array, centre: Float64Array): Ranges {
  const [lower, upper] = [centre.slice(), centre.slice()];
  for (const j of free) [lower[j], upper[j]] = [problem.lower[j], problem.upper[j]];
  return { lower, upper };
}

function subProblemOnBox(context: ReduceContext, box: Ranges, centre: Float64Array): SubProblem | Refusal {
  const { problem, clock } = context;
  if (!isLinear(problem)) fixOneFactor(context, box, centre);
  clock.spend(RESTRICT_COST * entryCount(problem));
  const restriction = restrict(problem, box.lower, box.upper);
  if (restriction === null) return 'empty';
  const { products, rowProducts } = restriction.problem;
  const relaxation = products.value.length + rowProducts.value.length <= MAX_PRODUCTS && linearise(restriction.problem);
  if (!relaxation) return 'oversized';
  return {
    problem: relaxation.problem,
    start: relaxation.lift(projectPoint(restriction, centre)),
    expand: (x) => expandPoint(restriction, x),
  };
}

export function subProblemOf(
  context: ReduceContext,
  cutter: Cutter,
  centre: Centre,
  neighbourhood: Neighbourhood,
): SubProblem | Refusal {
  const { problem, pool } = context;
  if (!(neighbourhood instanceof Int32Array)) return subProblemOnBox(context, neighbourhood, centre.x);
  if (!isLinear(problem)) return subProblemOnBox(context, boxOf(problem, neighbourhood, centre.x), centre.x);
  const restriction = { kept: neighbourhood, fixed: centre.x };
  return {
    problem: cutter.cut(centre, neighbourhood, pool?.bounds() ?? null),
    start: projectPoint(restriction, centre.x),
    expand: (x) => expandPoint(restriction, x),
  };
}

/** Rounds the integers, and puts a value that only an LP's noise keeps from its bound on that bound. */
function cleaned({ lower, upper, integer }: Problem, x: Float64Array): Float64Array {
  return x.map((value, j) =>
    integer[j] ? nint(value) : value < lower[j] + NOISE ? lower[j] : value > upper[j] - NOISE ? upper[j] : value,
  );
}

export function presolved(sub: SubProblem, { reductions, passes }: PresolveEffort, clock: Clock): SubProblem | Refusal {
  const entries = entryCount(sub.problem);
  const { reduced, operations } = reduceLinear(sub.problem, { reductions, workLimit: passes * entries });
  clock.spend(PRESOLVE_COST.fixed + PRESOLVE_COST.perEntry * entries + PRESOLVE_COST.perVisit * operations);
  if (!reduced) return 'empty';
  const { problem, stack } = reduced;
  return {
    problem,
    start: presolvePoint(stack, sub.start),
    expand: (x) => sub.expand(cleaned(sub.problem, postsolve(sub.problem, stack, roundedPoint(problem, x)))),
  };
}

/** Proximity search: the objective becomes a row with this cutoff, and the Hamming distance from the start takes its place. */
export function nearestBelow(problem: Problem, start: Float64Array, cutoff: number): Problem {
  const builder = new ProblemBuilder();
  for (let j = 0; j < problem.variableCount; j++) {
    builder.addVariable(problem.lower[j], problem.upper[j], problem.integer[j] === 1);
    if (isBinary(problem, j)) builder.addLinear(OBJECTIVE, j, start[j] > 0.5 ? -1 : 1);
  }
  const copy = (source: number, target: number): void => {
    const ignore = (): void => undefined;
    visitTerms(problem, source, {
      linear: (j, a) => builder.addLinear(target, j, a),
      product: ignore,
      expression: ignore,
    });
  };
  for (let i = 0; i < problem.rowCount; i++) copy(i, builder.addRow(problem.rowLower[i], problem.rowUpper[i]));
  copy(OBJECTIVE, builder.addRow(-Infinity, cutoff - problem.offset));
  return builder.build();
}
