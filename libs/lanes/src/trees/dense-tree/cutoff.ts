import type { Problem } from '@nint/model';

/** A gain below this share of the objective is not worth a search, and is lost in the perturbation of the costs. */
const LEAST_GAIN = 1e-5;
/** The share of a whole step that is asked for. The rest allows for rounding. */
const STEP_SHARE = 0.95;

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** The amount by whose multiples a linear objective moves, or 0 if it can move by any. */
function objectiveStep({ cost, integer }: Problem): number {
  const isWhole = cost.every((c, j) => c === 0 || (integer[j] === 1 && Number.isSafeInteger(c)));
  return isWhole ? cost.reduce((divisor, c) => commonDivisor(Math.abs(c), divisor), 0) : 0;
}

/** Turns the objective of a solution into the value that a better one must lie below. */
export function cutoffBelow(problem: Problem): (objective: number) => number {
  const step = STEP_SHARE * objectiveStep(problem);
  return (objective) =>
    objective === Infinity ? objective : objective - Math.max(step, LEAST_GAIN * Math.abs(objective), 1e-9);
}
