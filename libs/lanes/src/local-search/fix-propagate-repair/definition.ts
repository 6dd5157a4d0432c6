import { improves, isLinear, objectiveValue } from '@nint/model';
import { FIRST_ATTEMPTS, type Fixing, type Lane } from '@nint/rounding';
import { lpUnlessDiscrete, type ModelContext, type ModelLane } from '../../model-lane';

const PARAMETERS = {
  /** Once there is a solution, the lane ends after so many roundings of the relaxed point in a row bring no better. */
  patience: 6,
  /** Or once they have taken this share of the time budget, since neighbourhoods improve a solution faster. */
  improvingShare: 0.05,
} as const;

/** Says whether the fixing gave a better solution. */
function complete(context: ModelContext, { x, consistent }: Fixing): boolean {
  const best = (): number => context.incumbent()?.objective ?? Infinity;
  const before = best();
  // The continuous variables stand at their cheap bounds, so no LP can get below this objective.
  if (consistent && improves(objectiveValue(context.problem, x), before)) context.rounder.takeFixing(x);
  return improves(best(), before);
}

/** Blind attempts come first, as they wait for nothing. Then the relaxed point guides every second one. */
function* roundWithoutGivingUp(context: ModelContext): Lane {
  const { rounder } = context;
  const isMixed = context.problem.integer.includes(0);
  for (let turn = 0; turn < FIRST_ATTEMPTS && !(isMixed && context.incumbent()); turn++) {
    complete(context, rounder.construct());
    yield 'worked';
  }
  const estimate = yield* rounder.root.estimate();
  let timeLeft = PARAMETERS.improvingShare * context.timeBudget;
  for (let misses = 0; misses < PARAMETERS.patience && timeLeft > 0; yield 'worked') {
    const [began, isImproving] = [context.clock.now(), context.incumbent() !== null];
    const gained = complete(context, rounder.construct((rounder.root.point ?? estimate).x));
    if (isImproving) timeLeft -= context.clock.now() - began;
    misses = gained || !context.incumbent() ? 0 : misses + 1;
    if (!context.incumbent()) complete(context, rounder.construct());
  }
}

export const fixPropagateRepair: ModelLane = {
  method: 'fix-propagate-repair',
  description:
    'Fixes the integers one by one, with propagation and WalkMIP repair (Salvagnin, Roberti and Fischetti). It needs no root LP.',
  role: 'heuristic',
  isLocalSearch: true,
  parameters: PARAMETERS,
  applies: (problem) => isLinear(problem) && problem.integer.includes(1),
  needs: lpUnlessDiscrete,
  open: roundWithoutGivingUp,
};
