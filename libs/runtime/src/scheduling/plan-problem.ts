import type { Model } from '@nint/model';
import { type LanePlan, type Plan, planModel, type PlanOptions, type Strategy } from '@nint/problems/model';
import { schedulingLibrary, schedulingOf } from './scheduled';

/** The proving lane's part of the first thread, beside the search's 1. It mostly waits. */
const PROOF_SHARE = 1;
/** Keeps the seeds of one solve's lanes apart from those of the next seed. */
const SEED_STRIDE = 4099;

/** The generic engines work on the compiled model, so the plan's points are that model's, and not schedules. */
interface CompiledPlan extends Plan {
  readonly isCompiled: true;
}

export function isCompiledPlan(plan: Plan): boolean {
  return 'isCompiled' in plan;
}

/** The strategy stage, for a model, a roster or a commitment problem. */
export function planProblem(model: Model, options: PlanOptions): ReturnType<typeof planModel> {
  const { problem } = model;
  const scheduling = schedulingOf(problem);
  if (!scheduling) return planModel(model, options);
  const { compile, lane: search, reason } = schedulingLibrary().operationsOf(scheduling);
  // Scheduling has a `both` of its own. Either other strategy is the generic engines'.
  const compiled =
    options.strategy === 'linear' || options.strategy === 'binary' ? planModel(compile().model, options) : null;
  // Where presolve refutes the compiled model, the scheduling lanes can still say why.
  if (compiled?.plan) return { ...compiled, plan: { ...compiled.plan, isCompiled: true } as CompiledPlan };

  const lane = (name: string, method: LanePlan['method'], thread: number, share: number): LanePlan => {
    const seed = (options.seed % 2 ** 40) * SEED_STRIDE + 2 * thread + Number(name !== search);
    return { name: `${name}-${thread + 1}`, method, schedule: options.schedule, seed, thread, share };
  };
  const lanes = Array.from({ length: options.threads }, (_, thread) => lane(search, 'both', thread, 1));
  const certificate: Strategy['certificate'] = {
    kind: 'limit',
    reason: 'As the weights grow, the global minimisers of the relaxation tend to legal schedules (Theorem 5).',
  };
  // The plan of the bare variables says how a point is kept: as it is.
  const { plan } = planModel(
    { ...model, problem: { ...problem, scheduling: undefined } as typeof problem },
    { ...options, presolve: false },
  );
  return {
    strategy: { name: 'both', reason, certificate },
    plan: plan && { ...plan, lanes: [...lanes, lane('proof', 'branch-and-cut', 0, PROOF_SHARE)] },
  };
}
