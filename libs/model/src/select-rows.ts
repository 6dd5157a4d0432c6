import { logicOrNone } from './logic';
import type { Problem } from './problem';
import { builderWithVariables, OBJECTIVE, type ProblemBuilder, visitTerms } from './problem-builder';

/** Adds the terms of a row, or of the objective, to a row of a builder with the same variables. */
export function copyTerms(problem: Problem, from: number, builder: ProblemBuilder, to: number): void {
  visitTerms(problem, from, {
    linear: (j, c) => builder.addLinear(to, j, c),
    product: (a, b, c) => builder.addProduct(to, a, b, c),
    expression: (weight, nodes, root) => builder.addTerm(to, weight, nodes, root),
  });
}

/** A builder with a problem's variables and objective, and with these of its rows. The logic is left out. */
export function builderWithRows(problem: Problem, rows: Iterable<number>): ProblemBuilder {
  const builder = builderWithVariables(problem);
  builder.offset = problem.offset;
  copyTerms(problem, OBJECTIVE, builder, OBJECTIVE);
  for (const i of rows) copyTerms(problem, i, builder, builder.addRow(problem.rowLower[i], problem.rowUpper[i]));
  return builder;
}

/** The problem with only these rows, which ascend, and only their indicators. */
export function selectRows(problem: Problem, rows: readonly number[]): Problem {
  const { rowConstant } = problem;
  const constants = rowConstant && { rowConstant: Float64Array.from(rows, (row) => rowConstant[row]) };
  const selected = { ...builderWithRows(problem, rows).build(), ...constants };
  if (!problem.logic) return selected;
  const positions = new Map(rows.map((row, position) => [row, position]));
  const indicators = problem.logic.indicators.flatMap((indicator) => {
    const row = positions.get(indicator.row);
    return row === undefined ? [] : { ...indicator, row };
  });
  return { ...selected, logic: logicOrNone({ ...problem.logic, indicators }) };
}
