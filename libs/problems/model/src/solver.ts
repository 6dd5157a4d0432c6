// The way of a plain model: presolve and a plan, then the lanes, and an explanation where there is no answer.
import type { Model } from '@nint/model';
import { presolvePoint } from '@nint/presolve';
import type { PlanContext, Planned, RunEnd, SearchPlan, Tell } from '@nint/problems/common';
import { explainInfeasible, explainUnbounded } from './diagnosis/explain';
import { earlyPlanOf } from './early-plan';
import { runRestricted } from './logic/run-restricted';
import { type Plan, planModel, type PlanOptions } from './plan';
import type { RunTask } from './run-task';
import { runLanes } from './search/run-lanes';
import { sizeOf } from './size';
import { needsTrivialSolution, trivialSolution } from './trivial-heuristic';

export { MODEL_LANES } from '@nint/lanes';
export { infoOf } from './info';

export type ModelPlan = Plan & SearchPlan;

export function sizedPlan(model: Model, options: PlanOptions, tell?: Tell): Planned<ModelPlan> {
  const { strategy, plan, proof } = planModel(model, options);
  if (proof) tell?.({ type: 'proof', proof });
  return { strategy, plan: plan && { ...plan, size: sizeOf(plan.problem) } };
}

export function earlyPlan(model: Model, options: PlanOptions): ModelPlan | null {
  const plan = earlyPlanOf(model, options);
  return plan && { ...plan, size: sizeOf(plan.problem) };
}

export async function planAndExplain(
  model: Model,
  options: PlanOptions,
  { readingSeconds, secondsLeft, takesTrivialSolution, tell }: PlanContext,
): Promise<Planned<ModelPlan>> {
  const began = performance.now();
  if (takesTrivialSolution && needsTrivialSolution(readingSeconds, secondsLeft)) {
    const solution = trivialSolution(model.problem);
    // Results have called this source so since the first release.
    if (solution) tell({ type: 'solution', ...solution, source: 'stopgap' });
  }
  const planned = sizedPlan(model, options, tell);
  const timing = { spent: (performance.now() - began) / 1000, timeBudget: secondsLeft };
  if (!planned.plan) await explainInfeasible(model.problem, timing, tell);
  return planned;
}

/** Runs the lanes, and says why if they prove that the model has no answer. */
export async function searchAndExplain(task: RunTask, tell: Tell): Promise<RunEnd> {
  const began = performance.now();
  const end = await (task.plan.isRestricted ? runRestricted : runLanes)(task, tell);
  const timing = { spent: (performance.now() - began) / 1000, timeBudget: task.timeBudget };
  if (end === 'infeasible') await explainInfeasible(task.original, timing, tell);
  if (end === 'unbounded') await explainUnbounded(task, timing, tell);
  return end;
}

export function searchPointOf(plan: Plan, x: Float64Array): Float64Array | null {
  return presolvePoint(plan.stack, x);
}
