// A scheduling problem is searched by its own lanes, or under `--strategy linear` or `binary` as its compiled model.
import { loadHighs } from '@nint/lp';
import { improves } from '@nint/model';
import { Clock } from '@nint/numerics';
import {
  type Planned,
  planScheduleLanes,
  type RunEnd,
  scheduleHost,
  type ScheduleSearch,
  type SearchPlan,
  type SearchTask,
  type Settings,
  type Strategy,
  type Tell,
} from '@nint/problems/common';
import { type ModelPlan, runLanes, sizedPlan } from '@nint/problems/model';
import type { ScheduleProblem } from './schedule-problem';

export interface SchedulePlan extends SearchPlan {
  /** The plan of the compiled model, whose points are not schedules. */
  readonly compiled: ModelPlan | null;
}

const CERTIFICATE: Strategy['certificate'] = {
  kind: 'limit',
  reason: 'As the weights grow, the global minimisers of the relaxation tend to legal schedules (Theorem 5).',
};

export function planSchedule<P>(kind: ScheduleProblem<P>, problem: P, settings: Settings): Planned<SchedulePlan> {
  if (settings.strategy === 'linear' || settings.strategy === 'binary') {
    const { strategy, plan } = sizedPlan(kind.compile(problem).model, settings);
    // Where presolve refutes the compiled model, the kind's own lanes can still say why.
    if (plan) return { strategy, plan: { lanes: plan.lanes, size: plan.size, compiled: plan } };
  }
  return {
    strategy: { name: 'both', reason: kind.reason, certificate: CERTIFICATE },
    plan: { lanes: planScheduleLanes(problem, kind.lanes, settings), size: kind.sizeOf(problem), compiled: null },
  };
}

function searchOf<P>(kind: ScheduleProblem<P>, problem: P): ScheduleSearch<P> {
  return {
    lanes: kind.lanes,
    sharesFirstSolution: kind.sharesFirstSolution,
    costOf: (x) => kind.costOf(problem, x),
    completed: (x, highs, clock) => (kind.completed ? kind.completed(problem, x, highs, clock) : x),
  };
}

/** Each solution of the compiled model counts only as a schedule that the rules pass. */
async function searchCompiled<P>(
  kind: ScheduleProblem<P>,
  task: SearchTask<P, ModelPlan>,
  tell: Tell,
): Promise<RunEnd> {
  const { costOf, completed } = searchOf(kind, task.original);
  const [{ model, decode }, highs, clock] = [kind.compile(task.original), await loadHighs(), new Clock()];
  let best = Infinity;
  const offer = (x: Float64Array | null, source: string): void => {
    const objective = x ? costOf(x) : Infinity;
    if (x && objective < Infinity && improves(objective, best))
      tell({ type: 'solution', x, objective: (best = objective), source });
  };
  offer(task.start && completed(task.start, highs, clock), 'start');
  return runLanes({ ...task, original: model.problem, start: null }, (event) => {
    if (event.type === 'solution') offer(decode(event.x, highs, clock), event.source);
    // Findings are about the compiled model's rows, which the user has never seen.
    else if (event.type !== 'findings') tell(event);
  });
}

export function searchSchedule<P>(
  kind: ScheduleProblem<P>,
  task: SearchTask<P, SchedulePlan>,
  tell: Tell,
): Promise<RunEnd> {
  const { original, plan, lanes, thread } = task;
  if (plan.compiled) return searchCompiled(kind, { ...task, plan: plan.compiled }, tell);
  const host = scheduleHost(searchOf(kind, original), lanes, (conflict) => tell({ type: 'conflict', conflict }));
  return thread.runLanes(original, host, task, tell);
}
