import { type MipStatus, runMip } from '@nint/lp';
import { improves, OPTIMALITY_GAP, type Problem, relativeGap } from '@nint/model';
import type { Linearisation } from '@nint/presolve';
import type { ModelContext } from '../../model-lane';

/** Once the gap is small enough for `optimal`, the search gets this much longer to close it wholly. */
const GRACE_SHARE = 0.1;
const LEAST_GRACE = 0.05;
/** A second run, after an integer that was only nearly whole has leaked through a big M, allows this much. */
const STRICT_TOLERANCE = 1e-9;

export interface TreeResult {
  readonly status: MipStatus;
  readonly bound: number;
}

function searchTree(context: ModelContext, relaxation: Linearisation, problem: Problem, isStrict: boolean): TreeResult {
  const { clock, rounder } = context;
  const began = clock.now();
  const boundsHold = problem === relaxation.problem;
  let best = -Infinity;
  let known = Infinity;
  let deadline = Infinity;
  const engine = context.highsInstances()?.tree ?? context.engines.highs;
  const result = runMip(engine, problem, clock, {
    options: { mip_rel_gap: 1e-7, mip_abs_gap: 0, ...(isStrict && { mip_feasibility_tolerance: STRICT_TOLERANCE }) },
    nextStart() {
      const incumbent = context.incumbent();
      if (!incumbent || !improves(incumbent.objective, known)) return null;
      known = incumbent.objective;
      return relaxation.lift(incumbent.x);
    },
    onSolution: (x) => rounder.take({ x: x.subarray(0, context.problem.variableCount) }),
    goOn(bound) {
      if (boundsHold && bound > best && bound < Infinity) context.raiseBound((best = bound));
      context.shareTime();
      if (deadline === Infinity && relativeGap(context.incumbent()?.objective ?? Infinity, best) <= OPTIMALITY_GAP) {
        deadline = clock.now() + LEAST_GRACE + GRACE_SHARE * (clock.now() - began);
      }
      return !context.isOver() && clock.now() < deadline;
    },
  });
  return { status: result.status, bound: boundsHold ? Math.max(best, result.bound) : -Infinity };
}

/** Branch-and-cut on the relaxation, sharing incumbents with the other lanes both ways. */
export function branchAndCut(context: ModelContext, relaxation: Linearisation): TreeResult {
  const { problem } = relaxation;
  const first = searchTree(context, relaxation, problem, false);
  if (first.status === 'open' && !context.incumbent()) {
    // With no objective nothing is unbounded, so this tells the two cases apart.
    return searchTree(context, relaxation, { ...problem, cost: problem.cost.map(() => 0) }, false);
  }
  const gap = relativeGap(context.incumbent()?.objective ?? Infinity, first.bound);
  const hasLeaked = first.status === 'closed' && relaxation.exact && gap > OPTIMALITY_GAP;
  if (!hasLeaked) return first;
  const second = searchTree(context, relaxation, problem, true);
  // A tolerance tighter than ours can refuse a point that we accept, so only the first run proves infeasibility.
  return second.status === 'closed' ? second : first;
}
