// The method of multipliers (Hestenes, 1969; Powell, 1969). Each round minimises the augmented Lagrangian
//
//     f(x) + Σ ρ_i/2 · (how far c_i(x) + λ_i/ρ_i lies outside the row's sides)²
//
// on the box, takes each row's force as its new λ, and raises ρ for the rows that converge too slowly.

const MULTIPLIER_PARAMETERS = {
  /** A row's first weight, in scaled units. */
  firstWeight: 10,
  /** A row whose error is above this share of the last round's largest gets a heavier weight (Powell's rule). */
  expectedProgress: 0.25,
  weightGrowth: 5,
  /** So many rounds in which the error keeps this share of itself, and is still above this, are a dead end. */
  stalledRounds: 4,
  stalledShare: 0.9,
  stalledError: 1e-4,
  /** After a dead end, the method starts again with weights that are this many times heavier. */
  restartGrowth: 125,
  /** A converging solve does not reach this. */
  maxRounds: 40,
} as const;

/** An augmented Lagrangian with its own inner minimiser. Errors and weights are in scaled units. */
export interface AugmentedLagrangian {
  readonly rowCount: number;
  /** The error at which the multipliers have converged, and the weight beyond which rounding would swamp it. */
  readonly tolerance: number;
  readonly maxWeight: number;
  /** With linear rows a stall is only slow progress, and starting again would not help. */
  readonly mayStall: boolean;
  /** Goes back to the feasible point, with no multipliers and this weight on every row. */
  restart(weight: number): void;
  /** Minimises, more accurately in each round. Returns false if the objective fell faster than the penalty rose. */
  minimise(round: number): boolean;
  /** How far a row is from holding, or from complementarity with its multiplier. */
  errorOf(row: number): number;
  /** Whether the last minimum was of the final accuracy. The rows' units may be measured anew here. */
  endRound(round: number, error: number): boolean;
  updateMultiplier(row: number, growth: number, round: number): void;
  isLate(): boolean;
}

/** Returns false at a dead end, where the objective has pulled the point to where the rows cannot pull it back. */
function converges(lagrangian: AugmentedLagrangian): boolean {
  const { expectedProgress, weightGrowth, stalledRounds, stalledShare, stalledError, maxRounds } =
    MULTIPLIER_PARAMETERS;
  const { rowCount, tolerance } = lagrangian;
  for (let round = 0, stalled = 0, lastError = Infinity; round < maxRounds && !lagrangian.isLate(); round++) {
    if (!lagrangian.minimise(round)) return false;
    let error = 0;
    for (let i = 0; i < rowCount; i++) error = Math.max(error, lagrangian.errorOf(i));
    const isAccurate = lagrangian.endRound(round, error);
    const expected = Math.max(expectedProgress * lastError, tolerance);
    for (let i = 0; i < rowCount; i++)
      lagrangian.updateMultiplier(i, lagrangian.errorOf(i) > expected ? weightGrowth : 1, round);
    if (isAccurate && error <= tolerance) break;
    stalled = error > stalledShare * lastError && error > stalledError ? stalled + 1 : 0;
    if (stalled >= stalledRounds && lagrangian.mayStall) return false;
    lastError = error;
  }
  return true;
}

export function runMethodOfMultipliers(lagrangian: AugmentedLagrangian): void {
  const { firstWeight, restartGrowth } = MULTIPLIER_PARAMETERS;
  for (let weight: number = firstWeight; weight <= lagrangian.maxWeight; weight *= restartGrowth) {
    lagrangian.restart(weight);
    if (converges(lagrangian)) return;
  }
}
