// No-good cuts (Balas and Jeroslow, 1972): a row that excludes one assignment of the integers, and no other.
import {
  builderWithVariables,
  type Indicator,
  integerVariables,
  logicOrNone,
  NO_LOGIC,
  OBJECTIVE,
  type Problem,
  visitTerms,
} from '@nint/model';

/** The problem without the points' assignments. Its own variables come first. */
export function excluding(problem: Problem, points: readonly Float64Array[]): Problem {
  const builder = builderWithVariables(problem);
  builder.offset = problem.offset;
  problem.rowLower.forEach((lower, i) => builder.addRow(lower, problem.rowUpper[i]));
  for (let row = OBJECTIVE; row < problem.rowCount; row++) {
    visitTerms(problem, row, {
      linear: (j, c) => builder.addLinear(row, j, c),
      product: (a, b, c) => builder.addProduct(row, a, b, c),
      expression: (weight, nodes, root) => builder.addTerm(row, weight, nodes, root),
    });
  }
  const { logic = NO_LOGIC } = problem;
  const indicators: Indicator[] = [...logic.indicators];
  const flagFor = (j: number, lower: number, upper: number): number => {
    const [variable, row] = [builder.addVariable(0, 1, true), builder.addRow()];
    builder.addLinear(row, j, 1);
    indicators.push({ row, variable, value: 1, lower, upper });
    return variable;
  };
  for (const x of points) {
    const cut = builder.addRow(1);
    for (const j of integerVariables(problem)) {
      const sign = x[j] - 1 < problem.lower[j] ? 1 : x[j] + 1 > problem.upper[j] ? -1 : 0;
      // At a bound, the distance moved is linear. Inside the range, a binary stands for each way to go.
      builder.addConstant(cut, -sign * x[j]);
      if (sign !== 0) builder.addLinear(cut, j, sign);
      else
        for (const flag of [flagFor(j, -Infinity, x[j] - 1), flagFor(j, x[j] + 1, Infinity)])
          builder.addLinear(cut, flag, 1);
    }
  }
  const conditions = logicOrNone({ ...logic, indicators });
  return { ...builder.build(), ...(conditions && { logic: conditions }) };
}
