import { fitsClosely, type NodeBox } from '@nint/lp';
import { countsAsZero, excessSpan, NO_LOGIC, type Problem } from '@nint/model';
import type { Condition } from '@nint/presolve';

/** Keeps a variable between two values. */
export type Narrowing = readonly [variable: number, lower: number, upper: number];

export function narrowed(problem: Problem, narrowings: readonly Narrowing[]): Problem {
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (const [j, least, most] of narrowings)
    [lower[j], upper[j]] = [Math.max(lower[j], least), Math.min(upper[j], most)];
  return { ...problem, lower, upper };
}

function casesOf(problem: Problem, { kind, index }: Condition, x: Float64Array | null): Narrowing[][] {
  const { semis, sets, indicators } = problem.logic ?? NO_LOGIC;
  if (kind === 'semi') {
    return semis.flatMap(({ variable: j, lower, upper }): Narrowing[][] =>
      j === index ? [[[j, 0, 0]], [[j, lower, upper]]] : [],
    );
  }
  if (kind === 'indicator') {
    return indicators.flatMap(({ row, variable: j }): Narrowing[][] =>
      row === index ? [[[j, 0, 0]], [[j, 1, 1]]] : [],
    );
  }
  const set = kind === 'sos' ? sets[index] : null;
  const span = set && excessSpan(set, (j) => (x ? !countsAsZero(x[j]) : problem.lower[j] < 0 || problem.upper[j] > 0));
  if (!set || !span) return [];
  // Every window lies on one side of the middle, which SOS2's two sides share.
  const middle = (span[0] + span[1]) >> 1;
  const sides = [set.variables.slice(middle + 1), set.variables.slice(0, middle + 2 - set.type)];
  return sides.map((members) => members.map((j) => [j, 0, 0]));
}

/**
 * Two cases that between them keep every solution, and that both cut off the point `x`, if there is one.
 * There are none where the condition is settled already, and is broken only by rounding.
 */
export function branchesOn(problem: Problem, condition: Condition, x: Float64Array | null): Narrowing[][] {
  const cases = casesOf(problem, condition, x);
  const narrows = ([j, lower, upper]: Narrowing): boolean => lower > problem.lower[j] || upper < problem.upper[j];
  return cases.every((narrowings) => narrowings.some(narrows)) ? cases : [];
}

export function conditionsOf({ logic = NO_LOGIC }: Problem): Condition[] {
  return [
    ...logic.indicators.map(({ row }): Condition => ({ kind: 'indicator', index: row })),
    ...logic.semis.map(({ variable }): Condition => ({ kind: 'semi', index: variable })),
    ...logic.sets.map((_, index): Condition => ({ kind: 'sos', index })),
  ];
}

/** The box with the sides of those indicator rows whose binaries it fixes at their triggers. */
export function withIndicatorRows({ logic = NO_LOGIC }: Problem, box: NodeBox): NodeBox {
  if (logic.indicators.length === 0) return box;
  const [rowLower, rowUpper] = [box.rowLower.slice(), box.rowUpper.slice()];
  for (const { row, variable, value, lower, upper } of logic.indicators)
    if (box.lower[variable] === value && box.upper[variable] === value) [rowLower[row], rowUpper[row]] = [lower, upper];
  return { lower: box.lower, upper: box.upper, rowLower, rowUpper };
}

/** The box in which the integers, and the choices of the either-or conditions, are those of a point. */
export function boxOfChoices(problem: Problem, x: Float64Array): NodeBox {
  const { semis, sets } = problem.logic ?? NO_LOGIC;
  const fixed = (bounds: Float64Array): Float64Array => bounds.map((bound, j) => (problem.integer[j] ? x[j] : bound));
  const chosen = narrowed({ ...problem, lower: fixed(problem.lower), upper: fixed(problem.upper) }, [
    ...semis.map(({ variable: j, lower, upper }): Narrowing => (countsAsZero(x[j]) ? [j, 0, 0] : [j, lower, upper])),
    ...sets.flatMap(({ variables }) => variables.flatMap((j): Narrowing[] => (countsAsZero(x[j]) ? [[j, 0, 0]] : []))),
  ]);
  return withIndicatorRows(problem, chosen);
}

/** Whether a verified solution keeps its linear rows and its either-or conditions without the help of the tolerance. */
export function spendsNoTolerance(problem: Problem, x: Float64Array): boolean {
  return fitsClosely(problem, problem.logic ? boxOfChoices(problem, x) : problem, x);
}
