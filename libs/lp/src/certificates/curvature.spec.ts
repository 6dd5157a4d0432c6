import { OBJECTIVE, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { feasibleProgram, problemOf, type Term, withSquares } from '@nint/testing';
import { isConvex } from './curvature';

const box = Array<[number, number]>(3).fill([0, 1]);

// prettier-ignore
it.each<[string, Term[], boolean]>([
  ['a linear objective', [[1, 0]], true],
  ['(x − y)²', [[1, 0, 0], [-2, 0, 1], [1, 1, 1]], true],
  ['(x − 1000y)²', [[1, 0, 0], [-2e3, 0, 1], [1e6, 1, 1]], true],
  ['(x − y)² − 1e-9·xy', [[1, 0, 0], [-2 - 1e-9, 0, 1], [1, 1, 1]], false],
  ['a faint concave square beside a strong convex one', [[1e9, 0, 0], [-1e-9, 1, 1]], false],
  ['x² + xy', [[1, 0, 0], [1e-9, 0, 1]], false],
  ['convex pairs in an indefinite whole', [[1, 0, 0], [1, 1, 1], [1, 2, 2], [1.9, 0, 1], [1.9, 1, 2]], false],
])('judges %s', (_, objective, convex) => {
  expect(isConvex(problemOf(box, objective))).toBe(convex);
});

it('refuses quadratic rows', () => {
  expect(isConvex(problemOf(box, [], [[0, [[1, 0, 1]], 1]]))).toBe(false);
});

it('accepts singular sums of squares, and refuses them once slightly lowered', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 50; trial++) {
    const builder = withSquares(feasibleProgram(random, 30, 0), random, 20);
    expect(isConvex(builder.build())).toBe(true);
    for (let j = 0; j < 30; j++) builder.addProduct(OBJECTIVE, j, j, -1e-8);
    expect(isConvex(builder.build())).toBe(false);
  }
});

it('factorises a long banded block', () => {
  const builder = new ProblemBuilder();
  const secondDifference = [1, -2, 1];
  for (let j = 0; j < 5000; j++) builder.addVariable();
  for (let j = 0; j + 2 < 5000; j++) {
    secondDifference.forEach((p, a) =>
      secondDifference.forEach((q, b) => builder.addProduct(OBJECTIVE, j + a, j + b, p * q)),
    );
  }
  expect(isConvex(builder.build())).toBe(true);
});
