import { InputError } from '@nint/model';
import type { Interval, Result, SolvedResult, UnsolvedResult } from '@nint/runtime';
import type { Constraint } from './constraint';
import { evaluate } from './evaluate';
import { expressionOf, type Operand } from './expression';
import { indexIn, type Variable } from './variable';

export interface SolutionReader {
  /** The value of a variable, or of any expression. */
  value(of: Operand): number;
}

/** The functions from `dual` on need the option `duals`, and the last two an LP. */
export interface SolvedModel extends SolvedResult, SolutionReader {
  /** The value of each objective, in the order of their ranks. */
  readonly objectives: readonly number[];
  /** Reads one of `solutions`, from 0. */
  solution(rank: number): SolutionReader;
  dual(constraint: Constraint): number;
  activity(constraint: Constraint): number;
  reducedCost(variable: Variable): number;
  /** The costs for which the solution stays optimal. */
  costRange(variable: Variable): Interval;
  /** The values of the active bound for which the duals hold. */
  boundRange(of: Variable | Constraint): Interval;
}

/** Only a result whose status is `optimal` or `feasible` has anything to read. */
export type ModelResult = SolvedModel | UnsolvedResult;

function entryOf<T>(table: Record<string, T> | undefined, { name }: { name: string }, missing: string): T {
  if (!table) throw new InputError(missing);
  if (!Object.hasOwn(table, name))
    throw new InputError(`${JSON.stringify(name)} was not in the model when it was solved`);
  return table[name];
}

export function readerOf(variables: readonly Variable[], values: Result['values'] | undefined): SolutionReader {
  const valueOf = (variable: Variable): number =>
    entryOf(values ?? undefined, variables[indexIn(variables, variable)], 'the result has no solution of that rank');
  return { value: (of) => evaluate(expressionOf(of), valueOf) };
}

export function solvedModel(
  result: SolvedResult,
  variables: readonly Variable[],
  objectives: readonly number[],
): SolvedModel {
  const noDuals = 'the result has no duals; solve with { duals: true }';
  const noRanges = 'the result has no ranges, which need an LP and { duals: true }';
  return {
    ...result,
    ...readerOf(variables, result.values),
    objectives,
    solution: (rank) => readerOf(variables, (result.solutions ?? [result])[rank]?.values),
    dual: (constraint) => entryOf(result.duals, constraint, noDuals),
    activity: (constraint) => entryOf(result.activities, constraint, noDuals),
    reducedCost: (variable) => entryOf(result.reducedCosts, variable, noDuals),
    costRange: (variable) => entryOf(result.ranges?.costs, variable, noRanges),
    boundRange: (of) => entryOf('body' in of ? result.ranges?.rows : result.ranges?.bounds, of, noRanges),
  };
}
