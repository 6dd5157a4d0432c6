import type { RunEnd, SearchThread, Tell } from '@nint/problems/common';
import { kindNamed } from '@nint/problems/kinds';
import { SharedIncumbent } from '../shared-incumbent';
import type { RunTask } from '../messages';
import { runHostedLanes } from './lane-runner';

/** This thread, as a kind of problem sees it. `isInterrupted` stops it too. */
export function searchThread(buffer: SharedArrayBuffer, isInterrupted?: () => boolean): SearchThread {
  const shared = new SharedIncumbent(buffer);
  return {
    runLanes: (problem, openHost, order, tell) =>
      runHostedLanes(problem, openHost, { ...order, shared: buffer, isInterrupted }, tell),
    incumbent: () => shared.best(),
    isStopped: () => shared.isStopped() || (isInterrupted?.() ?? false),
  };
}

/** Runs a task's lanes on this thread, which it blocks until they end. */
export function runTask({ kind, shared, ...task }: Omit<RunTask, 'type'>, tell: Tell): Promise<RunEnd> {
  return kindNamed(kind).search({ ...task, thread: searchThread(shared) }, tell);
}
