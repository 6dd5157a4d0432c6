import { InputError } from '@nint/model';
import { type JsonModel, modelFromJson } from '..';
import { fault, outlineOf, read, refusal } from '../models.fixture';
import { PLAN, SAMPLES } from '../samples.fixture';

const json = (model: JsonModel): ReturnType<typeof read> => read('m.json', JSON.stringify(model));

describe('a JSON model', () => {
  it('needs only its variables', async () => {
    expect(await json({ variables: [{ name: 'x' }] })).toEqual({
      sense: 'min',
      objective: {},
      rows: {},
      bounds: { x: [0, Infinity] },
      integers: [],
      warnings: [],
    });
  });

  it('has several spellings for no bound', async () => {
    const { bounds } = await json({
      variables: [
        { name: 'a', lower: null, upper: null },
        { name: 'b', lower: '-inf', upper: 'Infinity' },
        { name: 'c', lower: -1e20, upper: 1e30 },
      ],
    });
    expect(Object.values(bounds)).toEqual(Array(3).fill([-Infinity, Infinity]));
  });

  it("adds up repeated products, and moves a row's constant to its sides", async () => {
    const { rows } = await json({
      variables: [{ name: 'x' }, { name: 'y' }],
      constraints: [
        {
          quadratic: [
            ['x', 'y', 1],
            ['y', 'x', 2],
          ],
          constant: 1,
          lower: 2,
          upper: 5,
        },
      ],
    });
    expect(rows).toEqual({ c1: [1, { 'x*y': 3 }, 4] });
  });

  it('keeps a binary fixed, and warns of a row with no sides', async () => {
    expect(await json({ variables: [{ name: 'x', type: 'binary', lower: 1 }], constraints: [{}] })).toMatchObject({
      bounds: { x: [1, 1] },
      warnings: ['A constraint with neither "lower" nor "upper" has no effect: "c1".'],
    });
  });

  it('may call a variable __proto__', async () => {
    const text = '{"variables": [{"name": "__proto__"}], "objective": {"linear": {"__proto__": 2}}}';
    expect(Object.entries((await read('m.json', text)).objective)).toEqual([['__proto__', 2]]);
  });

  it('may be built in code, where a fault has a path and no line', () => {
    expect(outlineOf(modelFromJson(JSON.parse(SAMPLES.json) as JsonModel))).toEqual(PLAN);
    const build = (): unknown => modelFromJson({ variables: [{ name: 'x' }], objective: { linear: { x: NaN } } });
    expect(build).toThrow(InputError);
    expect(build).toThrow(/^objective\.linear\.x: expected a finite number, but found NaN$/);
  });

  it.each([
    ['"upper": 40', '"ub": 40', 3, 'ub', 'variables[0].ub: unknown key "ub"; did you mean "upper"?'],
    ['40', '"40"', 3, '40', 'variables[0].upper: expected a number or null, but found "40"'],
    ['40', '"-inf"', 3, 'café', 'variables[0]: "café" cannot be at least +infinity or at most -infinity'],
    ['40', 'Inf', 3, 'Inf', 'expected a value, but found "Inf"; JSON has no infinity, so write null for no bound'],
    ['"name": "z", ', '', 5, 'name', 'variables[2].name: missing; expected a string'],
    ['"z"', '"y"', 5, 'y', 'variables[2].name: the variable "y" is declared twice'],
    ['"binary" }', '"binary" },', 6, ']', 'expected a value, but found "]"'],
    ['"max"', '"Max"', 8, 'Max', 'objective.sense: expected "min" or "max", but found "Max"; did you mean "max"?'],
    ['"y": 2', '"Y": 2', 9, 'Y', 'objective.linear.Y: the variable "Y" is not declared; did you mean "y"?'],
    ['"y": 2', '"z": 2', 9, 'z', 'the key "z" stands twice'],
    ['"y", 1]', '1]', 10, '[', 'objective.quadratic[0]: expected two names and a coefficient, but found a list'],
    [
      '{',
      '{ "formatVersion": 2,',
      1,
      '2',
      'formatVersion: version 2 is newer than 1, the latest that this release reads',
    ],
    ['{', '{ "sos": [{ "type": 3, "variables": [] }],', 1, '3', 'sos[0].type: expected 1 or 2, but found 3'],
    [
      '"lower": -2',
      '"indicator": { "variable": "y" }',
      15,
      'y',
      'constraints[1].indicator.variable: "y" switches the row "mix", so it must be binary',
    ],
  ])('is refused with %s changed to %s', async (from, to, line, word, cause) => {
    const error = await refusal(read('m.json', SAMPLES.json.replace(from, to)));
    expect(error).toMatchObject(fault('m.json', line, word, cause));
  });
});
