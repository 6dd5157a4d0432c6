// HiGHS's branch-and-cut. Its tree cannot be checked afterwards, so it is believed only inside the safe range.
import {
  copyOfBox,
  intoSafeRange,
  isInSafeRange,
  runMip,
  SafePropagator,
  type ScaledProblem,
  unscaled,
} from '@nint/lp';
import { improves } from '@nint/model';
import { type ProofContext, whileWorthwhile } from '../proof-context';

const CUTOFF_ROOM = 1e-7;

/** Says whether it is believed infeasible. The problem holds every solution whose objective is at most the cutoff. */
function searchTree(context: ProofContext, { problem, unit }: ScaledProblem, cutoff: number): boolean {
  const mayGoOn = whileWorthwhile(context);
  let known = Infinity;
  const { status, bound, isBelieved } = runMip(
    context.highsInstances()?.tree ?? context.engines.highs,
    problem,
    context.clock,
    {
      options: { mip_rel_gap: 1e-7, mip_abs_gap: 0 },
      nextStart() {
        const incumbent = context.incumbent();
        if (!incumbent || !improves(incumbent.objective, known)) return null;
        known = incumbent.objective;
        return incumbent.x.map((value, j) => value / unit[j]);
      },
      onSolution: (x) => context.offer(x.map((value, j) => value * unit[j])),
      goOn(reached) {
        if (reached < Infinity) context.raiseBound(Math.min(reached, cutoff));
        context.shareTime();
        return mayGoOn();
      },
    },
  );
  if (bound < Infinity) context.raiseBound(Math.min(bound, cutoff));
  return status === 'infeasible' && isBelieved;
}

/**
 * Runs it on a linear problem, or on a relaxation in the safe range; failing both, it does nothing. It shares
 * solutions with the other lanes both ways. An `infeasible` is left to the caller, who may find a better proof.
 */
export function branchAndCut(context: ProofContext): 'infeasible' | 'ended' | 'out of range' {
  const { problem } = context;
  if (isInSafeRange(problem)) return searchTree(context, unscaled(problem), Infinity) ? 'infeasible' : 'ended';
  const objective = context.incumbent()?.objective ?? Infinity;
  // The best solution itself stays inside, so that the tree can start from it.
  const cutoff = objective + CUTOFF_ROOM * Math.abs(objective);
  const box = copyOfBox(problem);
  const relaxation = new SafePropagator(problem).narrow(box, cutoff) ? intoSafeRange(problem, box, cutoff) : null;
  if (!relaxation) return 'out of range';
  return searchTree(context, relaxation, cutoff) ? 'infeasible' : 'ended';
}
