// The host of a scheduling problem's lanes, whose points are schedules that the rules' own checks verify.
import {
  checkSelection,
  isSelected,
  type LanePlan,
  laneSeed,
  type LaneSelection,
  type OpenLaneHost,
  type ScheduleName,
} from '@nint/lanes';
import type { Clock } from '@nint/numerics';
import type { Highs } from 'highs';
import type { ScheduleLane, ScheduleTools } from './lane-context';
import type { Conflict } from './outcome';

export interface ScheduleSearch<P> {
  readonly lanes: readonly ScheduleLane<P>[];
  /** By the rules' own checks; infinite where a hard rule is broken. */
  costOf(x: Float64Array): number;
  /** A user's schedule with all that a solution has. */
  completed(x: Float64Array, highs: Highs, clock: Clock): Float64Array | null;
  /** Whether all threads go on from one first solution, so that to build a second only delays it. */
  readonly sharesFirstSolution: boolean;
}

/** Counted operations of the rules' checks, for each number of a schedule. */
const CHECK_COST = 300;
/** A further thread waits for the first solution for this share of the time budget, and so many seconds at most. */
const WAITING = { share: 0.03, longest: 1 };

export function scheduleHost<P>(
  search: ScheduleSearch<P>,
  lanes: readonly LanePlan[],
  onConflict: (conflict: Conflict) => void,
): OpenLaneHost<P, ScheduleTools> {
  return ({ clock, engines, start, timeBudget, offer, conclude }) => ({
    definitions: search.lanes,
    endsAtGap: true,
    tools: {
      refute(conflict, kind) {
        onConflict(conflict);
        conclude('infeasible', kind);
      },
    },
    verify(x) {
      const objective = search.costOf(x);
      clock.spend(CHECK_COST * x.length);
      return objective < Infinity ? { x, solution: x, objective } : null;
    },
    async begin(control) {
      const completed = start && search.completed(start, (await engines.withHighs()).highs, clock);
      if (completed) offer(completed);
      if (search.sharesFirstSolution && !clock.counted && lanes.every(({ thread }) => thread > 0))
        control.awaitSolution(Math.min(WAITING.longest, WAITING.share * timeBudget));
      return true;
    },
  });
}

/** Every thread runs each search with its own seed; the first also runs the proving lanes, which mostly wait. */
export function planScheduleLanes<P>(
  problem: P,
  definitions: readonly ScheduleLane<P>[],
  options: LaneSelection & { readonly seed: number; readonly threads: number; readonly schedule: ScheduleName },
): LanePlan[] {
  const isUsable = (method: string): boolean =>
    definitions.some((lane) => lane.method === method && lane.applies(problem));
  const lanes: LanePlan[] = [];
  definitions.forEach(({ method, role, share }, place) => {
    if (!isSelected(method, options) || !isUsable(method)) return;
    for (let thread = 0; thread < (role === 'proof' ? 1 : options.threads); thread++) {
      const seed = laneSeed(options.seed, definitions.length * thread + place);
      lanes.push({
        name: `${method}-${thread + 1}`,
        method,
        schedule: options.schedule,
        seed,
        thread,
        share: share?.(problem) ?? 1,
      });
    }
  });
  checkSelection(options, definitions, lanes.length > 0, isUsable);
  return lanes;
}
