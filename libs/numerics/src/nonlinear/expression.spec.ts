import { randomExpression } from '@nint/testing';
import {
  addRowGradient,
  builderWithVariables,
  expandPoint,
  expressionRange,
  Formula,
  FormulaSplitter,
  OBJECTIVE,
  objectiveGradient,
  objectiveValue,
  Op,
  projectPoint,
  Regularity,
  restrict,
  rowActivity,
  visitTerms,
} from '@nint/model';
import { Contractor, MovingPoint, PenalisedFunction, Random, tapedProblem } from '..';

const SIZE = 3;
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** A random box, with a random expression as the objective and another as a row. */
function sample(seed, depth = 4) {
  const random = new Random(seed);
  const lower = new Float64Array(SIZE).map(() => random.pick([0, 0, -1, 1, random.between(-3, 2)]));
  const upper = lower.map((low) => low + random.pick([1, 2, random.between(0, 4)]));
  const builder = builderWithVariables({ lower, upper, integer: new Uint8Array(SIZE) });
  const [objective, row] = [OBJECTIVE, builder.addRow()].map((line) => {
    const [expression, formula] = [randomExpression(random, SIZE, depth), new Formula()];
    expression.push(formula);
    builder.addTerm(line, 1, formula, formula.root);
    return expression;
  });
  const inside = () => lower.map((low, j) => random.between(low, upper[j]));
  const anywhere = () => lower.map((low, j) => random.pick([low, upper[j], random.between(low, upper[j])]));
  return { random, problem: builder.build(), objective, row, inside, anywhere };
}

/** A central difference, or null where two step sizes disagree, as they do beside a kink, a pole or an edge. */
function difference(f, x, direction) {
  const at = (step) => f(x.map((value, j) => value + step * direction[j]));
  const [coarse, fine] = [1e-4, 1e-5].map((step) => (at(step) - at(-step)) / (2 * step));
  const bend = Math.abs(at(1e-5) - 2 * at(0) + at(-1e-5)) / 1e-5;
  const scale = 1 + Math.abs(fine);
  return Math.abs(coarse - fine) < 1e-5 * scale && bend < 1e-2 * scale && Math.abs(at(0)) < 1e4 ? fine : null;
}

const relativeError = (value, expected) => Math.abs(value - expected) / (1 + Math.abs(expected));
const dot = (a, b) => a.reduce((sum, value, j) => sum + value * b[j], 0);

test('gradients agree with finite differences of an independent evaluation', () => {
  const wrong = [];
  let compared = 0;
  for (const seed of seeds(1500)) {
    const { problem, objective, row, inside } = sample(seed);
    const x = inside();
    const gradients = [new Float64Array(SIZE), new Float64Array(SIZE)];
    objectiveGradient(problem, x, gradients[0]);
    addRowGradient(problem, 0, x, 1, gradients[1]);
    [objective, row].forEach(({ at, text }, line) =>
      gradients[line].forEach((slope, j) => {
        const expected = difference(at, x, new Float64Array(SIZE).fill(1, j, j + 1));
        if (expected === null) return;
        compared++;
        if (!(relativeError(slope, expected) < 1e-5)) wrong.push({ seed, text, slope, expected });
      }),
    );
  }
  expect(wrong).toEqual([]);
  expect(compared).toBeGreaterThan(3000);
});

test.each([0, 0.1])(
  'a penalised function has the slope and the curvature of its values, at a smoothing of %d',
  (smoothing) => {
    const wrong = [];
    let compared = 0;
    for (const seed of seeds(600)) {
      const { random, problem, inside } = sample(seed, 3);
      const penalised = new PenalisedFunction(tapedProblem({ ...problem, rowUpper: Float64Array.of(0.5) }));
      penalised.weight.fill(3);
      penalised.shift.fill(0.1);
      penalised.z.fill(0.7);
      penalised.smoothing.set(smoothing, 0);
      const [x, v, w] = [inside(), inside(), inside().map(() => random.between(-1, 1))];
      const slope = (at) =>
        penalised.value(at) === Infinity ? NaN : (penalised.differentiate(at), dot(penalised.gradient, w));
      const expected = [difference((at) => penalised.value(at), x, w), difference(slope, x, v)];
      if (expected.includes(null)) continue;
      const [found, product] = [slope(x), new Float64Array(SIZE)];
      penalised.multiplyHessian(v, product);
      compared++;
      if (![found, dot(product, w)].every((value, k) => relativeError(value, expected[k]) < 1e-4)) wrong.push(seed);
    }
    expect(wrong).toEqual([]);
    expect(compared).toBeGreaterThan(200);
  },
);

