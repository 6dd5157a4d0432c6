import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { minimisersOf } from '@nint/testing';

const ROOT = join(__dirname, '../../..');
const [CREWS, DEPOTS] = ['crews.lp', 'depots.lp'].map((name) => join(ROOT, 'examples', name));
const folder = mkdtempSync(join(tmpdir(), 'nint-'));
afterAll(() => rmSync(folder, { recursive: true }));

const nint = (words, input = '') =>
  spawnSync(process.execPath, [join(ROOT, 'dist/cli.js'), ...words], { cwd: folder, encoding: 'utf8', input });

test('a model goes out as a QUBO, and the best of its samples comes back verified', () => {
  const { status, stdout } = nint(['reformulate', CREWS, '--to', 'qubo', '--output', 'crews.json']);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/Variables +10.*\nCouplers +45\nRatio +40.*\n.*\nCertificate +exact/),
  ]);
  const qubo = JSON.parse(readFileSync(join(folder, 'crews.json'), 'utf8'));
  expect([qubo.formatVersion, minimisersOf(qubo).points]).toEqual([1, ['0,1,0,1,0,3', '1,0,1,0,0,3']]);
  const back = nint(['round', 'crews.json', '-', '--json'], '1111111111\n1010011000\n0000000000\n');
  expect([back.status, JSON.parse(back.stdout)]).toMatchObject([
    0,
    { objective: 19.5, values: { roof: 1, overtime: 3 } },
  ]);
});

test("a relaxation goes out as an LP file, and another solver's point comes back as a solution of the model", () => {
  writeFileSync(join(folder, 'relaxed.lp'), nint(['reformulate', DEPOTS, '--to', 'lp', '--relax', 'both']).stdout);
  nint(['solve', 'relaxed.lp', '--time-limit', '30', '--work-limit', '0.02', '--output', 'relaxed.sol']);
  expect(nint(['round', 'relaxed.lp', 'relaxed.sol', '--output', 'plan.json']).status).toBe(0);
  expect(nint(['check', DEPOTS, 'plan.json']).status).toBe(0);
});

test.each([
  [[DEPOTS, '--to', 'qubo'], /north_ashby.*--grid/],
  [[CREWS, '--to', 'qubo', '--relax', 'both'], /only as lp/],
  [[CREWS, '--to', 'qubo', '--weight', '0'], /positive/],
  [[join(ROOT, 'examples/ward'), '--to', 'qubo'], /nint convert/],
])('bad input ends with exit 2 and its cause: %#', (words, message) => {
  const { status, stdout, stderr } = nint(['reformulate', ...words]);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
});
