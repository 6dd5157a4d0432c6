import type { RunEnd, SearchThread, Tell } from '@nint/problems/common';
import { kindNamed } from '@nint/problems/kinds';
import { Board } from '../board';
import type { RunTask } from '../messages';
import { runHostedLanes } from './lane-runner';

/** This thread, as a kind of problem sees it. */
export function searchThread(buffer: SharedArrayBuffer): SearchThread {
  const board = new Board(buffer);
  return {
    runLanes: (problem, openHost, order, tell) => runHostedLanes(problem, openHost, { ...order, board: buffer }, tell),
    incumbent: () => board.best(),
    isStopped: () => board.isStopped(),
  };
}

/** Runs a task's lanes on this thread, which it blocks until they end. */
export function runTask({ kind, board, ...task }: Omit<RunTask, 'type'>, tell: Tell): Promise<RunEnd> {
  return kindNamed(kind).search({ ...task, thread: searchThread(board) }, tell);
}
