import { parseModel } from '@nint/formats';
import { Random } from '@nint/numerics';
import { modelOf, randomProblem, withRandomLogic } from '@nint/testing';
import { checkValues } from '@nint/problems/model/kind';
import { optimumByCases, solveHere } from './cases.fixture';

const lp = (text) => parseModel(text, { name: 'm.lp' });

/** Takes bounds from the continuous variables, and moves some sides far beyond any guessed M. */
function loosened(random, problem) {
  const open = (bounds, infinity) =>
    bounds.map((bound, j) => (!problem.integer[j] && random.below(2) ? infinity : bound));
  const factors = problem.rowLower.map(() => random.pick([1, 1, 1e8]));
  const scaled = (sides) => sides.map((side, i) => side * factors[i]);
  const [lower, upper] = [open(problem.lower, -Infinity), open(problem.upper, Infinity)];
  return { ...problem, lower, upper, rowLower: scaled(problem.rowLower), rowUpper: scaled(problem.rowUpper) };
}

test.each([
  ['with bounds', (_, problem) => problem, ['infeasible', 'optimal']],
  ['with bounds missing', loosened, ['infeasible', 'optimal', 'unbounded']],
])('models with either-or conditions, %s, end as trying every case does', async (_, change, expected) => {
  const seen = new Set();
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const shape = { binaries: 2, integers: 1, continuous: 3, rows: 4 };
    const model = modelOf(withRandomLogic(random, change(random, randomProblem(random, shape))));
    const optimum = await optimumByCases(model.problem);
    const result = await solveHere(model, { presolve: seed % 4 > 0 }, 0);
    const status = optimum === Infinity ? 'infeasible' : optimum === -Infinity ? 'unbounded' : 'optimal';
    expect({ seed, status: result.status, warnings: result.warnings }).toEqual({ seed, status, warnings: [] });
    seen.add(status);
    if (status !== 'optimal') continue;
    expect(Math.abs(result.objective - optimum)).toBeLessThan(1e-6 * Math.max(1, Math.abs(optimum)));
    expect(Object.keys(result.values)).toEqual(model.variableNames);
    expect(checkValues(model, result.values).violations).toEqual([]);
  }
  expect([...seen].sort()).toEqual(expected);
});

describe('a solution beyond any guessed M', () => {
  const chain = 'a: y - 1000 x = 0\n b: z - 1000 y = 0\n c: w - 1000 z >= 0';

  it.each([
    ['an indicator', `min\n w + 5 on\nst\n x >= 2\n ${chain}\n on = 0 -> w <= 0\nbin\n on\nend`, 2e9 + 5],
    ['a semi-continuous variable', `min\n w\nst\n x >= 2\n ${chain}\nbounds\n w >= 3\nsemi\n w\nend`, 2e9],
    ['a set', `min\n w + 2e9 v\nst\n x + v >= 2\n ${chain}\nsos\n S1:: w:1 v:2\nend`, 2e9],
  ])('is found under %s', async (_, text, objective) => {
    expect(await solveHere(await lp(text))).toMatchObject({ status: 'optimal', objective });
  });

  it('leaves the penalty lanes alone with no claim', async () => {
    const model = await lp('max\n x - on\nst\n on = 0 -> x <= 0\nbin\n on\nend');
    const result = await solveHere(model, { penaltyOnly: true, workLimit: 0.02 });
    expect(result).toMatchObject({ status: 'feasible', bound: null, strategy: { certificate: { kind: 'none' } } });
  });

  it('is found where the objective is quadratic', async () => {
    const model = await lp('min\n [ 2 x^2 ] / 2 - 4000000 x + on\nst\n on = 0 -> x <= 0\nbin\n on\nend');
    expect(await solveHere(model, { workLimit: 0.02 })).toMatchObject({ status: 'optimal', objective: 1 - 4e12 });
  });
});

test('an indicator row holds to its own tolerance, not to that of its big M', async () => {
  const model = await lp('max\n x + 2000000 on\nst\n on = 1 -> x <= 1\nbounds\n x <= 1000000\nbin\n on\nend');
  expect((await solveHere(model)).values).toEqual({ x: 1, on: 1 });
  expect(checkValues(model, { x: 1.5, on: 1 }).feasible).toBe(false);
});

test('check names each kind of broken condition', async () => {
  const text =
    'min\n s + a + b + c\nst\n r: on = 1 -> a >= 2\nbounds\n 3 <= s <= 5\nbin\n on\nsemi\n s\nsos\n p: S2:: a:1 b:2 c:3\nend';
  const model = await lp(text);
  expect(checkValues(model, { s: 1, a: 1, c: 1, on: 1 }).violations).toEqual([
    { kind: 'semi', name: 's', value: 1, lower: 3, upper: 5 },
    { kind: 'sos', name: 'p', value: 3, lower: 0, upper: 2 },
    { kind: 'indicator', name: 'r', value: 1, lower: 2, upper: null },
  ]);
  expect(checkValues(model, { a: 1, b: 1 }).feasible).toBe(true);
});
