// What version 1 stored and saved, as record.ts made it, still opens and gives the same answers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import {
  check,
  checkSchedule,
  type Client,
  connect,
  type Job,
  readModel,
  readRoster,
  roundSamples,
  toCsv,
  toHtml,
} from 'nint';
import { ROOT } from '../cache';
import { gather } from '../jobs.fixture';
import { NatsServer } from '../nats-server';
import { run } from '../run.fixture';
import { CLI, Server } from '../stack';

const saved = (name: string) => join(ROOT, 'released', 'v1', name);
const example = (name: string) => join(ROOT, 'examples', name);
const textOf = (path: string) => readFileSync(path, 'utf8');
const nint = (...words: string[]) => run([process.execPath, CLI, ...words]);
const jsonOf = async (...words: string[]) => JSON.parse((await nint(...words, '--json')).stdout);
const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

describe('a backup', () => {
  const answers = JSON.parse(gunzipSync(readFileSync(saved('answers.json.gz'))).toString());
  let nats: NatsServer;
  let server: Server;
  let client: Client;
  let jobs: Job[];
  /** The objective that each job had in the backup. */
  const storedObjectives = new Map<string, number | undefined>();
  const inStage = (...stages: string[]) => jobs.filter(({ labels }) => stages.includes(labels.stage));

  beforeAll(async () => {
    for (const line of gunzipSync(readFileSync(saved('backup.jsonl.gz')))
      .toString()
      .trim()
      .split('\n')) {
      const { job } = JSON.parse(line);
      if (job) storedObjectives.set(job.id, job.best?.objective);
    }
    nats = await NatsServer.create();
    // A thread for each job, since one that is handed back loses work by the wall clock.
    server = await Server.create(['--nats', nats.url, '--threads', '13', '--retention', '36500d']);
    client = await connect(server.address, { patience: 60 });
    await nats.start();
    expect((await nint('restore', saved('backup.jsonl.gz'), '--nats', nats.url)).stdout).toContain('restored: 22.');
    await server.start();
    jobs = await gather(client.list());
  });

  afterAll(async () => {
    client.close();
    await Promise.all([server.stop('SIGKILL'), nats.close('SIGKILL')]);
  });

  test('gives the results and the events of its finished jobs', async () => {
    expect(inStage('finished')).toHaveLength(9);
    for (const { id } of inStage('finished')) {
      const now = { result: await client.result(id), events: await gather(client.watch(id)) };
      expect(asJson(now)).toMatchObject(answers[id]);
    }
  });

  test('runs its queued, planned and half-run jobs to verified solutions', async () => {
    const [{ roster }, plants] = [await readRoster(example('ward')), JSON.parse(textOf(example('plants.json')))];
    const models: Record<string, string> = {
      depots: example('depots.lp'),
      reactors: example('reactors.json'),
      'either-or': saved('../either-or.lp'),
    };
    const schedules: Record<string, typeof roster> = { ward: roster, plants, 'compiled-plants': plants };
    const unfinished = inStage('queued', 'planned', 'half-run');
    expect(unfinished).toHaveLength(13);
    for (const { id, labels } of unfinished) {
      const { name } = labels;
      const result = await client.result(id);
      expect([name, (await client.get(id)).state]).toEqual([name, 'succeeded']);
      const twin = answers[inStage('finished').find((job) => job.labels.name === name)?.id ?? ''].result;
      const objective = result.objective ?? NaN;
      expect(Object.keys(result)).toEqual(expect.arrayContaining(Object.keys(twin)));
      expect(objective).toBeLessThanOrEqual(storedObjectives.get(id) ?? Infinity);
      expect(objective).toBeGreaterThanOrEqual((twin.bound ?? -Infinity) - 1e-6 * objective - 1e-6);
      if (name === 'replan') continue;
      const verdict = models[name]
        ? check(await readModel(models[name]), result.values ?? {})
        : checkSchedule(schedules[name], result.schedule ?? {});
      expect([name, verdict.feasible, verdict.objective]).toEqual([name, true, expect.closeTo(objective, 4)]);
    }
  }, 240_000);
});

test.each([
  ['depots.lp', 'depots.result.json', 'depots.result.json'],
  ['depots.lp', 'depots.sol', 'depots.result.json'],
  ['depots.lp', 'depots.csv', 'depots.result.json'],
  ['plants.json', 'plants.result.json', 'plants.result.json'],
  ['ward', 'ward.result.json', 'ward.result.json'],
  ['ward', 'ward.grid.csv', 'ward.result.json'],
  ['ward', 'ward.rows.csv', 'ward.result.json'],
])('%s accepts the saved %s', async (problem, solution, result) => {
  expect(await jsonOf('check', example(problem), saved(solution))).toMatchObject({
    feasible: true,
    objective: expect.closeTo(JSON.parse(textOf(saved(result))).objective, 4),
  });
});

test.each(['depots', 'plants', 'ward'])('the saved result of %s makes a report and a table', (name) => {
  const result = JSON.parse(textOf(saved(`${name}.result.json`)));
  expect(toHtml(result)).toContain('Verified');
  expect(toCsv(result).split('\n').length).toBeGreaterThan(3);
});

test('a saved export rounds a sample', async () => {
  const exported = JSON.parse(textOf(saved('crews.qubo.json')));
  const { values } = await roundSamples(exported, Array(exported.variables.length).fill(0));
  expect(check(await readModel(example('crews.lp')), values).feasible).toBe(true);
});

test('a saved file of tenants admits its token, and no other', async () => {
  const server = await Server.create(['--tenants', saved('tenants.json'), '--threads', '1']);
  const token = textOf(saved('token.txt')).trim();
  const [owner, stranger] = await Promise.all(
    [token, `${token}x`].map((given) => connect(server.address, { token: given, patience: 60 })),
  );
  try {
    await server.start();
    expect(await gather(owner.list())).toEqual([]);
    await expect(gather(stranger.list())).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  } finally {
    for (const client of [owner, stranger]) client.close();
    await server.stop('SIGKILL');
  }
});
