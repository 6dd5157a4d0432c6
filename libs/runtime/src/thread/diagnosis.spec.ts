import { parseModel } from '@nint/formats';
import { dot, rowActivity } from '@nint/model';
import { Random } from '@nint/numerics';
import { modelOf, randomProblem } from '@nint/testing';
import { optimumByCases, solveHere } from './cases.fixture';

const solved = async (text, options) => solveHere(await parseModel(text, { name: 'm.lp' }), options);
const messagesOf = ({ diagnosis }) => diagnosis.items.map(({ message }) => message);

/** The model's matrix under these items alone. */
function under({ problem, variableNames, rowNames }, items) {
  const sides = (names, kind, side, open) =>
    Float64Array.from(names, (name) => items.find((item) => item.kind === kind && item.name === name)?.[side] ?? open);
  return {
    ...problem,
    cost: problem.cost.map(() => 0),
    lower: sides(variableNames, 'bound', 'lower', -Infinity),
    upper: sides(variableNames, 'bound', 'upper', Infinity),
    rowLower: sides(rowNames, 'row', 'lower', -Infinity),
    rowUpper: sides(rowNames, 'row', 'upper', Infinity),
  };
}

describe('an infeasible model', () => {
  it('has a conflict that glpk.js finds infeasible, and feasible without any one item', async () => {
    let conflicts = 0;
    for (let seed = 0; seed < 15; seed++) {
      const shape = { binaries: 0, continuous: 8, rows: 12, mayBeInfeasible: true };
      const model = modelOf(randomProblem(new Random(seed), shape));
      if ((await optimumByCases(model.problem)) < Infinity) continue;
      const { items } = (await solveHere(model)).diagnosis;
      expect(await optimumByCases(under(model, items))).toBe(Infinity);
      for (const k of items.keys())
        expect(await optimumByCases(under(model, items.toSpliced(k, 1)))).toBeLessThan(Infinity);
      conflicts++;
    }
    expect(conflicts).toBeGreaterThan(5);
  });

  it('has its three rows found among five hundred', async () => {
    const noise = Array.from({ length: 500 }, (_, i) => `n${i}: u${i} + u${i + 1} + x - y >= 1`).join('\n');
    const result = await solved(
      `min\n x\nst\n a: x - y >= 1\n${noise}\n b: y - z >= 1\n c: z - x >= 1\nbounds\n x free\n y free\n z free\nend`,
    );
    expect(result.diagnosis.items.map(({ name }) => name)).toEqual(['a', 'b', 'c']);
  });

  it.each([
    ['crossed bounds', 'r: x + y >= 1\nbounds\n 3 <= y <= 2', ['variable y must be at least 3 and at most 2']],
    ['an empty row', 'r: 0 x >= 1\n s: x <= 4', ['row r must be at least 1']],
    [
      'parity',
      'r: 2 x - 2 y = 1\n s: x + y >= 0\ngen\n x y',
      ['row r must be equal to 1', 'variable x must be an integer', 'variable y must be an integer'],
    ],
    [
      'a gap',
      'r: 1 <= x <= 2\nbounds\n x >= 3\nsemi\n x',
      ['row r must be at least 1 and at most 2', 'variable x must be 0, or at least 3'],
    ],
    [
      'a set',
      'r: x >= 1\n s: y >= 1\nsos\n p: S1:: x:1 y:2',
      ['row r must be at least 1', 'row s must be at least 1', 'set p may have one member that is not zero'],
    ],
  ])('names %s', async (_, rows, messages) => {
    const result = await solved(`min\n x\nst\n ${rows}\nend`);
    expect([result.status, result.diagnosis.kind, messagesOf(result)]).toEqual(['infeasible', 'conflict', messages]);
  });
});

test('an unbounded model names the variables that run away, along a true ray', async () => {
  const text = 'max\n x + y + z - w\nst\n a: x - 2 y = 3\n b: z + w <= 9\n c: z <= 4\ngen\n x\nend';
  const { problem, variableNames } = await parseModel(text, { name: 'm.lp' });
  const { status, diagnosis } = await solved(text);
  expect([status, diagnosis.kind, diagnosis.items.map(({ name }) => name)]).toEqual(['unbounded', 'ray', ['x', 'y']]);
  const ray = Float64Array.from(
    variableNames,
    (name) => diagnosis.items.find((item) => item.name === name)?.value ?? 0,
  );
  expect(rowActivity(problem, 0, ray)).toBe(0);
  expect(dot(problem.cost, ray)).toBeLessThan(0);
});

test('with no solution, the row that stayed broken comes first', async () => {
  const text = 'min\n x\nst\n easy: a + b + c >= 1\n hard: 3 a + 5 b + 7 c + 11 d + 13 e = 17\nbin\n a b c d e\nend';
  const result = await solved(text, { penaltyOnly: true, presolve: false, workLimit: 0.01 });
  expect(result).toMatchObject({ status: 'no_solution', diagnosis: { kind: 'broken_rows' } });
  expect(messagesOf(result)[0]).toMatch(/^row hard must be equal to 17; it was broken at 100% of the points/);
});

test('a model with an answer has no diagnosis', async () => {
  expect(await solved('min\n x\nst\n x >= 1\nend')).not.toHaveProperty('diagnosis');
});
