import { clamp, isLinear, type Problem } from '@nint/model';
import type { LaneContext, LanePlan } from './lane';
import type { TimeUsed } from './lane-host';
import { modelLane } from './list';
import { TreeShare } from './tree-share';

/** Until there is a solution, the local searches get this many times their share. */
const FEASIBILITY_BOOST = 4;
/** The longer the searches go without a gain, the more goes to the proof, up to this many times its share. */
const MAX_PROOF_BOOST = 6;
/** Going without a gain is measured against the time to the last one, and at least against this. */
const MIN_WAIT = 0.3;
/** Where neighbourhoods lead the plan, the penalty searches seldom better a solution, and then keep this part of their share. */
const AFTER_FIRST_SOLUTION = 0.35;

/** Linear models differ so much in the lane that suits them that there the results count for more than the plan. */
const BY_RESULTS = {
  /** A gain is set beside the progress of all threads in this last share of the time so far. */
  window: 0.25,
  /** The worth of a gain that is all of that progress. */
  fullWorth: 3,
  /** A search that has used this share of the time budget for nothing has half its share left. */
  patience: 0.04,
  /** It keeps at least this part, since what fails now may pay on a later incumbent. */
  minPart: 0.1,
} as const;

function isLedByNeighbourhoods(lanes: readonly LanePlan[]): boolean {
  const leader = lanes.find(({ method }) => method === 'neighbourhoods');
  const rivals = lanes.filter((lane) => lane !== leader && lane.method !== 'branch-and-cut');
  return leader !== undefined && rivals.every(({ share }) => share < leader.share);
}

/** The lanes' planned shares, adjusted to how the solve as a whole is going. */
export class AdaptiveShares {
  private readonly began: number;
  private readonly isLinear: boolean;
  private readonly goesByResults: boolean;
  private readonly penaltyFactor: number;
  private readonly tree: TreeShare | null;
  /** The incumbents that this thread has seen. */
  private readonly history: { readonly time: number; readonly objective: number }[] = [];

  constructor(
    private readonly context: Pick<
      LaneContext<Problem>,
      'problem' | 'clock' | 'timeBudget' | 'incumbent' | 'provedBound'
    >,
    lanes: readonly LanePlan[],
  ) {
    const hasNeighbourhoods = lanes.some(({ method }) => method === 'neighbourhoods');
    this.isLinear = isLinear(context.problem);
    this.goesByResults = this.isLinear && hasNeighbourhoods;
    this.penaltyFactor = !this.goesByResults && isLedByNeighbourhoods(lanes) ? AFTER_FIRST_SOLUTION : 1;
    this.tree = this.goesByResults ? new TreeShare(context) : null;
    this.began = context.clock.now();
  }

  of({ method, share }: LanePlan, { total, unpaid }: TimeUsed): number {
    const best = this.context.incumbent();
    if (best) this.note(best.objective);
    if (method === 'branch-and-cut') return share * (this.tree?.partAfter(total) ?? 1) * this.proofBoost();
    const { role, isLocalSearch, firstSolutionBoost = 1 } = modelLane(method);
    const boost = isLocalSearch ? FEASIBILITY_BOOST : this.isLinear ? firstSolutionBoost : 1;
    const planned = best ? (role === 'penalty' ? this.penaltyFactor : 1) : boost;
    return share * planned * this.partLeft(unpaid);
  }

  worthOf(objective: number): number {
    const windowStart = (1 - BY_RESULTS.window) * this.elapsed();
    const last = this.history.at(-1);
    const earlier = this.history.findLast(({ time }) => time <= windowStart) ?? this.history[0];
    this.note(objective);
    if (!this.goesByResults || !last || objective >= last.objective) return 1;
    return (BY_RESULTS.fullWorth * (last.objective - objective)) / (earlier.objective - objective);
  }

  private partLeft(unpaidTime: number): number {
    if (!this.goesByResults) return 1;
    return Math.max(BY_RESULTS.minPart, 1 / (1 + unpaidTime / (BY_RESULTS.patience * this.context.timeBudget)));
  }

  private proofBoost(): number {
    const gainedAt = this.history.at(-1)?.time;
    const wait = (this.elapsed() - (gainedAt ?? 0)) / ((gainedAt ?? 0) + MIN_WAIT);
    return clamp(wait, 1, MAX_PROOF_BOOST * (gainedAt === undefined ? FEASIBILITY_BOOST : 1));
  }

  private note(objective: number): void {
    if (objective < (this.history.at(-1)?.objective ?? Infinity))
      this.history.push({ time: this.elapsed(), objective });
  }

  private elapsed(): number {
    return this.context.clock.now() - this.began;
  }
}
