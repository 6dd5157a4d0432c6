import { FEASIBILITY_TOLERANCE, type Problem } from '@nint/model';

/** The parts of a linear program that change between solves. */
export type LpVectors = Pick<Problem, 'cost' | 'lower' | 'upper' | 'rowLower' | 'rowUpper'>;

export function copyVectors({ cost, lower, upper, rowLower, rowUpper }: LpVectors): LpVectors {
  return {
    cost: cost.slice(),
    lower: lower.slice(),
    upper: upper.slice(),
    rowLower: rowLower.slice(),
    rowUpper: rowUpper.slice(),
  };
}

/** Neither engine takes a program with no columns. Each of its rows is the constant 0. */
export function statusWithoutColumns({ rowLower, rowUpper }: LpVectors): 'optimal' | 'infeasible' {
  const holds = rowLower.every((low, i) => low <= FEASIBILITY_TOLERANCE && rowUpper[i] >= -FEASIBILITY_TOLERANCE);
  return holds ? 'optimal' : 'infeasible';
}
