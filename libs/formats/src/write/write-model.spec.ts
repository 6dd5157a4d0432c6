import { statedBounds } from '@nint/model';
import { Random } from '@nint/numerics';
import { modelOf, randomProblem, withRandomLogic } from '@nint/testing';
import fc from 'fast-check';
import { modelFromJson, modelText, modelToJson, parseModel, WRITTEN_FORMATS } from '..';

let highs;
beforeAll(async () => {
  highs = await jest.requireActual('highs')({ print: () => undefined, printErr: () => undefined });
});

const AWKWARD = [
  '',
  ' ',
  'a b',
  'a_b',
  'x[1,-2]',
  'x(1',
  '2x',
  '.5',
  'e1',
  'inflow',
  'NaN',
  'free',
  'end',
  'st',
  'Bounds',
  'S1',
  'RHS',
  'NAME',
  'MARKER',
  "'MARKER'",
  '*',
  '$a',
  'obj',
  'é',
  'e',
  '名',
  'a\nb',
  'a:b',
  'a~upper',
  'a',
  '__proto__',
  'x'.repeat(300),
];

function randomModel(seed, shape = {}) {
  const random = new Random(seed);
  const problem = randomProblem(random, { binaries: 2, integers: 2, continuous: 3, rows: 5, ...shape });
  return { ...modelOf(problem, random.pick(['min', 'max'])), random };
}

/** Open sides, free rows, and numbers that need all their digits. */
function roughened({ problem, random }) {
  const open = (sides, infinity, keeps) => sides.map((side, k) => (keeps(k) || random.below(4) > 0 ? side : infinity));
  const ofVariable = (j) => j < 2;
  return {
    ...problem,
    lower: open(problem.lower, -Infinity, ofVariable),
    upper: open(problem.upper, Infinity, ofVariable),
    rowLower: open(problem.rowLower, -Infinity, () => false),
    cost: problem.cost.map((c) => (random.below(4) > 0 ? c / 3e-7 : 0)),
    rows: { ...problem.rows, value: problem.rows.value.map((a) => a / 7e9) },
  };
}

const readBack = (model, format) => parseModel(modelText(model, format).text, { name: `sample.${format}` });

/** All but the names. */
function numbersOf(model) {
  const { logic } = model.problem;
  const sets = logic?.sets.map((set) => ({ ...set, name: '' }));
  const plain = modelOf({ ...model.problem, logic: logic && { ...logic, sets } }, model.sense);
  return JSON.parse(JSON.stringify(modelToJson(plain)));
}

describe.each(WRITTEN_FORMATS)('a model written as %s', (format) => {
  it('reads back the same', async () => {
    for (let seed = 0; seed < 50; seed++) {
      const base = randomModel(seed, seed % 2 ? { products: 4, rowProducts: 2 } : {});
      const model = { ...base, problem: withRandomLogic(base.random, roughened(base)) };
      const back = await readBack(model, format);
      expect(JSON.stringify(modelToJson(back))).toBe(JSON.stringify(modelToJson(model)));
    }
  });

  it('keeps its numbers under any names, and says when it changed one', async () => {
    const name = fc.oneof(
      fc.constantFrom(...AWKWARD),
      fc.string({ unit: 'grapheme', maxLength: 4 }),
      fc.string({ maxLength: 4 }),
    );
    const names = (length) => fc.array(name, { minLength: length, maxLength: length });
    const holds = async (seed, variableNames, rowNames) => {
      const base = randomModel(seed, { products: 2, rowProducts: 1 });
      const model = { ...base, problem: withRandomLogic(base.random, base.problem), variableNames, rowNames };
      const back = await readBack(model, format);
      expect(numbersOf(back)).toEqual(numbersOf(model));
      const isRenamed = back.variableNames.some((held, j) => held !== variableNames[j]);
      expect(/variable/i.test(modelText(model, format).warnings.join())).toBe(isRenamed);
    };
    await fc.assert(fc.asyncProperty(fc.nat(), names(7), names(5), holds), { seed: 1, numRuns: 40 });
  });
});

describe.each(['mps', 'lp'])('HiGHS reads our %s', (format) => {
  /** The optimum in the model's sense, or the status. */
  function outcome(model) {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    const { modelStatus } = model.run();
    return modelStatus === highs.constants.modelStatus.optimal ? model.getObjectiveValue() : `status ${modelStatus}`;
  }

  /** By arrays, so that no file is involved. */
  function direct({ problem, sense }) {
    const { variableCount: numCols, rowCount: numRows, rows } = problem;
    const { lower: colLower, upper: colUpper, rowLower, rowUpper } = statedBounds(problem);
    const { continuous, integer, semiContinuous, semiInteger } = highs.constants.variableType;
    const isSemi = (j) => problem.logic?.semis.some(({ variable }) => variable === j);
    const integrality = Int32Array.from(
      problem.integer,
      (whole, j) => (isSemi(j) ? [semiContinuous, semiInteger] : [continuous, integer])[whole],
    );
    const matrix = { format: 'csr', numRows, numCols, starts: rows.start, indices: rows.index, values: rows.value };
    const data = {
      numCols,
      numRows,
      offset: problem.offset,
      colCost: problem.cost,
      colLower,
      colUpper,
      rowLower,
      rowUpper,
      matrix,
      integrality,
    };
    const value = highs.withModel(data, outcome);
    return sense === 'max' && typeof value === 'number' ? -value : value;
  }

  it('to the same optimum, under awkward names too', () => {
    let optima = 0;
    for (let seed = 0; seed < 12; seed++) {
      const base = randomModel(seed);
      const named = (length, from) => Array.from({ length }, (_, k) => AWKWARD[(from + k) % AWKWARD.length]);
      // HiGHS has no sets or indicators, and no semi-continuous variable below zero.
      const { logic, lower, upper } = withRandomLogic(base.random, base.problem);
      const semis = logic?.semis.filter((semi) => semi.lower > 0) ?? [];
      const problem = { ...base.problem, lower, upper, logic: { semis, sets: [], indicators: [] } };
      const model = { ...base, problem, variableNames: named(7, 3 * seed), rowNames: named(5, 3 * seed + 1) };
      const [theirs, expected] = [
        highs.withModel({ format, data: modelText(model, format).text }, outcome),
        direct(model),
      ];
      expect(theirs).toEqual(typeof expected === 'number' ? expect.closeTo(expected, 6) : expected);
      optima += Number(typeof expected === 'number');
    }
    expect(optima).toBeGreaterThan(5);
  });
});

test('a renaming is told, and listed in the file', () => {
  const model = modelFromJson({ variables: [{ name: 'a b' }, { name: 'a_b' }, { name: 'x[1]' }] });
  const { text, warnings } = modelText(model, 'lp');
  expect(warnings).toEqual([
    `LP cannot hold every variable's name: "a b" is now "a_b_2", "x[1]" is now "x(1)". The file's comments list each.`,
  ]);
  expect(text).toContain('\\ The variable a_b_2 was "a b"\n');
});

test('rows that only look like the halves of a range stay apart', async () => {
  const { rowNames } = await parseModel('min\n x\nst\n r: x + y >= 1\n r~upper: x + 2 y <= 4\nend', { name: 'm.lp' });
  expect(rowNames).toEqual(['r', 'r~upper']);
});

test('MPS refuses a row whose sides cross', () => {
  const model = modelFromJson({
    variables: [{ name: 'x' }],
    constraints: [{ name: 'r', linear: { x: 1 }, lower: 2, upper: 1 }],
  });
  expect(() => modelText(model, 'mps')).toThrow('MPS cannot hold the row "r", whose lower side is above its upper');
});
