import { SCHEDULES } from '@nint/lanes';
import { loadHighs, LpEngines, runMip } from '@nint/lp';
import { objectiveValue, OPTIMALITY_GAP, type Problem, relativeGap } from '@nint/model';
import { Clock, type Incumbent, Random } from '@nint/numerics';
import type { Conflict, ScheduleContext } from '@nint/problems/common';
import type { ScheduleProblem } from './schedule-problem';

export interface LaneOutcome {
  best: Incumbent | null;
  bound: number;
  conflict: Conflict | null;
}

/** Runs a problem's search, and its proving lane if it may branch, for some counted work. */
export async function runForWork<P>(
  { costOf, lanes }: ScheduleProblem<P>,
  problem: P,
  work: number,
  mayBranch: boolean,
): Promise<LaneOutcome> {
  const [clock, outcome]: [Clock, LaneOutcome] = [new Clock(true), { best: null, bound: -Infinity, conflict: null }];
  const engines = { highs: await loadHighs(), tree: await loadHighs(mayBranch ? 'tree' : 'general') };
  let isFinished = false;
  const context: ScheduleContext<P> = {
    problem,
    threads: 1,
    schedule: SCHEDULES.adaptive,
    penalty: 'auto',
    engines: new LpEngines('auto', clock),
    conclude: () => undefined,
    clock,
    random: new Random(1),
    timeBudget: 1,
    mayBranch,
    highsInstances: () => engines,
    start: null,
    incumbent: () => outcome.best,
    offer(x) {
      const objective = costOf(problem, x);
      if (objective < (outcome.best?.objective ?? Infinity)) outcome.best = { x, objective };
    },
    provedBound: () => -Infinity,
    raiseBound: (bound) => (outcome.bound = Math.max(outcome.bound, bound)),
    refute: (conflict) => (outcome.conflict = conflict),
    finish: () => (isFinished = true),
    warn: () => undefined,
    record: (stage) => void stage(),
    shareTime: () => undefined,
    isOver: () =>
      outcome.conflict !== null || relativeGap(outcome.best?.objective ?? Infinity, outcome.bound) <= OPTIMALITY_GAP,
  };
  const searching = lanes[0].open(context);
  while (clock.now() < work && !isFinished && !context.isOver() && !searching.next().done) clock.spend(2000);
  const proving = lanes[1].open(context);
  while (mayBranch && !context.isOver() && !proving.next().done) clock.spend(1e5);
  return outcome;
}

/** The optimum of a linear model by HiGHS alone; null if it has no solution. */
export async function solveExactly(problem: Problem): Promise<Incumbent | null> {
  let best: Incumbent | null = null;
  const { status } = runMip(await loadHighs(), problem, new Clock(), {
    options: { mip_rel_gap: 0, mip_abs_gap: 0 },
    nextStart: () => null,
    onSolution: (x) => (best = { x: x.slice(), objective: objectiveValue(problem, x) }),
    goOn: () => true,
  });
  if (status !== 'closed' && status !== 'infeasible') throw new Error(`HiGHS ended as ${status}`);
  return best;
}
