import type { Problem } from './problem';

/** An engine's status is no proof. `stopped`: the time ran out, and a further `solve` goes on from there. `failed`: numerical trouble. */
export type LpStatus = 'optimal' | 'infeasible' | 'unbounded' | 'stopped' | 'failed';

/** The linear rows, costs and bounds of a problem, kept alive between solves. Integrality is ignored. */
export interface LinearProgram {
  setCosts(cost: Float64Array): void;
  setBounds(lower: Float64Array, upper: Float64Array): void;
  setRowBounds(rowLower: Float64Array, rowUpper: Float64Array): void;
  /** Solves for at most `timeBudget` on the thread's clock. */
  solve(timeBudget: number): LpStatus;
  /** The last optimal point, in a new array. */
  point(): Float64Array;
  /** The reduced costs at the last optimal point, in a new array. */
  reducedCosts(): Float64Array;
  /** The rows' multipliers at the last optimal point, in a new array: reduced costs are cost − Aᵀ·duals. */
  duals(): Float64Array;
  /** After `infeasible`, multipliers that may prove it, if the engine has any. */
  farkasRay(): Float64Array | null;
  dispose(): void;
}

/** Opens the LP of a problem that has no products. */
export type OpenLinearProgram = (problem: Problem) => LinearProgram;
