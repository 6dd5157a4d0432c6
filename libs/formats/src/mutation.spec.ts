import { InputError } from '@nint/model';
import { Random } from '@nint/numerics';
import { parseModel, parsePoint, ReadError } from '.';
import { LOGIC_SAMPLES } from './logic.fixture';
import { NL_SAMPLE } from './nl/nl.fixture';
import { SAMPLES } from './samples.fixture';

const MUTANTS = 250;
const WORDS = [
  'NaN',
  'inf',
  '-1e30',
  '1e999',
  '99999999999',
  '-1',
  '0',
  '',
  '"',
  ':',
  '::',
  '->',
  '[',
  ']',
  '{',
  '\\',
  '*',
  '\n',
  'End',
  'ENDATA',
  'SOS',
  'S1',
  'null',
  'é',
];

/** One to three slips: a word or a line lost, doubled, moved or replaced, a character changed, or the end cut off. */
function mutated(random, original) {
  let text = original;
  for (let slips = 1 + random.below(3); slips > 0; slips--) {
    const parts = text.split(random.pick([/(?<=\n)/, /(?<=\s)(?=\S)|\b/, /\b/, '']));
    const at = random.below(Math.max(1, parts.length));
    const replacements = [
      [],
      [parts[at], parts[at]],
      [random.pick(parts)],
      [random.pick(WORDS)],
      [String.fromCharCode(1 + random.below(127))],
    ];
    parts.splice(at, random.below(30) === 0 ? Infinity : 1, ...random.pick(replacements));
    text = parts.join('');
  }
  return text;
}

function isSound({ problem, variableNames, rowNames }) {
  const { lower, upper, rowLower, rowUpper, cost, rows, products, rowProducts } = problem;
  return (
    variableNames.length === problem.variableCount &&
    rowNames.length === problem.rowCount &&
    [lower, upper, rowLower, rowUpper].every((sides) => !sides.some(Number.isNaN)) &&
    [[problem.offset], cost, rows.value, products.value, rowProducts.value].every((values) =>
      values.every(Number.isFinite),
    ) &&
    rows.index.every((j) => j >= 0 && j < problem.variableCount)
  );
}

const asModel = async (text, name) => isSound(await parseModel(text, { name }));
const asPoint = async (text, name) => Object.values(await parsePoint(text, name)).every(Number.isFinite);

test.each([
  ...Object.entries(SAMPLES).map(([format, text]) => [`plan.${format}`, text, asModel]),
  ...Object.entries(LOGIC_SAMPLES).map(([format, text]) => [`logic.${format}`, text, asModel]),
  ['graph.mc', '4 3\n1 2 1\n2 3 -1\n3 4 2.5\n', asModel],
  ['plant.nl', NL_SAMPLE, asModel],
  ['soft.wbo', 'soft: 6 ;\n[2] +1 x1 x2 >= 1 ;\n[3] -1 ~x1 +2 x3 = 1 ;\n+1 x1 +1 x2 x3 ~x4 <= 1 ;\n', asModel],
  ['point.sol', '=obj= 3\nx 1\n"a b" 2.5\n', asPoint],
  ['point.csv', 'variable,value,formatVersion\r\nx,1,1\r\n"a,b",2.5,\r\n', asPoint],
])('a mutant of %s gives a sound result or a placed error', async (name, text, read) => {
  const random = new Random(1);
  const isPlaced = (error) =>
    error instanceof ReadError ? error.line >= 1 : error instanceof InputError && error.message.startsWith(name);
  let refused = 0;
  for (let k = 0; k < MUTANTS; k++) {
    const mutant = mutated(random, text);
    const verdict = await read(mutant, name).catch((error) => (isPlaced(error) ? ++refused > 0 : error));
    if (verdict !== true) expect({ mutant, verdict }).toEqual({ mutant, verdict: true });
  }
  expect(refused).toBeGreaterThan(MUTANTS / 10);
  expect(refused).toBeLessThan(MUTANTS);
});
