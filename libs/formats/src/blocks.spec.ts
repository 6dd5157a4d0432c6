import { gzipSync } from 'node:zlib';
import type { FormatReader } from './format';
import { JsonReader } from './json/read-json';
import { LpReader } from './lp/read-lp';
import { type Outline, outlineOf, read, refusal } from './models.fixture';
import { MpsReader } from './mps/read-mps';
import { QplibReader } from './qplib/read-qplib';
import { PLAN, SAMPLES } from './samples.fixture';
import { type Chunks, unpacked } from './text/bytes';
import { textBlocks } from './text/text-blocks';

async function* inChunks(bytes: Buffer, size: number): Chunks {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function readInChunks(reader: FormatReader, bytes: Buffer, size: number): Promise<Outline> {
  for await (const block of textBlocks('plan', unpacked('plan', inChunks(bytes, size)))) reader.feed(block);
  return outlineOf(reader.finish());
}

describe.each([
  ['lp', LpReader],
  ['mps', MpsReader],
  ['qplib', QplibReader],
  ['json', JsonReader],
] as const)('%s in small chunks', (format, Reader) => {
  const text = SAMPLES[format];
  const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['CRLF with a mark', Buffer.from(windows)],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['UTF-16', Buffer.from(windows, 'utf16le')],
    ['gzip', gzipSync(text)],
  ])('is the same model in %s', async (_, bytes) => {
    for (const size of [1, 2, 3, 7, 64]) expect(await readInChunks(new Reader('plan'), bytes, size)).toEqual(PLAN);
  });

  it('counts a CRLF that is split between chunks as one line', async () => {
    const line = text.slice(0, text.indexOf('1400')).split('\n').length;
    const broken = Buffer.from(windows.replace('1400', '1.4.0'));
    expect(await refusal(readInChunks(new Reader('plan'), broken, 1))).toMatchObject({ line, word: '1.4.0' });
  });
});

describe('an LP file', () => {
  const count = 50_000;
  const terms = Array.from({ length: count }, (_, j) => `+ ${j + 1} x${j}`);

  it.each([
    ['one line', ' '],
    ['many lines', '\n'],
  ])('may have a sum longer than a chunk, on %s', async (_, separator) => {
    const { rows } = await read('long.lp', `min\nst\n c: ${terms.join(separator)} <= 1\nend`);
    const entries = Object.entries(rows.c[1]);
    expect(entries).toHaveLength(count);
    expect(entries.filter(([name, value]) => name !== `x${value - 1}`)).toEqual([]);
  });

  it('may pause at any token of any section', async () => {
    const names = Array.from({ length: 40 }, (_, j) => `x${j}`);
    const each = (line: (name: string) => string): string => names.map(line).join('\n');
    const text = `max\n${each((x) => ` + 2 ${x}`)}\n + [\n${each((x) => ` - 4 ${x} ^ 2`)}\n ] / 2
st\n${each((x) => ` r${x}: - 1 <= 3 ${x} + 1 <= 9`)}\nbounds\n${each((x) => ` - 2 <= ${x} <= + 5`)}
general\n${each((x) => ` ${x}`)}\nend\n`;
    const whole = await read('m.lp', text);
    expect(whole.rows.rx39).toEqual([-2, { x39: 3 }, 8]);
    expect({ ...(await readInChunks(new LpReader('m.lp'), Buffer.from(text), 1)), warnings: [] }).toEqual(whole);
  });
});
