import { type Literal, plus } from '@nint/learning';

/** A task in the solver. It ends at the view `end` plus `offset`; with a fixed length, that view is its start. */
export interface Interval {
  readonly start: number;
  readonly end: number;
  readonly offset: number;
}

/** A task on one resource. It holds the lower bound of the view `units`, and if that is positive, for at least `duration`. */
export interface Use extends Interval {
  readonly task: number;
  readonly units: number;
  readonly duration: number;
}

/** The first variable of every model is fixed at 1. */
export const TRUE: Literal = [plus(0), 1];
export const FALSE: Literal = [plus(0), 2];

export function viewsOf(uses: readonly Use[]): number[] {
  return uses.flatMap(({ start, end, units }) =>
    start === end ? [start, start ^ 1, units] : [start, start ^ 1, end, end ^ 1, units],
  );
}
