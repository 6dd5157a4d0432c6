import {
  type IndexedProblem,
  lineLength,
  OBJECTIVE,
  type Problem,
  ProblemBuilder,
  variablesInExpressions,
  visitTerms,
} from '@nint/model';
import { StepKind, StepRecorder, type Steps } from './postsolve-stack';

/** Dividing by a coefficient much smaller than its row's others would magnify the row's error. */
const LEAST_PIVOT = 1e-3;

interface Substitutions {
  readonly variables: Int32Array;
  readonly rows: Int32Array;
  readonly coefficients: Float64Array;
}

function findSlacks(problem: IndexedProblem): Substitutions {
  const { columns, rows } = problem;
  const slackOfRow = new Map<number, number>();
  const isInExpression = variablesInExpressions(problem);
  for (let j = 0; j < problem.variableCount; j++) {
    if (isInExpression[j]) continue;
    if (problem.integer[j] || lineLength(columns, j) !== 1 || problem.lower[j] >= problem.upper[j]) continue;
    if (problem.squares[j] !== 0 || lineLength(problem.couplings, j) + lineLength(problem.productIncidence, j) > 0)
      continue;
    const row = columns.index[columns.start[j]];
    if (problem.rowLower[row] !== problem.rowUpper[row] || slackOfRow.has(row)) continue;
    slackOfRow.set(row, j);
  }
  const pivot = (j: number): number => columns.value[columns.start[j]];
  const stable = [...slackOfRow].filter(([row, j]) =>
    rows.value
      .subarray(rows.start[row], rows.start[row + 1])
      .every((a) => Math.abs(pivot(j)) >= LEAST_PIVOT * Math.abs(a)),
  );
  return {
    rows: Int32Array.from(stable, ([row]) => row),
    variables: Int32Array.from(stable, ([, j]) => j),
    coefficients: Float64Array.from(stable, ([, j]) => pivot(j)),
  };
}

/**
 * A continuous s that stands only in the equality g(x) + a·s = b, at cost c, is (b − g(x))/a. The row becomes a range
 * on g(x), and the objective gains c·(b − g(x))/a. This also unfolds an objective that is defined by a row.
 * The variable stays, fixed at 0 and in no term, so that the numbering holds.
 */
export function substituteSlacks(problem: IndexedProblem): { problem: Problem; steps: Steps } {
  const substitutions = findSlacks(problem);
  const recorder = new StepRecorder();
  substitutions.variables.forEach((j, k) =>
    recorder.push(StepKind.RowSlack, j, substitutions.rows[k], substitutions.coefficients[k]),
  );
  const steps = recorder.build();
  if (substitutions.variables.length === 0) return { problem, steps };

  const isSlack = new Uint8Array(problem.variableCount);
  for (const j of substitutions.variables) isSlack[j] = 1;
  const builder = new ProblemBuilder();
  const copy = (from: number, to: number, factor: number): void =>
    visitTerms(problem, from, {
      linear: (j, c) => isSlack[j] || builder.addLinear(to, j, factor * c),
      product: (a, b, c) => builder.addProduct(to, a, b, factor * c),
      expression: (weight, nodes, root) => builder.addTerm(to, factor * weight, nodes, root),
    });
  isSlack.forEach((slack, j) =>
    slack
      ? builder.addVariable(0, 0)
      : builder.addVariable(problem.lower[j], problem.upper[j], problem.integer[j] === 1),
  );
  builder.offset = problem.offset;
  copy(OBJECTIVE, OBJECTIVE, 1);
  for (let i = 0; i < problem.rowCount; i++) copy(i, builder.addRow(problem.rowLower[i], problem.rowUpper[i]), 1);

  substitutions.variables.forEach((j, k) => {
    const row = substitutions.rows[k];
    const a = substitutions.coefficients[k];
    const b = problem.rowUpper[row];
    builder.rowLower[row] = b - a * (a > 0 ? problem.upper[j] : problem.lower[j]);
    builder.rowUpper[row] = b - a * (a > 0 ? problem.lower[j] : problem.upper[j]);
    if (problem.cost[j] === 0) return;
    builder.offset += (problem.cost[j] * b) / a;
    copy(row, OBJECTIVE, -problem.cost[j] / a);
  });
  const { rowConstant } = problem;
  return { problem: { ...builder.build(), ...(rowConstant && { rowConstant }) }, steps };
}
