import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '@nint/numerics';

const ROOT = join(__dirname, '../../..');
const EXAMPLE = join(ROOT, 'examples/depots.lp');
const folder = mkdtempSync(join(tmpdir(), 'nint-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, content) {
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return name;
}

/** Runs the built command in the test's folder. `onProgress` gets the process at each write to standard error. */
function nint(words, onProgress = () => undefined) {
  const child = spawn(process.execPath, [join(ROOT, 'dist/cli.js'), ...words], { cwd: folder });
  const text = { out: '', err: '' };
  child.stdout.on('data', (chunk) => (text.out += chunk));
  child.stderr.on('data', (chunk) => {
    text.err += chunk;
    onProgress(child);
  });
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, ...text })));
}

/** A market split: easy to satisfy through its slacks, and hopeless to prove by branching. */
function marketSplit() {
  const random = new Random(1);
  const names = Array.from({ length: 60 }, (_, j) => `x${j}`);
  const rows = [0, 1, 2, 3, 4, 5, 6, 7].map(
    (i) => `${names.map((name) => `${1 + random.below(99)} ${name}`).join(' + ')} + under${i} - over${i} = 1500`,
  );
  const misses = rows.map((_, i) => `under${i} + over${i}`).join(' + ');
  return saved('split.lp', ['Minimize', misses, 'Subject To', ...rows, 'Binary', ...names, 'End'].join('\n'));
}

test('solve prints a summary for a person, and each improvement to standard error', async () => {
  const { code, out, err } = await nint(['solve', EXAMPLE]);
  expect(code).toBe(0);
  expect(out).toMatch(/^Status +optimal.*\nObjective +1448\n(.*\n)*Gap +0%\n(.*\n)*Strategy +binary\. \w+/);
  expect(out).toMatch(/open_harbour +1\n/);
  expect(out).not.toMatch(/open_north/);
  expect(err).toMatch(/best 1448 .* by \S+\n$/);
});

test('a saved result can be checked, and started from', async () => {
  const { out } = await nint(['solve', EXAMPLE, '--json', '--output', 'plan.json']);
  expect(JSON.parse(readFileSync(join(folder, 'plan.json'), 'utf8'))).toEqual({ ...JSON.parse(out), formatVersion: 1 });
  expect(await nint(['check', EXAMPLE, 'plan.json'])).toMatchObject({
    code: 0,
    out: expect.stringContaining('is feasible'),
  });
  const again = JSON.parse((await nint(['solve', EXAMPLE, '--json', '--start', 'plan.json'])).out);
  expect(again.incumbents).toEqual([expect.objectContaining({ source: 'start', objective: expect.closeTo(1448, 6) })]);
});

test('check exits 1 and names the broken rows', async () => {
  const { code, out } = await nint(['check', EXAMPLE, saved('short.json', { values: { north_elm: 24 } })]);
  expect(code).toBe(1);
  expect(out).toContain('row demand_ashby is 0, below its lower bound 22');
  expect(out).toContain('row capacity_north is 24, above its upper bound 0');
});

test('round turns a relaxed point into a solution', async () => {
  const point = saved('point.json', { values: { open_north: 0.8, open_harbour: 0.6, open_valley: 0.3 } });
  const { code, out } = await nint(['round', EXAMPLE, point, '--json']);
  expect([code, JSON.parse(out)]).toMatchObject([
    0,
    { status: 'feasible', values: { open_north: 1, open_harbour: 1, open_airport: 0, open_valley: 0 } },
  ]);
});

test('an infeasible model exits 1', async () => {
  const { code, out } = await nint([
    'solve',
    saved('odd.lp', 'Minimize\nx\nSubject To\n2 x + 4 y = 7\nGeneral\nx y\nEnd\n'),
    '--json',
  ]);
  expect([code, JSON.parse(out)]).toMatchObject([
    1,
    { status: 'infeasible', stoppedBy: 'proof', objective: null, values: null },
  ]);
});

test('Ctrl-C prints and saves the best solution so far', async () => {
  const words = ['solve', marketSplit(), '--time-limit', '600', '--output', 'stopped.json'];
  let isSent = false;
  const { code, out } = await nint(words, (child) => (isSent ||= child.kill('SIGINT')));
  expect([code, out]).toEqual([0, expect.stringMatching(/feasible(.*\n)+.*interrupted/)]);
  expect((await nint(['check', 'split.lp', 'stopped.json'])).code).toBe(0);
});

test('the time limit ends a search that blocks in branch-and-cut', async () => {
  const { out } = await nint(['solve', marketSplit(), '--time-limit', '2', '--json']);
  expect(JSON.parse(out).stoppedBy).toBe('time_limit');
});

test('the time limit ends the reading of a file that never arrives', async () => {
  execFileSync('mkfifo', [join(folder, 'silent.lp')]);
  const { code, out } = await nint(['solve', 'silent.lp', '--time-limit', '1', '--json']);
  expect([code, JSON.parse(out)]).toMatchObject([1, { status: 'no_solution', stoppedBy: 'time_limit' }]);
});

test.each([
  [['solve', saved('bad.mps', 'NAME\nROWS\n N cost\nCOLUMNS\n x cost oops\nENDATA\n')], /bad\.mps:5: .*oops/],
  [['solve', 'absent.lp'], /absent\.lp/],
  [['solve', EXAMPLE, '--time-limit', 'soon'], /--time-limit.*positive number/],
  [['solve', EXAMPLE, '--strategy', 'quick'], /auto, linear, binary, both/],
  [['solve', EXAMPLE, '--output', 'no/such/folder.json'], /cannot be written/],
  [['solve', 'bad.mps', '--output', './bad.mps'], /the model itself/],
  [['check', EXAMPLE, saved('strange.json', { values: { depot: 1 } })], /no variable named "depot"/],
])('%j exits 2 with its cause, and no stack trace', async (words, cause) => {
  const { code, out, err } = await nint(words);
  expect([code, out, err]).toEqual([2, '', expect.stringMatching(cause)]);
  expect(err).not.toMatch(/^\s+at /m);
});

// Only Linux enforces this limit.
(process.platform === 'linux' ? it : it.skip)('gives the cause and the remedy when every thread fails', () => {
  const command = ['-c', 'ulimit -v 8388608 && exec "$@"', 'sh', process.execPath, join(ROOT, 'dist/cli.js')];
  const { status, stderr } = spawnSync('sh', [...command, 'solve', EXAMPLE, '--threads', '2'], { encoding: 'utf8' });
  expect(stderr).toMatch(/every thread failed: .*Wasm memory.*ulimit -v unlimited/);
  expect(status).toBe(3);
});
