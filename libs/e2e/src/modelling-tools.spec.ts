// Real Pyomo, PuLP and dimod, and the Python package as pip installs it.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { connect } from 'nint';
import { ROOT } from './cache';
import { ENDLESS } from './jobs.fixture';
import { modellingPython } from './modelling-tools';
import { freePort } from './ports';
import { run } from './run.fixture';
import { CLI, Server } from './stack';

const folder = mkdtempSync(join(tmpdir(), 'nint-tools-'));
const PATH = [join(folder, 'bin'), process.env.PATH].join(delimiter);
const env = { ...process.env, PATH, PYTHONPATH: join(folder, 'site') };
let python: string, http: string, server: Server;

async function output(...command: string[]): Promise<string> {
  const { code, stdout, stderr } = await run(command, { env, cwd: folder });
  expect(code === 0 ? '' : `${code}\n${stdout}${stderr}`).toBe('');
  return stdout + stderr;
}

beforeAll(async () => {
  python = await modellingPython();
  mkdirSync(join(folder, 'bin'));
  symlinkSync(CLI, join(folder, 'bin', 'nint'));
  cpSync(join(ROOT, 'clients', 'python'), join(folder, 'source'), { recursive: true });
  await output(python, '-m', 'pip', 'install', '--no-index', '--no-build-isolation', '--target', 'site', './source');
  http = `127.0.0.1:${await freePort()}`;
  server = await Server.create(['--threads', '1', '--job-threads', '1', '--http', http]);
  await server.start();
}, 600_000);

afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true });
});

test('Pyomo, PuLP, dimod and the job client get the right answers', async () => {
  writeFileSync(
    join(folder, 'pick.lp'),
    'Minimize\n 2 a + 3 b + 4 c\nSubject To\n two: a + b + c = 2\nBinary\n a b c\nEnd\n',
  );
  await output(CLI, 'reformulate', 'pick.lp', '--to', 'bqm', '--output', 'pick.json');
  const script = join(ROOT, 'libs', 'e2e', 'python', 'tools.py');
  expect(await output(python, script, CLI, server.address, http, 'pick.json')).toMatch(/Ran 7 tests.*OK/s);
}, 300_000);

test('the examples run', async () => {
  const example = (name: string, ...words: string[]) =>
    output(python, join(ROOT, 'examples', 'python', name), http, ...words);
  expect(await example('solve.py', join(ROOT, 'examples', 'depots.lp'))).toMatch(/ by .*optimal 1448/s);
  expect(await example('replan.py', join(ROOT, 'examples', 'ward'), '2')).toMatch(
    /(\w+) is sick on (\S+)\..*\2 \1: [ELN] -> off/s,
  );
}, 120_000);

test('the package is typed', async () => {
  const checked = ['source/nint_client', join(ROOT, 'examples', 'python', 'solve.py')];
  writeFileSync(
    join(folder, 'mypy.ini'),
    '[mypy]\nstrict = True\n[mypy-pulp.*]\nfollow_imports = skip\nignore_missing_imports = True\n',
  );
  expect(await output(python, '-m', 'mypy', ...checked)).toMatch(/^Success/);
}, 120_000);

test('a job stops at a gap, tells its incumbents, and is analysed after its time limit', async () => {
  const client = await connect(server.address);
  const told: (Record<string, number> | undefined)[] = [];
  const onProgress = ({ event, values }) => event === 'incumbent' && told.push(values);
  const [near, late] = await Promise.all([
    client.solve(ENDLESS, { absoluteGap: 1e6, incumbentValues: true, onProgress }),
    client.solve(ENDLESS, { timeLimit: 3, duals: true }),
  ]).finally(() => client.close());
  expect(near).toMatchObject({ status: 'feasible', stoppedBy: 'gap', values: told.at(-1) });
  expect(late).toMatchObject({ status: 'feasible', stoppedBy: 'time_limit', duals: expect.any(Object) });
}, 120_000);

test("AMPL's protocol takes options from nint_options, and refuses a bad one by name", async () => {
  const header = 'g3 1 1 0\n1 0 1 0 0\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 1 0 0 0\n0 1\n0 0\n0 0 0 0 0\n';
  writeFileSync(join(folder, 'one.nl'), `${header}O0 1\nn0\nb\n0 0 2.5\nk0\nG0 1\n0 2\n`);
  const solve = (options: string, ...words: string[]) =>
    run([CLI, 'one', '-AMPL', ...words], { env: { ...env, nint_options: options }, cwd: folder });
  expect(await solve('time_limit 60 duals=1 presolve = 0', 'duals=0')).toMatchObject({ code: 0 });
  expect(readFileSync(join(folder, 'one.sol'), 'utf8')).toMatch(
    /objective 4\n\nOptions\n3\n1\n1\n0\n0\n0\n1\n1\n2\nobjno 0 0\n$/,
  );
  expect(await solve('timelimit=5')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/"timelimit".*time_limit/),
  });
  expect(await solve('', 'time_limit=soon')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/time_limit: .*positive/),
  });
});
