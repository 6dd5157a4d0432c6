/**
 * One-hot rows that share no variable, as a table: each group chooses exactly one slot.
 * In a `permutation`, each slot is also chosen exactly once: an assignment.
 */
export interface ChoiceTable {
  readonly groups: number;
  readonly slots: number;
  /** The variable for group g and slot s at `g · slots + s`, or −1 where that choice does not exist. */
  readonly cells: Int32Array;
  readonly permutation: boolean;
  /** The rows that the table stands for. */
  readonly rows: Int32Array;
}

/** Rows `bounded ≤ u · switch`, with a binary switch and a variable that is not binary. */
export interface VariableBounds {
  readonly bounded: Int32Array;
  readonly switches: Int32Array;
}

export interface Structure {
  /** Rows Σ x = 1 over binaries. */
  readonly oneHotRows: Int32Array;
  /** Rows Σ x ≤ 1 over binaries. */
  readonly packingRows: Int32Array;
  /** Rows Σ x ≥ 1 over binaries. */
  readonly coveringRows: Int32Array;
  readonly choices: readonly ChoiceTable[];
  readonly variableBounds: VariableBounds;
}

/** The sizes that make a problem's parts comparable, from which the starting weights follow. */
export interface Scaling {
  /** A finite box: the bounds, with an estimate in place of each that is missing. */
  readonly boxLower: Float64Array;
  readonly boxUpper: Float64Array;
  /** How much a typical move changes each row. A violation counts in these units. */
  readonly rowScale: Float64Array;
  /** How much a typical move changes the objective. */
  readonly objectiveScale: number;
  /** The objective plus z·Σ x(1 − x), on the unit box, is convex up to this z, which is at most 0. */
  readonly convexUpTo: number;
}

/** How a row's violation is charged: y·violation², y·|violation|, or whichever suits each search. */
export type PenaltyForm = 'auto' | 'squared' | 'absolute';

/** What the strategy stage has learnt of a problem, for the stages after it. */
export interface Guidance {
  readonly structure: Structure;
  readonly scaling: Scaling;
}

/** A verified solution of the presolved problem. */
export interface Incumbent {
  readonly x: Float64Array;
  readonly objective: number;
}

/** A point at or near the optimum of the LP relaxation. */
export interface RelaxedPoint {
  readonly x: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** A rough optimum of the LP relaxation, with what another run of PDHG needs to go on from the same place. */
export interface RootEstimate extends RelaxedPoint {
  readonly duals: Float64Array;
  readonly primalWeight: number;
}

/** How one thread hands its estimate to the others. */
export interface EstimateExchange {
  /** True for the first caller alone, who is then to make the estimate. */
  claim(): boolean;
  /** The same object until a newer one is written. */
  read(): RootEstimate | null;
  write(estimate: RootEstimate): void;
}

export interface Ranges {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** What the lanes of all threads pass on to each other. It guides searches, and no proof may rest on it. */
export interface SearchPool {
  /** A few good solutions that differ, the best first. Each incumbent competes for a place. */
  solutions(): readonly Incumbent[];
  /** Lets a feasible point that is no incumbent compete too. */
  add(solution: Incumbent): void;
  /** Ranges outside which some lane sees no better solution. They are the same object until they narrow, and may cross. */
  bounds(): Ranges | null;
  narrow(bounds: Ranges): void;
  /** The optimum of the LP relaxation, once some thread has it. */
  relaxedPoint(): RelaxedPoint | null;
  shareRelaxedPoint(point: RelaxedPoint): void;
  /** Absent where each thread makes its own estimate. */
  readonly rootEstimate?: EstimateExchange;
}

/** A point that a search proposes. It need be neither integral nor feasible. */
export interface Candidate {
  readonly x: Float64Array;
  /** The objective, where the search believes the point feasible. */
  readonly objective?: number;
}
