import { modelFromJson, parseModel } from '@nint/formats';
import { Random } from '@nint/numerics';
import { exported, lpModel, verdictOf } from './exports.fixture';

const formsOf = ({ certificate }) => [...new Set(certificate.weights.map(({ form }) => form))].join();

test.each([
  ['at most one', 'a + b + c <= 1', 'pairs', -3, '0,0,1'],
  ['an implication', 'c - a <= 0', 'pairs', -6, '1,1,1'],
  ['at least one of two', 'a + b >= 1', 'pairs', -6, '1,1,1'],
  ['all but one', 'a + b + c >= 2', 'pairs', -6, '1,1,1'],
  ['a knapsack whose covers are pairs', '2 a + 3 b + 5 c <= 6', 'pairs', -3, '0,0,1', '1,1,0'],
  ['two attainable values', 'r: 4 <= 2 a + 5 b + 9 c <= 8', 'two-values', -3, '1,1,0'],
  ['a range that is an equality', 'r: 2.5 <= 2 a + 2 b + 2 c <= 5.5', 'square', -5, '0,1,1'],
  ['a row that always holds', 'a + b - c <= 2', '', -6, '1,1,1'],
  ['products that must vanish', '[ a * b + b * c ] = 0', 'unsquared', -4, '1,0,1'],
  ['a row that is never negative', 'a + c + [ - 2 a * c ] <= 0', 'unsquared', -6, '1,1,1'],
  ['a row that is never positive', '[ a * b ] >= 1', 'unsquared', -6, '1,1,1'],
])('%s needs no bit of its own', async (_, row, form, minimum, ...points) => {
  const qubo = await exported(lpModel('min - a - 2 b - 3 c', [row], 'a b c'));
  expect([qubo.variables, formsOf(qubo)]).toEqual([['a', 'b', 'c'], form]);
  expect(verdictOf(qubo)).toEqual(['exact', minimum, ...points]);
});

test('any other row takes a logarithmic slack, after division by the greatest common divisor', async () => {
  const model = lpModel('max a + b + c + d + e', ['300 a + 500 b + 700 c + 200 d + 400 e <= 1550'], 'a b c d e');
  const [compact, plain] = [await exported(model), await exported(model, { encoding: 'slack' })];
  expect([compact.summary.slacks, plain.summary.slacks]).toEqual([3, 4]);
  for (const qubo of [compact, plain]) expect(verdictOf(qubo)).toEqual(['exact', -4, '1,1,0,1,1']);
});

test("an integer's bits reach each of its values and no other", async () => {
  const qubo = await exported(lpModel('min 0 n', [], '', 'Bounds\n-2 <= n <= 3\nGenerals\nn'));
  expect([qubo.variables.length, ...verdictOf(qubo)]).toEqual([3, 'exact', 0, '-1', '-2', '0', '1', '2', '3']);
});

test('a fixed and an unused binary keep their names, and a new name takes no old one', async () => {
  const variables = [
    { name: 'on', type: 'binary', lower: 1 },
    { name: 'n_bit0', type: 'binary' },
    { name: 'n', type: 'integer', upper: 2 },
  ];
  const qubo = await exported(modelFromJson({ variables, objective: { linear: { on: 4, n: -1 } } }));
  expect(qubo.variables).toEqual(['on', 'n_bit0', 'n_bit0_2', 'n_bit1']);
  expect([qubo.linear[0] < 0, ...verdictOf(qubo)]).toEqual([true, 'exact', 2, '1,0,2', '1,1,2']);
});

test('a polynomial of higher degree gets bits for its products', async () => {
  const variables = [...'abc']
    .map((name) => ({ name, type: 'binary' }))
    .concat({ name: 'n', type: 'integer', upper: 3 });
  const objective = { expression: 'a + b + c - 5*a*b*c + n^3/2 - 4*n' };
  const qubo = await exported(
    modelFromJson({ variables, objective, constraints: [{ expression: 'a*b*n', upper: 1 }] }),
  );
  expect([qubo.summary.products > 0, ...verdictOf(qubo)]).toEqual([true, 'exact', -5.5, '1,1,1,1']);
});

