import { solveChecked } from '@nint/lp';
import { OPTIMALITY_GAP, relativeGap } from '@nint/model';
import type { Lane, LaneStep } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import { hasUnboundedRay } from '../unbounded-ray';
import { IntervalTree } from './interval-tree';

/** With more variables a tree of intervals does not close, and with more open nodes it only fills the memory. */
const MAX_VARIABLES = 60;
const MAX_OPEN_NODES = 50_000;
/** The tree gives way to the other lanes after this long, and tells its bound. */
const TURN = 0.005;
/** The searches go first for up to this share of the time budget, since a solution prunes the tree. */
const HEAD_START = 0.01;
/** Once the gap is small enough for `optimal`, the tree gets this many more turns to close it wholly. */
const GRACE_TURNS = 10;

function* hasInfeasibleLp({ problem, engines }: ModelContext): Generator<LaneStep, boolean> {
  if (problem.rowCount === 0) return false;
  const work = solveChecked(
    engines.highs,
    { ...problem, cost: new Float64Array(problem.variableCount) },
    engines.clock,
  );
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value.bound === Infinity;
    yield 'worked';
  }
}

/** The proving lane of a model with expressions: a tree of intervals if it may branch, else the ranges at its root. */
export function* nonlinearProofLane(context: ModelContext, mayBranch: boolean): Lane {
  const { problem, clock } = context;
  const start = clock.now() + HEAD_START * context.timeBudget;
  while (!context.incumbent() && clock.now() < start) yield 'idle';
  if (!context.incumbent() && (yield* hasInfeasibleLp(context))) {
    return context.incumbent() ? undefined : context.conclude('infeasible');
  }

  const tree = new IntervalTree(context);
  const isSmall = mayBranch && problem.variableCount <= MAX_VARIABLES;
  const canGoOn = (): boolean => isSmall && tree.canRise() && tree.openNodes < MAX_OPEN_NODES;
  let [told, graceLeft, hasSoughtRay] = [-Infinity, GRACE_TURNS, false];
  for (;;) {
    for (const end = clock.now() + TURN; canGoOn() && clock.now() < end;) tree.split();
    const [bound, incumbent] = [tree.bound(), context.incumbent()];
    if (bound === Infinity) return incumbent ? undefined : context.conclude('infeasible');
    if (bound > told) context.raiseBound((told = bound));
    if (incumbent && bound === -Infinity && !hasSoughtRay) {
      if (hasUnboundedRay(context, incumbent.x)) return context.conclude('unbounded');
      hasSoughtRay = true;
    }
    const isNear = incumbent && relativeGap(incumbent.objective, told) <= OPTIMALITY_GAP;
    if (isNear && (!canGoOn() || graceLeft-- === 0)) return context.conclude('optimal');
    yield canGoOn() ? 'worked' : 'idle';
  }
}
