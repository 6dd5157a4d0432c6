import { OPTIMALITY_GAP, type Problem, relativeGap } from '@nint/model';
import type { LaneContext } from '../lane';

/**
 * What a prover works on: the lanes' problem, the user's own, or a relaxation. Its points and claims are about that
 * problem. The integers of a point that it offers need only be nearly whole.
 */
export type ProofContext = LaneContext<Problem>;

/** Once the gap is small enough for `optimal`, a tree gets this much longer to close it wholly. */
const GRACE = { share: 0.1, least: 0.05 };

/** Whether the best bound of this thread proves the best solution optimal. */
export function isGapClosed(context: ProofContext): boolean {
  return relativeGap(context.incumbent()?.objective ?? Infinity, context.provedBound()) <= OPTIMALITY_GAP;
}

/** Makes the test of whether a tree that begins now may go on. */
export function whileWorthwhile(context: ProofContext): () => boolean {
  const { clock } = context;
  const began = clock.now();
  let deadline = Infinity;
  return () => {
    if (deadline === Infinity && isGapClosed(context))
      deadline = clock.now() + GRACE.least + GRACE.share * (clock.now() - began);
    return !context.isOver() && clock.now() < deadline;
  };
}
