import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { InputError } from '@nint/model';
import { parseModel, readModel, readPoint } from '.';
import type { Format } from './format';
import { fault, outlineOf, read, refusal } from './models.fixture';
import { PLAN, SAMPLES } from './samples.fixture';

const folder = mkdtempSync(join(tmpdir(), 'nint-formats-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name: string, content: string | Uint8Array): string {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');

const WAYS_TO_SAVE: Record<string, (text: string) => string | Buffer> = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16': (text) => utf16(`\ufeff${text}`),
  'in big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'in UTF-16 with no mark': utf16,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with no last line feed': (text) => text.trimEnd(),
  'with tabs': (text) => text.replace(/ +/g, '\t'),
  'with blank lines and trailing spaces': (text) => `\n${text.replaceAll('\n', '  \n\n')}`,
  'with its last accent decomposed': (text) => text.replace(/é(?=[^é]*$)/, 'e\u0301'),
  gzipped: (text) => gzipSync(text),
  'gzipped in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(text.slice(99))]),
  'gzipped in UTF-16 with CRLF': (text) => gzipSync(utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)),
};

describe.each(Object.keys(SAMPLES))('a model in %s', (format) => {
  const text = SAMPLES[format];
  const name = `plan.${format}`;

  it.each(Object.entries(WAYS_TO_SAVE))('is read when saved %s', async (_, save) => {
    expect(await read(name, save(text))).toEqual({ ...PLAN, warnings: [] });
  });

  it('is read from Windows-1252, with a warning', async () => {
    expect(await read(name, Buffer.from(text, 'latin1'))).toEqual({
      ...PLAN,
      warnings: ['Text that is not UTF-8 is read as Windows-1252, so check these names: "café".'],
    });
  });

  it('is told by its content', async () => {
    expect(await read('plan.txt', text)).toEqual({ ...PLAN, warnings: [] });
  });

  it('is read from a gzipped file on disk', async () => {
    expect(outlineOf(await readModel(saved(`${name}.gz`.toUpperCase(), gzipSync(text))))).toEqual(PLAN);
  });

  it('is refused when cut off after any line', async () => {
    const lines = text.trimEnd().split('\n');
    for (let kept = 1; kept < lines.length; kept++) {
      const error = await refusal(read(name, lines.slice(0, kept).join('\n')));
      expect(error).toMatchObject({ line: kept, message: expect.stringContaining('may have been cut short') });
    }
  });

  it('is refused when cut off inside any line but the last', async () => {
    for (let kept = 1; kept < text.trimEnd().lastIndexOf('\n'); kept++) {
      expect(await refusal(read(name, text.slice(0, kept)))).toMatchObject({ file: name });
    }
  });

  it('loads zod only for JSON', async () => {
    let loaded = false;
    await jest.isolateModulesAsync(async () => {
      jest.doMock('zod', () => {
        loaded = true;
        return jest.requireActual('zod');
      });
      await jest.requireActual<typeof import('./index')>('./index').parseModel(text);
    });
    jest.dontMock('zod');
    expect(loaded).toBe(format === 'json');
  });
});

describe('pasted text', () => {
  it.each(['lp', 'mps', 'qplib'] as const)('may have odd spaces and invisible marks in %s', async (format) => {
    const pasted = SAMPLES[format].replaceAll(' y', '\u00a0y\u200b').replaceAll(' 2', '\u202f2');
    expect(await read(`plan.${format}`, pasted)).toEqual({ ...PLAN, warnings: [] });
  });

  it('keeps its UTF-8 names beside a comment in another encoding', async () => {
    const content = Buffer.concat([Buffer.from('\\ Gr\xf6\xdfe\n', 'latin1'), Buffer.from(SAMPLES.lp)]);
    expect(await read('plan.lp', content)).toMatchObject(PLAN);
  });

  it('has no warning for a legacy byte that is in no name', async () => {
    expect((await read('m.lp', Buffer.from('\\ Gr\xf6\xdfe\nmin x\nend', 'latin1'))).warnings).toEqual([]);
  });
});

