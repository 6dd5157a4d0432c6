// The part of its planned share that branch-and-cut gets on a linear model. The tree seldom finds the best solution of
// a hard model, so it gets time only while a proof is in reach, or while the searches have little left to find.
import { clamp, entryCount, type Problem, relativeGap } from '@nint/model';
import type { LaneContext } from './lane';

/** A tree whose root alone would take more than this share of the time budget seldom closes, and gets less. A smaller one gets more. */
const SIZE = { rootShare: 0.05, rootTimePerEntry: 3e-5, minPart: 0.15, maxPart: 2 } as const;
/** It has this share of the time budget to show what it can do. */
const TRIAL_SHARE = 0.06;
/** From then on its part is 1 at this gap, and falls with the square of a larger one. */
const GAP = { even: 0.03, minPart: 0.02, maxPart: 3 } as const;
/** A proof is in reach if the bound's pace over this last share of the tree's time would close the gap within this share of the budget. */
const PACE = { window: 0.3, horizon: 0.3, part: 2 } as const;

export class TreeShare {
  private readonly sizePart: number;
  private readonly bounds: { readonly treeTime: number; readonly bound: number }[] = [];

  constructor(
    private readonly context: Pick<LaneContext<Problem>, 'problem' | 'timeBudget' | 'incumbent' | 'provedBound'>,
  ) {
    const rootShare = (SIZE.rootTimePerEntry * entryCount(context.problem)) / context.timeBudget;
    this.sizePart = clamp(SIZE.rootShare / rootShare, SIZE.minPart, SIZE.maxPart);
  }

  partAfter(treeTime: number): number {
    const { context, bounds, sizePart } = this;
    const [objective, bound] = [context.incumbent()?.objective ?? Infinity, context.provedBound()];
    if (bound > (bounds.at(-1)?.bound ?? -Infinity)) bounds.push({ treeTime, bound });
    if (treeTime < TRIAL_SHARE * context.timeBudget) return sizePart;
    const byGap = clamp((GAP.even / relativeGap(objective, bound)) ** 2, GAP.minPart, GAP.maxPart);
    return sizePart * Math.max(byGap, this.isInReach(treeTime, objective, bound) ? PACE.part : 0);
  }

  private isInReach(treeTime: number, objective: number, bound: number): boolean {
    const earlier = this.bounds.findLast((entry) => entry.treeTime <= (1 - PACE.window) * treeTime) ?? this.bounds[0];
    if (!earlier) return false;
    const pace = (bound - earlier.bound) / (PACE.window * treeTime);
    return pace * PACE.horizon * this.context.timeBudget >= objective - bound;
  }
}
