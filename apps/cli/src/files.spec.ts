// Files and pipes, as the built command takes and writes them.
import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { saveWhole } from './output-file';

const ROOT = join(__dirname, '../../..');
const folder = mkdtempSync(join(tmpdir(), 'nint-files-'));
afterAll(() => rmSync(folder, { recursive: true }));

const MODEL =
  'min\n 3 s + 2 y + 4 on\nst\n need: s + y >= 2\n gate: on = 0 -> y <= 0\nbounds\n 2.5 <= s <= 9\nbin\n on\nsemi\n s\nend\n';
writeFileSync(join(folder, 'm.lp'), MODEL);

/** With no input, standard input stays open and silent. */
function nint(line, input, env = {}) {
  const words = typeof line === 'string' ? line.split(' ') : line;
  const child = spawn(process.execPath, [join(ROOT, 'dist/cli.js'), ...words], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  const text = { out: '', err: '' };
  child.stdout.on('data', (chunk) => (text.out += chunk));
  child.stderr.on('data', (chunk) => (text.err += chunk));
  if (input !== undefined) child.stdin.end(input);
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, ...text })));
}

test('a model is converted, solved from a pipe, and its .sol file checked', async () => {
  expect(await nint('convert m.lp m.mps.gz')).toEqual({ code: 0, out: '', err: '' });
  const packed = readFileSync(join(folder, 'm.mps.gz'));
  expect(gunzipSync(packed).toString()).toMatch(/^NAME[^]* SC BND +s +9\n[^]*ENDATA\n$/);
  expect((await nint('solve - --threads 1 --output m.sol', packed)).code).toBe(0);
  expect(readFileSync(join(folder, 'm.sol'), 'utf8')).toBe('=obj= 7.5\ns 2.5\ny 0\non 0\n');
  expect(await nint('check m.lp m.sol')).toMatchObject({ code: 0, out: expect.stringContaining('7.5') });
});

test('round mends a point in a gap, and shows no helper', async () => {
  const { out } = await nint('round m.lp - --json', 'variable,value\ns,2\n');
  expect(JSON.parse(out).values).toEqual({ s: 2.5, y: 0, on: 0 });
});

test('a roster converts to a linear model', async () => {
  const { code, out } = await nint(['convert', join(ROOT, 'examples/ward'), '--to', 'lp']);
  expect([code, /^Minimize\n[^]*\nBinaries\n[^]*\nEnd\n$/m.test(out)]).toEqual([0, true]);
});

test('a silent pipe does not outlast the time limit', async () => {
  expect(JSON.parse((await nint('solve - --time-limit 0.4 --json')).out)).toMatchObject({ stoppedBy: 'time_limit' });
});

test('the summary says why there is no answer', async () => {
  const { code, out } = await nint('solve -', 'min\n x\nst\n few: x + y <= 1\n many: x + y >= 2\nend');
  expect([code, out.split('\n\n')[1]]).toEqual([
    1,
    'These conditions cannot all hold.\n  row few must be at most 1\n  row many must be at least 2\n',
  ]);
});

test.each([
  ['solve - --max-variables 2', MODEL, {}, 'stdin:2: more than the limit of 2 variables; --max-variables raises it'],
  [
    'convert - --to json',
    gzipSync(MODEL),
    { NINT_MAX_UNPACKED_BYTES: '50' },
    'more than the limit of 50 unpacked bytes',
  ],
  ['solve - --output none/m.sol', undefined, {}, 'none/m.sol: cannot be written: no such file or directory'],
  ['check - -', undefined, {}, 'only one file can be standard input'],
  [
    'convert - --to lp',
    '{"variables":[{"name":"x"}],"objective":{"expression":"exp(x)"}}',
    {},
    'LP cannot hold the nonlinear expression in the objective',
  ],
])('%s is refused with exit 2', async (line, input, env, cause) => {
  expect(await nint(line, input, env)).toEqual({ code: 2, out: '', err: expect.stringContaining(cause) });
});

test('a write that fails halfway leaves the old file, and no other', () => {
  const place = mkdtempSync(join(folder, 'out-'));
  writeFileSync(join(place, 'm.lp'), 'old');
  function* pieces() {
    yield 'half';
    throw new Error('no more');
  }
  expect(() => saveWhole(join(place, 'm.lp'), pieces())).toThrow('no more');
  expect([readdirSync(place), readFileSync(join(place, 'm.lp'), 'utf8')]).toEqual([['m.lp'], 'old']);
});
