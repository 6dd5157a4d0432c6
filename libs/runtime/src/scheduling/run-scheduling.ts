import { loadHighs } from '@nint/lp';
import { improves } from '@nint/model';
import { Clock } from '@nint/numerics';
import type { Scheduling } from '@nint/problems/kinds';
import { runAndExplain } from '../diagnosis/explain';
import type { LaneEvent, RunEnd, RunTask } from '../messages';
import { runHostedLanes } from '../thread/lane-runner';
import { runLanes } from '../thread/run-lanes';
import { isCompiledPlan } from './plan-problem';
import { schedulingLibrary, schedulingOf } from './scheduled';

type Tell = (event: LaneEvent) => void;

function runOwnLanes(scheduling: Scheduling, task: RunTask, tell: Tell): Promise<RunEnd> {
  const { operationsOf, scheduleHost } = schedulingLibrary();
  const operations = operationsOf(scheduling);
  const host = scheduleHost(operations, task.lanes, (conflict) => tell({ type: 'conflict', conflict }));
  return runHostedLanes(operations.problem, host, task, tell);
}

/** The generic lanes solve the compiled model. Each of their solutions counts only as a schedule that the rules pass. */
async function runCompiled(scheduling: Scheduling, task: RunTask, tell: Tell): Promise<RunEnd> {
  const { compile, completed, costOf } = schedulingLibrary().operationsOf(scheduling);
  const [{ model, decode }, highs, clock] = [compile(), await loadHighs(), new Clock()];
  let best = Infinity;
  const offer = (x: Float64Array | null, source: string): void => {
    const objective = x ? costOf(x) : Infinity;
    if (x && objective < Infinity && improves(objective, best))
      tell({ type: 'solution', x, objective: (best = objective), source });
  };
  offer(task.start && completed(task.start, highs, clock), 'start');
  return runLanes({ ...task, original: model.problem, start: null }, (event) =>
    event.type === 'solution' ? offer(decode(event.x, highs, clock), event.source) : tell(event),
  );
}

/** Runs a task's lanes on this thread, for a model, a roster or a commitment problem. */
export function runTask(task: RunTask, tell: Tell): Promise<RunEnd> {
  const scheduling = schedulingOf(task.original);
  if (!scheduling) return runAndExplain(task, tell);
  return (isCompiledPlan(task.plan) ? runCompiled : runOwnLanes)(scheduling, task, tell);
}
