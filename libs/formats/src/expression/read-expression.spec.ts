import { findViolations, hasExpressions, isFeasible, LimitError, objectiveValue, withLimits } from '@nint/model';
import { Random } from '@nint/numerics';
import { randomExpression } from '@nint/testing';
import { modelFromJson, modelToJson, parseModel } from '..';

const named = (...names) => names.map((name) => ({ name, lower: null }));
const modelWith = (expression, variables = named('x', 'y', 'z')) =>
  modelFromJson({ variables, objective: { expression } });
const valueOf = (expression, ...x) =>
  objectiveValue(
    modelWith(expression).problem,
    Float64Array.from([0, 1, 2], (j) => x[j] ?? 0),
  );

test.each([
  ['1 + 2*x^2', 19],
  ['-x^2', -9],
  ['2^-x', 0.125],
  ['2^x^2', 512],
  ['x**3 − 2×y·z', 27 - 16],
  ['x - y - z', -3],
  ['x/y/z', 0.375],
  ['x/(y*z) * -y', -0.75],
  ['--x + +y', 5],
  ['(-y)^x', -8],
  ['min(x, y, z) + max(x, -1, z)', 6],
  ['sqrt(z) + abs(-x) + log(exp(y)) + sin(0*x) + cos(x - 3)', 8],
  [' .5e1*x\n+ 1.E-1 ', 15.1],
])('%j at (3, 2, 4) is %d', (expression, expected) => {
  expect(valueOf(expression, 3, 2, 4)).toBeCloseTo(expected, 12);
});

test('a name may have subscripts, dots and accents, be that of a function, or stand in quotes', () => {
  const variables = named('q[1,-2]', 'a.b', 'café', 'max', "Ann's pay", '__proto__');
  const model = modelWith("q[1,-2]*a.b*cafe\u0301 + max(max, 'Ann''s pay') + exp(__proto__)", variables);
  const x = Float64Array.of(2, 3, 4, 5, 6, 0);
  expect(objectiveValue(model.problem, x)).toBe(31);
  expect(modelFromJson(modelToJson(model)).problem).toEqual(model.problem);
});

test.each([
  ['', 1, 'expected a number, a variable, a function or "(", but the expression ends'],
  ['x + * y', 5, 'but found "*"'],
  ['2x', 2, 'a product needs its "*"'],
  ['x(y + 1)', 2, 'a product needs its "*"'],
  ['3 * (x + (y)', 5, 'this "(" is never closed'],
  ['x + y)', 6, 'this ")" closes nothing'],
  ['x + yy', 5, 'the variable "yy" is not declared'],
  ['ln(x)', 1, 'unknown function "ln"; write log'],
  ['x + Sqrt(x)', 5, 'did you mean "sqrt"?'],
  ['erf(x)', 1, 'the functions are sqrt, exp, log, log10, abs, sin, cos, tan'],
  ['sqrt x', 1, 'needs its argument in parentheses'],
  ['log(x, 2)', 6, '"log" takes one argument'],
  ['1 + max(x)', 5, '"max" takes two or more arguments'],
  ['x + y <= 3', 7, 'give the sides of a row as "lower" and "upper"'],
  ['1,5*x', 2, 'a decimal number has a point'],
  ['x/(2 - 2)', 2, 'division by zero'],
  ['x + log(0)', 5, '"log" has no finite value here'],
  ['1e999*x', 1, 'is too large'],
  ['e^x', 1, 'write exp(x)'],
  ["x + 'y", 5, 'a quoted name stands between'],
  ['process.exit(1)', 1, 'unknown function "process.exit"'],
])('%j is refused at position %d', (expression, position, cause) => {
  expect(() => modelWith(expression)).toThrow(`objective.expression: at position ${position}, `);
  expect(() => modelWith(expression)).toThrow(cause);
});

test('a fault in a file has its line too', async () => {
  const text = '{"variables": [{"name": "x"}],\n"constraints": [\n{"upper": 1,\n"expression": "x + $"}]}';
  await expect(parseModel(text, { name: 'm.json' })).rejects.toMatchObject({
    line: 4,
    word: '$',
    message: expect.stringContaining('m.json:4: constraints[0].expression: at position 5'),
  });
});

test('a coefficient that overflows once multiplied out is refused', () => {
  expect(() => modelWith('1e20*(1e20*x)')).toThrow('a coefficient that is too large');
});

