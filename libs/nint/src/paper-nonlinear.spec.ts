// The paper's examples, and the counterexamples about continuous variables and penalties in the limit.
import { PenalisedFunction, tapedProblem } from '@nint/numerics';
import { minimumOn } from '@nint/testing';
import { check, modelFromJson, round, solve } from '.';

const near = (value, digits = 6) => expect.closeTo(value, digits);
const bit = (name) => ({ name, type: 'binary' });
const equal = (expression, side) => ({ expression, lower: side, upper: side });
const model = (variables, expression, constraints = []) => ({ variables, objective: { expression }, constraints });

/** The searches' own function: f + y·violation² or f + y·|violation|, plus z·Σ x(1 − x) over the binaries. */
function penalisedOf(definition, { y = 0, z = 0, isAbsolute = false }) {
  const { problem } = modelFromJson(definition);
  const penalised = new PenalisedFunction(tapedProblem(problem));
  penalised.weight.fill(isAbsolute ? 1e15 : 2 * y);
  if (isAbsolute) penalised.cap.fill(y);
  penalised.z.set(Array.from(problem.integer, (whole) => whole * z));
  return penalised;
}

function relaxation(definition, weights) {
  const penalised = penalisedOf(definition, weights);
  return (...x) => penalised.value(Float64Array.from(x));
}

function minimumOnSquare(f) {
  const inner = (a) => minimumOn(0, 1, (b) => f(a, b), 50);
  const { x, value } = minimumOn(0, 1, (a) => inner(a).value, 50);
  return { x: [x, inner(x).x], value };
}

/** Solves by penalties alone, on the model as it is written, so that the trace shows the paper's scheme. */
const byPenalty = (definition, options) =>
  solve(definition, { presolve: false, penaltyOnly: true, schedule: 'geometric', workLimit: 0.01, ...options });

describe('Example 1', () => {
  const example = model([bit('x1'), { name: 'x2', upper: 1 }], '(x1 - 1)^2 + x2^2', [equal('x1*(2 - x1)', 0)]);
  const leastWith = (x1, y) => minimumOn(0, 1, (x2) => relaxation(example, { y, isAbsolute: true })(x1, x2), 10);

  test('the infeasible (1, 0) ties with (0, 0) at y = 1, and not above', () => {
    expect([leastWith(0, 1), leastWith(1, 1)]).toEqual([
      { x: 0, value: 1 },
      { x: 0, value: near(1) },
    ]);
    expect(leastWith(1, 1.01).value).toBeCloseTo(1.01);
  });

  test('P = 1', async () => {
    expect(await solve(example)).toMatchObject({ objective: near(1), values: { x1: 0, x2: near(0, 3) } });
  });
});

