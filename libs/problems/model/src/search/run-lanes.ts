import type { RunEnd, Tell } from '@nint/problems/common';
import type { RunTask } from '../run-task';
import { ModelHost } from './model-host';

/** Runs the lanes of a plain model on this thread, which it blocks until they end. */
export function runLanes(task: RunTask, tell: Tell): Promise<RunEnd> {
  return task.thread.runLanes(task.plan.problem, (context) => new ModelHost(context, task, tell), task, tell);
}
