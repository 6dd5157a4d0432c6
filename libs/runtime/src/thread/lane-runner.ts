// Runs the lanes of one thread, for any kind of problem.
import {
  type EngineNeed,
  type LaneContext,
  type LaneDefinition,
  type LaneHost,
  type LanePlan,
  type OpenLaneHost,
  SCHEDULES,
  type TimeUsed,
} from '@nint/lanes';
import { loadHighs, LpEngines } from '@nint/lp';
import { OPTIMALITY_GAP, relativeGap } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import type { Lane } from '@nint/rounding';
import type { Highs } from 'highs';
import { isWithinGap } from '../bounds';
import { SharedIncumbent } from '../shared-incumbent';
import type { LaneEvent, RunEnd, RunTask } from '../messages';
import { ClaimGate } from './claim-gate';
import { Scheduler } from './scheduler';

export type LaneTask = Pick<RunTask, 'lanes' | 'settings' | 'timeBudget' | 'shared' | 'start' | 'startSource'> & {
  readonly isInterrupted?: () => boolean;
};

/** Runs are planned as if no solve were longer than this, so that a long one still reports often. */
const MAX_TIME_BUDGET = 600;
const REST_MILLISECONDS = 1;
/** The trace has every one of a lane's first stages, and then ever fewer: each is this much later than the last. */
const TRACE_THINNING = 1.06;

class LaneRunner<P, Tools> {
  private readonly shared: SharedIncumbent;
  private readonly clock: Clock;
  private readonly engines: LpEngines;
  private readonly scheduler: Scheduler;
  private readonly context: LaneContext<P>;
  private readonly host: LaneHost<P, Tools>;
  private readonly wanted = new Set<EngineNeed>();
  private tree: Highs | null = null;
  private readonly claims: ClaimGate;
  private isFinished = false;
  /** The source of a solution that is found outside the scheduler. */
  private source: string;

  constructor(
    problem: P,
    openHost: OpenLaneHost<P, Tools>,
    private readonly task: LaneTask,
    private readonly tell: (event: LaneEvent) => void,
  ) {
    const { settings, lanes } = task;
    const timeBudget = Math.min(settings.workLimit ?? task.timeBudget, MAX_TIME_BUDGET);
    const clock = (this.clock = new Clock(settings.workLimit !== null));
    const isOver = (): boolean => this.end() !== null;
    const warn = (message: string): void => tell({ type: 'warning', message });
    this.source = task.startSource ?? 'start';
    this.shared = new SharedIncumbent(task.shared);
    this.claims = new ClaimGate(() => this.shared.best()?.objective ?? Infinity, tell);
    this.engines = new LpEngines(settings.lp, clock, {
      warn,
      onNative: (version) => tell({ type: 'native', version }),
    });
    this.scheduler = new Scheduler(clock, timeBudget, {
      isOver,
      rest: () =>
        clock.counted ? clock.spend(clock.operationsIn(REST_MILLISECONDS / 1000)) : this.shared.wait(REST_MILLISECONDS),
      onFault: (lane, error) => warn(`The lane ${lane} stopped early: ${String(error)}.`),
    });
    this.context = {
      ...{ problem, clock, timeBudget, isOver, warn, engines: this.engines, start: task.start },
      ...{ threads: settings.threads, mayBranch: !settings.penaltyOnly, penalty: settings.penalty },
      schedule: SCHEDULES[settings.schedule],
      random: new Random(-(lanes[0]?.seed ?? settings.seed)),
      highsInstances: (need = 'lp') => {
        if (this.isLoaded(need)) return { highs: this.engines.highs, tree: this.tree ?? this.engines.highs };
        this.wanted.add(need);
        return null;
      },
      pool: this.shared.pool,
      incumbent: () => this.shared.best(),
      offer: (x) => this.offer(x),
      raiseBound: (bound, kind) => this.claims.raiseBound(bound, kind),
      provedBound: () => this.claims.bound,
      conclude: (conclusion, kind) => this.claims.conclude(conclusion, kind),
      finish: () => {
        this.isFinished = true;
        this.shared.stop();
      },
      record: () => undefined,
      shareTime: () => this.scheduler.shareTime(),
    };
    this.host = openHost(this.context);
  }

