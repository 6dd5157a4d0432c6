/** A solution is `optimal` when a proved bound lies within this of it, relative. */
export const OPTIMALITY_GAP = 1e-4;

/** At an objective of zero no relative gap exists; a difference below this is then rounding. */
const ROUNDING_AT_ZERO = 1e-9;

export function relativeGap(objective: number, bound: number): number {
  const difference = Math.abs(objective - bound);
  if (difference === 0 || (difference < ROUNDING_AT_ZERO && (objective === 0 || bound === 0))) return 0;
  return Number.isFinite(difference) ? difference / Math.max(Math.abs(objective), Math.abs(bound)) : Infinity;
}

/** Whether an objective is lower than another by more than rounding. */
export function improves(objective: number, other: number): boolean {
  return objective < other - 1e-9 * Math.abs(objective) - 1e-12;
}
