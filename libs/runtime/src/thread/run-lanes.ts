import {
  AnnealEngine,
  BinaryEngine,
  BothEngine,
  boundLane,
  denseTreeLane,
  type Engine,
  exchangeLane,
  JumpEngine,
  neighbourhoodLane,
  NewtonEngine,
  penaltyLane,
  plateauLane,
  type ProofContext,
  proofLane,
  SCHEDULES,
  type SearchContext,
  searchSmallTree,
  suitsProofLane,
  suitsSmallTree,
  tabuLane,
  TapedAnnealEngine,
} from '@nint/lanes';
import { loadHighs, LpEngines } from '@nint/lp';
import { entryCount, hasExpressions, isLinear, type Problem } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { presolvePoint } from '@nint/presolve';
import { isPenaltyMethod, type LaneMethod, type LanePlan, type PenaltyMethod } from '@nint/problems/model';
import { type Conclusion, type Lane, type ReduceContext, Rounder } from '@nint/rounding';
import { Board } from '../board';
import { BrokenRows } from '../diagnosis/broken-rows';
import type { LaneEvent, RunEnd, RunTask } from '../messages';
import { needsLp, openingOf } from './opening';
import { Scheduler } from './scheduler';
import { Shares } from './shares';
import { admit, traceEntry } from './solutions';

const ENGINES: Record<PenaltyMethod, new (context: SearchContext) => Engine> = {
  'linear-jump': JumpEngine,
  'linear-anneal': AnnealEngine,
  binary: BinaryEngine,
  both: BothEngine,
};

/** The same relaxations for a model with expressions. */
const TAPED_ENGINES: typeof ENGINES = {
  'linear-jump': TapedAnnealEngine,
  'linear-anneal': TapedAnnealEngine,
  binary: BinaryEngine,
  both: NewtonEngine,
};

/** Rounding may take this share of a search's time. It adds little to a `linear` search that finds whole solutions itself. */
const ROUNDING_SHARE = { usual: 0.5, selfSufficient: 0.02 };
/** Runs are planned as if no solve were longer than this, so that a long one still reports often. */
const LONGEST_HORIZON = 600;
const REST_MILLISECONDS = 1;
const STEPS_BEFORE_TREE = 3;
/** About what it costs to set a lane up. */
const SET_UP_TIME_PER_ENTRY = 1e-6;

function isProving(method: LaneMethod): method is 'branch-and-cut' | 'relaxation-bound' {
  return method === 'branch-and-cut' || method === 'relaxation-bound';
}

/** The lanes of one thread, and what they have in common. */
class ThreadRun {
  private readonly board: Board;
  private readonly scheduler: Scheduler;
  private readonly context: ReduceContext;
  private readonly rounder: Rounder;
  private treeEngine: ProofContext['treeEngine'] | undefined;
  private brokenRows: BrokenRows | undefined;
  private conclusion: Conclusion | null = null;
  /** The source of a solution that is found outside the scheduler. */
  private source = 'start';

  constructor(
    private readonly task: RunTask,
    private readonly engines: LpEngines,
    private readonly tell: (event: LaneEvent) => void,
  ) {
    const { plan, settings, lanes } = task;
    const { clock } = engines;
    const horizon = Math.min(settings.workLimit ?? task.horizon, LONGEST_HORIZON);
    const seed = lanes[0]?.seed ?? settings.seed;
    this.board = new Board(task.board);
    this.context = {
      ...plan.guidance,
      problem: plan.problem,
      engines,
      clock,
      horizon,
      random: new Random(-seed),
      incumbent: () => this.board.best(),
      offer: (x) => this.offer(x),
      conclude: (conclusion) => (this.conclusion ??= conclusion),
      isOver: () => this.end() !== null,
    };
    this.scheduler = new Scheduler(clock, horizon, {
      isOver: this.context.isOver,
      rest: () =>
        clock.counted ? clock.spend(clock.operationsIn(REST_MILLISECONDS / 1000)) : this.board.wait(REST_MILLISECONDS),
      onFault: (lane, error) => tell({ type: 'warning', message: `The lane ${lane} stopped early: ${String(error)}.` }),
    });
    const Repairer = hasExpressions(plan.problem) ? TapedAnnealEngine : JumpEngine;
    let repairer: InstanceType<typeof Repairer> | undefined;
    this.rounder = new Rounder(this.context, (x, operations) => {
      repairer ??= new Repairer({ ...this.searchContext({ seed: -seed - 1, schedule: 'adaptive' }), penalty: 'auto' });
      return repairer.repair(x, operations);
    });
  }

  async run(): Promise<RunEnd> {
    const { task, engines, rounder } = this;
    const { problem, wayBack } = task.plan;
    const treeLane = task.lanes.find(({ method }) => method === 'branch-and-cut');
    const isTiny = treeLane !== undefined && suitsSmallTree(problem);
    try {
      if (isTiny) await engines.withLightest();
      else if (task.start || task.samples) await engines.withHighs();
      if (task.start) this.takeStart(presolvePoint(wayBack, task.start));
      for (const sample of task.samples ?? []) if (!this.end()) this.takeStart(presolvePoint(wayBack, sample));
      if (problem.variableCount === 0) return this.settleEmptyProblem(problem);
      if (isTiny) this.tryToSettle(treeLane);
      if (this.conclusion) return this.conclusion;
      await this.search();
      return this.end() ?? 'finished';
    } finally {
      rounder.dispose();
    }
  }

