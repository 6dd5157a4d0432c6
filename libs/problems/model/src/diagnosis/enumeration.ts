import { indexProblem, integerVariables, type Problem } from '@nint/model';
import { Domain } from '@nint/numerics';

/** Keeps the recursion shallow; with more integers than this, enumeration seldom ends anyway. */
const MAX_INTEGERS = 500;
/** A few hundredths of a second. */
const MAX_OPERATIONS = 2e7;

/** Whether halving the integers' ranges, with propagation, leaves no point. On small sets it beats branch-and-cut by far. */
export function isRefutedByEnumeration(problem: Problem): boolean {
  const domain = new Domain(indexProblem(problem));
  const { lower, upper } = domain;
  const isWhole = (j: number): boolean => Number.isSafeInteger(lower[j]) && Number.isSafeInteger(upper[j]);
  const integers = integerVariables(problem);
  const isEmpty = (): boolean => {
    if (!domain.propagate()) return true;
    const j = integers.find((candidate) => lower[candidate] < upper[candidate] && isWhole(candidate));
    if (j === undefined || (domain.operations += integers.length) > MAX_OPERATIONS) return false;
    const middle = Math.floor((lower[j] + upper[j]) / 2);
    return [
      [lower[j], middle],
      [middle + 1, upper[j]],
    ].every(([least, most]) => {
      const mark = domain.mark();
      domain.narrow(j, least, most);
      const isRefuted = isEmpty();
      domain.undoTo(mark);
      return isRefuted;
    });
  };
  return integers.length <= MAX_INTEGERS && isEmpty();
}