describe('Examples 2 to 4: min x with x = 0', () => {
  const on = (lower) => model([{ name: 'x', lower, upper: 1 }], 'x', [equal('x', 0)]);
  // A term that is zero on the box puts the same model on the tape, where a stage is solved to many digits.
  const taped = { ...on(-1), objective: { expression: 'x + max(0, x - 2)' } };

  test.each([0, 0.1, 1, 100])('Example 2: on [0, 1] the value is 0 at y = %d', (y) => {
    expect(minimumOn(0, 1, relaxation(on(0), { y }))).toEqual({ x: 0, value: 0 });
  });

  test.each([0.5, 1, 10, 1000])('Example 3: on [−1, 1] the value is −1/(4y) at y = %d', (y) => {
    expect(minimumOn(-1, 1, relaxation(on(-1), { y })).value).toBeCloseTo(-1 / (4 * y), 10);
  });

  test.each([
    [0.9, -0.1],
    [1, 0],
    [1.1, 0],
    [50, 0],
  ])('Example 4: with |x| and y = %d the value is %d', (y, value) => {
    expect(minimumOn(-1, 1, relaxation(on(-1), { y, isAbsolute: true })).value).toBeCloseTo(value, 10);
  });

  // A second variable, whose least value no range reveals, keeps a proof from ending the solve before its stages.
  const stagesOf = async (penalty) => {
    const variables = [...taped.variables, { name: 'u', lower: -1, upper: 1 }];
    const objective = { expression: `${taped.objective.expression} + u^4 - u^3 + 27/256` };
    const result = await byPenalty({ ...taped, variables, objective }, { strategy: 'both', penalty });
    expect(result).toMatchObject({ objective: near(0), strategy: { certificate: { kind: 'limit' } } });
    return result;
  };

  test('Example 3: each stage of a squared search is at x = −1/(2y)', async () => {
    const stages = (await stagesOf('squared')).trace.filter(({ y }) => y >= 0.5);
    expect(stages.length).toBeGreaterThan(5);
    expect(stages.map(({ y, violation }) => 2 * y * violation)).toEqual(stages.map(() => near(1, 2)));
  });

  test('Example 4: an absolute search is exact at each y above 1, and at none below', async () => {
    const { trace, strategy } = await stagesOf('absolute');
    expect(trace.filter(({ y }) => y > 1).length).toBeGreaterThan(5);
    expect(trace.filter(({ y, violation }) => violation < 1e-7 !== y > 1)).toEqual([]);
    expect(strategy.certificate.reason).toMatch(/Theorem 5.*Proposition 4/);
  });
});

describe('Example 5', () => {
  const example = model([bit('x')], 'x*(x - 0.5)*(x - 1)');

  test('at z = 0 the minimum is fractional', () => {
    expect(minimumOn(0, 1, relaxation(example, {}))).toEqual({ x: near(0.7887, 4), value: near(-0.048113) });
  });

  test('it is exact above z = ½', () => {
    expect(minimumOn(0, 1, relaxation(example, { z: 0.49 })).value).toBeLessThan(0);
    expect(minimumOn(0, 1, relaxation(example, { z: 0.51 }))).toEqual({ x: 0, value: 0 });
  });

  test.each([
    [1.49, false],
    [1.51, true],
  ])('at z = %d, that it is concave is %s', (z, isConcave) => {
    const penalised = penalisedOf(example, { z });
    const [x, curvature] = [new Float64Array(1), new Float64Array(1)];
    const negatedCurvature = (at) => {
      penalised.value(x.fill(at));
      penalised.differentiate(x);
      penalised.multiplyHessian(Float64Array.of(1), curvature);
      return -curvature[0];
    };
    expect(minimumOn(0, 1, negatedCurvature, 20).value > 0).toBe(isConcave);
  });

  test('the certificate names Theorem 6, whose threshold is not computed', async () => {
    const { objective, strategy } = await solve(example, { strategy: 'binary' });
    expect(objective).toBe(0);
    expect(strategy.certificate).toEqual({ kind: 'limit', reason: expect.stringContaining('Theorem 6') });
  });
});

describe('Example 6', () => {
  const example = model([bit('x')], 'x*(x + 1)', [{ expression: 'x', lower: 0.5 }]);
  const minimum = (z) => minimumOn(0.5, 1, relaxation(example, { z }));

  test.each([0, 2, 4.99])('at z = %d the minimum is (z + 3)/4, at x = ½', (z) => {
    expect(minimum(z)).toEqual({ x: near(0.5), value: near((z + 3) / 4) });
  });

  test('at z = 5, ½ ties with 1, so the threshold is z > 5', () => {
    const f = relaxation(example, { z: 5 });
    expect([f(0.5), f(1), minimum(5).value]).toEqual([2, 2, 2]);
    expect(minimum(5.01)).toEqual({ x: near(1), value: near(2) });
  });

  test('binary solves it', async () => {
    expect(await byPenalty(example, { strategy: 'binary' })).toMatchObject({ objective: 2, values: { x: 1 } });
  });
});

