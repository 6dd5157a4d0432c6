// Presolve works in floating point. This says when it runs, and how far what it concludes is believed.
import { copyOfBox, hasSafeCoefficients, narrowByConvexity, SafePropagator } from '@nint/lp';
import {
  entryCount,
  hasExpressions,
  hasQuadraticRows,
  isFeasible,
  isLinear,
  type Problem,
  type ProofKind,
} from '@nint/model';
import { spendsNoTolerance } from '@nint/lanes';
import { postsolve, prepare, type Prepared, presolve, withoutPresolve } from '@nint/presolve';

/** How well the lanes' problem is proved to stand for the user's. */
export type ReductionProof = ProofKind | 'unproved';

/** Outside the safe range, presolve is worth an unproved reduction only on a linear problem with more entries. */
const MAX_UNREDUCED_ENTRIES = 1e4;

/** With nothing prepared, the problem is infeasible, and `reduction` says how that was proved. */
export interface TrustedPresolve {
  readonly prepared: Prepared | null;
  readonly reduction: ReductionProof;
}

/** Gives a variable with no bound the one that a convex row implies. */
function withConvexRanges(problem: Problem): Problem {
  if (!hasQuadraticRows(problem) || problem.lower.every((low, j) => problem.upper[j] - low < Infinity)) return problem;
  const box = copyOfBox(problem);
  narrowByConvexity(problem, box);
  const filled = (own: Float64Array, implied: Float64Array): Float64Array =>
    own.map((bound, j) => (Number.isFinite(bound) ? bound : implied[j]));
  return { ...problem, lower: filled(problem.lower, box.lower), upper: filled(problem.upper, box.upper) };
}

function hasNoSolution(problem: Problem, { problem: left, stack }: Prepared): boolean {
  if (left.variableCount > 0) return false;
  const x = postsolve(problem, stack, new Float64Array(0));
  return !isFeasible(problem, x) || !spendsNoTolerance(problem, x);
}

export function trustedPresolve(original: Problem, isWanted: boolean, timeLimit?: number): TrustedPresolve {
  const problem = withConvexRanges(original);
  const unreduced = (): TrustedPresolve => ({
    prepared: prepare(problem, withoutPresolve),
    reduction: problem.logic || problem !== original ? 'floating-point' : 'exact',
  });
  // The ranges of expressions come from interval arithmetic, and the searches cannot do without them.
  const isSafe = hasExpressions(problem) || hasSafeCoefficients(problem);
  const isPlain = isLinear(problem) && !problem.logic;
  const isLarge = isPlain && entryCount(problem) > MAX_UNREDUCED_ENTRIES;
  if (!isWanted || !(isSafe || isLarge)) return unreduced();

  const prepared = prepare(problem, (lowered) => presolve(lowered, timeLimit));
  if (prepared === null) {
    if (!new SafePropagator(problem).narrow(copyOfBox(problem))) return { prepared, reduction: 'checked' };
    return isPlain ? unreduced() : { prepared, reduction: 'floating-point' };
  }
  if (hasNoSolution(problem, prepared)) return unreduced();
  if (!isPlain || (isSafe && hasSafeCoefficients(prepared.problem))) return { prepared, reduction: 'floating-point' };
  return isLarge && prepared.problem.variableCount > 0 ? { prepared, reduction: 'unproved' } : unreduced();
}

/** By presolve in the safe range, and outside it by propagation with outward rounding. */
export function isRefutedByPresolve(problem: Problem): boolean {
  if (hasExpressions(problem) || hasSafeCoefficients(problem)) return presolve(withConvexRanges(problem)) === null;
  return !new SafePropagator(problem).narrow(copyOfBox(problem));
}
