import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { LimitError } from '@nint/model';
import { parseModel, readModel } from '.';
import { SAMPLES } from './samples.fixture';

const folder = mkdtempSync(join(tmpdir(), 'nint-limits-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function refusal(reading) {
  const error = await reading.then(
    () => null,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(LimitError);
  return error.message;
}

describe.each(Object.entries(SAMPLES))('a model in %s', (format, text) => {
  const name = `plan.${format}`;

  it.each([
    ['variables', 3],
    ['rows', 3],
    ['bytes', Buffer.byteLength(text)],
  ])('may reach the limit on %s, but not pass it', async (limit, size) => {
    await parseModel(text, { name, limits: { [limit]: size } });
    const message = await refusal(parseModel(text, { name, limits: { [limit]: size - 1 } }));
    expect(message).toMatch(new RegExp(`^${name}(:\\d+)?: .*${size - 1}.*; --max-${limit} raises it$`));
  });

  it('is refused past the limit on nonzeros', async () => {
    await parseModel(text, { name, limits: { nonzeros: 10 } });
    expect(await refusal(parseModel(text, { name, limits: { nonzeros: 7 } }))).toContain('limit of 7 nonzeros');
  });
});

test('the refusal comes at the line that crosses the limit, before a later fault', async () => {
  const reading = parseModel('min\n a\n + b\n + c\n + + * d', { name: 'm.lp', limits: { variables: 2 } });
  expect(await refusal(reading)).toBe('m.lp:4: more than the limit of 2 variables; --max-variables raises it');
});

test('a length or a declared size is refused before anything is read', async () => {
  const path = join(folder, 'huge.mps');
  writeFileSync(path, '');
  truncateSync(path, 2 ** 30 + 1);
  expect(await refusal(readModel(path))).toBe(
    `${path}: 1073741825 bytes, but the limit is 1073741824; --max-bytes raises it`,
  );
  expect(await refusal(parseModel('q\nQBN\nminimize\n2000000000\n'))).toMatch(/^model:4: 2000000000 variables/);
  expect(await refusal(parseModel('100000 900000000\n1 2 1\n'))).toMatch(/^model:1: 900000000 nonzeros/);
});

test('gzip is held to its limit, whatever its trailer says', async () => {
  const blanks = gzipSync('\n'.repeat(2 ** 21));
  const options = { name: 'm.lp', limits: { unpackedBytes: 2 ** 20 } };
  expect(await refusal(parseModel(blanks, options))).toContain('2097152 unpacked bytes');
  expect(await refusal(parseModel(Buffer.concat([blanks, gzipSync('end')]), options))).toContain('more than the limit');
});

test('calls that run at once each keep their own limits', async () => {
  const outcomes = await Promise.allSettled(
    [{ variables: 1 }, undefined, { rows: 9 }].map((limits) => parseModel(SAMPLES.lp, { limits })),
  );
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'fulfilled']);
});

test('a bad limit is named', async () => {
  await expect(parseModel('', { limits: { columns: 1 } })).rejects.toThrow('unknown limit "columns"');
  await expect(parseModel('', { limits: { rows: 0.5 } })).rejects.toThrow('the limit rows must be a whole number');
});

test('a line longer than a block of the lexer is read whole', async () => {
  const { problem } = await parseModel(`min\n obj:${' + 1.5 x - y'.repeat(100_000)}\nend`, { name: 'm.lp' });
  expect([...problem.cost]).toEqual([150_000, -100_000]);
});

test('coefficients that span too many orders of magnitude get a warning', async () => {
  const { warnings } = await parseModel('min\n x\nst\n a: 0.00002 x >= 1\n b: x - 3e8 y <= 0\nend', { name: 'm.lp' });
  expect(warnings).toEqual([
    expect.stringContaining('rows span 13 orders of magnitude, from 2e-5 on "x" in "a" to 3e+8 on "y" in "b"'),
  ]);
});
