// The proving lane of a linear or quadratic model. No engine's status is a claim: see `linear-proof.ts` and `safe-tree/`.
import { hasConvexRows, isConvexForm } from '@nint/lp';
import { entryCount, hasExpressions, isLinear, type Problem } from '@nint/model';
import { type Linearisation, linearise } from '@nint/presolve';
import { type Lane, type LaneStep, type LpOutcome, solveInTurns } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import { nonlinearProofLane } from '../interval-tree/proof-lane';
import { isGapClosed, type ProofContext } from '../proof-context';
import { exactRelaxationOf } from '../safe-tree/relaxations';
import { safeTreeLane } from '../safe-tree/safe-tree-lane';
import { hasUnboundedRay } from '../unbounded-ray';
import { proveByTrees, raiseCheckedBound } from './linear-proof';

/** Up to this many entries an LP is proved as the user gave it, so that no step of the proof is left unchecked. */
const MAX_UNREDUCED_ENTRIES = 1e5;
/** The searches get this long for each entry before the LP bound begins, and at most this share of the time budget. */
const HEAD_START_PER_ENTRY = 2e-6;
const LONGEST_HEAD_START = 0.15;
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

/** The lanes' own problem, whose points go through rounding. */
function reduced(context: ModelContext): ProofContext {
  return { ...context, offer: (x) => context.rounder.take({ x }) };
}

/** The coefficients of an envelope are rounded, and its rays need not be the problem's. */
function linearised(context: ModelContext, { problem, lift }: Linearisation): ProofContext {
  let [known, lifted] = [context.incumbent(), null as ReturnType<ProofContext['incumbent']>];
  return {
    ...context,
    problem,
    incumbent() {
      const best = context.incumbent();
      if (best && (best !== known || !lifted)) [known, lifted] = [best, { ...best, x: lift(best.x) }];
      return lifted;
    },
    offer: (x) => context.rounder.take({ x: x.subarray(0, context.problem.variableCount) }),
    raiseBound: (bound) => context.raiseBound(bound),
    conclude: (conclusion) => conclusion === 'infeasible' && context.conclude(conclusion),
  };
}

function* solveRoot(context: ModelContext, view: ProofContext): Generator<LaneStep, LpOutcome> {
  const shared = view.problem === context.problem ? context.rounder.root : null;
  // Any multipliers prove a bound, and simplex may not end in time.
  if (shared && !shared.isAffordable) raiseCheckedBound(view, (yield* shared.estimate()).duals);
  const root = yield* shared ? shared.solve() : solveInTurns(view.engines, view.problem);
  if (root.status !== 'optimal') return root;
  view.offer(root.x);
  raiseCheckedBound(view, root.duals);
  return root;
}

function* boundAtRoot(context: ModelContext, view: ProofContext): Lane {
  const { status } = yield* solveRoot(context, view);
  if (status !== 'optimal' || view.provedBound() === -Infinity) yield* safeTreeLane(view, 1);
}

function* proveLinear(context: ModelContext, mayBranch: boolean): Lane {
  const { original, isReductionProved } = context;
  const view = isReductionProved ? reduced(context) : original;
  const hasLogic = original.problem.logic !== undefined;
  if (!hasLogic && !original.problem.integer.includes(1) && entryCount(original.problem) <= MAX_UNREDUCED_ENTRIES)
    return yield* safeTreeLane(original);
  if (!view.problem.integer.includes(1)) return yield* safeTreeLane(view);
  if (!mayBranch) return yield* boundAtRoot(context, view);
  // An either-or condition's big M gives a better bound than no row at all.
  const fallback = hasLogic ? view : original;
  const { onlyProves: isAlone, warnOfRange: warn } = context;
  yield* proveByTrees(view, { solveRoot: solveRoot(context, view), fallback, isAlone, warn });
}

function* proveQuadratic(context: ModelContext, mayBranch: boolean): Lane {
  const { problem, clock } = context;
  const view = reduced(context);
  const isDone = (): boolean => context.isOver() || isGapClosed(context);
  const hasIntegers = problem.integer.includes(1);
  if (!hasIntegers) yield* safeTreeLane({ ...view, offer: context.offer });
  const relaxation = !isDone() && suitsEnvelopes(problem) ? linearise(problem) : null;
  if (relaxation) {
    const linear = linearised(context, relaxation);
    const options = { solveRoot: solveRoot(context, linear), fallback: relaxation.exact ? linear : undefined };
    yield* mayBranch && hasIntegers ? proveByTrees(linear, options) : boundAtRoot(context, linear);
  }
  if (!hasIntegers || isDone()) return;
  const isConvex = (isConvexForm(problem) && hasConvexRows(problem)) || exactRelaxationOf(problem, clock) !== null;
  if (isConvex) yield* safeTreeLane(view, mayBranch ? Infinity : 1);
}

/** Proves a bound, by branching if it may, and ends the solve once that or a ray settles the model. */
export function* proofLane(context: ModelContext, mayBranch: boolean): Lane {
  const { problem, clock, original } = context;
  if (hasExpressions(problem)) return yield* nonlinearProofLane(context, mayBranch);
  const start =
    clock.now() + Math.min(HEAD_START_PER_ENTRY * entryCount(problem), LONGEST_HEAD_START * context.timeBudget);
  while (clock.now() < start) yield 'idle';

  // Presolve may leave a linear problem of one that was not.
  const isPlain = isLinear(original.problem);
  yield* isLinear(problem)
    ? proveLinear(isPlain ? context : { ...context, original: reduced(context) }, mayBranch)
    : proveQuadratic(context, mayBranch);
  for (; !isGapClosed(context); yield 'idle') {
    const incumbent = context.incumbent();
    if (incumbent && context.provedBound() === -Infinity)
      return hasUnboundedRay(context, incumbent.x) ? context.conclude('unbounded') : undefined;
  }
  original.conclude('optimal');
}
