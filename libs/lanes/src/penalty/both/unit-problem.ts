import {
  type IndexedProblem,
  indexProblem,
  isBinary,
  OBJECTIVE,
  type Problem,
  ProblemBuilder,
  visitTerms,
} from '@nint/model';
import type { Scaling } from '@nint/numerics';

/**
 * The problem in u ∈ [−1, 1], where x = centre + halfRange·u, with the objective and each row in units of its scale.
 * A binary's square counts as the binary itself.
 */
export function onUnitBox(problem: Problem, { boxLower, boxUpper, rowScale, objectiveScale }: Scaling): IndexedProblem {
  const half = boxUpper.map((upper, j) => (upper - boxLower[j]) / 2);
  const centre = boxLower.map((lower, j) => lower + half[j]);
  const builder = new ProblemBuilder();
  for (let j = 0; j < problem.variableCount; j++) builder.addVariable(-1, 1);
  const copy = (row: number, scale: number): void => {
    const linear = (j: number, c: number): void => {
      builder.addConstant(row, (c * centre[j]) / scale);
      builder.addLinear(row, j, (c * half[j]) / scale);
    };
    const product = (a: number, b: number, c: number): void => {
      if (a === b && isBinary(problem, a)) return linear(a, c);
      linear(a, c * centre[b]);
      builder.addLinear(row, b, (c * centre[a] * half[b]) / scale);
      builder.addProduct(row, a, b, (c * half[a] * half[b]) / scale);
    };
    visitTerms(problem, row, { linear, product });
  };
  copy(OBJECTIVE, objectiveScale);
  rowScale.forEach((scale, i) => copy(builder.addRow(problem.rowLower[i] / scale, problem.rowUpper[i] / scale), scale));
  return indexProblem(builder.build());
}
