// The host of a plain model's lanes: rounding, verification through postsolve, the user's start, and tiny models.
import {
  AdaptiveShares,
  isTiny,
  type LaneContext,
  type LaneHost,
  type LanePlan,
  MODEL_LANES,
  modelLane,
  type ModelTools,
  openingOf,
  repairBySearch,
  searchExactly,
  type ThreadControl,
  type TimeUsed,
  type Verified,
} from '@nint/lanes';
import { isInSafeRange } from '@nint/lp';
import { entryCount, type IndexedProblem, isLinear } from '@nint/model';
import { presolvePoint } from '@nint/presolve';
import type { Tell } from '@nint/problems/common';
import { Rounder } from '@nint/rounding';
import { BrokenRows } from '../diagnosis/broken-rows';
import { favourQuickCompilation } from '../quick-compilation';
import type { RunTask } from '../run-task';
import { claimsThrough } from './claims';
import { measureStage, Solutions } from './solutions';

const STEPS_BEFORE_TREE = 3;
/** About what it costs to set a lane up. */
const SET_UP_TIME_PER_ENTRY = 1e-6;
/** Measuring a stage takes about a twentieth of that. Above this time, stages are measured no more often than it. */
const FREELY_MEASURED = 0.01;

export class ModelHost implements LaneHost<IndexedProblem, ModelTools> {
  readonly definitions = MODEL_LANES;
  readonly endsAtGap = false;
  readonly tools: ModelTools;
  readonly opening: ReturnType<typeof openingOf>;
  readonly setUpTime: number;
  private readonly shares: AdaptiveShares;
  private measuredAt = -Infinity;
  private readonly solutions: Solutions;
  private brokenRows: BrokenRows | undefined;

  constructor(
    private readonly context: LaneContext<IndexedProblem>,
    private readonly task: RunTask,
    private readonly tell: Tell,
  ) {
    const { plan, lanes, settings } = task;
    favourQuickCompilation(plan.problem);
    const { reduction = 'floating-point' } = plan;
    const solutions = (this.solutions = new Solutions(task, context));
    const claims = claimsThrough(reduction, context);
    const guided = { ...plan.guidance, ...context, ...claims };
    this.tools = {
      ...plan.guidance,
      ...claims,
      isReductionProved: reduction !== 'unproved',
      onlyProves: lanes.every(({ method }) => modelLane(method).role === 'proof'),
      original: {
        ...context,
        problem: solutions.original,
        incumbent: () => solutions.bestOriginal(),
        offer: (x) => solutions.offerOriginal(x),
      },
      warnOfRange: () => plan.rangeWarning && context.warn(plan.rangeWarning),
      rounder: new Rounder(guided, repairBySearch(guided, -(lanes[0]?.seed ?? settings.seed) - 1)),
      ...(task.start && { guess: presolvePoint(plan.stack, task.start) }),
      measure: (point) => {
        if (!this.isTimeToMeasure()) return null;
        this.watch(point.x);
        return measureStage(task, point);
      },
    };
    this.opening = openingOf(plan.problem, lanes);
    this.setUpTime = SET_UP_TIME_PER_ENTRY * entryCount(plan.problem);
    this.shares = new AdaptiveShares(context, lanes);
  }

  verify(x: Float64Array): Verified | null {
    return this.solutions.verify(x);
  }

  async begin(control: ThreadControl): Promise<boolean> {
    const { task, context } = this;
    const { problem, stack } = task.plan;
    const treeLane = task.lanes.find(({ method }) => method === 'branch-and-cut');
    const triesExactly = treeLane !== undefined && isTiny(task.original);
    const searchesFirst = triesExactly && problem.variableCount > 0 && isLinear(problem) && isInSafeRange(problem);
    if (searchesFirst) await context.engines.withLightest();
    else if (task.start || task.samples) await context.engines.withHighs();
    if (task.start) this.takeStart(presolvePoint(stack, task.start));
    for (const sample of task.samples ?? []) if (!context.isOver()) this.takeStart(presolvePoint(stack, sample));
    if (problem.variableCount === 0) control.creditTo('presolve', () => context.offer(new Float64Array(0)));
    else if (searchesFirst) this.searchBriefly(control);
    if (triesExactly) control.creditTo(treeLane.name, () => searchExactly(this.tools.original));
    if (problem.variableCount === 0 && !context.isOver()) this.settleEmptyProblem();
    return problem.variableCount > 0;
  }

  shareOf(lane: LanePlan, used: TimeUsed): number {
    return this.shares.of(lane, used);
  }

  worthOf(objective: number): number {
    return this.shares.worthOf(objective);
  }

  dispose(): void {
    this.tools.rounder.dispose();
    this.solutions.dispose();
  }

  /** Before its exact tree, a tiny linear model in the safe range gets a few stages of the plan's first search. */
  private searchBriefly(control: ThreadControl): void {
    const [first] = this.task.lanes;
    if (modelLane(first.method).role === 'penalty')
      control.creditTo(first.name, () => {
        const search = control.open(first);
        for (let step = 0; step < STEPS_BEFORE_TREE; step++) search.next();
        search.return();
      });
  }

  private takeStart(point: Float64Array): void {
    const filled = point.map((value) => value || 0);
    this.context.offer(filled);
    const completed = this.tools.rounder.complete(point);
    if (completed) this.context.offer(completed);
    this.watch(filled);
  }

  private isTimeToMeasure(): boolean {
    const now = this.context.clock.now();
    if (this.setUpTime > FREELY_MEASURED && now < this.measuredAt + this.setUpTime) return false;
    this.measuredAt = now;
    return true;
  }

  /** Until there is a solution, tells what stands in the way of one. */
  private watch(x: Float64Array): void {
    const findings = this.context.incumbent() ? null : (this.brokenRows ??= new BrokenRows(this.task)).note(x);
    if (findings) this.tell({ type: 'findings', findings });
  }

  /** Presolve has fixed every variable. */
  private settleEmptyProblem(): void {
    const { context } = this;
    if (!context.incumbent() || this.task.lanes.length === 0) return;
    this.tools.raiseBound(context.problem.offset, 'exact');
    this.tools.conclude('optimal');
  }
}
