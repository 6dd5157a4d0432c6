import { improves } from '@nint/model';
import type { Lane } from '@nint/rounding';
import type { ModelContext } from '../model-lane';
import type { Engine } from './engine';
import { penaltySearch } from './penalty-search';

export const PENALTY_PARAMETERS = {
  /** Rounding may take this share of a search's time. */
  roundingShare: 0.5,
  /** It adds little to a search that finds whole solutions itself, and has found one. */
  leastRoundingShare: 0.02,
  /** The end of a run is rounded even when rounding is over its time, by up to this share of the time budget. */
  overdraftShare: 0.02,
} as const;

/**
 * Runs a penalty search, and rounds as many of its candidates as the time for rounding allows.
 * `keepsIntegers` says that the engine's points are whole in the integer variables.
 */
export function* penaltyLane(context: ModelContext, openEngine: () => Engine, keepsIntegers = false): Lane {
  const { clock, rounder } = context;
  const { roundingShare, leastRoundingShare, overdraftShare } = PENALTY_PARAMETERS;
  // Continuous values are worth reporting only once the reduced problem has made them exact.
  const isPureInteger = !context.problem.integer.includes(0);
  let credit = 0;
  let resumedAt = clock.now();
  for (const stage of penaltySearch(openEngine())) {
    const share = keepsIntegers && isPureInteger && context.incumbent() ? leastRoundingShare : roundingShare;
    credit += share * (clock.now() - resumedAt);
    if (stage) context.record(() => context.measure(stage.point()));
    for (const [rank, candidate] of stage?.candidates.entries() ?? []) {
      const began = clock.now();
      const isBest = improves(candidate.objective ?? Infinity, context.incumbent()?.objective ?? Infinity);
      const overdraft = stage?.last && rank === 0 ? overdraftShare * context.timeBudget : 0;
      if (credit + overdraft >= 0) rounder.take(candidate);
      else if (isBest && (isPureInteger || !context.incumbent())) context.offer(candidate.x);
      credit -= clock.now() - began;
    }
    yield 'worked';
    resumedAt = clock.now();
  }
}
