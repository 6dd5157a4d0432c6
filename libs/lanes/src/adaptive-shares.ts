import { clamp } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import type { LaneContext, LanePlan } from './lane';
import { modelLane } from './list';

/** Until there is a solution, the searches that are best at finding one get this many times their share. */
const FEASIBILITY_BOOST = 4;
/** The longer the searches go without a gain, the more goes to the proof, up to this many times its share. */
const GREATEST_PROOF_BOOST = 6;
/** Going without a gain is measured against the time to the last one, and at least against this. */
const LEAST_WAIT = 0.3;
/** Where neighbourhoods lead the plan, the penalty searches seldom better a solution, and then keep this part of their share. */
const AFTER_FIRST_SOLUTION = 0.35;

function isLedByNeighbourhoods(lanes: readonly LanePlan[]): boolean {
  const leader = lanes.find(({ method }) => method === 'neighbourhoods');
  const rivals = lanes.filter((lane) => lane !== leader && lane.method !== 'branch-and-cut');
  return leader !== undefined && rivals.every(({ share }) => share < leader.share);
}

/** The lanes' planned shares, adjusted to how the solve as a whole is going. */
export class AdaptiveShares {
  private readonly began: number;
  private readonly searchFactor: number;
  private incumbent: Incumbent | null = null;
  private gainedAt = 0;

  constructor(
    private readonly context: Pick<LaneContext<unknown>, 'clock' | 'incumbent'>,
    lanes: readonly LanePlan[],
  ) {
    this.searchFactor = isLedByNeighbourhoods(lanes) ? AFTER_FIRST_SOLUTION : 1;
    this.began = context.clock.now();
  }

  of({ method, share }: LanePlan): number {
    const now = this.context.clock.now() - this.began;
    const best = this.context.incumbent();
    if (best !== this.incumbent) [this.incumbent, this.gainedAt] = [best, now];
    if (modelLane(method).isLocalSearch && !best) return FEASIBILITY_BOOST * share;
    if (best && modelLane(method).role === 'penalty') return this.searchFactor * share;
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
