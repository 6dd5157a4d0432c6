import { Random } from '@nint/numerics';
import { abs, and, check, createModel, exp, info, log, max, min, not, or, piecewise, product, sum } from '..';

test('indexed variables and constraints are read back by handle, and solved again after each change', async () => {
  const [plants, towns] = [
    [{ id: 'north' }, { id: 'south' }],
    ['a,b', 'c'],
  ];
  const model = createModel();
  const ship = model.variables('ship', [plants, towns]);
  const supply = model.constraints('supply', [plants], (plant) => sum(towns, (town) => ship.get(plant, town)).le(10));
  const demand = model.constraints('demand', [towns], (town) =>
    sum(plants, (plant) => ship.get(plant, town))
      .plus(1)
      .ge(8),
  );
  model.minimize(sum(ship, (amount, k) => amount.times([1, 2, 5, 4][k])));
  const first = await model.solve({ duals: true });
  expect(first).toMatchObject({
    status: 'optimal',
    objective: 29,
    values: { 'ship[north,"a,b"]': 7, 'ship[south,c]': 4 },
  });
  expect([first.dual(supply.get(plants[0])), first.dual(demand.get('c')), first.activity(demand.get('c'))]).toEqual([
    -2, 4, 8,
  ]);
  expect(first.boundRange(demand.get('c'))).toEqual({ lower: 4, upper: 14 });

  const changes = [
    () => supply.get(plants[0]).setBounds(0, 12),
    () => model.setCost(ship.get(plants[1], 'c'), 1),
    () => ship.get(plants[1], 'c').fix(5),
    () => demand.get('c').setCoefficient(ship.get(plants[0], 'c'), 2),
    () => model.remove(demand.get('a,b')),
  ];
  const objectives = [];
  for (const change of changes) {
    change();
    objectives.push((await model.solve()).objective);
  }
  expect(objectives).toEqual([25, 14, 16, 14, 7].map((value) => expect.closeTo(value, 9)));
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'the helpers keep a model linear, and agree with brute force (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const weights = Array.from({ length: 7 }, () => random.below(9) - 4);
    const heights = Array.from({ length: 4 }, () => random.below(9));
    const model = createModel();
    const [x, y] = ['x', 'y'].map((name) => model.variable(name, { type: 'integer', lower: -3, upper: 3 }));
    const [a, b] = ['a', 'b'].map((name) => model.variable(name, { type: 'binary' }));
    const curve = piecewise(
      x,
      heights.map((height, k) => [2 * k - 3, height]),
    );
    const terms = [max(x, y, 1), min(abs(x.minus(y)), 2), and(a, not(b)), or(a, b), curve, x, y];
    const objective = sum(terms, (term, k) => term.times(weights[k]));
    model.addIndicator(a, 1, abs(y).ge(2));
    model.add(max(x, y).plus(b).between(0, 2));
    model.maximize(objective);
    let best = -Infinity;
    for (let code = 0; code < 196; code++) {
      const [p, q, r, s] = [
        (code % 7) - 3,
        (Math.floor(code / 7) % 7) - 3,
        Math.floor(code / 49) % 2,
        Math.floor(code / 98),
      ];
      if ((r && Math.abs(q) < 2) || Math.abs(Math.max(p, q) + s - 1) > 1) continue;
      const height = (heights[Math.floor((p + 3) / 2)] + heights[Math.ceil((p + 3) / 2)]) / 2;
      const values = [Math.max(p, q, 1), Math.min(Math.abs(p - q), 2), r & (1 - s), r | s, height, p, q];
      best = Math.max(
        best,
        values.reduce((total, value, k) => total + weights[k] * value, 0),
      );
    }
    const result = await model.solve();
    expect([info(model.toModel()).type, result.status]).toEqual(['MILP', 'optimal']);
    expect([result.objective, result.value(objective)]).toEqual([expect.closeTo(best, 5), expect.closeTo(best, 5)]);
  },
);

test('a convex use of the helpers needs no integers', () => {
  const model = createModel();
  const x = model.variable('x', { lower: -5 });
  model.minimize(
    abs(x)
      .plus(
        piecewise(x, [
          [-5, 3],
          [0, 0],
          [5, 1],
        ]),
      )
      .minus(min(x, 2)),
  );
  expect(info(model.toModel()).type).toBe('LP');
});

test('nonlinear functions, products, SOS and semi-continuous variables', async () => {
  const model = createModel();
  const [x, y] = [model.variable('x', { lower: 0.1, upper: 4 }), model.variable('y', { lower: -2, upper: 2 })];
  const lots = model.variables('lot', [[1, 2]], (k) => ({ type: 'semi-continuous', lower: 2 * k, upper: 9 }));
  model.addSos(1, lots);
  model.add(sum(lots).ge(1));
  model.minimize(sum([x, log(x).times(-2), exp(y), y.negated(), product([y, y]), sum(lots)]));
  const result = await model.solve({ timeLimit: 60, gap: 1e-3 });
  expect([x, y, ...lots].map(result.value)).toEqual([2, 0, 2, 0].map((value) => expect.closeTo(value, 3)));
  expect(check(model.toModel(), result.values).feasible).toBe(true);
});

test('ranked objectives are optimised in turn, within their tolerances', async () => {
  const model = createModel();
  const [x, y] = [model.variable('x', { upper: 8 }), model.variable('y')];
  model.add(x.plus(y.times(2)).le(10));
  model.rank([{ maximize: x.plus(y), absoluteTolerance: 1 }, { minimize: x }]);
  expect(await model.solve()).toMatchObject({ status: 'optimal', objectives: [expect.closeTo(8), expect.closeTo(6)] });
});

test('a long chain of sums does not overflow the stack', () => {
  const model = createModel();
  const x = model.variable('x');
  model.minimize(Array.from({ length: 50_000 }).reduce((total) => total.plus(x).times(1), x));
  expect(model.toModel().problem.cost[0]).toBe(50_001);
});

test('slips are refused where they are made', () => {
  const model = createModel();
  const x = model.variable('x');
  const family = model.variables('y', [['a']]);
  const slips = [
    [() => model.variable('y[a]'), /already in use/],
    [() => family.get('b'), /"y" has no key b/],
    [() => model.variables('z', ['ab', 'cd']), /list of lists/],
    [() => model.variables('w', [[1, 1]]), /stands twice/],
    [() => x.times(NaN), /finite/],
    [() => model.minimize(x + x), /use plus/],
    [() => model.add(x.le(NaN)), /must be numbers/],
    [() => model.add(createModel().variable('x').le(1)), /not one of this model's/],
    [() => and(x), /binary/],
  ];
  for (const [slip, message] of slips) expect(slip).toThrow(message);
});
