import { type Model, OBJECTIVE, ProblemBuilder } from '@nint/model';

export interface HardVariable {
  readonly cost: number;
  /** Always finite, so that the feasible set has a vertex. */
  readonly lower: number;
  readonly upper: number;
  readonly integer?: boolean;
}

export interface HardRow {
  /** One for each variable; those that are left out are zero. */
  readonly entries: readonly number[];
  readonly lower: number;
  readonly upper: number;
}

export type Truth = 'infeasible' | 'unbounded' | number;

/** A small model that is hard on floating point. Its numbers stand for the decimals that they print as. */
export interface HardModel {
  readonly variables: readonly HardVariable[];
  readonly rows: readonly HardRow[];
  /** The objective has xᵀQx too. It is symmetric and positive semidefinite. */
  readonly quadratic?: readonly (readonly number[])[];
  /** Where the generator knows it by a way of its own. */
  readonly truth?: Truth;
}

export function modelOfHard({ variables, rows, quadratic = [] }: HardModel): Model {
  const builder = new ProblemBuilder();
  for (const { cost, lower, upper, integer } of variables)
    builder.addLinear(OBJECTIVE, builder.addVariable(lower, upper, integer), cost);
  for (const { entries, lower, upper } of rows) {
    const row = builder.addRow(lower, upper);
    entries.forEach((entry, j) => builder.addLinear(row, j, entry));
  }
  quadratic.forEach((line, a) => line.forEach((entry, b) => builder.addProduct(OBJECTIVE, a, b, entry)));
  const [variableNames, rowNames] = [variables.map((_, j) => `x${j}`), rows.map((_, i) => `r${i}`)];
  return { name: 'hard', sense: 'min', variableNames, rowNames, problem: builder.build(), warnings: [] };
}
