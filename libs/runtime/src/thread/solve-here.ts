import type { Model } from '@nint/model';
import { instanceOfModel } from '@nint/problems/kinds';
import { sizedPlan } from '@nint/problems/model';
import type { LaneEvent } from '../messages';
import { settingsOf, type SolveOptions } from '../options';
import type { Result } from '../result';
import { ResultBuilder } from '../result-builder';
import { SharedIncumbent } from '../shared-incumbent';
import { runTask } from './run-task';

/** A whole solve on the calling thread, for trials on thousands of small models. Only its work limit ends it. */
export async function solveHere(model: Model, options: SolveOptions & { readonly workLimit: number }): Promise<Result> {
  const settings = settingsOf({ ...options, threads: 1 });
  const began = performance.now();
  const builder = new ResultBuilder(() => (performance.now() - began) / 1000);
  const tell = (event: LaneEvent): void => void builder.note(event);
  const { plan, strategy } = sizedPlan(model, settings, tell);
  [builder.instance, builder.strategy] = [instanceOfModel(model), strategy];
  if (plan) {
    const shared = SharedIncumbent.create(plan.size.variables).buffer;
    // With no seconds to spend, the cause of an infeasible model is not looked for.
    const order = { lanes: plan.lanes, settings, timeBudget: 0, start: null };
    builder.noteEnd(await runTask({ ...order, kind: 'model', original: model.problem, plan, shared }, tell));
  } else builder.noteEnd('infeasible');
  return builder.result('finished');
}