  async run(): Promise<RunEnd> {
    try {
      const goesOn = await this.host.begin({
        creditTo: (source, action) => {
          this.source = source;
          action();
        },
        open: (lane) => this.open(lane),
        awaitSolution: (seconds) => this.awaitSolution(seconds),
      });
      if (!goesOn || this.ending()) return this.ending() ?? 'finished';
      await this.search();
      return this.end() ?? 'finished';
    } finally {
      this.scheduler.close();
      this.host.dispose?.();
    }
  }

  /** The opening's lanes run alone for a moment. Then the engines are loaded, and the other lanes join them. */
  private async search(): Promise<void> {
    const { clock, scheduler, wanted } = this;
    const { opening = { lanes: [], seconds: 0 } } = this.host;
    const openingEnd = clock.now() + opening.seconds;
    opening.lanes.forEach((lane) => this.schedule(lane));
    scheduler.runUntil(() => clock.now() >= openingEnd);
    if (this.end()) return;

    for (const lane of this.task.lanes) wanted.add(this.definitionOf(lane).needs?.(this.context.problem) ?? 'none');
    await this.loadWanted();
    this.task.lanes.filter((lane) => !opening.lanes.includes(lane)).forEach((lane) => this.schedule(lane));
    do {
      await this.loadWanted();
      scheduler.runUntil(() => wanted.size > 0);
    } while (wanted.size > 0 && !this.end());
  }

  private isLoaded(need: EngineNeed): boolean {
    return need === 'none' || (this.engines.hasHighs && (need === 'lp' || this.tree !== null));
  }

  private async loadWanted(): Promise<void> {
    const { wanted } = this;
    if (wanted.has('lp') || wanted.has('tree')) await this.engines.withHighs();
    if (wanted.has('tree')) this.tree ??= await loadHighs('tree');
    wanted.clear();
  }

  private definitionOf({ method }: LanePlan): LaneDefinition<P, Tools> {
    const definition = this.host.definitions.find((known) => known.method === method);
    if (!definition) throw new Error(`the plan names an unknown lane, ${JSON.stringify(method)}`);
    return definition;
  }

  private schedule(lane: LanePlan): void {
    const { host } = this;
    const share = (used: TimeUsed): number => host.shareOf?.(lane, used) ?? lane.share;
    this.scheduler.add(lane.name, share, this.open(lane), host.setUpTime);
  }

  private open(lane: LanePlan): Lane {
    let [stages, nextRecord] = [0, 0];
    const record: LaneContext<P>['record'] = (measure) => {
      if (++stages < nextRecord) return;
      nextRecord = Math.floor(stages * TRACE_THINNING);
      const stage = measure();
      if (stage) this.tell({ type: 'stage', entry: { lane: lane.name, ...stage } });
    };
    const own = { random: new Random(lane.seed), schedule: SCHEDULES[lane.schedule], record };
    return this.definitionOf(lane).open({ ...this.context, ...this.host.tools, ...own });
  }

  private offer(point: Float64Array): void {
    const verified = this.host.verify(point);
    if (!verified || !this.shared.post(verified)) return;
    const source = this.scheduler.current() ?? this.source;
    this.scheduler.rewardCurrent(this.host.worthOf?.(verified.objective));
    this.tell({ type: 'solution', x: verified.solution, objective: verified.objective, source });
  }

  private awaitSolution(seconds: number): void {
    const { shared } = this;
    const deadline = performance.now() + 1000 * seconds;
    while (!shared.best() && !shared.isStopped() && performance.now() < deadline) shared.wait(REST_MILLISECONDS);
  }

  private ending(): RunEnd | null {
    return this.claims.conclusion ?? (this.isFinished ? 'finished' : null);
  }

  private end(): RunEnd | null {
    const { shared } = this;
    if (this.host.endsAtGap && relativeGap(shared.best()?.objective ?? Infinity, this.claims.bound) <= OPTIMALITY_GAP)
      return 'optimal';
    if (this.ending()) return this.ending();
    if (shared.isStopped() || this.task.isInterrupted?.()) return 'stopped';
    if (isWithinGap(shared.best()?.objective ?? null, this.claims.bound, this.task.settings)) return 'finished';
    return this.clock.now() >= (this.task.settings.workLimit ?? Infinity) ? 'work_limit' : null;
  }
}

/** Runs a task's lanes on this thread, which it blocks until they end. */
export function runHostedLanes<P, Tools>(
  problem: P,
  openHost: OpenLaneHost<P, Tools>,
  task: LaneTask,
  tell: (event: LaneEvent) => void,
): Promise<RunEnd> {
  return new LaneRunner(problem, openHost, task, tell).run();
}
