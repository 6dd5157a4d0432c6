import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { Random } from '@nint/numerics';
import { facilityLocation, modelOf, randomProblem } from '@nint/testing';
import { check, InputError, readModel, round, solve, solveFile } from '.';

const ROOT = join(__dirname, '../../..');
const EXAMPLE = join(ROOT, 'examples/depots.lp');
const HARD = modelOf(randomProblem(new Random(1), { binaries: 400, rows: 0, products: 4000 }));
const WORKSHOP = {
  variables: [
    { name: 'chairs', type: 'integer', upper: 20 },
    { name: 'tables', type: 'integer', upper: 20 },
    { name: 'overtime', upper: 4 },
  ],
  objective: { sense: 'max', linear: { chairs: 20, tables: 50, overtime: -15 }, constant: 5 },
  constraints: [
    { name: 'hours', linear: { chairs: 2, tables: 4.5, overtime: -1 }, upper: 21.5 },
    { name: 'wood', linear: { chairs: 1, tables: 4 }, upper: 16 },
  ],
};

test("a JSON model is solved in the user's sense, with progress", async () => {
  const events = [];
  const result = await solve(WORKSHOP, { onProgress: (progress) => events.push(progress) });
  expect(result).toMatchObject({
    status: 'optimal',
    stoppedBy: 'proof',
    objective: 235,
    bound: 235,
    gap: 0,
    values: { chairs: 4, tables: 3, overtime: 0 },
  });
  expect(events.filter(({ event }) => event === 'incumbent').map(({ objective }) => objective)).toEqual(
    result.incumbents.map(({ objective }) => objective),
  );
});

test('a file gives the same answer by either way in', async () => {
  const [direct, read] = [await solveFile(EXAMPLE), await solve(await readModel(EXAMPLE), { lp: 'highs' })];
  expect([direct.status, read.status, read.objective]).toEqual([
    'optimal',
    'optimal',
    expect.closeTo(direct.objective, 6),
  ]);
});

test('an abort gives the best solution so far', async () => {
  const controller = new AbortController();
  const onProgress = ({ event }) => event === 'incumbent' && controller.abort();
  const result = await solve(HARD, { signal: controller.signal, timeLimit: 600, onProgress });
  expect(result).toMatchObject({ status: 'feasible', stoppedBy: 'cancel' });
  expect(check(HARD, result.values)).toEqual({ feasible: true, objective: result.objective, violations: [] });
  expect(await solve(HARD, { signal: controller.signal })).toMatchObject({
    status: 'no_solution',
    stoppedBy: 'cancel',
    values: null,
  });
});

test.each([
  ['a QUBO', HARD],
  ['a MILP', modelOf(facilityLocation(new Random(1), 25, 25, false))],
])('a seed and a work limit repeat a run exactly: %s', async (_, model) => {
  const run = async (seed) => {
    const { values, trace, bound, stoppedBy } = await solve(model, { seed, workLimit: 0.15 });
    return { values, trace, bound, stoppedBy };
  };
  const first = await run(7);
  expect(first.stoppedBy).toBe('work_limit');
  expect(await run(7)).toEqual(first);
  expect((await run(8)).trace).not.toEqual(first.trace);
});

test('every thread runs lanes, and the incumbents only improve', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage?.lane.endsWith('-2') && controller.abort();
  const { incumbents, stoppedBy } = await solve(HARD, {
    threads: 2,
    signal: controller.signal,
    timeLimit: 100,
    onProgress,
  });
  expect(stoppedBy).toBe('cancel');
  expect(incumbents.filter(({ objective }, k) => k > 0 && objective >= incumbents[k - 1].objective)).toEqual([]);
});

describe('a start', () => {
  const firstOf = async (start) =>
    (await solve(WORKSHOP, { start })).incumbents.findLast(({ source }) => source === 'start').objective;

  test('that is whole is the first incumbent', async () => {
    expect(await firstOf({ chairs: 1, tables: 2, overtime: 0 })).toBe(125);
  });

  test('that is partial is completed', async () => {
    expect(await firstOf({ chairs: 7, tables: 2 })).toBeCloseTo(222.5, 9);
  });

  test('with a strange name gets a warning', async () => {
    expect((await solve(WORKSHOP, { start: { stools: 1 } })).warnings).toEqual([expect.stringContaining('"stools"')]);
  });
});

test('round takes the nearest integers, and solves for the rest', async () => {
  const { status, values } = await round(WORKSHOP, { chairs: 6.7, tables: 2.2 });
  expect([status, values]).toEqual(['feasible', { chairs: 7, tables: 2, overtime: expect.closeTo(1.5, 9) }]);
});

test('round repairs a point whose nearest integers break a row', async () => {
  const { values } = await round(WORKSHOP, { chairs: 3.6, tables: 2.9 });
  expect(check(WORKSHOP, values).feasible).toBe(true);
  expect(values.tables).toBe(3);
});

test('check names what is broken', () => {
  expect(
    check(WORKSHOP, { chairs: 0.5, tables: 4, overtime: 5 }).violations.map(({ kind, name }) => `${kind} ${name}`),
  ).toEqual(['integrality chairs', 'bound overtime', 'row wood']);
});

test.each([
  [{ timeLimit: -1 }, /timeLimit must be a positive number/],
  [{ strategy: 'quick' }, /one of auto, linear, binary, both/],
  [{ timelimit: 1 }, /unknown option "timelimit"/],
])('the options %j are refused', async (options, message) => {
  const refusal = await solve(WORKSHOP, options).catch((error) => error);
  expect([refusal instanceof InputError, refusal.message]).toEqual([true, expect.stringMatching(message)]);
});

test.each([
  ['commonjs', "require('nint').solveFile(process.argv[1]).then((result) => console.log(result.status))"],
  ['module', "import { solveFile } from 'nint'; console.log((await solveFile(process.argv[1])).status)"],
])('the built package loads as %s, and lets its process end', (type, script) => {
  expect(
    execFileSync(process.execPath, [`--input-type=${type}`, '-e', script, EXAMPLE], { cwd: ROOT, encoding: 'utf8' }),
  ).toBe('optimal\n');
});
