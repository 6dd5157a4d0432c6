import type { Clock, Random } from '@nint/numerics';
import type { ScheduleContext } from '@nint/problems/common';
import { type Placement, placementAt, pointOf, type Shop } from './shop';

export interface Scored extends Placement {
  readonly cost: number;
}

/** What a search of a shop needs from its lane. */
export interface SearchContext {
  readonly clock: Clock;
  readonly random: Random;
  /** About how long the search may take, on the clock. */
  readonly timeBudget: number;
  /** The cost of the best schedule of any lane; infinite while there is none. */
  bestCost(): number;
  incumbent(): Scored | null;
  /** Puts a schedule forward. It counts only if the rules' own checks pass it. */
  offer(placement: Placement): void;
}

export function newPlacement(count: number): Placement {
  return { starts: new Int32Array(count), modes: new Int32Array(count) };
}

export function scoredCopy({ starts, modes }: Placement, cost: number): Scored {
  return { starts: starts.slice(), modes: modes.slice(), cost };
}

export function searchContext(context: ScheduleContext<Shop>): SearchContext {
  const { problem, clock, random, timeBudget } = context;
  return {
    ...{ clock, random, timeBudget },
    bestCost: () => context.incumbent()?.objective ?? Infinity,
    incumbent() {
      const best = context.incumbent();
      const placement = best && placementAt(problem, best.x);
      return best && placement && { ...placement, cost: best.objective };
    },
    offer: (placement) => context.offer(pointOf(placement)),
  };
}
