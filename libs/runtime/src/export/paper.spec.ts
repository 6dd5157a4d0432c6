// The paper's results on binary, linear and quadratic models, and the ways in which an export could be falsely exact.
// The values that a wrong formula gives are computed here by hand, beside what the export gives.
import { modelFromJson, parseModel } from '@nint/formats';
import { objectiveValue } from '@nint/model';
import { asNumber, energiesOf, minimisersOf } from '@nint/testing';
import { exported, lpModel, verdictOf } from './exports.fixture';
import { decoderOf } from './read-export';
import { roundSamples } from './round-samples';

const NO_ENUMERATION = { search: async () => null };

/** The least value of a function on a grid over the unit box, and the first point that has it. */
function leastOnGrid(f, size, steps = 100) {
  let best = [Infinity];
  for (let point = 0; point < (steps + 1) ** size; point++) {
    const x = Array.from({ length: size }, (_, j) => (Math.floor(point / (steps + 1) ** j) % (steps + 1)) / steps);
    if (f(...x) < best[0] - 1e-12) best = [f(...x), ...x];
  }
  return best;
}
const leastOnBits = (f, size) => leastOnGrid(f, size, 1);

/** A relaxation, read back from its LP file. */
async function relaxed(model, relax, options = {}) {
  const document = await exported(model, { to: 'lp', relax, ...options });
  const { problem } = await parseModel(document.text, { format: 'lp' });
  return { ...document.certificate, document, problem, f: (...x) => objectiveValue(problem, Float64Array.from(x)) };
}

/** With and without enumeration, since a large model has only the other proofs. */
async function expectExact(model, ...verdict) {
  for (const means of [undefined, NO_ENUMERATION])
    expect(verdictOf(await exported(model, {}, means))).toEqual(['exact', ...verdict]);
}

describe('the examples', () => {
  test('Example 1: at y = 1 an infeasible point ties, and above 1 it does not', async () => {
    const model = lpModel(
      'min - 2 x1 + [ 2 x1 ^ 2 + 2 x2 ^ 2 ] / 2 + 1',
      ['2 x1 + [ - x1 ^ 2 ] = 0'],
      'x1',
      'Bounds\nx2 <= 1',
    );
    expect(verdictOf(await exported(model, { grid: 0.5, weight: 1 }))).toEqual(['none', 1, '0,0', '1,0']);
    expect(verdictOf(await exported(model, { grid: 0.5, weight: 1.001 }))).toEqual(['exact', 1, '0,0']);
  });

  test.each([0.5, 1, 10])(
    'Examples 2 and 3: at y = %d the value is 0 on [0, 1], and −1/(4y) on [−1, 1]',
    async (weight) => {
      const { f, problem, kind } = await relaxed(lpModel('min x', ['x = 0'], '', 'Bounds\n-1 <= x <= 1'), 'linear', {
        weight,
      });
      expect([kind, problem.lower[0], leastOnGrid(f, 1)]).toEqual(['none', -1, [0, 0]]);
      expect(leastOnGrid((t) => f(2 * t - 1), 1, 200)[0]).toBeCloseTo(-1 / (4 * weight), 12);
    },
  );

  test('Example 6: below z = 5 the minimiser is ½, at 5 it ties with 1, and above it is 1', async () => {
    const model = lpModel('min x + [ 2 x ^ 2 ] / 2', ['x >= 0.5'], 'x');
    const at = async (weight) => {
      const { f, kind, problem } = await relaxed(model, 'binary', { weight });
      expect([kind, problem.rowLower[0]]).toEqual(['none', 0.5]);
      return [leastOnGrid((t) => f(0.5 + t / 2), 1), f(1)];
    };
    expect(await at(3)).toEqual([[(3 + 3) / 4, 0], 2]);
    expect(await at(5)).toEqual([[2, 0], 2]);
    expect(await at(5.5)).toEqual([[2, 1], 2]);
    expect((await relaxed(model, 'binary')).kind).toBe('limit');
  });
});

