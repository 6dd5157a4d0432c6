// A whole solve on the calling thread, for trials on thousands of small models. Only a work limit ends it.
import type { Model } from '@nint/model';
import { type Instance, instanceOfModel } from '@nint/problems/kinds';
import { SharedIncumbent } from '../shared-incumbent';
import type { LaneEvent } from '../messages';
import { settingsOf, type SolveOptions } from '../options';
import { planProblem } from '../plan-problem';
import type { Result } from '../result';
import { ResultBuilder } from '../result-builder';
import { runTask } from './run-task';

/** With a time budget of 0, nothing is explained. */
export function solveHere(model: Model, options: SolveOptions = {}, timeBudget = 20): Promise<Result> {
  return solveInstanceHere(instanceOfModel(model), options, timeBudget);
}

export async function solveInstanceHere(instance: Instance, options: SolveOptions, timeBudget = 20): Promise<Result> {
  const settings = settingsOf({ workLimit: 1, ...options });
  const builder = new ResultBuilder(() => 0);
  const tell = (event: LaneEvent): void => void builder.note(event);
  const { plan, strategy } = await planProblem((builder.instance = instance), settings, {
    readingSeconds: 0,
    secondsLeft: timeBudget,
    tell,
  });
  builder.strategy = strategy;
  if (plan) {
    const shared = SharedIncumbent.create(plan.size.variables).buffer;
    const end = await runTask(
      {
        kind: instance.kind,
        original: instance.problem,
        plan,
        lanes: plan.lanes,
        settings,
        timeBudget,
        shared,
        start: null,
      },
      tell,
    );
    if (end === 'infeasible' || end === 'unbounded') builder.noteEnd(end);
  }
  return builder.result('finished');
}
