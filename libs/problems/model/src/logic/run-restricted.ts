import { LpEngines, solveCheckedWithin } from '@nint/lp';
import { isLinear, OPTIMALITY_GAP, type Problem, relativeGap } from '@nint/model';
import { Clock } from '@nint/numerics';
import { lowerLogic } from '@nint/presolve';
import type { RunEnd, Tell } from '@nint/problems/common';
import { rayFindings } from '../diagnosis/ray';
import type { RunTask } from '../run-task';
import { runLanes } from '../search/run-lanes';
import { searchLogicTree } from './logic-tree';

/** The LP that gives a first bound holds up the search, so it gets this share of the time at most. */
const FIRST_BOUND_SHARE = 0.05;
const MAX_TIME_BUDGET = 600;

/** The bound of the LP without the conditions that have no M: +∞ if it is infeasible, and −∞ if it has none. */
function firstBound(original: Problem, engines: LpEngines, timeBudget: number): number {
  const lowering = lowerLogic(original, 'relax');
  if (!lowering) return Infinity;
  const { bound } = solveCheckedWithin(engines.highs, lowering.problem, engines.clock, timeBudget);
  return bound === Infinity || isLinear(original) ? bound : -Infinity;
}

function prove(task: RunTask, engines: LpEngines, budget: number, tell: Tell): RunEnd {
  const { thread } = task;
  let own = Infinity;
  const cutoff = (): number => Math.min(own, thread.incumbent()?.objective ?? Infinity);
  const end = (): RunEnd | null =>
    thread.isStopped() ? 'stopped' : engines.clock.now() >= (task.settings.workLimit ?? Infinity) ? 'work_limit' : null;
  const { bound, ray } = searchLogicTree(task.original, {
    ...{ engines, timeBudget: budget, cutoff },
    onSolution: (x, objective) => tell({ type: 'solution', x, objective: (own = objective), source: 'logic-tree' }),
    onBound: (raised) => tell({ type: 'bound', bound: raised }),
    isOver: () => end() !== null,
  });
  if (ray) tell({ type: 'findings', findings: rayFindings(task.original, ray) });
  if (ray || bound === Infinity) return ray ? 'unbounded' : 'infeasible';
  return relativeGap(cutoff(), bound) <= OPTIMALITY_GAP ? 'optimal' : (end() ?? 'finished');
}

/**
 * Runs a plan in which some big M is a guess. What its lanes prove holds for the guess alone, unless it is a ray, so
 * their bounds are dropped. Once they have settled the plan, a tree that needs no M settles the model.
 */
export async function runRestricted(task: RunTask, tell: Tell): Promise<RunEnd> {
  const { original, lanes, settings } = task;
  const mayBranch = lanes.some(({ method }) => method === 'branch-and-cut');
  const proves = mayBranch || lanes.some(({ method }) => method === 'relaxation-bound');
  const timeBudget = Math.min(settings.workLimit ?? task.timeBudget, MAX_TIME_BUDGET);
  const engines = proves ? await LpEngines.load('highs', new Clock(settings.workLimit !== null)) : null;
  const bound = engines ? firstBound(original, engines, FIRST_BOUND_SHARE * timeBudget) : -Infinity;
  if (bound === Infinity) return 'infeasible';
  if (bound > -Infinity) tell({ type: 'bound', bound });

  let isSettled = false;
  const end = await runLanes(task, (event) => {
    if (event.type !== 'bound' && event.type !== 'proof') return tell(event);
    // Only a proof on the model itself is stronger than floating point.
    if (event.proof === 'floating-point') return;
    tell(event);
    isSettled =
      event.type === 'proof' ||
      relativeGap(task.thread.incumbent()?.objective ?? Infinity, event.bound) <= OPTIMALITY_GAP;
  });
  if (isSettled) return end;
  if (end !== 'optimal' && end !== 'infeasible' && end !== 'finished') return end;
  if (engines && mayBranch && isLinear(original)) return prove(task, engines, timeBudget, tell);
  const message =
    'An either-or condition has a variable with no bound, so only values of moderate size were searched, and nothing is proved.';
  if (proves) tell({ type: 'warning', message });
  return 'finished';
}
