import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { objectiveValue, rowActivity } from '@nint/model';
import { parseModel, readModel } from '..';
import { binaryNlSample, NL_SAMPLE } from './nl.fixture';

const read = (text, name = 'plant.nl') => parseModel(text, { name });

test.each([
  ['text', NL_SAMPLE, 'plant.nl'],
  ['text with no name', NL_SAMPLE, 'stdin'],
  ['text from Windows', `\ufeff${NL_SAMPLE.replaceAll('\n', '\r\n')}`, 'plant.nl'],
  ['binary', binaryNlSample(true), 'plant.nl'],
  ['big-endian binary, gzipped', gzipSync(binaryNlSample(false)), 'stdin'],
])('reads %s', async (_, content, name) => {
  const { problem, sense, variableNames, start } = await read(content, name);
  const x = Float64Array.of(2, 3, 5, 1, 4);
  expect([sense, variableNames]).toEqual(['max', ['x1', 'x2', 'x3', 'x4', 'x5']]);
  expect([...problem.integer]).toEqual([0, 1, 0, 1, 1]);
  expect([...problem.lower, ...problem.upper]).toEqual([-1, -Infinity, 0.5, 0, -Infinity, 4, 7, Infinity, 1, Infinity]);
  expect([...problem.rowLower, ...problem.rowUpper]).toEqual([-2, 2, 6, 2]);
  expect(-objectiveValue(problem, x)).toBeCloseTo(Math.tanh(2) + 14 + 4 + 1, 12);
  expect(rowActivity(problem, 0, x)).toBeCloseTo(6 + Math.log10(14), 12);
  expect(rowActivity(problem, 1, x)).toBe(2);
  expect(problem.logic?.sets).toMatchObject([{ type: 2, variables: [2, 0], weights: [0, 2.5] }]);
  expect(start).toEqual(Float64Array.of(NaN, NaN, 1.5, NaN, NaN));
});

test.each([
  ['o37', 'o13', /plant.nl:\d+: the operator "floor" \(o13\) is not supported/],
  ['o37', 'o35', /"if-then-else"/],
  ['4 2\n', '5 1 2\n', /complementarity constraints \("c2"\)/],
  ['C1\n', 'F0 1 -1 kappa\nC1\n', /the imported function "kappa"/],
  ['C1\n', 'C0\n', /"C0" stands twice/],
  ['v1\n', 'v9\n', /v9 is not defined/],
])('refuses %j written as %j', (from, to, message) =>
  expect(read(NL_SAMPLE.replace(from, to))).rejects.toThrow(message),
);

test('refuses a file that is cut at any line, or a binary one at any byte', async () => {
  const [lines, binary] = [NL_SAMPLE.split(/(?<=\n)/), binaryNlSample(true)];
  for (let k = 1; k < lines.length; k++) await expect(read(lines.slice(0, k).join(''))).rejects.toThrow(/cut short/);
  for (let k = 1; k < binary.length; k += 3) await expect(read(binary.subarray(0, k))).rejects.toThrow(/^plant.nl/);
});

test('reads an expression that nests very deeply', async () => {
  const { problem } = await read(NL_SAMPLE.replace('o37\n', `${'o0\nn1\n'.repeat(50_000)}o37\n`));
  expect(problem.offset).toBe(-50_001);
});

test('takes names from the files beside it, unless they belong to another model', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'nint-'));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  try {
    write('plant.nl', NL_SAMPLE);
    write('plant.col', "a\r\nb['New York']\r\nc\r\nd\r\ne\r\n");
    write('plant.row', 'heat\nmass\nprofit\n');
    expect(await readModel(join(folder, 'plant.nl'))).toMatchObject({
      variableNames: ['a', "b['New York']", 'c', 'd', 'e'],
      rowNames: ['heat', 'mass'],
    });
    write('plant.col', 'a\nb\n');
    await expect(readModel(join(folder, 'plant.nl'))).rejects.toThrow(/2 names, but the model has 5 variables/);
  } finally {
    rmSync(folder, { recursive: true });
  }
});
