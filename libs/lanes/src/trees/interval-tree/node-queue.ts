import { Heap } from '@nint/numerics';

/** A box of the search space, with a proved bound on the objective in it. */
export interface BoxNode {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly bound: number;
  readonly depth: number;
  /** The multipliers of a local solve in a node that holds this one, and that node's depth. */
  readonly duals: Float64Array;
  readonly solvedAt: number;
}

const comesFirst = (a: BoxNode, b: BoxNode): boolean => a.bound < b.bound || (a.bound === b.bound && a.depth > b.depth);

/** The lowest bound first, and among equals the deepest. */
export class NodeQueue extends Heap<BoxNode> {
  constructor() {
    super(comesFirst);
  }

  lowestBound(): number {
    return this.peek()?.bound ?? Infinity;
  }
}
