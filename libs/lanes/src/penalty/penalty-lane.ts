import { improves } from '@nint/model';
import type { Lane, ReduceContext, Rounder } from '@nint/rounding';
import type { Engine, StagePoint } from './engine';
import { penaltySearch } from './penalty-search';

/** The trace has every one of a lane's first stages, and then ever fewer: each is this much later than the last. */
const TRACE_THINNING = 1.06;

/** The end of a run is rounded even when rounding is over its time, by up to this share of the horizon. */
const OVERDRAFT_SHARE = 0.02;

export interface PenaltyLaneParts {
  readonly openEngine: () => Engine;
  readonly rounder: Rounder;
  /** Whether the engine's first LP is the root relaxation, whose basis it can then take over. */
  readonly beginsAtRoot: boolean;
  /** The time for rounding, for each unit of time that the search takes. */
  readonly roundingShare: () => number;
  readonly record: (point: StagePoint) => void;
}

/** Runs a penalty search, and rounds as many of its candidates as the time for rounding allows. */
export function* penaltyLane(context: ReduceContext, parts: PenaltyLaneParts): Lane {
  const { clock } = context;
  // Continuous values are worth reporting only once the reduced problem has made them exact.
  const isPureInteger = !context.problem.integer.includes(0);
  if (parts.beginsAtRoot) yield* parts.rounder.root.solve();
  let credit = 0;
  let stages = 0;
  let nextRecord = 0;
  let resumedAt = clock.now();
  for (const stage of penaltySearch(parts.openEngine())) {
    credit += parts.roundingShare() * (clock.now() - resumedAt);
    if (stage && ++stages >= nextRecord) {
      parts.record(stage.point());
      nextRecord = Math.floor(stages * TRACE_THINNING);
    }
    for (const [rank, candidate] of stage?.candidates.entries() ?? []) {
      const began = clock.now();
      const isBest = improves(candidate.objective ?? Infinity, context.incumbent()?.objective ?? Infinity);
      const overdraft = stage?.last && rank === 0 ? OVERDRAFT_SHARE * context.horizon : 0;
      if (credit + overdraft >= 0) parts.rounder.take(candidate);
      else if (isBest && (isPureInteger || !context.incumbent())) context.offer(candidate.x);
      credit -= clock.now() - began;
    }
    yield 'worked';
    resumedAt = clock.now();
  }
}
