// Rosters and commitment problems through the library and over gRPC.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { checkSchedule, compile, connect, readRoster, readShop, solve } from 'nint';
import { ROOT } from './cache';
import { pythonTools } from './python';
import { Server } from './stack';

const WARD = join(ROOT, 'examples', 'ward');
const SMALL = { days: 2, shifts: [{ id: 'D', minutes: 480 }], employees: [{ id: 'a' }, { id: 'b' }] };
const folder = mkdtempSync(join(tmpdir(), 'nint-'));
let server, client, intake, python;

beforeAll(async () => {
  python = await pythonTools();
  server = await Server.create(['--threads', '1', '--job-threads', '1']);
  await server.start();
  client = await connect(server.address);
  intake = new Channel(server.address, wire.IntakeServiceDefinition);
}, 600_000);

afterAll(async () => {
  for (const open of [client, intake]) open?.close();
  await server?.stop();
  rmSync(folder, { recursive: true });
});

async function solveTyped(kind, message) {
  const request = { ...wire.SubmitJobRequest.create(), problem: { $case: kind, [kind]: message } };
  const { job } = await intake.call(wire.IntakeServiceDefinition.methods.submitJob, request);
  return client.result(job.id);
}

test("a server's result for a folder is the library's, with its schedule explained", async () => {
  const { roster } = await readRoster(WARD);
  const [remote, local] = [
    await client.solve({ file: WARD }, { workLimit: 0.05 }),
    await solve(roster, { workLimit: 0.05 }),
  ];
  for (const field of ['objective', 'schedule', 'costs', 'roster']) expect(remote[field]).toEqual(local[field]);
  expect(checkSchedule(roster, remote.schedule)).toMatchObject({ feasible: true, objective: remote.objective });
});

test("a server's result for a shop is the library's, as a folder and as a typed message", async () => {
  const factory = join(ROOT, 'examples', 'factory');
  const { shop } = await readShop(factory);
  const [remote, local] = [
    await client.solve({ file: factory }, { workLimit: 0.02 }),
    await solve(shop, { workLimit: 0.02 }),
  ];
  for (const field of ['objective', 'schedule', 'costs', 'shop']) expect(remote[field]).toEqual(local[field]);
  const typed = {
    start: '2027-03-01 08:00',
    resources: [{ id: 'M', initialFamily: 'a' }],
    tasks: [{ id: 'T', duration: '1:30', machine: ['M'], family: 'b' }],
    setups: [{ before: ['a'], after: ['b'], time: '15' }],
    closures: [{ start: '2027-03-01 09:00', end: '2027-03-01 10:00' }],
  };
  expect(await solveTyped('shop', wire.Shop.create(typed))).toMatchObject({
    status: 'optimal',
    schedule: { tasks: [{ id: 'T', start: 15, end: 165, endTime: '2027-03-01T10:45+00:00' }] },
  });
  const late = await solveTyped('shop', wire.Shop.create({ ...typed, end: '2027-03-01 09:00' }));
  expect(late.conflict.rules).toContainEqual(expect.objectContaining({ rule: 'duration', task: 'T' }));
});

test('a typed roster is solved, and its compiled model has the same least cost', async () => {
  const roster = {
    ...SMALL,
    cover: [{ shift: 'D', wanted: 2, underWeight: 7 }],
    rules: [{ rule: 'maxShifts', who: ['b'], limit: 0 }],
  };
  const schedule = { assignments: [0, 1].map((day) => ({ employee: 'a', day, shift: 'D' })) };
  expect(await solveTyped('roster', wire.Roster.create(roster))).toMatchObject({
    status: 'optimal',
    objective: 14,
    schedule,
  });
  expect(await solve(compile(roster))).toMatchObject({ status: 'optimal', objective: 14 });
});

