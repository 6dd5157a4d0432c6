/** The options that are plain data. */
export interface Settings {
  /** Seconds, counted from the call. By default 30, or none where there is a work limit. */
  readonly timeLimit: number;
  /** Counted work for each thread, in units of 500 million operations. On one thread, a seed then always gives the same answer. */
  readonly workLimit: number | null;
  readonly seed: number;
  /** By default all cores, or one where there is a work limit. */
  readonly threads: number;
  readonly strategy: 'auto' | 'linear' | 'binary' | 'both';
  readonly schedule: 'adaptive' | 'geometric';
  /** How a row's violation is charged. By default each search takes the form that suits it. */
  readonly penalty: 'auto' | 'squared' | 'absolute';
  /** Runs only the penalty lanes and the bounds that need no branching. */
  readonly penaltyOnly: boolean;
  readonly lp: 'auto' | 'glpk' | 'highs';
  readonly presolve: boolean;
  /** Stops once the proved gap, relative or absolute, is at most this. */
  readonly gap?: number;
  readonly absoluteGap?: number;
  /** Adds duals, activities and reduced costs to a model's result, and for an LP their ranges. */
  readonly duals?: boolean;
  /** Gives up to this many solutions of a model, which differ in their integers. */
  readonly solutions?: number;
  /** Runs only these methods. `nint lanes` lists them. */
  readonly lanes?: readonly string[];
  /** Runs all but these methods. */
  readonly withoutLanes?: readonly string[];
}
