import type { Model } from '@nint/model';
import { type Plan, planModel, type PlanOptions, type Strategy } from '@nint/problems/model';
import { schedulingLibrary, schedulingOf } from './scheduled';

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
  const { compile, lanes: definitions, problem: own, reason } = schedulingLibrary().operationsOf(scheduling);
  // Scheduling has a `both` of its own. Either other strategy is the generic engines'.
  const compiled =
    options.strategy === 'linear' || options.strategy === 'binary' ? planModel(compile().model, options) : null;
  // Where presolve refutes the compiled model, the scheduling lanes can still say why.
  if (compiled?.plan) return { ...compiled, plan: { ...compiled.plan, isCompiled: true } as CompiledPlan };

  const lanes = schedulingLibrary().planScheduleLanes(own, definitions, options);
  const certificate: Strategy['certificate'] = {
    kind: 'limit',
    reason: 'As the weights grow, the global minimisers of the relaxation tend to legal schedules (Theorem 5).',
  };
  // The plan of the bare variables says how a point is kept: as it is.
  const { plan } = planModel(
    { ...model, problem: { ...problem, scheduling: undefined } as typeof problem },
    { ...options, presolve: false, lanes: [], withoutLanes: [] },
  );
  return {
    strategy: { name: 'both', reason, certificate },
    plan: plan && { ...plan, lanes },
  };
}
