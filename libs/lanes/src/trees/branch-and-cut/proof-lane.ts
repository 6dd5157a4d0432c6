import {
  dot,
  entryCount,
  hasExpressions,
  hasQuadraticRows,
  isLinear,
  objectiveValue,
  OPTIMALITY_GAP,
  type Problem,
  relativeGap,
} from '@nint/model';
import { type Linearisation, linearise } from '@nint/presolve';
import { ContinuousSolver, type Lane, type LaneStep, provesUnbounded, solveInTurns } from '@nint/rounding';
import { nonlinearProofLane } from '../interval-tree/proof-lane';
import { branchAndCut } from './branch-and-cut';
import type { ModelContext } from '../../model-lane';

/** The searches get this long for each entry before the LP bound begins, and at most this share of the time budget. */
const HEAD_START_PER_ENTRY = 2e-6;
const LONGEST_HEAD_START = 0.15;
/** The presolve and the root of branch-and-cut block the thread for about this long for each entry. */
const BLOCKING_PER_ENTRY = 3e-5;
/** With more products, an envelope is too loose and too large to prove anything within seconds. */
const MAX_OBJECTIVE_PRODUCTS = 600;
const MAX_ROW_PRODUCTS = 2000;

function suitsEnvelopes({ products, rowProducts }: Problem): boolean {
  return products.value.length <= MAX_OBJECTIVE_PRODUCTS && rowProducts.value.length <= MAX_ROW_PRODUCTS;
}

/** False where the lane would find neither a bound nor a ray: for bounded integers with too many products. */
export function suitsProofLane(problem: Problem): boolean {
  if (suitsEnvelopes(problem) || hasExpressions(problem) || problem.integer.includes(0)) return true;
  return !problem.lower.every(Number.isFinite) || !problem.upper.every(Number.isFinite);
}

/** The bound of a relaxation's LP: +∞ if it is infeasible, and −∞ if it has none. */
function* linearBound(context: ModelContext, problem: Problem): Generator<LaneStep, number> {
  const outcome = yield* problem === context.problem
    ? context.rounder.root.solve()
    : solveInTurns(context.engines, problem);
  if (outcome.status !== 'optimal') return outcome.status === 'infeasible' ? Infinity : -Infinity;
  context.rounder.take({ x: outcome.x.subarray(0, context.problem.variableCount) });
  return problem.offset + dot(problem.cost, outcome.x);
}

/** The bound of a problem without integers, where it is linear or convex. */
function continuousBound(context: ModelContext): number {
  const { problem, scaling, timeBudget } = context;
  const { status, point } = new ContinuousSolver(context.engines).solve(
    problem,
    scaling.boxLower,
    isLinear(problem) ? timeBudget : timeBudget / 2,
  );
  if (point) context.offer(point);
  if (status === 'unbounded') context.conclude('unbounded');
  if (status === 'infeasible') return Infinity;
  return status === 'optimal' && point ? objectiveValue(problem, point) : -Infinity;
}

function isClosedBy(context: ModelContext, bound: number): boolean {
  return relativeGap(context.incumbent()?.objective ?? Infinity, bound) <= OPTIMALITY_GAP;
}

function treeBound(context: ModelContext, relaxation: Linearisation): number {
  const { status, bound } = branchAndCut(context, relaxation);
  return status === 'infeasible' ? Infinity : bound;
}

function* provedBound(context: ModelContext, mayBranch: boolean): Generator<LaneStep, number> {
  const { problem } = context;
  const bound = problem.integer.includes(1) ? -Infinity : continuousBound(context);
  const relaxation = bound === -Infinity && suitsEnvelopes(problem) ? linearise(problem) : null;
  if (relaxation === null) return bound;
  const treeStart = context.clock.now() + (BLOCKING_PER_ENTRY * entryCount(relaxation.problem)) / context.threads;
  const root = yield* linearBound(context, relaxation.problem);
  if (!mayBranch || !problem.integer.includes(1)) return root;
  // The tree scales and presolves, so where it may run, infeasibility is its to confirm.
  if (root === Infinity) return treeBound(context, relaxation);
  if (root > -Infinity) context.raiseBound(root);
  // The other lanes first get as long as the tree will then keep them waiting.
  for (; context.clock.now() < treeStart; yield 'idle') if (isClosedBy(context, root)) return root;
  return Math.max(root, treeBound(context, relaxation));
}

/** A ray of the rows has rational entries, so some multiple of it keeps the integers whole. */
function hasUnboundedRay(context: ModelContext, x: Float64Array): boolean {
  const solver = new ContinuousSolver(context.engines);
  const solveRays = (rays: Problem): Float64Array | null => solver.solve(rays, x, context.timeBudget / 10).point;
  return !hasQuadraticRows(context.problem) && provesUnbounded(context.problem, x, solveRays);
}

/** Proves a bound, by branch-and-cut if it may, and ends the solve once that or a ray settles the model. */
export function* proofLane(context: ModelContext, mayBranch: boolean): Lane {
  const { problem, clock } = context;
  if (hasExpressions(problem)) return yield* nonlinearProofLane(context, mayBranch);
  const start =
    clock.now() + Math.min(HEAD_START_PER_ENTRY * entryCount(problem), LONGEST_HEAD_START * context.timeBudget);
  while (clock.now() < start) yield 'idle';

  const bound = yield* provedBound(context, mayBranch);
  if (bound === Infinity) return context.incumbent() ? undefined : context.conclude('infeasible');
  if (bound > -Infinity) context.raiseBound(bound);
  for (let incumbent = context.incumbent(); ; incumbent = context.incumbent()) {
    if (incumbent && bound === -Infinity)
      return hasUnboundedRay(context, incumbent.x) ? context.conclude('unbounded') : undefined;
    if (isClosedBy(context, bound)) return context.conclude('optimal');
    yield 'idle';
  }
}