describe('a continuous variable', () => {
  const model = () => lpModel('max 3 u + a', ['u + a <= 1.6'], 'a', 'Bounds\n0.25 <= u <= 9');

  test('needs a grid', () => expect(exported(model())).rejects.toThrow(/"u" is continuous.*--grid/));

  test('has a certificate that speaks of the grid', async () => {
    const qubo = await exported(model(), { grid: 0.5 });
    expect(verdictOf(qubo)).toEqual(['exact', -3.75, '1.25,0']);
    expect(qubo.certificate).toMatchObject({
      grid: 0.5,
      reason: expect.stringMatching(/only of the grid of step 0.5, for u/),
    });
  });

  test('that cannot hold a row on the grid leaves no certificate', async () => {
    const qubo = await exported(lpModel('min u', ['third: 3 u = 1'], '', 'Bounds\nu <= 1'), { grid: 0.5 });
    expect(qubo.certificate).toMatchObject({ kind: 'none', reason: expect.stringMatching(/on the grid.*"third"/) });
  });
});

test('rows bound an integer that has no bound of its own', async () => {
  const qubo = await exported(lpModel('max n + m', ['2 n + 3 a <= 7', 'm - n <= 0'], 'a', 'Generals\nn m'));
  expect(verdictOf(qubo)).toEqual(['exact', -6, '3,3,0']);
});

test('numbers mean what their author wrote, whatever a reader has added up', async () => {
  const moved = await exported(lpModel('max a + b', ['0.1 a + 0.1 b + 1000.1 <= 1000.3'], 'a b'));
  expect([moved.warnings, ...verdictOf(moved)]).toEqual([[], 'exact', -2, '1,1']);
  const variables = [...'abc'].map((name) => ({ name, type: 'binary' }));
  const thirds = await exported(modelFromJson({ variables, constraints: [{ expression: '(a + b + c)/3', lower: 1 }] }));
  expect([thirds.warnings, ...verdictOf(thirds)]).toEqual([[expect.stringContaining('as 1/3')], 'exact', 0, '1,1,1']);
});

test('a row that hangs on digits beyond the fifteenth leaves no certificate', async () => {
  const kindWith = async (side) =>
    (await exported(lpModel('max a + b', [`0.1 a + 0.1 b <= ${side}`], 'a b'))).certificate.kind;
  expect([await kindWith(1000.3 - 1000.1), await kindWith(Math.SQRT2 / 10)]).toEqual(['none', 'exact']);
});

test.each([
  [/"n" is unbounded/, () => lpModel('min n', ['n - a >= 0'], 'a', 'Generals\nn')],
  [/semi-continuous variable "s"/, () => lpModel('min s', [], '', 'Bounds\n2 <= s <= 4\nSemi-Continuous\ns')],
  [/SOS set "few"/, () => lpModel('min a + b', [], 'a b', 'SOS\nfew: S1:: a:1 b:2')],
  [/indicator row "when"/, () => lpModel('min a + b', ['when: a = 1 -> b >= 1'], 'a b')],
  [
    /objective has the function sqrt/,
    () =>
      modelFromJson({ variables: [{ name: 'n', type: 'integer', upper: 3 }], objective: { expression: 'sqrt(n)' } }),
  ],
])('what no penalty is certified for is refused by name: %s', async (message, model) => {
  for (const options of [{ grid: 1 }, { to: 'lp', relax: 'binary' }])
    await expect(exported(model(), options)).rejects.toThrow(message);
});

test("a user's weight keeps the certificate only where it is strictly above the threshold", async () => {
  const model = lpModel('max 3 a + 5 b', ['a + b <= 1'], 'a b');
  const [tied, enough] = [await exported(model, { weight: 3 }), await exported(model, { weight: 3.01 })];
  expect([verdictOf(tied), tied.certificate.reason]).toEqual([
    ['none', -5, '0,1', '1,1'],
    expect.stringMatching(/above 3 /),
  ]);
  expect([verdictOf(enough), enough.quadratic]).toEqual([['exact', -5, '0,1'], [[0, 1, 3.01]]]);
});

