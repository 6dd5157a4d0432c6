import { indexProblem, type IndexedProblem, lineDot, OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';

/** A problem whose objective is the weighted violation of some rows of another. Its slacks follow that one's variables. */
export interface ElasticProblem {
  readonly problem: IndexedProblem;
  /** A point of the other problem, with the least slacks that it needs. */
  lift(x: Float64Array): Float64Array;
}

/** Each side of a row with a positive weight gets a slack that costs that weight. The other rows must hold. */
export function elasticProblem(problem: Problem, weights: Float64Array): ElasticProblem {
  const { variableCount, rows, rowLower, rowUpper } = problem;
  const builder = new ProblemBuilder();
  const slacks: { row: number; sign: number; side: number }[] = [];
  for (let j = 0; j < variableCount; j++)
    builder.addVariable(problem.lower[j], problem.upper[j], problem.integer[j] === 1);
  for (let row = 0; row < problem.rowCount; row++) {
    builder.addRow(rowLower[row], rowUpper[row]);
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) builder.addLinear(row, rows.index[k], rows.value[k]);
    for (const sign of weights[row] > 0 ? [1, -1] : []) {
      const side = sign > 0 ? rowLower[row] : rowUpper[row];
      if (!Number.isFinite(side)) continue;
      const slack = builder.addVariable(0, Infinity);
      builder.addLinear(row, slack, sign);
      builder.addLinear(OBJECTIVE, slack, weights[row]);
      slacks.push({ row, sign, side });
    }
  }
  return {
    problem: indexProblem(builder.build()),
    lift(x) {
      const lifted = new Float64Array(variableCount + slacks.length);
      lifted.set(x);
      lifted.set(
        slacks.map(({ row, sign, side }) => Math.max(0, sign * (side - lineDot(rows, row, x)))),
        variableCount,
      );
      return lifted;
    },
  };
}
