// The spatial tree's bounds against independent optima: closed forms, brute force, and a grid.
import { modelFromJson } from '@nint/formats';
import { Random } from '@nint/numerics';
import { solveOnThisThread } from './this-thread.fixture';

const TERMS = [
  ['x*y', (x, y) => x * y],
  ['x^3', (x) => x ** 3],
  ['sin(2*x + n)', (x, _, n) => Math.sin(2 * x + n)],
  ['x/y', (x, y) => x / y],
  ['sqrt(y)*n', (_, y, n) => Math.sqrt(y) * n],
  ['exp(x - y)', (x, y) => Math.exp(x - y)],
  ['log(y + n)', (_, y, n) => Math.log(y + n)],
  ['abs(x - n)', (x, _, n) => Math.abs(x - n)],
  ['max(x, y)', (x, y) => Math.max(x, y)],
  ['y^x', (x, y) => y ** x],
  ['tanh(x*n)', (x, _, n) => Math.tanh(x * n)],
  ['sqrt(x^2 + y^2)', (x, y) => Math.hypot(x, y)],
  ['n^2/y', (_, y, n) => (n * n) / y],
  ['y^0.3*(n + 1)^0.5', (_, y, n) => y ** 0.3 * (n + 1) ** 0.5],
  ['1/(x - 2.5)', (x) => 1 / (x - 2.5)],
];
const STEPS = 120;

function randomSum(random) {
  const parts = Array.from({ length: 3 }, () => [random.pick([-3, -1, 0.5, 2]), random.pick(TERMS)]);
  return {
    expression: parts.map(([weight, [text]]) => `${weight}*(${text})`).join(' + '),
    at: (...point) => parts.reduce((sum, [weight, [, f]]) => sum + weight * f(...point), 0),
  };
}

test.each(Array.from({ length: Number(process.env.NINT_TEST_SEEDS ?? 16) }, (_, seed) => seed))(
  'no point of a grid beats the proved optimum (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const [objective, row] = [randomSum(random), randomSum(random)];
    const upper = row.at(0.5, 1, 1) + 0.01;
    let best = Infinity;
    for (let n = 0; n <= 3; n++) {
      for (let k = 0; k < (STEPS + 1) ** 2; k++) {
        const point = [-2 + (4 * (k % (STEPS + 1))) / STEPS, 0.25 + (3 * Math.floor(k / (STEPS + 1))) / STEPS, n];
        if (row.at(...point) <= upper) best = Math.min(best, objective.at(...point));
      }
    }
    const model = modelFromJson({
      variables: [
        { name: 'x', lower: -2, upper: 2 },
        { name: 'y', lower: 0.25, upper: 3.25 },
        { name: 'n', type: 'integer', upper: 3 },
      ],
      objective: { expression: objective.expression, constant: 100 },
      constraints: [{ expression: row.expression, upper }],
    });
    const result = await solveOnThisThread(model, { lanes: ['spatial-tree'], workLimit: 2 });
    expect(result.status).toBe('optimal');
    expect(result.bound).toBeLessThanOrEqual(100 + best + 1e-7);
  },
);

test('a model that only branching refutes is proved infeasible', async () => {
  const variables = ['x', 'y'].map((name) => ({ name, lower: -2, upper: 2 }));
  const constraints = [
    { expression: 'x^4 + y^4', upper: 1 },
    { expression: 'x*y', lower: 0.72 },
  ];
  const result = await solveOnThisThread(modelFromJson({ variables, constraints }), {
    lanes: ['spatial-tree'],
    workLimit: 2,
    presolve: false,
  });
  expect(result.status).toBe('infeasible');
});
