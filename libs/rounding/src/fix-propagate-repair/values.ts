// The value that fix-propagate-repair tries first for an integer. Any number will do: it is rounded into the range.
import type { Random } from '@nint/numerics';
import type { PartialAssignment } from './partial-assignment';

export type ValueRule = (variable: number, assignment: PartialAssignment, random: Random) => number;

/** Among the rows that could still be violated, those that a rise works against, less those that a fall does. */
function lockBalance(j: number, assignment: PartialAssignment): number {
  const { least, most, problem } = assignment;
  const { start, index, value } = problem.columns;
  let balance = 0;
  for (let k = start[j]; k < start[j + 1]; k++) {
    const i = index[k];
    const side = Number(most[i] > problem.rowUpper[i]) - Number(least[i] < problem.rowLower[i]);
    balance += value[k] > 0 ? side : -side;
  }
  assignment.operations += 2 * (start[j + 1] - start[j]);
  return balance;
}

/** Whether a rise helps some row that the lower bounds of its variables would leave short. */
function isNeeded(j: number, { least, problem }: PartialAssignment): boolean {
  const { start, index, value } = problem.columns;
  for (let k = start[j]; k < start[j + 1]; k++)
    if (value[k] > 0 && problem.rowLower[index[k]] > 0 && least[index[k]] < problem.rowLower[index[k]]) return true;
  return false;
}

const towards = (sign: number): number => (sign > 0 ? Infinity : -Infinity);

const cheap: ValueRule = (j, { problem }) => (problem.cost[j] === 0 ? 0 : towards(-problem.cost[j]));
const loose: ValueRule = (j, assignment, random) => {
  const balance = lockBalance(j, assignment);
  return balance === 0 ? cheap(j, assignment, random) : towards(-balance);
};

export const VALUES = {
  cheap,
  loose,
  /** The cheap bound where there is a cost, and otherwise the loose one. */
  cheapOrLoose: (j, assignment, random) => (assignment.problem.cost[j] === 0 ? loose : cheap)(j, assignment, random),
  /** What costs something mostly buys room. */
  dear: (j, assignment, random) => towards(assignment.problem.cost[j] || random.next() - 0.5),
  zero: () => 0,
  up: () => Infinity,
  needed: (j, assignment, random) =>
    isNeeded(j, assignment) ? Infinity : (assignment.problem.cost[j] === 0 ? loose : cheap)(j, assignment, random),
  neededOrLoose: (j, assignment, random) => (isNeeded(j, assignment) ? Infinity : loose(j, assignment, random)),
  random: (j, { lower, upper }, random) => random.between(lower[j] - 0.5, upper[j] + 0.5),
} as const satisfies Record<string, ValueRule>;

/** Rounds a relaxed point up from a fraction of `threshold`. */
export function valueByPoint(point: Float64Array, threshold: number): ValueRule {
  return (j) => Math.floor(point[j] + 1 - threshold);
}
