import { isFeasible, objectiveValue, ProblemBuilder } from '@nint/model';
import { Random, range } from '@nint/numerics';
import { bruteForce, randomProblem } from '@nint/testing';
import { contextFor } from '../context.fixture';
import { repairNeighbourhoods } from './definition';
import { elasticProblem } from './elastic';

test('any point lifts to a solution of the elastic problem, which costs nothing only if the point is feasible', () => {
  for (let seed = 0; seed < 30; seed++) {
    const original = randomProblem(new Random(seed), { binaries: 5, integers: 2, rows: 4 });
    const { problem, lift } = elasticProblem(original, new Float64Array(original.rowCount).fill(1));
    for (const x of [original.lower, original.upper, bruteForce(original).x]) {
      expect(isFeasible(problem, lift(x))).toBe(true);
      expect(objectiveValue(problem, lift(x)) < 1e-9).toBe(isFeasible(original, x));
    }
  }
});

test('neighbourhoods find a planted solution of equality knapsacks', async () => {
  const random = new Random(5);
  const builder = new ProblemBuilder();
  const planted = range(0, 14).map(() => random.below(2));
  planted.forEach(() => builder.addVariable(0, 1, true));
  for (let row = 0; row < 3; row++) {
    const weights = planted.map(() => 1 + random.below(500));
    const total = weights.reduce((sum, weight, j) => sum + weight * planted[j], 0);
    builder.addRow(total, total);
    weights.forEach((weight, j) => builder.addLinear(row, j, weight));
  }
  const context = await contextFor(builder.build());
  // Left to itself, rounding would solve so small a model.
  context.rounder.construct = () => ({ x: new Float64Array(planted.length), consistent: false });
  const lane = repairNeighbourhoods.open(context);
  while (!lane.next().done) expect(context.clock.now()).toBeLessThan(1);
  expect([...context.incumbent().x]).toEqual(planted);
});