describe('what is linear or quadratic', () => {
  test('becomes plain terms', () => {
    const written = modelWith('2*(x - 3)^2 - (x + y)*(y - z)/2 + sqrt(4)*z^1 + 0*exp(x) + (y*z*x)^0');
    const quadratic = [
      ['x', 'x', 2],
      ['x', 'y', -0.5],
      ['x', 'z', 0.5],
      ['y', 'y', -0.5],
      ['y', 'z', 0.5],
    ];
    const plain = modelFromJson({
      variables: named('x', 'y', 'z'),
      objective: { linear: { x: -12, z: 2 }, quadratic, constant: 19 },
    });
    expect(written.problem).toEqual(plain.problem);
  });

  test('is added to the other parts, and negated with them', () => {
    const objective = { sense: 'max', expression: 'x + x^3', linear: { x: 2 }, constant: 1 };
    expect(objectiveValue(modelFromJson({ variables: named('x'), objective }).problem, Float64Array.of(2))).toBe(-15);
  });

  test('stays on the tape where dropping it would widen the domain, or expanding it would lose digits', () => {
    expect(valueOf('0*log(x)', -1)).toBeNaN();
    expect(valueOf('(x - 1e9)^2', 1e9 + 0.5)).toBe(0.25);
  });

  test('keeps the tolerance of its sides as they were written', () => {
    const constraints = [{ expression: '(x - 1000)^2', upper: 1 }];
    const { problem } = modelFromJson({ variables: named('x'), constraints });
    expect(hasExpressions(problem)).toBe(false);
    expect(isFeasible(problem, Float64Array.of(1001))).toBe(true);
    expect(findViolations(problem, Float64Array.of(1001.25))).toMatchObject([{ value: 1.5625, upper: 1 }]);
  });
});

test('seeded expressions have the value of an independent evaluation, also once written and read again', () => {
  const wrong = [];
  for (let seed = 0; seed < 500; seed++) {
    const random = new Random(seed);
    const { text, at } = randomExpression(random, 3, 4);
    const definition = {
      variables: named('x0', 'x1', 'x2'),
      objective: { sense: 'max', expression: `-${text}` },
      constraints: [{ expression: `2 - 3*${text}`, upper: 4 }],
    };
    const model = modelFromJson(definition);
    const x = new Float64Array(3).map(() => random.between(-1, 3));
    const [value, expected] = [objectiveValue(model.problem, x), at(x)];
    if (
      Number.isNaN(expected) ? !Number.isNaN(value) : !(Math.abs(value - expected) <= 1e-6 * (1 + Math.abs(expected)))
    )
      wrong.push(text);
    const again = modelFromJson(JSON.parse(JSON.stringify(modelToJson(model)))).problem;
    expect({ text, ...again.expressions }).toEqual({ text, ...model.problem.expressions });
  }
  expect(wrong).toEqual([]);
});

describe('long and deep expressions', () => {
  const repeated = (term, separator) => Array(100_000).fill(term).join(separator);

  test('a sum of 100,000 terms is read, evaluated and written', () => {
    const model = modelWith(`log(${repeated('x', '+')}) + ${repeated('y', '-')}`);
    const x = Float64Array.of(1, 1, 0);
    expect(objectiveValue(modelFromJson(modelToJson(model)).problem, x)).toBeCloseTo(Math.log(1e5) - 99_998, 9);
  });

  test('so are a long product, list of arguments and run of signs', () => {
    const some = (term, separator) => Array(20_000).fill(term).join(separator);
    const model = modelWith(`${some('x', '*')} + max(${some('y', ',')}) + ${some('-', '')}z`);
    expect(objectiveValue(modelFromJson(modelToJson(model)).problem, Float64Array.of(1, 2, 3))).toBe(6);
  });

  test('nesting has a limit, which can be set', () => {
    const nested = (depth) => `${'abs('.repeat(depth)}x${')'.repeat(depth)}`;
    expect(valueOf(nested(200), -2)).toBe(2);
    expect(() => modelWith(nested(201))).toThrow('at position 804: more than the limit of 200 levels of nesting');
    expect(() => modelWith(repeated('x', '^'))).toThrow(LimitError);
    expect(withLimits({ expressionDepth: 1000 }, () => valueOf(nested(1000), -2))).toBe(2);
  });
});
