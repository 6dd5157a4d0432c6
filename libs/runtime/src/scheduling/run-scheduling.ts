import { loadHighs } from '@nint/lp';
import { improves, OPTIMALITY_GAP, relativeGap } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import type { Engines, LaneContext, Scheduling } from '@nint/problems/kinds';
import type { LanePlan } from '@nint/problems/model';
import { Board } from '../board';
import { runAndExplain } from '../diagnosis/explain';
import type { LaneEvent, RunEnd, RunTask } from '../messages';
import { runLanes } from '../thread/run-lanes';
import { Scheduler } from '../thread/scheduler';
import { isCompiledPlan } from './plan-problem';
import { schedulingLibrary, schedulingOf } from './scheduled';

type Tell = (event: LaneEvent) => void;

/** Runs are planned as if no solve were longer than this. */
const LONGEST_HORIZON = 600;
const REST_MILLISECONDS = 1;
/** The trace has every one of a lane's first stages, and then ever fewer: each is this much later than the last. */
const TRACE_THINNING = 1.04;
/** Counted operations of the rules' checks, for each number of a schedule. */
const CHECK_COST = 300;

/** A further thread waits for the first roster for this share of the horizon, and so many seconds at most. */
const WAITING_SHARE = 0.03;
const LONGEST_WAIT = 1;

/** All threads go on from one first roster, and where they share cores, to build a second only delays it. */
function awaitFirstSolution(board: Board, seconds: number): void {
  const deadline = performance.now() + 1000 * seconds;
  while (!board.best() && !board.isStopped() && performance.now() < deadline) board.wait(REST_MILLISECONDS);
}

async function runOwnLanes(scheduling: Scheduling, task: RunTask, tell: Tell): Promise<RunEnd> {
  const { workLimit, penaltyOnly } = task.settings;
  const operations = schedulingLibrary().operationsOf(scheduling);
  const proves = operations.needsTree && task.lanes.some(({ method }) => method === 'branch-and-cut');
  const [board, clock] = [new Board(task.board), new Clock(workLimit !== null)];
  const horizon = Math.min(workLimit ?? task.horizon, LONGEST_HORIZON);
  let ending: RunEnd | null = null;
  let bound = -Infinity;
  let engines: Engines | null = null;
  let wantsEngines = false;

  const end = (): RunEnd | null => {
    const objective = board.best()?.objective ?? Infinity;
    if (relativeGap(objective, bound) <= OPTIMALITY_GAP) return 'optimal';
    return ending ?? (board.isStopped() ? 'stopped' : clock.now() >= (workLimit ?? Infinity) ? 'work_limit' : null);
  };
  const scheduler = new Scheduler(clock, horizon, {
    isOver: () => end() !== null,
    rest: () =>
      clock.counted ? clock.spend(clock.operationsIn(REST_MILLISECONDS / 1000)) : board.wait(REST_MILLISECONDS),
    onFault: (lane, error) => tell({ type: 'warning', message: `The lane ${lane} stopped early: ${String(error)}.` }),
  });
  /** The only way to a solution: the rules' own checks. */
  const offer = (x: Float64Array, source: string): void => {
    const objective = operations.costOf(x);
    clock.spend(CHECK_COST * x.length);
    if (objective < Infinity && board.post({ x, objective })) tell({ type: 'solution', x, objective, source });
  };
  const contextOf = ({ name, seed }: LanePlan): LaneContext => {
    let [stages, nextRecord] = [0, 0];
    return {
      ...{ clock, horizon, start: task.start, mayBranch: !penaltyOnly, random: new Random(seed) },
      engines() {
        wantsEngines = true;
        return engines;
      },
      incumbent: () => board.best(),
      offer: (x) => offer(x, name),
      raiseBound: (raised) => void (raised > bound && tell({ type: 'bound', bound: (bound = raised) })),
      refute(conflict) {
        tell({ type: 'conflict', conflict });
        ending = 'infeasible';
      },
      finish() {
        ending ??= 'finished';
        board.stop();
      },
      warn: (message) => tell({ type: 'warning', message }),
      record(stage) {
        if (++stages < nextRecord) return;
        tell({ type: 'stage', entry: { lane: name, ...stage() } });
        nextRecord = Math.floor(stages * TRACE_THINNING);
      },
      shareTime: () => scheduler.shareTime(),
      isOver: () => end() !== null,
    };
  };

  const start = task.start && operations.completed(task.start, await loadHighs(), clock);
  if (start) offer(start, 'start');
  if (scheduling.kind === 'roster' && !clock.counted && task.lanes.every(({ thread }) => thread > 0))
    awaitFirstSolution(board, Math.min(LONGEST_WAIT, WAITING_SHARE * horizon));
  for (const lane of task.lanes) {
    const open = lane.method === 'branch-and-cut' ? operations.prove : operations.search;
    scheduler.add(lane.name, () => lane.share, open(contextOf(lane)));
  }
  scheduler.runUntil(() => wantsEngines);
  if (wantsEngines) {
    const [highs, tree] = await Promise.all([loadHighs(), loadHighs(proves ? 'tree' : 'general')]);
    engines = { highs, tree };
  }
  scheduler.run();
  return end() ?? 'finished';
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
