import { OPTIMALITY_GAP, relativeGap, rowToleranceAt } from '@nint/model';
import { type Lane, type LaneStep, NlpRelaxation } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import { lift, type Lifting } from './lifting';
import { SpatialTree, type TreeHost } from './spatial-tree';

/** The lifted problem may have this many variables of its own. */
const MAX_NEW_VARIABLES = 3000;
/** The open nodes may hold this many bounds, about 200 MiB with their bases and cuts. */
const MAX_OPEN_BOUNDS = 6e6;
/** The searches go first for up to this share of the time budget, since a solution tightens the root. */
const HEAD_START = 0.03;
/** Local solves at the LP's points may take this share of the tree's time, and one of them this share of the budget. */
const SOLVE_SHARE = 0.2;
const TIME_PER_SOLVE = 0.05;
const SOLVE_BARRIER = 0.01;
/** A bound holds for the rows widened by this share of their sides, which covers the rounding of propagation. */
const ROW_SLACK = 1e-11;

/** Turns the tree's points into solutions, for a share of its time. */
function hostOf(context: ModelContext): TreeHost {
  const { problem, clock, rounder } = context;
  const nlp = NlpRelaxation.open(problem, clock, TIME_PER_SOLVE * context.timeBudget);
  const best = (): number => context.incumbent()?.objective ?? Infinity;
  let nextSolve = 0;
  const propose = (point: Float64Array, isExact: boolean): void => {
    const began = clock.now();
    if (began < nextSolve && !isExact) return;
    const x = point.slice(0, problem.variableCount);
    const box = nlp?.fixedAt(x);
    const found = box && nlp?.solve(box, x, SOLVE_BARRIER, best());
    if (found && found.objective < best()) {
      rounder.take(found);
      context.offer(found.x);
    } else if (isExact || !nlp) rounder.take({ x });
    nextSolve = began + (clock.now() - began) / SOLVE_SHARE;
  };
  return { highs: context.engines.highs, clock, best, propose };
}

/** Runs a tree until it closes or is full, and returns its bound. */
function* search(
  context: ModelContext,
  lifting: Lifting,
  slack: (row: number, side: number) => number,
): Generator<LaneStep, number> {
  const tree = new SpatialTree(
    hostOf(context),
    lifting,
    (row, side) => (row < context.problem.rowCount ? slack(row, side) : 0) + ROW_SLACK * Math.abs(side),
  );
  try {
    let told = -Infinity;
    const tell = (): LaneStep => {
      const bound = tree.bound();
      // Only a rise that a reader would notice is worth a message.
      if (bound > told && bound < Infinity && relativeGap(bound, told) > OPTIMALITY_GAP / 10)
        context.raiseBound((told = bound));
      return 'worked';
    };
    while (tree.openNodes > 0 && tree.openNodes * lifting.problem.variableCount < MAX_OPEN_BOUNDS) {
      for (const step = tree.step(); !step.next().done;) yield tell();
      yield tell();
    }
    return tree.bound();
  } finally {
    tree.dispose();
  }
}

export function* spatialTreeLane(context: ModelContext): Lane {
  const { problem, clock } = context;
  const start = clock.now() + HEAD_START * context.timeBudget;
  while (!context.incumbent() && clock.now() < start) yield 'idle';
  const lifting = lift(problem, problem.variableCount + MAX_NEW_VARIABLES);
  if (!lifting?.problem.expressions) return;
  let bound = yield* search(context, lifting, () => ROW_SLACK);
  // A model is called infeasible only if no point keeps its rows within half their tolerance.
  if (bound === Infinity)
    bound = yield* search(context, lifting, (row, side) => rowToleranceAt(problem, row, side) / 2);
  if (bound === Infinity) return context.incumbent() ? undefined : context.conclude('infeasible');
  if (bound === -Infinity) return;
  context.raiseBound(bound);
  while (relativeGap(context.incumbent()?.objective ?? Infinity, bound) > OPTIMALITY_GAP) yield 'idle';
  context.conclude('optimal');
}