test('an infinite slope at a bound is a large finite one', () => {
  const builder = builderWithVariables({
    lower: Float64Array.of(0),
    upper: Float64Array.of(1),
    integer: Uint8Array.of(0),
  });
  const formula = new Formula().pushVariable(0).apply(Op.Sqrt);
  new FormulaSplitter(builder, 0).add(OBJECTIVE, formula, -1);
  const gradient = new Float64Array(1);
  objectiveGradient(builder.build(), Float64Array.of(0), gradient);
  expect(gradient[0]).toBeLessThan(-1e6);
  expect(gradient[0]).toBeGreaterThan(-Infinity);
});

test('a range holds every value, and says truly where the expression is defined', () => {
  const wrong = [];
  for (const seed of seeds(1500)) {
    const { problem, anywhere, objective } = sample(seed, 3);
    const { least, most, regularity } = expressionRange(problem.expressions, OBJECTIVE, problem.lower, problem.upper);
    for (let k = 0; k < 20; k++) {
      const value = objectiveValue(problem, anywhere());
      const slack = 1e-14 * Math.abs(value);
      const isRight = Number.isNaN(value)
        ? regularity < Regularity.Continuous || Math.max(most, -least) > 1e300
        : regularity !== Regularity.Nowhere && value >= least - slack && value <= most + slack;
      if (!isRight) wrong.push({ seed, text: objective.text, value });
    }
  }
  expect(wrong).toEqual([]);
});

test('contraction never cuts off a solution, and often narrows the box', () => {
  const wrong = [];
  let narrowed = 0;
  for (const seed of seeds(2500)) {
    const { random, problem, anywhere, objective, row } = sample(seed, 3);
    const x = anywhere();
    const [value, side] = [objective.at(x), row.at(x)];
    if (!(Math.abs(value) + Math.abs(side) < 1e9)) continue;
    const [rowLower, rowUpper] = [random.pick([side, -Infinity]), random.pick([side, Infinity])].map((s) =>
      Float64Array.of(s),
    );
    const integer = Uint8Array.from(x, (v, j) =>
      Number(Number.isInteger(v) && Number.isInteger(problem.lower[j]) && Number.isInteger(problem.upper[j])),
    );
    const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
    const contractor = new Contractor({ ...problem, integer, rowLower, rowUpper });
    const isKept = contractor.contract(lower, upper, value + 1e-9 * (1 + Math.abs(value)));
    if (!isKept || x.some((v, j) => v < lower[j] - 1e-12 || v > upper[j] + 1e-12))
      wrong.push({ seed, objective: objective.text, row: row.text });
    if (lower.some((low, j) => upper[j] - low < 0.9 * (problem.upper[j] - problem.lower[j]))) narrowed++;
  }
  expect(wrong).toEqual([]);
  expect(narrowed).toBeGreaterThan(400);
});

test('fixing variables keeps the value and the domain', () => {
  const wrong = [];
  for (const seed of seeds(1500)) {
    const { random, problem, anywhere, objective, row } = sample(seed, 3);
    const x = anywhere();
    const isFixed = x.map(() => random.below(2));
    const restriction = restrict(
      problem,
      ...[problem.lower, problem.upper].map((bounds) => bounds.map((bound, j) => (isFixed[j] ? x[j] : bound))),
    );
    const expected = objective.at(x) + 0 * row.at(x);
    const part = restriction && projectPoint(restriction, x);
    const isInDomain =
      restriction &&
      restriction.problem.rowLower.every((_, i) => !Number.isNaN(rowActivity(restriction.problem, i, part)));
    const value = isInDomain ? objectiveValue(restriction.problem, part) : NaN;
    const isRight = Number.isNaN(expected) ? Number.isNaN(value) : relativeError(value, expected) < 1e-9;
    if (!isRight || (restriction && expandPoint(restriction, part).some((v, j) => v !== x[j])))
      wrong.push({ seed, value, expected });
  }
  expect(wrong).toEqual([]);
});

test('a moving point follows its moves, and takes them back', () => {
  for (const seed of seeds(60)) {
    const { random, problem, inside, objective, row } = sample(seed, 2);
    const point = new MovingPoint(tapedProblem(problem));
    point.x.set(inside());
    point.refresh();
    for (let move = 0; move < 10; move++) {
      const target = inside();
      for (const j of [random.below(SIZE), random.below(SIZE)]) point.set(j, target[j]);
      if (random.below(2) === 0) point.accept();
      else point.reject();
    }
    const expected = [objective.at(point.x), row.at(point.x)];
    expect(point.undefinedTerms > 0).toBe(expected.some(Number.isNaN));
    expect([point.objective, point.activity[0]]).toEqual(expected.map((value) => expect.closeTo(value || 0, 4)));
  }
});

test('a step that knows only products cannot pass over an expression', () => {
  const visitor = { linear: () => undefined, product: () => undefined };
  expect(() => visitTerms(sample(1).problem, OBJECTIVE, visitor)).toThrow('met an expression');
});
