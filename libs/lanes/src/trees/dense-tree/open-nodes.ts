import { Heap } from '@nint/numerics';

/** A box in a search tree: its parent's, with one variable narrowed. */
export interface Node {
  readonly parent: Node | null;
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
  /** The parent's objective, and how far the branch moves the variable from its value there. */
  readonly parentObjective: number;
  readonly step: number;
  readonly bound: number;
  /** A guess at the best solution inside. */
  readonly estimate: number;
}

export function openNodes(): Heap<Node> {
  return new Heap((a, b) => a.estimate < b.estimate);
}
