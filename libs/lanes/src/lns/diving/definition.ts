import { isLinear } from '@nint/model';
import type { Lane } from '@nint/rounding';
import type { ModelContext, ModelLane } from '../../model-lane';

const PARAMETERS = {
  /** A root LP that takes more than this share of the time budget leaves no time to dive. */
  rootShare: 0.15,
} as const;

/** The root's optimum also replaces the first-order estimate for every other lane. */
function* solveRootAndDive({ rounder, clock, timeBudget }: ModelContext): Lane {
  // The searches go first, for an early incumbent.
  yield 'idle';
  const turns = rounder.root.solve();
  for (let spent = 0; spent < PARAMETERS.rootShare * timeBudget; yield 'worked') {
    const began = clock.now();
    const turn = turns.next();
    spent += clock.now() - began;
    if (turn.done) return turn.value.status === 'optimal' ? rounder.diveFromRoot() : undefined;
  }
}

export const diving: ModelLane = {
  method: 'diving',
  description:
    'Fractional diving: solves the root LP by simplex, then raises a few fractions and solves again until all are whole.',
  role: 'heuristic',
  parameters: PARAMETERS,
  applies: (problem) => isLinear(problem) && problem.integer.includes(1),
  needs: () => 'lp',
  open: solveRootAndDive,
};
