import { LpEngines } from '@nint/lp';
import { NO_LOGIC, objectiveValue, type Problem } from '@nint/model';
import { Clock } from '@nint/numerics';

export { solveHere, solveInstanceHere } from './solve-here';

type Arrays = Record<'lower' | 'upper' | 'rowLower' | 'rowUpper', Float64Array>;
type Choice = (arrays: Arrays) => void;

function within(j: number, least: number, most: number): Choice {
  return ({ lower, upper }) => void ([lower[j], upper[j]] = [Math.max(lower[j], least), Math.min(upper[j], most)]);
}

/** For each integer its values, for each semi-continuous variable its two cases, and for each set its windows. */
function choicesOf({ integer, lower, upper, logic = NO_LOGIC }: Problem): Choice[][] {
  const values = (j: number): number[] =>
    Array.from({ length: Math.floor(upper[j]) - Math.ceil(lower[j]) + 1 }, (_, k) => Math.ceil(lower[j]) + k);
  return [
    ...[...integer.keys()].filter((j) => integer[j]).map((j) => values(j).map((value) => within(j, value, value))),
    ...logic.semis.map((semi) => [within(semi.variable, 0, 0), within(semi.variable, semi.lower, semi.upper)]),
    ...logic.sets.map(({ variables, type }) =>
      variables.map(
        (_, first): Choice =>
          (arrays) =>
            variables.forEach((j, k) => (k < first || k >= first + type) && within(j, 0, 0)(arrays)),
      ),
    ),
  ];
}

/** The optimum by one LP of glpk.js for every case, with no big M: Infinity if infeasible, and −Infinity if unbounded. */
export async function optimumByCases(problem: Problem): Promise<number> {
  const program = (await new LpEngines('glpk', new Clock()).withLightest()).openOnce(problem);
  const choices = choicesOf(problem);
  const best = (depth: number, arrays: Arrays): number => {
    const { lower, upper, rowLower, rowUpper } = arrays;
    if (lower.some((least, j) => least > upper[j])) return Infinity;
    if (depth < choices.length) {
      const values = choices[depth].map((choose) => {
        const copy = {
          lower: lower.slice(),
          upper: upper.slice(),
          rowLower: rowLower.slice(),
          rowUpper: rowUpper.slice(),
        };
        choose(copy);
        return best(depth + 1, copy);
      });
      return Math.min(...values);
    }
    for (const on of problem.logic?.indicators ?? []) {
      if (lower[on.variable] === on.value) [rowLower[on.row], rowUpper[on.row]] = [on.lower, on.upper];
    }
    program.setBounds(lower, upper);
    program.setRowBounds(rowLower, rowUpper);
    const status = program.solve(Infinity);
    if (status === 'failed' || status === 'stopped') throw new Error(`an LP ${status}`);
    return status === 'optimal'
      ? objectiveValue(problem, program.point())
      : status === 'infeasible'
        ? Infinity
        : -Infinity;
  };
  return best(0, { ...problem, rowLower: problem.rowLower.slice(), rowUpper: problem.rowUpper.slice() });
}
