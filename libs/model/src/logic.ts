import type { Logic, OrderedSet } from './logic-conditions';
import type { Problem } from './problem';

export type * from './logic-conditions';

export const NO_LOGIC: Logic = { semis: [], sets: [], indicators: [] };

/** Undefined where there is no condition, as a problem holds it. */
export function logicOrNone(logic: Logic): Logic | undefined {
  return logic.semis.length + logic.sets.length + logic.indicators.length > 0 ? logic : undefined;
}

/** What kinds of condition a problem has, in words for a message. */
export function logicFeatures({ logic = NO_LOGIC }: Problem): string[] {
  return [
    ...(logic.semis.length > 0 ? ['semi-continuous or semi-integer variables'] : []),
    ...(logic.sets.length > 0 ? ['SOS sets'] : []),
    ...(logic.indicators.length > 0 ? ['indicator rows'] : []),
  ];
}

/** The first and last positions in a set whose members pass a test, if they are too far apart for its type. */
export function excessSpan(set: OrderedSet, test: (variable: number) => boolean): [number, number] | null {
  const [first, last] = [set.variables.findIndex(test), set.variables.findLastIndex(test)];
  return last - first >= set.type ? [first, last] : null;
}

/** A problem's bounds and sides as its author wrote them: without a semi-continuous variable's 0, or a row's indicator. */
export function statedBounds(problem: Problem): Pick<Problem, 'lower' | 'upper' | 'rowLower' | 'rowUpper'> {
  if (!problem.logic) return problem;
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  const [rowLower, rowUpper] = [problem.rowLower.slice(), problem.rowUpper.slice()];
  for (const semi of problem.logic.semis) [lower[semi.variable], upper[semi.variable]] = [semi.lower, semi.upper];
  for (const sides of problem.logic.indicators) [rowLower[sides.row], rowUpper[sides.row]] = [sides.lower, sides.upper];
  return { lower, upper, rowLower, rowUpper };
}
