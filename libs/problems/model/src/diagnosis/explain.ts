import { LpEngines } from '@nint/lp';
import { entryCount, type Problem } from '@nint/model';
import { Clock } from '@nint/numerics';
import { postsolve } from '@nint/presolve';
import type { Tell } from '@nint/problems/common';
import type { RunTask } from '../run-task';
import { findConflict } from './conflict';
import { findingsOf } from './diagnosis';
import { findRay } from './ray';

/** An explanation may take this many seconds, or twice as long as the proof did. */
const USUAL_SECONDS = 3;
/** The proof is told only after it, so it takes no more than this share of the time that is left. */
const SHARE_OF_TIME_LEFT = 0.5;
/** About what it takes to load HiGHS, and for each entry to take the problem apart once. Neither can be interrupted. */
const START_SECONDS = 0.1;
const START_SECONDS_PER_ENTRY = 2e-6;

/** The seconds that a proof has taken, of those that there were when it began. */
export interface Timing {
  readonly spent: number;
  readonly timeBudget: number;
}

/** Whatever goes wrong here, the proof stands. */
async function explain(
  problem: Problem,
  { spent, timeBudget }: Timing,
  tell: Tell,
  find: (engines: LpEngines, budget: number) => void,
): Promise<void> {
  const budget = Math.min(Math.max(USUAL_SECONDS, 2 * spent), SHARE_OF_TIME_LEFT * (timeBudget - spent));
  if (budget < START_SECONDS + START_SECONDS_PER_ENTRY * entryCount(problem)) return;
  try {
    find(await LpEngines.load('highs', new Clock()), budget - START_SECONDS);
  } catch (error) {
    tell({ type: 'warning', message: `The search for the cause stopped early: ${String(error)}.` });
  }
}

export function explainInfeasible(problem: Problem, timing: Timing, tell: Tell): Promise<void> {
  tell({ type: 'findings', findings: findingsOf('conflict', []) });
  return explain(problem, timing, tell, (engines, budget) =>
    tell({ type: 'findings', findings: findConflict(problem, engines, budget) }),
  );
}

export function explainUnbounded({ original, plan, thread }: RunTask, timing: Timing, tell: Tell): Promise<void> {
  const best = thread.incumbent();
  const near = best ? postsolve(original, plan.stack, best.x) : new Float64Array(0);
  return explain(original, timing, tell, (engines, budget) => {
    const findings = findRay(original, near, engines, budget);
    if (findings) tell({ type: 'findings', findings });
  });
}
