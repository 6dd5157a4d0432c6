import { Heap } from '@nint/numerics';

/** A part of the search space, with a proved bound on the objective in it. */
export interface Part {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly bound: number;
  readonly depth: number;
  /** The multipliers of a local solve in a part that holds this one, and that part's depth. */
  readonly duals: Float64Array;
  readonly solvedAt: number;
}

const comesFirst = (a: Part, b: Part): boolean => a.bound < b.bound || (a.bound === b.bound && a.depth > b.depth);

/** The lowest bound first, and among equals the deepest. */
export class PartQueue extends Heap<Part> {
  constructor() {
    super(comesFirst);
  }

  lowestBound(): number {
    return this.peek()?.bound ?? Infinity;
  }
}
