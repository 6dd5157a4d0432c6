// The penalty method's outer loop (Quintero, Vera and Zuluaga, Theorem 5): minimise f(x) + Σ yⱼ·hⱼ(x) for rising
// weights y, each time from the last point.
import type { Candidate } from '@nint/numerics';
import type { Engine, StagePoint } from './engine';

export interface Stage {
  /** Whether the run ends with this stage. */
  readonly last: boolean;
  readonly candidates: readonly Candidate[];
  /** Valid until the search goes on. */
  point(): StagePoint;
}

/**
 * Theorem 5, run after run: minimise, raise the penalties, and start again from the last point.
 * Yields each stage, and null in the middle of a long one, so that the caller can share out its time.
 */
export function* penaltySearch(engine: Engine): Generator<Stage | null, void> {
  const point = (): StagePoint => engine.lastPoint();
  try {
    engine.restart();
    for (let progress = engine.minimise(); progress !== 'failed'; progress = engine.minimise()) {
      if (progress === 'busy') {
        yield null;
        continue;
      }
      const last = engine.isSettled();
      yield { last, candidates: engine.candidates(), point };
      if (last) engine.restart();
      else engine.raisePenalties();
    }
  } finally {
    engine.dispose?.();
  }
}
