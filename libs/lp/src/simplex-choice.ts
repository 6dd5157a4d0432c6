/** The values of HiGHS's option `simplex_strategy`. */
export const DUAL_SIMPLEX = 1;
export const PRIMAL_SIMPLEX = 4;
export type SimplexMethod = typeof DUAL_SIMPLEX | typeof PRIMAL_SIMPLEX;

/** The slower method is tried again after this many times its own cost, so that trials waste under a tenth. */
const TRIAL_INTERVAL = 10;

/** The newest solve's share in a method's mean: high, for the steps shrink as a search settles. */
const RECENCY = 0.3;

/**
 * Chooses the method for a re-solve after a change of costs. Neither always wins: the primal was five times as fast on
 * nw04, and the dual, which mends such a basis by flipping bounds, five times as fast on air05. The choice goes by
 * iterations, not by time, so that runs repeat.
 */
export class SimplexChoice {
  private readonly mean = { [DUAL_SIMPLEX]: 0, [PRIMAL_SIMPLEX]: 0 };
  private sinceTrial = 0;

  next(): SimplexMethod {
    const slower = this.slower();
    const faster = slower === DUAL_SIMPLEX ? PRIMAL_SIMPLEX : DUAL_SIMPLEX;
    return this.sinceTrial > TRIAL_INTERVAL * this.mean[slower] ? slower : faster;
  }

  record(method: SimplexMethod, iterations: number): void {
    // A basis that stayed optimal says nothing of either method.
    if (iterations === 0) return;
    const isTrial = method === this.slower();
    this.sinceTrial = isTrial ? 0 : this.sinceTrial + iterations;
    const share = isTrial || this.mean[method] === 0 ? 1 : RECENCY;
    this.mean[method] += share * (iterations - this.mean[method]);
  }

  /** A method not yet tried counts as the faster. */
  private slower(): SimplexMethod {
    return this.mean[DUAL_SIMPLEX] > this.mean[PRIMAL_SIMPLEX] ? DUAL_SIMPLEX : PRIMAL_SIMPLEX;
  }
}
