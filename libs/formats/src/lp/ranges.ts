// CPLEX, Gurobi and HiGHS read no row with two sides, so a range is written as two rows, and joined again here.
import { type Model, NO_LOGIC, type Problem, selectRows, statedBounds, visitTerms } from '@nint/model';

/** After a range's name, it names the row that holds the upper side. */
export const UPPER_SUFFIX = '~upper';

function termsText(problem: Problem, row: number): string {
  let text = '';
  visitTerms(problem, row, { linear: (...term) => (text += `${term};`), product: (...term) => (text += `${term};`) });
  return text;
}

/** Joins each row `name~upper` to the row `name` before it, if they differ in their sides alone. */
export function withRangesJoined(model: Model): Model {
  const { problem, rowNames } = model;
  if (!rowNames.some((name) => name.endsWith(UPPER_SUFFIX))) return model;
  const { logic = NO_LOGIC } = problem;
  const { rowLower, rowUpper } = statedBounds(problem);
  const conditions = new Map(logic.indicators.map(({ row, variable, value }) => [row, `${variable} ${value}`]));
  const isSecondHalf = rowNames.map(
    (name, i) =>
      i > 0 &&
      name === rowNames[i - 1] + UPPER_SUFFIX &&
      rowLower[i] === -Infinity &&
      rowLower[i - 1] > -Infinity &&
      rowUpper[i - 1] === Infinity &&
      conditions.get(i) === conditions.get(i - 1) &&
      termsText(problem, i) === termsText(problem, i - 1),
  );
  const joined = (sides: Float64Array, i: number): number => sides[isSecondHalf[i + 1] ? i + 1 : i];
  const indicators = logic.indicators.map((indicator) => ({ ...indicator, upper: joined(rowUpper, indicator.row) }));
  const whole: Problem = {
    ...problem,
    rowUpper: problem.rowUpper.map((_, i) => joined(problem.rowUpper, i)),
    ...(problem.logic && { logic: { ...logic, indicators } }),
  };
  const kept = [...rowNames.keys()].filter((i) => !isSecondHalf[i]);
  return { ...model, problem: selectRows(whole, kept), rowNames: kept.map((i) => rowNames[i]) };
}
