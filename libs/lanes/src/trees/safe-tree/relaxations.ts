// Which relaxation the safe tree takes, and its run on a tiny model before any engine is loaded.
import {
  CheckedRelaxation,
  ExactRelaxation,
  exactSize,
  finishWithin,
  isInSafeRange,
  type SafeRelaxation,
} from '@nint/lp';
import { isLinear, type Problem } from '@nint/model';
import { Clock } from '@nint/numerics';
import { ConvexRelaxation } from '@nint/rounding';
import { isGapClosed, type ProofContext } from '../proof-context';
import { SafeTree } from './safe-tree';

/** Up to this tableau an exact solve is tried first. Up to the smaller one its nodes are as quick as an engine's. */
const EXACT_SIZE = { tiny: 2500, quick: 600 };
/** An objective that is convex once a few integers are fixed is solved for each of their values. */
const MAX_FIXED_FACTORS = 8;
/** In units of work. In the safe range it is about what HiGHS would take to load. */
const FIRST_BUDGET = { inRange: 0.03, outside: 0.1 };
/** One quadratic node may take this share of the time budget. */
const NODE_SHARE = 0.5;

export function isTiny(problem: Problem): boolean {
  return exactSize(problem) <= EXACT_SIZE.tiny;
}

/** Null unless the model is tiny, and its objective is convex in all but a few integers with finite ranges. */
export function exactRelaxationOf(problem: Problem, clock: Clock): ExactRelaxation | null {
  if (!isTiny(problem)) return null;
  const { integer, lower, upper, products } = problem;
  const relaxation = new ExactRelaxation(problem, clock);
  const factors = new Set(
    [...products.first, ...products.second].filter((j) => integer[j] && upper[j] - lower[j] < Infinity),
  );
  const suits =
    relaxation.isConvexIn(() => true) ||
    (factors.size <= MAX_FIXED_FACTORS && relaxation.isConvexIn((j) => !factors.has(j)));
  return suits ? relaxation : null;
}

/** HiGHS must be loaded. */
export function relaxationOf({ problem, engines, clock, timeBudget }: ProofContext): SafeRelaxation {
  if (!isLinear(problem))
    return exactRelaxationOf(problem, clock) ?? new ConvexRelaxation(engines, problem, NODE_SHARE * timeBudget);
  return exactSize(problem) <= EXACT_SIZE.quick
    ? new ExactRelaxation(problem, clock)
    : new CheckedRelaxation(engines.highs, problem, clock);
}

/** A short search in exact arithmetic, which settles most tiny models. Its work is counted, so that it always repeats. */
export function searchExactly(context: ProofContext): void {
  const clock = new Clock(true);
  const relaxation = exactRelaxationOf(context.problem, clock);
  if (!relaxation) return;
  const budget = isInSafeRange(context.problem) ? FIRST_BUDGET.inRange : FIRST_BUDGET.outside;
  finishWithin(new SafeTree({ ...context, clock }, relaxation).search(), clock, budget);
  context.clock.spend(clock.operationsIn(clock.now()));
  if (isGapClosed(context)) context.conclude('optimal');
}
