import type { LaneEvent, RunEnd, RunTask } from '../messages';
import { runHostedLanes } from './lane-runner';
import { ModelHost } from './model-host';

/** Runs the lanes of a plain model on this thread, which it blocks until they end. */
export function runLanes(task: RunTask, tell: (event: LaneEvent) => void): Promise<RunEnd> {
  return runHostedLanes(task.plan.problem, (context) => new ModelHost(context, task, tell), task, tell);
}
