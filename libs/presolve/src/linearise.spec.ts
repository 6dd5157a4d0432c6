import { isFeasible, OBJECTIVE, objectiveValue, ProblemBuilder, roundedPoint } from '@nint/model';
import { Random } from '@nint/numerics';
import { randomProblem } from '@nint/testing';
import { linearise } from './linearise';

test('a lifted point is feasible exactly where the original is, at the same objective', () => {
  let feasible = 0;
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const source = randomProblem(random, {
      binaries: 3,
      integers: 3,
      continuous: 1,
      rows: 2,
      products: 6,
      rowProducts: 3,
    });
    const { problem, lift, exact } = linearise(source);
    expect(exact).toBe(true);
    for (let trial = 0; trial < 30; trial++) {
      const x = roundedPoint(
        source,
        source.lower.map((lower, j) => random.between(lower, source.upper[j])),
      );
      expect(isFeasible(problem, lift(x))).toBe(isFeasible(source, x));
      expect(objectiveValue(problem, lift(x))).toBeCloseTo(objectiveValue(source, x), 9);
      feasible += Number(isFeasible(source, x));
    }
  }
  expect(feasible).toBeGreaterThan(30);
});

test('a product of continuous variables is only relaxed, and needs bounds', () => {
  const product = (upper) => {
    const builder = new ProblemBuilder();
    builder.addProduct(OBJECTIVE, builder.addVariable(-1, upper), builder.addVariable(0, 2), 1);
    return linearise(builder.build());
  };
  expect(product(3).exact).toBe(false);
  expect(product(Infinity)).toBeNull();
});
