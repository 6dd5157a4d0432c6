// The host of a plain model's lanes: rounding, verification through postsolve, the user's start, and tiny models.
import {
  AdaptiveShares,
  type LaneContext,
  type LaneHost,
  type LanePlan,
  MODEL_LANES,
  modelLane,
  type ModelTools,
  openingOf,
  repairBySearch,
  searchSmallTree,
  suitsSmallTree,
  type ThreadControl,
  type Verified,
} from '@nint/lanes';
import { entryCount, type IndexedProblem, type ProofKind } from '@nint/model';
import { presolvePoint } from '@nint/presolve';
import type { Tell } from '@nint/problems/common';
import { Rounder } from '@nint/rounding';
import { BrokenRows } from '../diagnosis/broken-rows';
import type { RunTask } from '../run-task';
import { measureStage, verifyPoint } from './solutions';

const STEPS_BEFORE_TREE = 3;
/** About what it costs to set a lane up. */
const SET_UP_TIME_PER_ENTRY = 1e-6;
/** Measuring a stage takes about a twentieth of that. Above this time, stages are measured no more often than it. */
const FREELY_MEASURED = 0.01;

export class ModelHost implements LaneHost<IndexedProblem, ModelTools> {
  readonly definitions = MODEL_LANES;
  readonly endsAtGap = false;
  readonly reduction: ProofKind;
  readonly tools: ModelTools;
  readonly opening: ReturnType<typeof openingOf>;
  readonly setUpTime: number;
  private readonly shares: AdaptiveShares;
  private measuredAt = -Infinity;
  private brokenRows: BrokenRows | undefined;

  constructor(
    private readonly context: LaneContext<IndexedProblem>,
    private readonly task: RunTask,
    private readonly tell: Tell,
  ) {
    const { plan, lanes, settings } = task;
    const guided = { ...plan.guidance, ...context };
    this.tools = {
      ...plan.guidance,
      rounder: new Rounder(guided, repairBySearch(guided, -(lanes[0]?.seed ?? settings.seed) - 1)),
      ...(task.start && { guess: presolvePoint(plan.stack, task.start) }),
      measure: (point) => {
        if (!this.isTimeToMeasure()) return null;
        this.watch(point.x);
        return measureStage(task, point);
      },
    };
    this.reduction = plan.reduction ?? 'floating-point';
    this.opening = openingOf(plan.problem, lanes);
    this.setUpTime = SET_UP_TIME_PER_ENTRY * entryCount(plan.problem);
    this.shares = new AdaptiveShares(context, lanes);
  }

  verify(x: Float64Array): Verified | null {
    return verifyPoint(this.task, x, this.context.incumbent()?.objective ?? Infinity, this.context.clock);
  }

  async begin(control: ThreadControl): Promise<boolean> {
    const { task, context } = this;
    const { problem, stack } = task.plan;
    const treeLane = task.lanes.find(({ method }) => method === 'branch-and-cut');
    const isTiny = treeLane !== undefined && suitsSmallTree(problem);
    if (isTiny) await context.engines.withLightest();
    else if (task.start || task.samples) await context.engines.withHighs();
    if (task.start) this.takeStart(presolvePoint(stack, task.start));
    for (const sample of task.samples ?? []) if (!context.isOver()) this.takeStart(presolvePoint(stack, sample));
    if (problem.variableCount === 0) control.creditTo('presolve', () => this.settleEmptyProblem());
    else if (isTiny) this.tryToSettle(treeLane, control);
    return problem.variableCount > 0;
  }

  shareOf(lane: LanePlan, unpaidTime: number): number {
    return this.shares.of(lane, unpaidTime);
  }

  worthOf(objective: number): number {
    return this.shares.worthOf(objective);
  }

  dispose(): void {
    this.tools.rounder.dispose();
  }

  /** A tiny model gets a few stages of the plan's first search, and a plain tree, before HiGHS is loaded. */
  private tryToSettle(treeLane: LanePlan, control: ThreadControl): void {
    const { context, tools } = this;
    const [first] = this.task.lanes;
    if (modelLane(first.method).role === 'penalty')
      control.creditTo(first.name, () => {
        const search = control.open(first);
        for (let step = 0; step < STEPS_BEFORE_TREE; step++) search.next();
        search.return();
      });
    control.creditTo(treeLane.name, () => {
      const conclusion = searchSmallTree({ ...tools, ...context }, tools.rounder);
      const best = context.incumbent();
      if (best && conclusion === 'optimal') context.raiseBound(best.objective);
      if (conclusion) context.conclude(conclusion);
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
    context.offer(new Float64Array(0));
    if (!context.incumbent() || this.task.lanes.length === 0) return;
    context.raiseBound(context.problem.offset);
    context.conclude('optimal');
  }
}
