import { Random } from '@nint/numerics';
import { modelOf, randomProblem } from '@nint/testing';
import { reformulate, roundSamples, solve } from '.';

const MODEL = {
  variables: [
    { name: 'open now', type: 'binary' },
    { name: '__proto__', upper: 4 },
  ],
  objective: { sense: 'max', linear: { 'open now': -1, ['__proto__']: 2 } },
  constraints: [{ linear: { ['__proto__']: 1, 'open now': -3.3 }, upper: 0 }],
};

test('a sample on a grid comes back with its continuous variable solved for', async () => {
  const ising = await reformulate(MODEL, { to: 'ising', grid: 1 });
  const spins = ising.variables.map((name) => (name === 'open now' ? 1 : -1));
  expect(await roundSamples(ising, spins)).toMatchObject({
    status: 'feasible',
    objective: expect.closeTo(5.6, 9),
    warnings: [],
  });
});

test('a sample that breaks a row is repaired, with a warning', async () => {
  const qubo = await reformulate(MODEL, { grid: 1 });
  const result = await roundSamples(qubo, [qubo.variables.map((name) => Number(name !== 'open now'))]);
  expect([result.status, result.warnings]).toEqual(['feasible', [expect.stringContaining('repaired')]]);
});

test('a name that an LP file cannot hold still leads back', async () => {
  const lp = await reformulate(MODEL, { to: 'lp', relax: 'binary' });
  expect(lp.variables[0]).toBe('open_now');
  expect((await roundSamples(lp, { open_now: 0.8 })).values['open now']).toBe(1);
});

test('a bad option is refused, and a signal stops an export', async () => {
  await expect(reformulate(MODEL, { grid: -1 })).rejects.toThrow(/grid must be a positive number/);
  await expect(reformulate(MODEL, { format: 'qubo' })).rejects.toThrow(/unknown option "format"/);
  await expect(reformulate(MODEL, { grid: 1, signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
});

describe('a quadratic model with too many products for envelopes', () => {
  const dense = (binaries) => randomProblem(new Random(1), { binaries, rows: 0, products: binaries ** 2 });

  test('is proved optimal where it is small', async () => {
    const result = await solve(modelOf(dense(40)), { workLimit: 5 });
    expect([dense(40).products.value.length > 600, result.status, result.stoppedBy]).toEqual([
      true,
      'optimal',
      'proof',
    ]);
  });

  test('gets a bound and a gap where it is not', async () => {
    const { status, objective, bound, gap } = await solve(modelOf(dense(100)), { workLimit: 0.6 });
    expect([status, bound < objective]).toEqual(['feasible', true]);
    expect(gap).toBeLessThan(0.2);
  });
});

test('a nonconvex model with continuous variables is proved optimal', async () => {
  const variables = [...'xy'].map((name) => ({ name, lower: -1, upper: 2 })).concat({ name: 'on', type: 'binary' });
  const objective = { linear: { on: 0.25 }, quadratic: [['x', 'y', -1]] };
  const constraints = [
    {
      linear: { on: -1 },
      quadratic: [
        ['x', 'x', 1],
        ['y', 'y', 1],
      ],
      upper: 1,
    },
  ];
  expect(await solve({ variables, objective, constraints }, { workLimit: 5 })).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo(-0.75, 4),
  });
});
