import { awaitHighs } from '@nint/lanes';
import { intoSafeRange, isInSafeRange, type MipResult, type MipStatus, runMip, unscaled } from '@nint/lp';
import type { Problem } from '@nint/model';
import type { ScheduleContext, Work } from './lane-context';

export interface MipOutcome {
  readonly status: MipStatus;
  /** The best point that was found. */
  readonly x: Float64Array | null;
}

/** Outside the safe range, HiGHS's `infeasible` is no proof. */
function believedStatus({ status, isBelieved }: MipResult): MipStatus {
  return status === 'infeasible' && !isBelieved ? 'failed' : status;
}

/** Runs branch-and-cut on a small problem, for at most `timeBudget` on the clock. */
export function* solveSmallMip(
  context: ScheduleContext,
  problem: Problem,
  timeBudget: number,
  options: Record<string, number | boolean> = {},
): Work<MipOutcome> {
  const { highs } = yield* awaitHighs(context);
  const { clock } = context;
  const deadline = clock.now() + timeBudget;
  // HiGHS takes no model without variables, and a row without any is written only if it is broken.
  if (problem.variableCount === 0)
    return problem.rowCount > 0 ? { status: 'infeasible', x: null } : { status: 'closed', x: new Float64Array(0) };
  let x: Float64Array | null = null;
  const result = runMip(highs, problem, clock, {
    options: { ...options, ...(!clock.counted && { time_limit: Math.max(0, timeBudget) }) },
    nextStart: () => null,
    onSolution: (point) => (x = point.slice()),
    goOn: () => !context.isOver() && clock.now() < deadline,
  });
  return { status: believedStatus(result), x };
}

/** Branch-and-cut on the whole of a compiled problem, beside the other lanes. It reports its bounds as it goes. */
export function* proveByBranching(
  context: ScheduleContext,
  problem: Problem,
  take: (x: Float64Array) => void,
): Work<MipStatus> {
  const { tree } = yield* awaitHighs(context, 'tree');
  let best = -Infinity;
  const raise = (bound: number): void => {
    if (bound > best && bound < Infinity) context.raiseBound((best = bound));
  };
  const scaled = (isInSafeRange(problem) ? null : intoSafeRange(problem, problem, Infinity)) ?? unscaled(problem);
  const result = runMip(tree, scaled.problem, context.clock, {
    options: { mip_rel_gap: 1e-7, mip_abs_gap: 0 },
    nextStart: () => null,
    onSolution: (x) => take(x.map((value, j) => value * scaled.unit[j])),
    goOn(bound) {
      raise(bound);
      context.shareTime();
      return !context.isOver();
    },
  });
  raise(result.bound);
  return believedStatus(result);
}