describe('set packing', () => {
  const rows = ['a + b + c <= 1', 'c + d <= 1', 'a + d <= 1'];
  const packing = () => lpModel('min - 3 a - 2 b - 4 c - 3 d + [ - 4 b * d ] / 2', rows, 'a b c d');

  test('Equation 15 has n + m variables and the weight 2(ρ + 1)', async () => {
    const qubo = await exported(packing(), { encoding: 'slack' });
    expect([qubo.variables.length, ...verdictOf(qubo)]).toEqual([4 + 3, 'exact', -7, '0,1,0,1']);
    expect(qubo.certificate.weights.map(({ weight }) => weight)).toEqual(rows.map(() => 2 * (14 + 1)));
  });

  test('Equation 17 has n variables and a penalty on each conflicting pair', async () => {
    const qubo = await exported(packing());
    expect([qubo.variables.length, ...verdictOf(qubo)]).toEqual([4, 'exact', -7, '0,1,0,1']);
    expect(qubo.certificate.weights.flatMap(({ pairs }) => pairs.map(String)).sort()).toEqual([
      '0,1',
      '0,2',
      '0,3',
      '1,2',
      '2,3',
    ]);
  });
});

describe('where the paper must not be followed to the letter', () => {
  const product = () => lpModel('min [ - 20 a * b ] / 2', ['a + b <= 1'], 'a b');

  test('Equation 17 with its factor ½ lets an infeasible point win', async () => {
    const half = await exported(product(), { weight: (1.25 + 10 + 1) / 2 });
    expect([half.certificate.y, ...verdictOf(half)]).toEqual([6.125, 'none', -3.875, '1,1']);
    await expectExact(product(), 0, '0,0', '0,1', '1,0');
  });

  test("z must exceed the penalty's curvature, and not only that of f", async () => {
    const { f, z, curvature, kind } = await relaxed(lpModel('min - a', ['a + 2 b = 2'], 'a b'), 'both', { weight: 10 });
    const withZ = (other) => (a, b) => f(a, b) + (other - z) * (a * (1 - a) + b * (1 - b));
    expect([1, 3, 41].map((other) => leastOnGrid(withZ(other), 2).slice(1))).toEqual([
      [1, 0.5],
      [1, 0.5],
      [0, 1],
    ]);
    expect([kind, curvature, z > 40, leastOnGrid(f, 2)]).toEqual(['exact', 40, true, [0, 0, 1]]);
  });

  test('no finite y is exact for linear on a mixed convex model', async () => {
    const model = lpModel('min - u + 0 x', ['u = 0.5'], 'x', 'Bounds\nu <= 1');
    const { f, y, kind } = await relaxed(model, 'linear');
    expect([kind, leastOnGrid((u) => f(u, 0), 1)[0]]).toEqual(['limit', expect.closeTo(-0.5 - 1 / (4 * y), 12)]);
    for (const weight of [1, 10]) {
      const given = await relaxed(model, 'linear', { weight });
      expect(leastOnGrid((u) => given.f(u, 0), 1)[0]).toBeCloseTo(-0.5 - 1 / (4 * weight), 12);
    }
  });

  test('a rounded minimiser of both may break a row, so it is verified and repaired', async () => {
    const { f, document } = await relaxed(lpModel('min - 3 a - 2 b', ['a + b = 1'], 'a b'), 'both', { weight: 1 });
    const [, ...point] = leastOnGrid(f, 2);
    const result = await roundSamples(decoderOf(document), [Float64Array.from(point)], { options: {} });
    expect([point, result.status, result.values.a + result.values.b]).toEqual([[1, 1], 'feasible', 1]);
  });
});

