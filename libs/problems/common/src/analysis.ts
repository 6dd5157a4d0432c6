// What is worked out after the search, for those who ask: further solutions, and duals. All is of the minimised problem.

export interface Intervals {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface Sensitivity {
  readonly duals: Float64Array;
  readonly activities: Float64Array;
  readonly reducedCosts: Float64Array;
  /** For an LP, where the optimal basis stays so as one cost, one row's side or one variable's bound moves. */
  readonly ranges?: Readonly<Record<'costs' | 'rows' | 'bounds', Intervals>>;
}

/** It is plain data, and a job stores it. */
export interface Analysis {
  /** Best first, with the result's own solution among them. */
  readonly solutions?: readonly { readonly x: Float64Array; readonly objective: number }[];
  readonly sensitivity?: Sensitivity;
}