describe('a file that holds no model', () => {
  const packed = gzipSync(SAMPLES.lp);

  it.each<[string, string | Buffer, string]>([
    ['m.lp', ' \n\n', 'the file is empty'],
    ['m.lp', Buffer.of(0x7f, 0x45, 0, 0, 1), 'this is not a text file; it holds a zero byte'],
    ['m.lp', Buffer.from('504b030414000000', 'hex'), 'this is a zip archive; unpack it first, or use gzip'],
    ['m.lp.gz', packed.subarray(0, -20), 'the gzip data is cut short'],
    ['m.lp.gz', Buffer.concat([packed.subarray(0, -8), Buffer.alloc(8, 1)]), 'the gzip data is broken'],
    [
      'm.csv',
      'a,b\n',
      'neither the name nor the content, which starts with "a,b", is that of MPS, LP, QPLIB, NL, OPB, JSON or an edge list',
    ],
  ])('is refused with a cause (%#)', async (name, content, cause) => {
    const reading = parseModel(content, { name });
    await expect(reading).rejects.toBeInstanceOf(InputError);
    await expect(reading).rejects.toHaveProperty('message', `${name}: ${cause}`);
  });

  it('is refused when missing, or a folder', async () => {
    await expect(readModel(join(folder, 'none.lp'))).rejects.toThrow('none.lp: no such file');
    await expect(readModel(folder)).rejects.toThrow('this is a folder, not a file');
  });
});

describe('the options', () => {
  it('put a given format before the name', async () => {
    expect(outlineOf(await parseModel(SAMPLES.lp, { name: 'plan.mps', format: 'lp' }))).toEqual(PLAN);
    await expect(parseModel('', { format: 'gms' as Format })).rejects.toThrow('unknown format "gms"');
  });

  it('let a signal stop a long read', async () => {
    const controller = new AbortController();
    const reading = parseModel(`min\n${' + x\n'.repeat(400_000)}end`, { name: 'm.lp', signal: controller.signal });
    setImmediate(() => controller.abort(new Error('time is up')));
    await expect(reading).rejects.toThrow('time is up');
  });
});

it('names a model as it names itself, or else after its file', async () => {
  expect((await parseModel(SAMPLES.mps, { name: 'a.mps' })).name).toBe('PLAN');
  expect((await parseModel(SAMPLES.lp, { name: 'models/week 2.lp.gz' })).name).toBe('week 2');
});

it("leaves the caller's bytes as they were", async () => {
  const text = SAMPLES.lp.replaceAll('\n', '\r\n');
  const bytes = Buffer.from(text);
  await parseModel(bytes);
  expect(bytes.toString()).toBe(text);
});

describe('a point', () => {
  it('is the values of a result, under any names', async () => {
    const text = '\ufeff{"status": "feasible", "values": {"x": 1.5, "__proto__": -2}}';
    const point = await readPoint(saved('point.json.gz', gzipSync(text)));
    expect(Object.entries(point)).toEqual([
      ['x', 1.5],
      ['__proto__', -2],
    ]);
    expect(point.constructor).toBeUndefined();
  });

  it.each([
    ['{"x": 1}', 1, 'values', 'values: missing; expected an object of names and numbers'],
    ['[1, 2]', 1, '[', 'expected an object with "values", but found a list'],
    ['{\n"values": null}', 2, 'null', 'values: null, so this result holds no solution'],
    ['{"values": {\n"x": 1,\n"y": "2"}}', 3, '2', 'values.y: expected a finite number, but found "2"'],
    ['{"values": {"x": 1,\n"x": 2}}', 2, 'x', 'the key "x" stands twice'],
  ])('is not %j', async (text, line, word, cause) => {
    const path = saved('bad.json', text);
    expect(await refusal(readPoint(path))).toMatchObject(fault(path, line, word, cause));
  });
});
