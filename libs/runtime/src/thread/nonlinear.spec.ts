import { modelFromJson } from '@nint/formats';
import { inUserSense } from '@nint/model';
import { Random } from '@nint/numerics';
import {
  bruteForce,
  facilityLocation,
  modelOf,
  randomExpression,
  randomNonlinearModel,
  randomProblem,
  SMALL_MODELS,
} from '@nint/testing';
import { checkValues } from '@nint/problems/model/kind';
import { solveOnThisThread } from './this-thread.fixture';

const STRATEGIES = ['linear', 'binary', 'both'];
const SEEDS = Array.from({ length: Number(process.env.NINT_TEST_SEEDS ?? 6) }, (_, seed) => seed);
const solveJson = (definition, options, goal) => solveOnThisThread(modelFromJson(definition), options, goal);
const free = (...names) => names.map((name) => ({ name, lower: null }));

async function reaches({ model, optimum }, options) {
  const goal = inUserSense(model.objective.sense, optimum) + 1e-6 * Math.abs(optimum);
  const result = await solveJson(model, options, goal);
  return result.objective !== null && inUserSense(model.objective.sense, result.objective) <= goal + 1e-5;
}

describe.each([
  ['integer', false],
  ['mixed', true],
])('on seeded %s models', (_, isMixed) => {
  const samples = SEEDS.map((seed) => ({ seed, ...randomNonlinearModel(new Random(seed), isMixed) }));

  test.each(STRATEGIES)('%s alone finds the optimum of brute force, under either penalty', async (strategy) => {
    for (const { seed, ...known } of samples) {
      const penalty = seed % 2 === 0 ? 'squared' : 'absolute';
      expect({ seed, found: await reaches(known, { strategy, penalty, penaltyOnly: true }) }).toEqual({
        seed,
        found: true,
      });
    }
  });

  test.each([true, false])('the full plan proves it, with presolve %s', async (presolve) => {
    for (const { seed, model, optimum } of samples) {
      const { status, objective, bound } = await solveJson(model, { presolve });
      expect({ seed, status, objective }).toEqual({ seed, status: 'optimal', objective: expect.closeTo(optimum, 3) });
      expect(bound).toBeLessThanOrEqual(optimum + 1e-6);
    }
  });
});

test.each(Object.keys(SMALL_MODELS))('auto finds the optimum of %s', async (name) => {
  expect(await reaches(SMALL_MODELS[name](), {})).toBe(true);
});

test('no figure is NaN, with poles, edges and missing bounds anywhere', async () => {
  for (const seed of SEEDS) {
    const random = new Random(seed);
    const variables = ['integer', 'continuous', 'continuous'].map((type, j) => ({
      name: `x${j}`,
      type,
      lower: random.pick([0, -2, null]),
      upper: random.pick([3, null]),
    }));
    const [objective, row] = [0, 1].map(() => ({ expression: randomExpression(random, 3, 3).text }));
    const model = modelFromJson({ variables, objective, constraints: [{ ...row, upper: 1 }] });
    const result = await solveOnThisThread(model, { workLimit: 0.01, penalty: random.pick(['auto', 'absolute']) });
    JSON.stringify(result, (key, value) => {
      if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`seed ${seed}: ${key} is ${value}`);
      return value;
    });
    if (result.values)
      expect(checkValues(model, result.values)).toMatchObject({ feasible: true, objective: result.objective });
  }
});

describe.each(['adaptive', 'geometric'])('under the %s schedule', (schedule) => {
  const { model } = SMALL_MODELS['a switched root']();
  const traceOf = async (strategy) => {
    const { trace } = await solveJson(model, {
      strategy,
      schedule,
      penaltyOnly: true,
      presolve: false,
      workLimit: 0.01,
    });
    expect(trace.length).toBeGreaterThan(5);
    expect(trace.filter(({ lane }) => !lane.startsWith(strategy))).toEqual([]);
    return trace;
  };

  test('linear keeps the integers whole, and weighs the rows', async () => {
    expect(
      (await traceOf('linear')).filter(({ fractionality, y, z }) => fractionality > 0 || z !== 0 || y <= 0),
    ).toEqual([]);
  });

  test('binary keeps the linear rows, and weighs the fractions', async () => {
    const trace = await traceOf('binary');
    expect(trace.filter(({ violation, y }) => violation > 1e-6 || y !== 0)).toEqual([]);
    expect(trace.some(({ fractionality, z }) => fractionality > 0.01 && z > 0)).toBe(true);
  });

  test('both keeps neither, and weighs the two', async () => {
    const trace = await traceOf('both');
    expect(
      trace.some(({ violation, fractionality, y, z }) => violation > 1e-3 && fractionality > 0.01 && y > 0 && z > 0),
    ).toBe(true);
  });
});