test('a stable set needs no bit beyond its own, and a pair weight of at most 2', async () => {
  const [random, names] = [new Random(1), Array.from({ length: 60 }, (_, j) => `v${j}`)];
  const edges = names.flatMap((a, j) =>
    names.slice(0, j).flatMap((b) => (random.below(5) === 0 ? `${a} + ${b} <= 1` : [])),
  );
  const qubo = await exported(lpModel(`max ${names.join(' + ')}`, edges, names.join(' ')));
  expect([qubo.variables, qubo.certificate.kind, qubo.summary.couplers]).toEqual([names, 'exact', edges.length]);
  expect(new Set(qubo.quadratic.map(([, , weight]) => weight))).toEqual(new Set([1.5]));
});

test('each conflicting pair gets a weight of its own', async () => {
  const names = Array.from({ length: 24 }, (_, j) => `v${j}`);
  const rows = names.flatMap((name, j) => (j % 2 ? `${names[j - 1]} + ${name} <= 1` : []));
  const qubo = await exported(
    lpModel(`max ${names.map((name, j) => `${j + 2} ${name}`).join(' + ')}`, rows, names.join(' ')),
  );
  expect(qubo.quadratic).toEqual(rows.map((_, k) => [2 * k, 2 * k + 1, 2 * k + 3]));
});

test('a one-hot row that shares no variable needs only what one flip can cost', async () => {
  const groups = Array.from({ length: 12 }, (_, g) => [`a${g}`, `b${g}`]);
  const clashes = groups
    .slice(1)
    .flatMap(([a, b], g) => [`8 ${a} * a${g}`, `8 ${b} * b${g}`, `6 ${a} * b${g}`, `6 ${b} * a${g}`]);
  const rows = groups.map(([a, b]) => `${a} + ${b} = 1`);
  const { certificate } = await exported(lpModel(`min [ ${clashes.join(' + ')} ] / 2`, rows, groups.flat().join(' ')));
  expect([certificate.kind, certificate.U - certificate.L, certificate.y <= 15]).toEqual(['exact', 33, true]);
});

describe('a relaxation as an LP file', () => {
  const relaxed = async (model, relax, options = {}) => {
    const { text, certificate } = await exported(model, { to: 'lp', relax, ...options });
    return { ...certificate, problem: (await parseModel(text, { format: 'lp' })).problem };
  };
  const mixed = () => lpModel('min 2 a - u', ['u - 3 a <= 0', 'u + v = 2'], 'a');
  const assignment = () =>
    lpModel('min a + 2 b + [ 6 c * d ] / 2', ['a + b = 1', 'c + d = 1', 'a + c = 1', 'b + d = 1'], 'a b c d');
  const triangle = () => lpModel('max a + b + c', ['a + b <= 1', 'b + c <= 1', 'a + c <= 1'], 'a b c');

  test.each([
    ['linear', 0, 1],
    ['binary', 2, 0],
    ['both', 0, 0],
  ])(
    'of a mixed model under %s keeps %i rows and %i integers, and holds in the limit',
    async (relax, rows, integers) => {
      const { kind, problem } = await relaxed(mixed(), relax);
      expect([kind, problem.rowCount, problem.integer.filter(Boolean).length]).toEqual(['limit', rows, integers]);
      expect([...problem.lower, ...problem.upper].every(Number.isFinite)).toBe(true);
    },
  );

  test('is exact under binary only where the vertices are whole and the objective is concave', async () => {
    expect(await relaxed(assignment(), 'binary')).toMatchObject({ kind: 'exact', curvature: 1.5, z: 2 });
    expect((await relaxed(assignment(), 'binary', { weight: 1.5 })).kind).toBe('none');
    expect((await relaxed(triangle(), 'binary')).kind).toBe('limit');
    expect((await relaxed(lpModel('max a + b', ['a + b <= 1.5'], 'a b'), 'binary')).kind).toBe('limit');
  });

  test('is exact under both only with a certified y', async () => {
    expect((await relaxed(triangle(), 'both')).kind).toBe('exact');
    expect((await relaxed(triangle(), 'both', { weight: 1 })).kind).toBe('none');
  });

  test('has no certificate where a variable has no bound', async () => {
    expect(await relaxed(lpModel('min u', ['u - a >= 0'], 'a'), 'linear')).toMatchObject({
      kind: 'none',
      reason: expect.stringMatching(/^u has no/),
    });
  });
});
