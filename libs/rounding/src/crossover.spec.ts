import { indexProblem, isFeasible, objectiveValue, roundedPoint } from '@nint/model';
import { Random } from '@nint/numerics';
import { randomProblem } from '@nint/testing';
import { crossover } from './crossover';
import { descend } from './descent';

function* feasiblePairs() {
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const problem = indexProblem(
      randomProblem(random, { binaries: 12, integers: 4, rows: 2, products: 8, rowProducts: 1 }),
    );
    const draw = () =>
      roundedPoint(
        problem,
        problem.lower.map((lower, j) => random.between(lower, problem.upper[j])),
      );
    const [first, second] = Array.from({ length: 30 }, draw).filter((x) => isFeasible(problem, x));
    if (second) yield { problem, first, second, value: (x) => objectiveValue(problem, x) };
  }
}

test('a child is feasible and no worse than either parent, and often better than both', () => {
  let better = 0;
  for (const { problem, first, second, value } of feasiblePairs()) {
    const child = crossover(problem, first, second) ?? first;
    expect(isFeasible(problem, child)).toBe(true);
    expect(value(child)).toBeLessThanOrEqual(Math.min(value(first), value(second)));
    better += Number(value(child) < Math.min(value(first), value(second)));
  }
  expect(better).toBeGreaterThan(30);
});

test('a descent stays feasible, and gains exactly when it says that it moved', () => {
  for (const { problem, first, value } of feasiblePairs()) {
    const before = value(first);
    expect(descend(problem, first)).toBe(value(first) < before);
    expect(isFeasible(problem, first)).toBe(true);
  }
});