  /** The opening's lanes run alone for a moment. Then the engines are loaded, and the others join them. */
  private async search(): Promise<void> {
    const { engines, scheduler } = this;
    const { problem, clock } = this.context;
    const lanes = this.task.lanes.filter(({ method }) => !isProving(method) || suitsProofLane(problem));
    const shares = new Shares(this.board, clock, lanes);
    const setUpTime = SET_UP_TIME_PER_ENTRY * entryCount(problem);
    const add = (lane: LanePlan): void => scheduler.add(lane.name, () => shares.of(lane), this.open(lane), setUpTime);

    const opening = openingOf(problem, lanes);
    const openingEnd = clock.now() + opening.seconds;
    opening.lanes.forEach(add);
    scheduler.runUntil(() => clock.now() >= openingEnd);

    if (!this.end()) {
      if (needsLp(problem, lanes)) await engines.withHighs();
      if (lanes.some(({ method }) => method === 'branch-and-cut')) this.treeEngine = await loadHighs('tree');
      lanes.filter((lane) => !opening.lanes.includes(lane)).forEach(add);
    }
    scheduler.run();
  }

  /** A tiny model gets a few stages of the plan's first search, and a plain tree, before HiGHS is loaded. */
  private tryToSettle(treeLane: LanePlan): void {
    const [first] = this.task.lanes;
    if (isPenaltyMethod(first.method)) {
      this.source = first.name;
      const search = this.openSearch(first, first.method);
      for (let step = 0; step < STEPS_BEFORE_TREE; step++) search.next();
      search.return();
    }
    this.source = treeLane.name;
    this.conclusion ??= searchSmallTree(this.context, this.rounder);
    const best = this.board.best();
    if (best && this.conclusion === 'optimal') this.tell({ type: 'bound', bound: best.objective });
  }

  private end(): RunEnd | null {
    if (this.conclusion) return this.conclusion;
    if (this.board.isStopped()) return 'stopped';
    const { workLimit } = this.task.settings;
    return workLimit !== null && this.engines.clock.now() >= workLimit ? 'work_limit' : null;
  }

  private offer(x: Float64Array, source = this.scheduler.current() ?? this.source): void {
    const solution = admit(this.task, this.board, this.engines.clock, x);
    if (!solution) return;
    this.scheduler.rewardCurrent();
    this.tell({ type: 'solution', ...solution, source });
  }

  private takeStart(point: Float64Array): void {
    this.offer(point.map((value) => value || 0));
    const completed = this.rounder.complete(point);
    if (completed) this.offer(completed);
    this.watch(point.map((value) => value || 0));
  }

  /** Until there is a solution, tells what stands in the way of one. */
  private watch(x: Float64Array): void {
    const findings = this.board.best() ? null : (this.brokenRows ??= new BrokenRows(this.task)).note(x);
    if (findings) this.tell({ type: 'findings', findings });
  }

  /** Presolve has fixed every variable. */
  private settleEmptyProblem({ offset }: Problem): RunEnd {
    this.offer(new Float64Array(0), 'presolve');
    if (!this.board.best() || this.task.lanes.length === 0) return 'finished';
    this.tell({ type: 'bound', bound: offset });
    return 'optimal';
  }

  private searchContext({ seed, schedule }: Pick<LanePlan, 'seed' | 'schedule'>): SearchContext {
    const openProgram: SearchContext['openProgram'] = (problem) => this.engines.openRepeated(problem);
    const { penalty } = this.task.settings;
    return { ...this.context, random: new Random(seed), schedule: SCHEDULES[schedule], penalty, openProgram };
  }

  private open(lane: LanePlan): Lane {
    const { rounder, tell } = this;
    const { method } = lane;
    const context = { ...this.context, random: new Random(lane.seed) };
    if (method === 'exchange') return exchangeLane(context, rounder);
    if (method === 'tabu') return tabuLane(context);
    if (method === 'plateau') return plateauLane(context);
    if (method === 'dense-tree') return denseTreeLane(context, rounder);
    if (method === 'neighbourhoods') return neighbourhoodLane(context, rounder);
    const raiseBound = (bound: number): void => tell({ type: 'bound', bound });
    if (method === 'dual-bound') return boundLane({ ...context, rounder, raiseBound }, !this.task.settings.penaltyOnly);
    if (isProving(method)) {
      const shareTime = (): void => this.scheduler.shareTime();
      const { threads } = this.task.settings;
      const treeEngine = this.treeEngine ?? this.engines.highs;
      return proofLane(
        { ...context, rounder, treeEngine, threads, raiseBound, shareTime },
        method === 'branch-and-cut',
      );
    }
    return this.openSearch(lane, method);
  }

  private openSearch(lane: LanePlan, method: PenaltyMethod): Lane {
    const { task, rounder, tell, context } = this;
    const findsWholeSolutions = method.startsWith('linear') && !context.problem.integer.includes(0);
    const engines = hasExpressions(context.problem) ? TAPED_ENGINES : ENGINES;
    return penaltyLane(context, {
      openEngine: () => new engines[method](this.searchContext(lane)),
      rounder,
      beginsAtRoot: method === 'binary' && isLinear(context.problem) && context.engines.hasHighs,
      roundingShare: () =>
        findsWholeSolutions && this.board.best() ? ROUNDING_SHARE.selfSufficient : ROUNDING_SHARE.usual,
      record: (point) => {
        const entry = traceEntry(task, lane.name, point);
        if (entry) tell({ type: 'stage', entry });
        this.watch(point.x);
      },
    });
  }
}

/** Runs a task's lanes on this thread, which it blocks until they end. */
export function runLanes(task: RunTask, tell: (event: LaneEvent) => void): Promise<RunEnd> {
  const clock = new Clock(task.settings.workLimit !== null);
  return new ThreadRun(task, new LpEngines(task.settings.lp, clock), tell).run();
}
