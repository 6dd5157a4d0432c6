import { parseModel } from '.';
import { LOGIC_SAMPLES } from './logic.fixture';

const LOGIC = {
  semis: [
    { variable: 0, lower: 2, upper: 8 },
    { variable: 3, lower: 3, upper: Infinity },
  ],
  sets: [
    { name: 'pick', type: 1, variables: [0, 1], weights: [1, 2] },
    { name: 'bend', type: 2, variables: [0, 1, 2], weights: [-1, 2, 3] },
  ],
  indicators: [
    { row: 0, variable: 4, value: 1, lower: -Infinity, upper: 4 },
    { row: 1, variable: 4, value: 0, lower: 0, upper: 0 },
  ],
};

const { lp, mps } = LOGIC_SAMPLES;
const withSets = (text, sets) => text.replace(/^SOS\n[^]*?(?=^End|^INDICATORS)/m, `${sets}\n`);

test.each([
  ...Object.entries(LOGIC_SAMPLES).map(([format, text]) => [format, 'plainly', text]),
  ['lp', 'as Gurobi does', withSets(lp, 'SOS\n pick: S1 :: x:1 y:2\n bend: S2 :: z : 3 x : -1 y : 2')],
  ['lp', 'as Pyomo does', withSets(lp, 'SOS\n\npick: S1::\n  x:1\n  y:2\n\nbend: S2::\n  z:3\n  x:-1\n  y:2\n')],
  [
    'lp',
    'with no blanks',
    withSets(lp, 'sos\npick:s1::x:1 y:2\nbend:s2::z:3 x:-1 y:2').replace('on = 1 -> ', 'on=1->'),
  ],
  [
    'lp',
    'with sets among the rows',
    withSets(lp, '').replace(' idle:', ' pick: S1:: x:1 y:2\n bend: S2:: z:3 x:-1 y:2\n idle:'),
  ],
  [
    'lp',
    'as Xpress lists semi-integers',
    lp.replace('Generals\n n\nSemi-Continuous\n x n', 'Semis\n x\nSemi-Integers\n n'),
  ],
  [
    'mps',
    'as lp_solve does',
    withSets(mps, 'SOS\n S1 SOS pick 1\n  pick x 1\n  pick y 2\n S2 SOS bend 2\n  bend z 3\n  bend x -1\n  bend y 2'),
  ],
  [
    'mps',
    'as SETS, with and without weights',
    withSets(mps, 'SETS\n S1 pick\n  pick x\n  y\n s2 bend\n  z:3\n  x:-1\n  y:2'),
  ],
  [
    'mps',
    'with a marked integer, and SC with no value',
    mps.replace(' n obj 1', " m 'MARKER' 'INTORG'\n n obj 1\n m 'MARKER' 'INTEND'").replace('SI b n 1e30', 'SC b n'),
  ],
])('either-or conditions are read from %s %s', async (format, _, text) => {
  const { problem, warnings } = await parseModel(text, { name: `m.${format}` });
  expect(problem.logic).toEqual(LOGIC);
  expect([problem.lower, problem.upper, problem.integer, problem.rowUpper].map((values) => [...values])).toEqual([
    [0, 0, 0, 0, 0],
    [8, Infinity, Infinity, Infinity, 1],
    [0, 0, 0, 1, 1],
    [Infinity, Infinity],
  ]);
  expect(warnings).toEqual([]);
});

test('markers make a set of the columns between them', async () => {
  const text = withSets(mps, '')
    .replace(' y obj', " S2 bend 'MARKER' 'SOSORG'\n y obj")
    .replace(' on obj', " e 'MARKER' 'SOSEND'\n on obj");
  const { problem } = await parseModel(text, { name: 'm.mps' });
  expect(problem.logic.sets).toEqual([{ name: 'bend', type: 2, variables: [1, 2, 3], weights: [1, 2, 3] }]);
});

test('SC with no value keeps an upper bound that was given', async () => {
  const { problem } = await parseModel(mps.replace(' SC b x 8', ' UP b x 8\n SC b x'), { name: 'm.mps' });
  expect(problem.logic).toEqual(LOGIC);
});

test('a column may be called S1', async () => {
  const { problem } = await parseModel(mps.replaceAll(' y ', ' S1 '), { name: 'm.mps' });
  expect(problem.logic).toEqual(LOGIC);
});

test.each([
  ['-1 <= x <= 8', [-1, 8], []],
  ['9 <= x <= 8', [0, 0], ['A semi-continuous variable with its lower bound above its upper can only be 0: "x".']],
])('a semi-continuous variable with %s is a plain one', async (bound, [lower, upper], warnings) => {
  const model = await parseModel(`min\n x\nbounds\n ${bound}\nsemi\n x\nend`, { name: 'm.lp' });
  expect([model.problem.logic, model.problem.lower[0], model.problem.upper[0], model.warnings]).toEqual([
    undefined,
    lower,
    upper,
    warnings,
  ]);
});
