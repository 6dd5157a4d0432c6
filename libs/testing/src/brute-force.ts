import { isFeasible, objectiveValue, type Problem } from '@nint/model';

export interface Optimum {
  readonly x: Float64Array;
  readonly objective: number;
}

/**
 * The optimum by trying every value of the integers, which must be bounded; null if there is none.
 * `complete` gives the best values of any continuous variables for those integers, or null.
 */
export function bruteForce(
  problem: Problem,
  complete: (x: Float64Array) => Float64Array | null = (x) => x,
): Optimum | null {
  const x = new Float64Array(problem.variableCount);
  let best: Optimum | null = null;
  const visit = (j: number): void => {
    if (j === x.length) {
      const point = complete(x.slice());
      if (!point || !isFeasible(problem, point)) return;
      const objective = objectiveValue(problem, point);
      if (!best || objective < best.objective) best = { x: point, objective };
    } else if (problem.integer[j]) {
      for (x[j] = Math.ceil(problem.lower[j]); x[j] <= problem.upper[j]; x[j]++) visit(j + 1);
    } else {
      visit(j + 1);
    }
  };
  visit(0);
  return best;
}
