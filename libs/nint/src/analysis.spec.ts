// Duals are checked against solves of the changed model, and further solutions against brute force.
import { Random } from '@nint/numerics';
import { info, solve, toHtml } from '.';

function randomLp(seed) {
  const random = new Random(seed);
  const names = ['a', 'b', 'c', 'd'];
  const terms = () => Object.fromEntries(names.map((name) => [name, Number(random.between(-2, 6).toFixed(2))]));
  return {
    variables: names.map((name) => ({ name, lower: -1, upper: 2 + random.below(5) })),
    objective: { sense: seed % 2 ? 'max' : 'min', linear: terms() },
    constraints: [
      { name: 'most', linear: terms(), expression: '1', upper: 12 },
      { name: 'least', linear: terms(), lower: -1 },
      { name: 'same', linear: terms(), lower: 3, upper: 3 },
    ],
  };
}

const ends = ({ lower, upper }, now) => [lower ?? now - 20, upper ?? now + 20].map((end) => now + 0.999 * (end - now));

test.each([1, 2, 3, 4])("an LP's duals and costs hold to the ends of their ranges (seed %i)", async (seed) => {
  const lp = randomLp(seed);
  const { objective, values, duals, ranges } = await solve(lp, { duals: true });
  for (const row of lp.constraints) {
    const now = row.upper ?? row.lower;
    for (const side of ends(ranges.rows[row.name], now)) {
      const moved = { ...row, ...('lower' in row && { lower: side }), ...('upper' in row && { upper: side }) };
      const changed = await solve({ ...lp, constraints: lp.constraints.map((one) => (one === row ? moved : one)) });
      expect(changed.objective).toBeCloseTo(objective + duals[row.name] * (side - now), 5);
    }
  }
  for (const [name, now] of Object.entries(lp.objective.linear)) {
    for (const cost of ends(ranges.costs[name], now)) {
      const changed = await solve({
        ...lp,
        objective: { ...lp.objective, linear: { ...lp.objective.linear, [name]: cost } },
      });
      expect(changed.objective).toBeCloseTo(objective + values[name] * (cost - now), 5);
    }
  }
});

test('a convex QP has duals but no ranges, and rows that share a name keep their own', async () => {
  const result = await solve(
    {
      variables: [{ name: 'x' }, { name: 'y', lower: 3 }],
      objective: { expression: 'x^2 + y^2' },
      constraints: [
        { name: 'r', expression: 'x + y', lower: 4 },
        { name: 'r', expression: 'x - y', upper: 5 },
      ],
    },
    { duals: true },
  );
  expect(result.duals).toEqual({ r: expect.closeTo(2, 4), 'r#2': 0 });
  expect(result.reducedCosts).toEqual({ x: expect.closeTo(0, 4), y: expect.closeTo(4, 4) });
  expect(result.ranges).toBeUndefined();
  expect(toHtml(result)).toMatch(/<h2>Duals<\/h2>.*r#2/s);
});

const KNAPSACK = {
  variables: [
    { name: 'a', type: 'binary' },
    { name: 'b', type: 'integer', upper: 4 },
    { name: 'c', type: 'integer' },
  ],
  objective: { sense: 'max', linear: { a: 7, b: 5, c: 3.1 } },
  constraints: [{ linear: { a: 4, b: 3, c: 2 }, upper: 9 }],
};

test('further solutions are the best ones, and no more than there are', async () => {
  const all = [];
  for (let a = 0; a <= 1; a++)
    for (let b = 0; b <= 4; b++) for (let c = 0; 4 * a + 3 * b + 2 * c <= 9; c++) all.push(7 * a + 5 * b + 3.1 * c);
  const { solutions, values } = await solve(KNAPSACK, { solutions: 6, timeLimit: 300 });
  expect(solutions.map(({ objective }) => objective)).toEqual(
    all
      .sort((p, q) => q - p)
      .slice(0, 6)
      .map((value) => expect.closeTo(value)),
  );
  expect(solutions[0].values).toEqual(values);
  const few = await solve({ variables: [{ name: 'a', type: 'binary' }] }, { solutions: 5, timeLimit: 300 });
  expect(few.solutions.map((solution) => solution.values.a).sort()).toEqual([0, 1]);
});

test('onProgress is given the values of each incumbent, if it asks', async () => {
  const told = [];
  const { values } = await solve(KNAPSACK, {
    incumbentValues: true,
    onProgress: (progress) => progress.event === 'incumbent' && told.push(progress),
  });
  for (const { objective, values: at } of told) expect(objective).toBeCloseTo(7 * at.a + 5 * at.b + 3.1 * at.c);
  expect(told.at(-1).values).toEqual(values);
});

test('info counts what a model has', () => {
  expect(info(KNAPSACK)).toMatchObject({
    type: 'MILP',
    size: { variables: 3, binaries: 1, integers: 2, constraints: 1, nonzeros: 3 },
    magnitudes: { matrix: { smallest: 2, largest: 4 }, bounds: { smallest: 1, largest: 4 } },
  });
  expect(info({ ...KNAPSACK, constraints: [{ linear: { a: 1 }, lower: 2 }] }).presolved).toBeNull();
});
