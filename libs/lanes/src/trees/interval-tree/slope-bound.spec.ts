import { builderWithVariables, Formula, OBJECTIVE } from '@nint/model';
import { Contractor, Random } from '@nint/numerics';
import { randomExpression } from '@nint/testing';
import { SlopeBound } from './slope-bound';

test('the bound lies below every solution in the box, for any multiplier, and near the best of a small one', () => {
  const wrong = [];
  let tight = 0;
  for (let seed = 0; seed < 2000; seed++) {
    const random = new Random(seed);
    const width = random.pick([0.001, 0.3, 2]);
    const lower = new Float64Array(2).map(() => random.pick([0, -width, -width / 2, 1, random.between(-2, 3)]));
    const upper = lower.map((low) => low + random.pick([width, width, 0]));
    const builder = builderWithVariables({ lower, upper, integer: new Uint8Array(2) });
    const [objective, row] = [OBJECTIVE, builder.addRow(-Infinity, 1)].map((line) => {
      const [expression, formula] = [randomExpression(random, 2, 3), new Formula()];
      expression.push(formula);
      builder.addTerm(line, 1, formula, formula.root);
      return expression;
    });
    const duals = Float64Array.of(random.pick([0, 0, -0.5, -3, 1]));
    const bound = new SlopeBound(new Contractor(builder.build())).on(lower, upper, duals);
    const points = Array.from({ length: 25 }, (_, k) =>
      [k % 5, Math.floor(k / 5)].map((step, j) => lower[j] + (step / 4) * (upper[j] - lower[j])),
    );
    const values = points.filter((x) => row.at(x) <= 1).map((x) => objective.at(x));
    const best = Math.min(...values.filter((value) => !Number.isNaN(value)));
    if (bound > best + 1e-9 * (1 + Math.abs(best))) wrong.push({ seed, objective: objective.text, row: row.text });
    if (best - bound < 1e-4) tight++;
  }
  expect(wrong).toEqual([]);
  expect(tight).toBeGreaterThan(100);
});
