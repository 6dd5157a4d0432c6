import { deepStrictEqual, ok } from 'node:assert';
import { isFeasible, type Model } from '@nint/model';
import { instanceOfModel } from '@nint/problems/kinds';
import { planModel, runLanes } from '@nint/problems/model';
import { SharedIncumbent } from '../shared-incumbent';
import { settingsOf, type SolveOptions } from '../options';
import type { Result } from '../result';
import { ResultBuilder } from '../result-builder';
import { searchThread } from './run-task';

/** Solves on this thread, and stops early at a known optimum. Every solution must hold, and no lane may fail. */
export async function solveOnThisThread(model: Model, options: SolveOptions, goal = -Infinity): Promise<Result> {
  const settings = settingsOf({ workLimit: 0.5, ...options });
  const builder = new ResultBuilder(() => 0);
  const { plan, strategy } = planModel(model, settings);
  [builder.instance, builder.strategy] = [instanceOfModel({ ...model, warnings: [] }), strategy];
  if (plan) {
    const shared = SharedIncumbent.create(plan.problem.variableCount);
    const task = {
      original: model.problem,
      plan,
      lanes: plan.lanes,
      settings,
      timeBudget: 1,
      thread: searchThread(shared.buffer),
    };
    const end = await runLanes({ ...task, start: null }, (event) => {
      builder.note(event);
      if (event.type !== 'solution') return;
      ok(isFeasible(model.problem, event.x), 'a solution breaks the model');
      if (event.objective <= goal + 1e-6) shared.stop();
    });
    if (end === 'infeasible' || end === 'unbounded') builder.noteEnd(end);
  } else builder.noteEnd('infeasible');
  deepStrictEqual(builder.warnings, []);
  return builder.result('finished');
}
