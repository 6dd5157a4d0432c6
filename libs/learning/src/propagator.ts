/**
 * What a propagator may see and do. A reason is built by calls of `because`, and the next `imply` or `fail` uses it
 * up. Each of its literals must be true, and weaker literals make better clauses.
 */
export interface Inference {
  /** A view's lower bound. Its upper bound is `-lowerOf(opposite(view))`. */
  lowerOf(view: number): number;
  /** A view's lower bound as it was just before a position of the trail, for lazy explanations. */
  lowerBefore(view: number, position: number): number;
  because(view: number, bound: number): void;
  /** The reason implies view ≥ bound. Returns false on a conflict, and the propagator must then return false. */
  imply(view: number, bound: number): boolean;
  /** The same with no reason yet: `Propagator.explain` gets `note`, a 32-bit integer, if one is ever needed. */
  implyLazily(view: number, bound: number, note: number): boolean;
  /** The reason's literals cannot all hold. Returns false. */
  fail(): false;
  /** Counts work against the budget of `solve`. */
  spend(operations: number): void;
}

/** A constraint that narrows bounds and explains why. Once its variables are fixed, it must fail unless it holds. */
export interface Propagator {
  /** 0, 1 or 2. Lower ones run first, and all run after clauses and rows. The default is 1. */
  readonly priority?: number;
  /** Runs once at the start, and again after a watched bound has risen, by its own doing too. False is a conflict. */
  propagate(inference: Inference): boolean;
  /** Hears that the view at this index of its watched list has risen. It may not infer anything here. */
  notify?(index: number): void;
  /** Hears that bounds were taken back to an earlier fixed point, so that what `notify` told it is void. */
  backtrack?(): void;
  /**
   * Gives, by `because`, literals that were true before `position` and imply view ≥ bound.
   * The bound may be weaker than the one that was implied.
   */
  explain?(inference: Inference, view: number, bound: number, note: number, position: number): void;
}

/** Chooses decisions ahead of the activity rule. */
export interface Brancher {
  /** Calls `decide` once, with a literal that is neither true nor false, or not at all to leave the choice. */
  branch(decide: (view: number, bound: number) => void): void;
}