describe('Example 7', () => {
  const example = model([bit('x')], '-sqrt(x) + 2*x*(4*x^2 - 2*x - 1)');
  const minimum = (z) => minimumOn(0, 1, relaxation(example, { z }));

  test('has the minima of the paper, and is never exact', () => {
    expect(minimum(10)).toEqual({ x: near(0.004018), value: near(-0.031469) });
    expect(minimum(100).value).toBeCloseTo(-0.002551, 6);
    expect(minimum(1e4).value).toBeLessThan(0);
  });

  test('the jump lies between z = 6 and z = 7, and not at 5', () => {
    expect(minimum(6).x).toBeCloseTo(0.6006, 4);
    expect([5, 6, 7, 10, 100].map((z) => Math.round(minimum(z).x))).toEqual([1, 1, 0, 0, 0]);
  });

  test.each(['linear', 'binary', 'both'])(
    '%s gives the optimum, 0, with no NaN from the infinite slope',
    async (strategy) => {
      const { objective, values, trace, strategy: chosen } = await byPenalty(example, { strategy });
      expect({ objective, values }).toEqual({ objective: 0, values: { x: 0 } });
      expect(trace.length).toBeGreaterThan(0);
      expect(trace.flatMap(Object.values).filter(Number.isNaN)).toEqual([]);
      const theorem = strategy === 'linear' ? 'Theorem 3' : 'Theorem 7';
      expect(chosen.certificate).toEqual({ kind: 'limit', reason: expect.stringContaining(theorem) });
    },
  );
});

describe('Lemma 5 on a mixed model', () => {
  const variables = [bit('x'), { name: 'u', upper: 1 }, { name: 'v', upper: 1 }];
  const example = model(variables, '(u - 0.5)^2 + (v - 0.5)^2', [equal('u - x', 0), equal('v - x', 0)]);

  test('z = 1.5 is above L/2, yet gives x = ½', () => {
    const f = relaxation(example, { z: 1.5 });
    expect(minimumOn(0, 1, (x) => f(x, x, x))).toEqual({ x: near(0.5), value: near(0.375) });
  });

  test('so the certificate is the limit of Theorem 7', async () => {
    const { objective, strategy } = await solve(example, { strategy: 'binary' });
    expect(objective).toBeCloseTo(0.5);
    expect(strategy.certificate).toEqual({ kind: 'limit', reason: expect.stringContaining('Theorem 7') });
  });
});

describe('min −x1 with x1 + 2·x2 = 2', () => {
  const example = model([bit('x1'), bit('x2')], '-x1', [equal('x1 + 2*x2', 2)]);

  test.each([
    [1, [1, 0.5]],
    [3, [1, 0.5]],
    [41, [0, 1]],
  ])("the penalty's curvature counts: at y = 10, z = %d gives %j", (z, x) => {
    expect(minimumOnSquare(relaxation(example, { y: 10, z })).x).toEqual(x.map((value) => near(value)));
  });

  test('Remark 1 from both gives only a solution of linear, which is verified and repaired', async () => {
    const { x, value } = minimumOnSquare(relaxation(example, { y: 0.5, z: 41 }));
    const point = { x1: Math.round(x[0]), x2: Math.round(x[1]) };
    expect(value).toBeCloseTo(-0.5);
    expect(check(example, point).feasible).toBe(false);
    expect(await round(example, point)).toMatchObject({ objective: 0, values: { x1: 0, x2: 1 } });
  });
});

describe('a finite y for linear on a mixed convex model', () => {
  const example = model([{ name: 'u', upper: 1 }], '-u', [equal('u', 0.5)]);

  test.each([1, 10, 1e4])('at y = %d the value is still −½ − 1/(4y)', (y) => {
    expect(minimumOn(0, 1, relaxation(example, { y })).value).toBeCloseTo(-0.5 - 1 / (4 * y), 10);
  });

  test('so the certificate is limit', async () => {
    const { objective, strategy } = await solve(example, { strategy: 'linear' });
    expect([objective, strategy.certificate.kind]).toEqual([-0.5, 'limit']);
  });
});