test('a typed roster has sites, times of day, companions and money', async () => {
  const roster = wire.Roster.create({
    days: 1,
    oneSkillAtATime: true,
    shifts: [{ id: 'D', start: '08:00', end: '16:00' }],
    employees: [
      { id: 'a', skills: ['till'], hourlyRate: 10 },
      { id: 'b', hourlyRate: 20 },
    ],
    cover: [{ start: '09:00', end: '12:00', site: 'north', skill: 'till', least: 1 }],
    rules: [{ rule: 'together', who: ['a'], companions: ['b'] }],
    holidays: [{ day: '0' }],
    premiums: [{ day: ['holidays'], percent: 50 }],
  });
  const assignments = [
    { employee: 'a', skill: 'till', site: 'north' },
    { employee: 'b', site: 'north' },
  ];
  expect(await solveTyped('roster', roster)).toMatchObject({
    schedule: { assignments },
    roster: { pay: { total: 360 }, cover: [{ from: '09:00', to: '12:00', present: 1 }] },
  });
});

test('a typed roster with no solution has its conflict', async () => {
  const roster = wire.Roster.create({
    ...SMALL,
    cover: [{ shift: 'D', least: 2 }],
    leave: [{ employee: 'b', first: '1' }],
  });
  const rules = [
    { rule: 'cover', day: 1 },
    { rule: 'leave', employee: 'b', day: 1 },
  ];
  expect(await solveTyped('roster', roster)).toMatchObject({ status: 'infeasible', conflict: { rules } });
});

test('a bad typed roster is refused with all its faults', async () => {
  const leave = Array.from({ length: 30 }, (_, k) => ({ employee: `a${k}`, first: '0' }));
  const refusal = await solveTyped('roster', wire.Roster.create({ ...SMALL, leave })).catch((error) => error);
  expect(refusal.message).toMatch(/30 faults[^]*leave\[29\].employee: unknown employee "a29"; expected one of/);
});

test('a typed commitment problem is solved, with its prices', async () => {
  const unit = (name, most, slope) => ({
    name,
    powerOutputMaximum: most,
    startup: [{ cost: 5 }],
    piecewiseProduction: [
      { mw: 0, cost: 1 },
      { mw: most, cost: 1 + slope * most },
    ],
  });
  const commitment = wire.Commitment.create({
    timePeriods: 2,
    demand: [8, 15],
    thermalGenerators: [unit('coal', 10, 2), unit('gas', 10, 6)],
    renewableGenerators: [{ name: 'wind', powerOutputMinimum: [0, 0], powerOutputMaximum: [1, 1] }],
  });
  expect(await solveTyped('commitment', commitment)).toMatchObject({
    status: 'optimal',
    objective: 2 * 5 + 3 + 2 * 17 + 6 * 4,
    schedule: {
      units: [
        { on: [1, 1], power: [7, 10] },
        { on: [0, 1], power: [0, 4] },
        { name: 'wind', power: [1, 1] },
      ],
    },
    prices: { energy: [2, 6] },
  });
});

describe("the integrator's guide", () => {
  const run = ([program, ...words], cwd, env) => execFileSync(program, words, { cwd, env, encoding: 'utf8' });

  test('in Python goes from the CSV files to a replanned roster', () => {
    const protos = readdirSync(join(ROOT, 'proto', 'nint', 'v1')).map((name) => `nint/v1/${name}`);
    const env = { ...python.env, no_grpc_proxy: '127.0.0.1' };
    for (const file of ['solve.py', 'replan.py']) cpSync(join(ROOT, 'libs', 'e2e', 'python', file), join(folder, file));
    run(
      [...python.protoc, `-I${join(ROOT, 'proto')}`, '--python_out=.', '--grpc_python_out=.', ...protos],
      folder,
      env,
    );
    const out = run([python.python, 'replan.py', server.address, WARD, '2'], folder, env);
    const [, who, date] = /(\w+) is sick on (\S+)\./.exec(out);
    expect(out).toMatch(new RegExp(`${date} ${who}: [ELN] -> off`));
  });

  test('in TypeScript does too', () => {
    const guide = readFileSync(join(ROOT, 'docs', 'integrating-rosters.md'), 'utf8');
    const code = /```js\n(.*?)```/s
      .exec(guide)[1]
      .replace('127.0.0.1:50051', server.address)
      .replace('timeLimit: 3', 'workLimit: 0.1');
    expect(run([process.execPath, '--input-type=module', '--eval', code], ROOT)).toMatch(
      /employee: 'ada'.*before: '[ELN]' }/,
    );
  });
});
