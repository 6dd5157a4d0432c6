import { LpEngines } from '@nint/lp';
import { entryCount, type Problem } from '@nint/model';
import { Clock } from '@nint/numerics';
import { postsolve } from '@nint/presolve';
import { Board } from '../board';
import { runRestricted } from '../logic/run-restricted';
import type { LaneEvent, RunEnd, RunTask } from '../messages';
import { runLanes } from '../thread/run-lanes';
import { findConflict } from './conflict';
import { findingsOf } from './diagnosis';
import { findRay } from './ray';

type Tell = (event: LaneEvent) => void;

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
  readonly horizon: number;
}

/** Whatever goes wrong here, the proof stands. */
async function explain(
  problem: Problem,
  { spent, horizon }: Timing,
  tell: Tell,
  find: (engines: LpEngines, span: number) => void,
): Promise<void> {
  const span = Math.min(Math.max(USUAL_SECONDS, 2 * spent), SHARE_OF_TIME_LEFT * (horizon - spent));
  if (span < START_SECONDS + START_SECONDS_PER_ENTRY * entryCount(problem)) return;
  try {
    find(await LpEngines.load('highs', new Clock()), span - START_SECONDS);
  } catch (error) {
    tell({ type: 'warning', message: `The search for the cause stopped early: ${String(error)}.` });
  }
}

export function explainInfeasible(problem: Problem, timing: Timing, tell: Tell): Promise<void> {
  tell({ type: 'findings', findings: findingsOf('conflict', []) });
  return explain(problem, timing, tell, (engines, span) =>
    tell({ type: 'findings', findings: findConflict(problem, engines, span) }),
  );
}

function explainUnbounded({ original, plan, board }: RunTask, timing: Timing, tell: Tell): Promise<void> {
  const best = new Board(board).best();
  const near = best ? postsolve(original, plan.wayBack, best.x) : new Float64Array(0);
  return explain(original, timing, tell, (engines, span) => {
    const findings = findRay(original, near, engines, span);
    if (findings) tell({ type: 'findings', findings });
  });
}

/** Runs the lanes of a plain model, and says why if they prove that it has no answer. */
export async function runAndExplain(task: RunTask, tell: Tell): Promise<RunEnd> {
  const began = performance.now();
  const end = await (task.plan.isRestricted ? runRestricted : runLanes)(task, tell);
  const timing = { spent: (performance.now() - began) / 1000, horizon: task.horizon };
  if (end === 'infeasible') await explainInfeasible(task.original, timing, tell);
  if (end === 'unbounded') await explainUnbounded(task, timing, tell);
  return end;
}
