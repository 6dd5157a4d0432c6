import type { IndexedProblem, Problem } from '@nint/model';

/** Up to this many variables the couplings may also be held densely, in at most 32 MiB. */
const DENSE_LIMIT = 2048;

const held = new WeakMap<IndexedProblem, Float64Array>();

export function suitsDenseCouplings({ variableCount, products }: Problem): boolean {
  return variableCount <= DENSE_LIMIT && products.value.length > 0;
}

/** The coefficient of xᵢ·xⱼ at `i · variableCount + j`, for i ≠ j. A thread's lanes share it. */
export function denseCouplings(problem: IndexedProblem): Float64Array {
  const { variableCount, couplings } = problem;
  let dense = held.get(problem);
  if (dense) return dense;
  held.set(problem, (dense = new Float64Array(variableCount * variableCount)));
  for (let j = 0; j < variableCount; j++) {
    for (let k = couplings.start[j]; k < couplings.start[j + 1]; k++) {
      dense[j * variableCount + couplings.index[k]] = couplings.value[k];
    }
  }
  return dense;
}