describe.each(['squared', 'absolute'])('with a %s penalty', (penalty) => {
  test.each(STRATEGIES)('%s solves linear and quadratic models too', async (strategy) => {
    for (const rowProducts of [0, 3]) {
      const problem = randomProblem(new Random(rowProducts), {
        binaries: 6,
        integers: 2,
        rows: 4,
        products: rowProducts,
        rowProducts,
      });
      const { objective } = bruteForce(problem);
      const result = await solveOnThisThread(modelOf(problem), { strategy, penalty, penaltyOnly: true }, objective);
      expect(result.objective).toBeCloseTo(objective, 5);
    }
  });
});

test.each(['linear', 'both'])('the two penalties lead %s along different ways on a linear model', async (strategy) => {
  const model = modelOf(facilityLocation(new Random(3), 5, 6, false));
  const firstValues = async (penalty) =>
    (await solveOnThisThread(model, { strategy, penalty, penaltyOnly: true, workLimit: 0.01 })).trace
      .map(({ value }) => value)
      .slice(0, 3);
  expect(await firstValues('absolute')).not.toEqual(await firstValues('squared'));
});

describe('a claim about a model with expressions', () => {
  const statusOf = async (variables, expression, constraints = [], options = {}) =>
    (await solveJson({ variables, objective: { expression }, constraints }, { workLimit: 0.02, ...options })).status;

  test('is unbounded only along a true ray', async () => {
    expect(await statusOf(free('x', 't'), 'exp(x) - x - t', [{ expression: 'x - t', upper: 3 }])).toBe('unbounded');
    expect(await statusOf(free('x'), 'x^4 - x')).toMatch(/optimal|feasible/);
    expect(await statusOf(free('t'), '-t', [{ expression: 'exp(t)', upper: 9 }], { presolve: false })).toMatch(
      /optimal|feasible/,
    );
  });

  test.each([
    ['ranges', 'exp(x) + y^2', { upper: -1 }],
    ['the domain', 'sqrt(x - 9) + log(-x)', { lower: -1e9 }],
    ['branching', 'sin(x)*cos(x) + 0*y', { lower: 0.6 }],
  ])('is infeasible by %s', async (_, expression, sides) => {
    const variables = [
      { name: 'x', lower: -5, upper: 50 },
      { name: 'y', upper: 1 },
    ];
    expect(await statusOf(variables, 'x', [{ expression, ...sides }], { workLimit: 0.2 })).toBe('infeasible');
  });

  test('does not drop a row that holds wherever it is defined', async () => {
    const definition = {
      variables: free('x', 'y'),
      objective: { expression: 'x + y' },
      constraints: [{ expression: 'sqrt(x + y - 2)', lower: -1 }],
    };
    expect((await solveJson(definition, { workLimit: 0.02 })).objective).toBeCloseTo(2, 6);
  });

  test.each([
    ['-log(x)', { upper: 2 }, 'none', 'The objective may divide by zero'],
    ['-log(x)', { lower: 1, upper: 2 }, 'limit', 'Theorem 5'],
    ['x^4', {}, 'none', 'x has no finite bound'],
  ])('has, for %s with %j, the certificate %s', async (expression, bounds, kind, reason) => {
    const { strategy } = await solveJson(
      { variables: [{ name: 'x', ...bounds }], objective: { expression } },
      { workLimit: 0.001 },
    );
    expect(strategy.certificate).toEqual({ kind, reason: expect.stringContaining(reason) });
  });
});

test('check names an expression that is undefined', () => {
  const model = modelFromJson({
    variables: free('x'),
    objective: { expression: '1/x' },
    constraints: [{ name: 'root', expression: 'sqrt(x - 1)', upper: 4 }],
  });
  expect(checkValues(model, { x: 0 })).toMatchObject({
    feasible: false,
    objective: null,
    violations: [
      { kind: 'domain', name: 'root', value: null },
      { kind: 'domain', name: 'objective', value: null },
    ],
  });
});
