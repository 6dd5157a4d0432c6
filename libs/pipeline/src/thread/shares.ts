import { clamp, type Clock, type Incumbent } from '@nint/model';
import type { LanePlan } from '@nint/reformulate';
import type { Board } from '../board';

/** Until there is a solution, the search that is best at finding one gets this many times its share. */
const FEASIBILITY_BOOST = 4;
/** The longer the searches go without a gain, the more goes to the proof, up to this many times its share. */
const GREATEST_PROOF_BOOST = 6;
/** Going without a gain is measured against the time to the last one, and at least against this. */
const LEAST_WAIT = 0.3;

/** The lanes' planned shares, adjusted to how the solve as a whole is going. */
export class Shares {
  private readonly began: number;
  private incumbent: Incumbent | null = null;
  private gainedAt = 0;

  constructor(
    private readonly board: Board,
    private readonly clock: Clock,
  ) {
    this.began = clock.now();
  }

  of({ method, share }: LanePlan): number {
    const now = this.clock.now() - this.began;
    const best = this.board.best();
    if (best !== this.incumbent) [this.incumbent, this.gainedAt] = [best, now];
    if (method === 'linear-jump' && !best) return FEASIBILITY_BOOST * share;
    if (method !== 'branch-and-cut') return share;
    return (
      share *
      clamp(
        (now - this.gainedAt) / (this.gainedAt + LEAST_WAIT),
        1,
        GREATEST_PROOF_BOOST * (best ? 1 : FEASIBILITY_BOOST),
      )
    );
  }
}
