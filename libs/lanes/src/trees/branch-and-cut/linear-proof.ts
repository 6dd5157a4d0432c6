// The proof of a linear problem: a checked bound at the root, then HiGHS's tree where it can be believed, and
// otherwise the safe tree.
import { copyOfBox, exactSize, isInSafeRange, SAFE_RANGE, safeBound, SafePropagator } from '@nint/lp';
import { entryCount, largestMagnitude, relativeGap } from '@nint/model';
import type { Lane, LaneStep, LpOutcome } from '@nint/rounding';
import { isGapClosed, type ProofContext } from '../proof-context';
import { safeTreeLane } from '../safe-tree/safe-tree-lane';
import { branchAndCut } from './branch-and-cut';

/** The presolve and the root of branch-and-cut block the thread for about this long for each entry. */
const BLOCKING_PER_ENTRY = 3e-5;
/** Where that is more than this share of the time budget and these seconds, and the gap is wider than this, it waits so many times as long. */
const LONG_BLOCKING = { share: 0.07, seconds: 0.5, gap: 0.05, patience: 10 };
/** On a model with a smaller tableau, the safe tree has the first word outside the range, and the last on `infeasible`. */
const SMALL_SIZE = 1e4;
/** It gets this share of the time budget for that, and so many seconds at most. */
const SAFE_TURN = { share: 0.1, longest: 0.5 };
/** Outside the range each better solution narrows the big Ms, so HiGHS may be tried again, up to this often. */
const MAX_TREES = 3;

/** Raises the bound that the multipliers of an LP solve prove, if they prove any. */
export function raiseCheckedBound(context: ProofContext, duals: Float64Array): void {
  const { problem } = context;
  let proved = safeBound(problem, duals);
  if (proved.bound === -Infinity) {
    const box = copyOfBox(problem);
    if (new SafePropagator(problem).narrow(box)) proved = safeBound({ ...problem, ...box }, duals);
  }
  context.raiseBound(proved.bound, proved.kind);
}

/** Moderate entries can still multiply into huge values, as in a chain of factors. The root then shows it. */
function isModerate(root: LpOutcome): boolean {
  return root.status === 'optimal' && largestMagnitude(root.x) <= SAFE_RANGE.largestValue;
}

function* runFor(work: Lane, { clock }: ProofContext, timeBudget: number): Generator<LaneStep, boolean> {
  for (const end = clock.now() + timeBudget; clock.now() < end; yield 'worked') if (work.next().done) return false;
  return true;
}

/** The other lanes first get as long as HiGHS will then keep them waiting, and far longer while they have much to gain. */
function headStart(context: ProofContext): number {
  const blocking = BLOCKING_PER_ENTRY * entryCount(context.problem);
  const gap = relativeGap(context.incumbent()?.objective ?? Infinity, context.provedBound());
  const isCostly =
    blocking > Math.max(LONG_BLOCKING.seconds, LONG_BLOCKING.share * context.timeBudget) && gap > LONG_BLOCKING.gap;
  return (blocking * (isCostly ? LONG_BLOCKING.patience : 1)) / context.threads;
}

export interface TreeOptions {
  /** Gives what an engine says of the problem's LP. */
  readonly solveRoot: Generator<LaneStep, LpOutcome>;
  /** What the safe tree works on, where HiGHS leaves a gap. By default there is no safe tree, unless the root is in doubt. */
  readonly fallback?: ProofContext;
  /** Set where no search shares the thread, so that nothing is gained by waiting. */
  readonly isAlone?: boolean;
  /** Called if the safe tree is left to do the work, and does not finish soon. */
  readonly warn?: () => void;
}

/** The trees of a problem that has integers. */
export function* proveByTrees(context: ProofContext, { solveRoot, fallback, isAlone, warn }: TreeOptions): Lane {
  const { problem, clock } = context;
  const began = clock.now();
  const isTame = isModerate(yield* solveRoot);
  const isSafe = isInSafeRange(problem);
  const isSmall = exactSize(problem) <= SMALL_SIZE;
  const turn = Math.min(SAFE_TURN.longest, SAFE_TURN.share * context.timeBudget);
  const safeTree = fallback || !isTame ? safeTreeLane(fallback ?? context) : null;
  const runSafeTree = (timeBudget: number): Generator<LaneStep, boolean> | [] =>
    safeTree ? runFor(safeTree, context, timeBudget) : [];
  const isDone = (): boolean => context.isOver() || isGapClosed(context);
  try {
    for (; isTame && !isAlone && clock.now() < began + headStart(context); yield 'idle') if (isDone()) return;
    if (!isTame || (isSmall && !isSafe)) yield* runSafeTree(turn);

    let [trees, tried] = [isSafe && !isTame ? MAX_TREES : 0, NaN];
    for (let pause = turn; !isDone(); pause *= 2) {
      const objective = context.incumbent()?.objective ?? Infinity;
      if (trees < MAX_TREES && objective !== tried) {
        const end = branchAndCut(context);
        [trees, tried] = [isSafe ? MAX_TREES : trees + Number(end !== 'out of range'), objective];
        if (end === 'infeasible' && isSmall) yield* runSafeTree(turn);
        if (end === 'infeasible') context.conclude('infeasible');
      }
      const canGoOn = !isDone() && (yield* runSafeTree(pause));
      if (pause === turn && !isDone()) warn?.();
      if (!canGoOn) return;
    }
  } finally {
    safeTree?.return();
  }
}
