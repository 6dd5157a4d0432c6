// AMPL's .sol file, in text (Gay, "Hooking your solver to AMPL", 1997).
import type { Model } from '@nint/model';
import type { Result, StopCause } from '@nint/runtime';

/** By AMPL's ranges, 0 is solved, 200 infeasible, 300 unbounded, 400 a limit, and 500 a failure. */
const PROVED_CODES = { optimal: 0, infeasible: 200, unbounded: 300 };
const LIMIT_CODES: Record<StopCause, number> = {
  proof: 400,
  finished: 400,
  work_limit: 401,
  time_limit: 402,
  gap: 403,
  cancel: 404,
  failure: 400,
};
/** A limit that is met with no solution has a code from 470. */
const WITHOUT_SOLUTION = 70;
const FAILURE = 500;
/** With this as the second option of the header, a tolerance follows the options. */
const HAS_TOLERANCE = 3;
/** A suffix of real numbers on the variables. */
const REAL_VARIABLE_SUFFIX = 4;

export function resultCode({ status, stoppedBy }: Pick<Result, 'status' | 'stoppedBy'>): number {
  if (status === 'feasible') return LIMIT_CODES[stoppedBy];
  if (status !== 'no_solution') return PROVED_CODES[status];
  return stoppedBy === 'failure' ? FAILURE : LIMIT_CODES[stoppedBy] + WITHOUT_SOLUTION;
}

/** `headerOptions` are the numbers on the first line of the .nl file, beginning with their count. */
export function solFileOf(
  message: string,
  headerOptions: readonly number[],
  names: Pick<Model, 'variableNames' | 'rowNames'>,
  result: Result,
): string {
  const [count, ...numbers] = headerOptions;
  const tolerance = numbers[1] === HAS_TOLERANCE ? [numbers[count] ?? 0] : [];
  const listOf = (order: readonly string[], values?: Record<string, number> | null): number[] =>
    values ? order.map((name) => values[name]) : [];
  const [duals, values] = [listOf(names.rowNames, result.duals), listOf(names.variableNames, result.values)];
  const reducedCosts = listOf(names.variableNames, result.reducedCosts).map((rate, j) => `${j} ${rate}`);
  const lines = [
    [message, '', 'Options', count + 2 * tolerance.length, ...numbers.slice(0, count)],
    [names.rowNames.length, duals.length, names.variableNames.length, values.length, ...tolerance],
    duals,
    values,
    [`objno 0 ${resultCode(result)}`],
    reducedCosts.length > 0 ? [`suffix ${REAL_VARIABLE_SUFFIX} ${reducedCosts.length} 3 0 0`, 'rc'] : [],
    reducedCosts,
  ];
  return `${lines.flat().join('\n')}\n`;
}
