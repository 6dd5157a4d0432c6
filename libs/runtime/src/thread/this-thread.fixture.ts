import { deepStrictEqual, ok } from 'node:assert';
import { isFeasible, type Model } from '@nint/model';
import { instanceOfModel } from '@nint/problems/kinds';
import { planModel, runLanes } from '@nint/problems/model';
import { Board } from '../board';
import { settingsOf, type SolveOptions } from '../options';
import type { Result } from '../result';
import { Tally } from '../tally';
import { searchThread } from './run-task';

/** Solves on this thread, and stops early at a known optimum. Every solution must hold, and no lane may fail. */
export async function solveOnThisThread(model: Model, options: SolveOptions, goal = -Infinity): Promise<Result> {
  const settings = settingsOf({ workLimit: 0.5, ...options });
  const tally = new Tally(() => 0);
  const { plan, strategy } = planModel(model, settings);
  [tally.instance, tally.strategy] = [instanceOfModel({ ...model, warnings: [] }), strategy];
  if (plan) {
    const board = Board.create(plan.problem.variableCount);
    const task = {
      original: model.problem,
      plan,
      lanes: plan.lanes,
      settings,
      horizon: 1,
      thread: searchThread(board.buffer),
    };
    const end = await runLanes({ ...task, start: null }, (event) => {
      tally.note(event);
      if (event.type !== 'solution') return;
      ok(isFeasible(model.problem, event.x), 'a solution breaks the model');
      if (event.objective <= goal + 1e-6) board.stop();
    });
    if (end === 'infeasible' || end === 'unbounded') tally.conclusion = end;
  } else tally.conclusion = 'infeasible';
  deepStrictEqual(tally.warnings, []);
  return tally.result('finished');
}
