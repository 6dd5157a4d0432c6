import { modelFromJson } from '@nint/formats';
import { isFeasible, largestViolation, objectiveValue } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { LARGE_MODELS, SMALL_MODELS } from '@nint/testing';
import { solveNonlinear } from './local-solve';

const free = (...names) => names.map((name) => ({ name, lower: null }));

function solved(definition, start) {
  const { problem } = modelFromJson(definition);
  const found = solveNonlinear(
    problem,
    problem.cost.map((_, j) => start(j)),
    new Clock(true),
    2,
  );
  if (found) expect(isFeasible(problem, found.point)).toBe(true);
  return (
    found && {
      ...found,
      objective: objectiveValue(problem, found.point),
      violation: largestViolation(problem, found.point),
    }
  );
}

test('gives the point and the multipliers of the closed form', () => {
  // At (1, 2): ∇f = (1, ½) = ¼·(4, 2), and the second row is slack.
  const constraints = [
    { expression: '4*x + y^3/6', lower: 16 / 3, upper: 16 / 3 },
    { expression: 'exp(x)', upper: 9 },
  ];
  const objective = { expression: 'exp(x - 1) + (y - 1.75)^2' };
  const { point, duals, violation } = solved({ variables: free('x', 'y'), objective, constraints }, () => 1.5);
  expect([...point, ...duals]).toEqual([1, 2, 0.25, 0].map((value) => expect.closeTo(value, 5)));
  expect(violation).toBeLessThan(1e-8);
});

describe.each([
  [
    'a kink',
    { variables: free('x', 'y'), objective: { expression: 'abs(x - 1) + 2*abs(x + y) + max(y, -3*y)/10' } },
    0.3,
  ],
  [
    'an edge that the objective presses on',
    { variables: free('x', 'y'), objective: { expression: 'sqrt(x + y - 7) + exp(x - y) + y - x' } },
    1,
  ],
  [
    'an infinite slope at a bound',
    { variables: [{ name: 'x', upper: 1 }], objective: { expression: 'x^0.2 - x/10' } },
    0,
  ],
  [
    'a logarithm that falls towards its open edge',
    { variables: [{ name: 'x' }], objective: { expression: 'x*log(x) + 90*x' } },
    0,
  ],
  ['a pole at a bound', { variables: [{ name: 'x' }], objective: { expression: '4/x + x' } }, 4],
  ['an overflow at the start', { variables: free('x'), objective: { expression: 'exp(400*x) + exp(-400*x)' } }, 2],
  [
    'a row that is flat at zero',
    {
      variables: free('x', 'y', 'z'),
      objective: { expression: 'x^2 + y^2 + z^2' },
      constraints: [{ expression: 'x*y*z', lower: 8 }],
    },
    12,
  ],
  [
    'a large constant in a row',
    { variables: free('x'), objective: { expression: '-x' }, constraints: [{ expression: 'exp(x) - 1e7', upper: 0 }] },
    -Math.log(1e7),
  ],
])('with %s', (_, definition, optimum) => {
  test.each([0, -3, 5])('reaches the optimum from %d', (start) => {
    expect(solved(definition, () => start).objective).toBeCloseTo(optimum, 4);
  });
});

test.each(['entropy', 'growth', 'a robust line', 'tiny and huge numbers'])(
  'reaches the optimum of %s from any start',
  (name) => {
    const { model, optimum } = { ...LARGE_MODELS, ...SMALL_MODELS }[name]();
    const random = new Random(1);
    for (const start of [() => 0, () => random.between(-5, 5)]) {
      expect(solved(model, start).objective).toBeCloseTo(model.objective.sense === 'max' ? -optimum : optimum, 5);
    }
  },
);

test.each(['exp(x) + exp(-x)', 'sqrt(x - 1) + sqrt(-x)'])('gives nothing where %s ≤ 1 has no point', (expression) => {
  expect(solved({ variables: free('x'), constraints: [{ expression, upper: 1 }] }, () => 0)).toBeNull();
});
