import { improves, isLinear } from '@nint/model';
import type { Clock } from '@nint/numerics';
import { Dive, FixAndPropagate, type Lane, type LaneStep } from '@nint/rounding';
import type { ModelContext, ModelLane } from '../../model-lane';

const PARAMETERS = {
  /** A root LP that takes more than this share of the time budget leaves no time to dive. */
  rootShare: 0.15,
  /** Dives often give the best early solution of a large problem, and get this share. */
  diveShare: 0.2,
  /** They end after this many in a row have brought nothing. */
  patience: 3,
} as const;

/** Leaning to long columns suits rosters but not set partitioning, so this one of the dives does not lean. */
const PLAIN_DIVE = 1;

/** Takes steps while the account has time left, and charges it for them. Null if that runs out first. */
function* paidFor<T>(
  steps: Generator<LaneStep, T>,
  clock: Clock,
  account: { left: number },
): Generator<LaneStep, T | null> {
  for (; account.left > 0; yield 'worked') {
    const began = clock.now();
    const step = steps.next();
    account.left -= clock.now() - began;
    if (step.done) return step.value;
  }
  return null;
}

/** The root's optimum also replaces the first-order estimate for every other lane. */
function* solveRootAndDive(context: ModelContext): Lane {
  const { problem, rounder, clock, timeBudget } = context;
  if (!rounder.root.isAffordable) return;
  // The quicker searches go first, for an early incumbent.
  yield 'idle';
  const root = yield* paidFor(rounder.root.solve(), clock, { left: PARAMETERS.rootShare * timeBudget });
  if (root?.status !== 'optimal') return;
  const dive = new Dive(context, new FixAndPropagate(context));
  const free = problem.cost.map(() => NaN);
  const account = { left: PARAMETERS.diveShare * timeBudget };
  const best = (): number => context.incumbent()?.objective ?? Infinity;
  try {
    for (let count = 0, misses = 0; misses < PARAMETERS.patience && account.left > 0; count++) {
      const cutoff = best();
      // A dive that stops itself in time still leaves a point to round.
      const steps = dive.steps(free, 0.9 * account.left, { isVaried: count !== PLAIN_DIVE, cutoff });
      const x = yield* paidFor(steps, clock, account);
      if (x) rounder.take({ x });
      misses = improves(best(), cutoff) ? 0 : misses + 1;
    }
  } finally {
    dive.dispose();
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
