import { Clock, type Incumbent, Random } from '@nint/numerics';
import type { Conflict, ScheduleContext } from '@nint/problems/common';
import { shopProblem } from './kind';
import type { Shop } from './shop';

export interface Outcome {
  best: Incumbent | null;
  bound: number;
  conflict: Conflict | null;
  /** The schedules that a lane offered and the rules refused. */
  refused: number;
}

/** Runs one lane for some counted work, or until it ends or reaches a target. */
export function runLane(
  shop: Shop,
  method: string,
  work: number,
  target = -Infinity,
  best: Incumbent | null = null,
): Outcome {
  const [clock, outcome]: [Clock, Outcome] = [new Clock(true), { best, bound: -Infinity, conflict: null, refused: 0 }];
  const context: Partial<ScheduleContext<Shop>> = {
    ...{ problem: shop, clock, random: new Random(1), timeBudget: work, mayBranch: true, start: null },
    incumbent: () => outcome.best,
    offer(x) {
      const objective = shopProblem.costOf(shop, x);
      if (objective === Infinity) outcome.refused++;
      if (objective < (outcome.best?.objective ?? Infinity)) outcome.best = { x, objective };
    },
    raiseBound: (bound) => (outcome.bound = Math.max(outcome.bound, bound)),
    refute: (conflict) => (outcome.conflict = conflict),
  };
  const definition = shopProblem.lanes.find((lane) => lane.method === method);
  if (!definition?.applies(shop)) throw new Error(`${method} does not apply`);
  const lane = definition.open(context as ScheduleContext<Shop>);
  while (clock.now() < work && (outcome.best?.objective ?? Infinity) > target + 1e-9 && !lane.next().done)
    clock.spend(2000);
  return outcome;
}