describe('ways to a false exact', () => {
  test('Lemma 5 on a mixed model', async () => {
    const model = lpModel('min - u - v + [ 2 u ^ 2 + 2 v ^ 2 ] / 2 + 0.5', ['u - x = 0', 'v - x = 0'], 'x');
    const { f, kind } = await relaxed(model, 'binary', { weight: 1.5 });
    expect([kind, leastOnGrid((x) => f(x, x, x), 1)[1]]).toEqual(['none', 0.5]);
    for (const relax of ['binary', 'both']) expect((await relaxed(model, relax)).kind).toBe('limit');
  });

  test('U from a point that holds only within the tolerance', async () => {
    const model = lpModel('min - 10 a - 10 b', ['0.5 a + 0.5000005 b <= 1'], 'a b');
    const qubo = await exported(model, {}, { search: async () => [1, 1] });
    expect([qubo.certificate.U >= -10, ...verdictOf(qubo)]).toEqual([true, 'exact', -10, '0,1', '1,0']);
    await expectExact(model, -10, '0,1', '1,0');
  });

  test('U from a point off the grid', async () => {
    const qubo = await exported(lpModel('min - u', ['u + a <= 0.9'], 'a'), { grid: 0.25 });
    expect([qubo.certificate.U, ...verdictOf(qubo)]).toEqual([-0.75, 'exact', -0.75, '0.75,0']);
  });

  test('coefficients that a double cannot hold', async () => {
    const qubo = await exported(
      lpModel('min a + 2 b', ['0.123456789 a + 0.123456789 b + 0.987654321 c = 1.11111111'], 'a b c'),
    );
    expect([qubo.certificate.kind, qubo.warnings]).toEqual(['none', [expect.stringMatching(/^Doubles cannot hold/)]]);
    expect(asNumber(minimisersOf(qubo).value)).not.toBe(1);
  });

  test('squaring, and then substituting for a product', async () => {
    const rho = (a, b, w) => a * b - 2 * a * w - 2 * b * w + 3 * w;
    const wrong = (a, b, c, w) => -a - b - c + 2 * (1 - a * b - c + 2 * w * c) + 2 * rho(a, b, w);
    expect(leastOnBits(wrong, 4)).toEqual([-3, 1, 1, 1, 0]);
    const model = lpModel('min - a - b - c', ['c + [ a * b ] = 1'], 'a b c');
    await expectExact(model, -2, '0,1,1', '1,0,1', '1,1,0');
    expect(Math.min(...energiesOf(await exported(model, { weight: 2 })))).toBe(-2);
  });

  test('a slack that overshoots', async () => {
    expect(leastOnBits((a, b, c, d, s, t) => a + b + c + d + 9 * (a + b + c + d + s + 2 * t - 3) ** 2, 6)[0]).toBe(0);
    const model = lpModel('min a + b + c + d', ['r: 1 <= a + b + c + d <= 3'], 'a b c d');
    const optima = ['0,0,0,1', '0,0,1,0', '0,1,0,0', '1,0,0,0'];
    await expectExact(model, 1, ...optima);
    expect(verdictOf(await exported(model, { encoding: 'slack' }))).toEqual(['exact', 1, ...optima]);
  });

  test('the pair rule with mixed polarity', async () => {
    const model = lpModel('min - 10 a + 0 b + 20 c', ['a - b <= 0', 'b - c <= 0'], 'a b c');
    expect(verdictOf(await exported(model, { weight: 1 }))).toEqual(['none', -9, '1,0,0', '1,1,0']);
    await expectExact(model, 0, '0,0,0');
  });

  test('z from the linear part of a quadratic row', async () => {
    const wrong = (a, b) => -a + 2 * (4 * a * b - a) ** 2 + 2.1 * (a * (1 - a) + b * (1 - b));
    expect(leastOnGrid(wrong, 2)).toEqual([expect.closeTo(-0.615, 3), 1, 0.23]);
    const { f, kind, z, curvature, problem } = await relaxed(
      lpModel('min - a', ['- a + [ 4 a * b ] = 0'], 'a b'),
      'both',
    );
    expect([kind, z > curvature, leastOnGrid(f, problem.variableCount, 20).slice(0, 2)]).toEqual([
      'exact',
      true,
      [0, 0],
    ]);
  });
});

describe('models on which customary weights go wrong', () => {
  const names = Array.from({ length: 12 }, (_, j) => `x${j + 1}`);

  test('twelve bits chained by equalities, where ten times the largest coefficient is too little', async () => {
    const model = lpModel(
      `max ${names.join(' + ')}`,
      ['x1 = 0', ...names.slice(1).map((name, j) => `${name} - ${names[j]} = 0`)],
      names.join(' '),
    );
    expect(verdictOf(await exported(model, { weight: 10 })).slice(0, 2)).toEqual(['none', -2]);
    await expectExact(model, 0, names.map(() => 0).join());
  });

  test('0.6a + 0.6b ≤ 1', () => expectExact(lpModel('max a + b', ['0.6 a + 0.6 b <= 1'], 'a b'), -1, '0,1', '1,0'));

  test('0.001x = 0, where 10⁵ times the square is too little', async () => {
    expect(leastOnBits((x) => -x + 1e5 * (0.001 * x) ** 2, 1)[1]).toBe(1);
    await expectExact(lpModel('max x', ['0.001 x = 0'], 'x'), 0, '0');
  });

  test('an empty objective', () => {
    const variables = [...'ab'].map((name) => ({ name, type: 'binary' }));
    return expectExact(
      modelFromJson({ variables, constraints: [{ linear: { a: 1, b: 1 }, lower: 1, upper: 1 }] }),
      0,
      '0,1',
      '1,0',
    );
  });

  test('1 ≤ a + b + c ≤ 1', async () => {
    const model = lpModel('min a + 2 b + 3 c', ['r: 1 <= a + b + c <= 1'], 'a b c');
    await expectExact(model, 1, '1,0,0');
    expect((await exported(model)).variables).toEqual(['a', 'b', 'c']);
  });
});
