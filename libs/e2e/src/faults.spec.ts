// Real processes and a real NATS server, each killed in the middle of a job.
import { JobStore } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import { check, type Client, connect, type JobEvent, parseModel } from 'nint';
import { untilHealth } from './health';
import { ENDLESS, gather, SMALL, untilEvent } from './jobs.fixture';
import type { Part } from './part';
import { until } from './run.fixture';
import { Stack } from './stack';
import { wideModel } from './workloads';

/** Long enough for a fault to come in the middle, and short enough for a test. */
const LIMIT = 2;

let stack: Stack;
let client: Client;
let store: JobStore;

beforeAll(async () => {
  const flags = { intake: ['--job-threads', '1'], solver: ['--threads', '1'] };
  stack = await Stack.create({ flags });
  client = await connect(stack.address, { patience: 60 });
  store = new JobStore(new JetStreamBroker({ servers: [stack.nats.url] }));
});

afterAll(async () => {
  client.close();
  await store.broker.close();
  await stack.close('SIGKILL');
});

async function restart(...parts: Part[]): Promise<void> {
  await Promise.all(parts.map((part) => part.stop('SIGKILL')));
  await Promise.all(parts.map((part) => part.start()));
}

/** Submits a job, and watches it from the start through whatever comes. */
async function begin(timeLimit = LIMIT, threads = 1): Promise<{ id: string; story: Promise<JobEvent[]> }> {
  const { id } = await client.submit(ENDLESS, { timeLimit, threads });
  return { id, story: gather(client.watch(id)) };
}

async function beginAndSolve(timeLimit = LIMIT, threads = 1): ReturnType<typeof begin> {
  const job = await begin(timeLimit, threads);
  await untilEvent(client, job.id, ({ type }) => type === 'incumbent');
  return job;
}

async function expectSound({ id, story }: Awaited<ReturnType<typeof begin>>, end = 'succeeded'): Promise<void> {
  const events = await story;
  expect(events.map(({ sequence }) => sequence)).toEqual(events.map((_, k) => k + 1));
  expect(events.flatMap((event) => (event.type === 'state' ? event.state : []))).toEqual(['queued', 'running', end]);
  const objectives = events.flatMap(({ figures }) => figures.objective ?? []);
  expect(objectives).toEqual(objectives.toSorted((a, b) => b - a));
  expect(await gather(client.watch(id))).toEqual(events);
  const { values, objective, stoppedBy, seconds } = await client.result(id);
  expect(objective).toBe(objectives.at(-1));
  expect(check(await parseModel(ENDLESS.content), values ?? {})).toMatchObject({ feasible: true, objective });
  if (end === 'succeeded') expect([stoppedBy, seconds >= LIMIT]).toEqual(['time_limit', true]);
}

test('services that start before NATS say so, refuse jobs, and serve once it comes', async () => {
  await Promise.all(stack.servers().map((server) => server.start()));
  await untilHealth(stack.servers(), 'NOT_SERVING');
  const hasty = await connect(stack.address, { patience: 0 });
  await expect(hasty.submit(SMALL).finally(() => hasty.close())).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  const patient = client.solve(SMALL);
  await stack.nats.start();
  expect((await patient).status).toBe('optimal');
  await untilHealth(stack.servers(), 'SERVING');
});

describe('in a running stack', () => {
  beforeEach(() => stack.start());

  test('intake is killed', async () => {
    const job = await beginAndSolve();
    await restart(stack.services.intake);
    await expectSound(job);
  });

  test('strategy is killed while it plans', async () => {
    const { strategy } = stack.services;
    const { id } = await client.submit({ name: 'wide.lp', content: wideModel(100_000) });
    await untilEvent(client, id, (event) => event.type === 'state' && event.state === 'running');
    await restart(strategy);
    expect(await client.result(id)).toMatchObject({ status: 'optimal', objective: 100_000 });
  });

  test('rounding is killed, and is away when the time runs out', async () => {
    const { rounding } = stack.services;
    const first = await beginAndSolve();
    await rounding.stop('SIGKILL');
    const second = await begin();
    await until(async () => (await client.get(second.id)).figures.seconds >= 0.99 * LIMIT);
    expect(await client.get(second.id)).toMatchObject({ state: 'running', figures: { objective: null } });
    await rounding.start();
    await Promise.all([expectSound(first), expectSound(second)]);
  });

  test('NATS is killed, and health tells of it', async () => {
    const job = await beginAndSolve();
    await stack.nats.stop('SIGKILL');
    await untilHealth(stack.servers(), 'NOT_SERVING');
    await stack.nats.start();
    await expectSound(job);
  });

  test('everything is killed at once, with jobs running and queued', async () => {
    const job = await beginAndSolve();
    const queued = await Promise.all([1, 2, 3, 4, 5].map(() => client.submit(SMALL)));
    await restart(stack.nats, ...stack.servers());
    await expectSound(job);
    for (const { id } of queued) expect((await client.result(id)).status).toBe('optimal');
  });

  test('SIGTERM hands a task back, even with a solution that rounding could not take', async () => {
    const { solver, rounding } = stack.services;
    await rounding.stop('SIGKILL');
    const job = await begin(600);
    await until(() => solver.lines.some((line) => line.includes(job.id) && line.includes('rounding did not take')));
    expect(await solver.stop('SIGTERM')).toBe(0);
    const { tasks, seconds } = await store.get('', job.id);
    expect(tasks).toMatchObject([{ status: 'waiting', losses: 0, unsent: { size: expect.any(Number) } }]);
    await rounding.start();
    expect((await client.get(job.id)).figures.seconds).toBe(seconds);
    await solver.start();
    await untilEvent(client, job.id, ({ type }) => type === 'incumbent');
    await client.cancel(job.id);
    await expectSound(job, 'cancelled');
  });

  test('a model that exhausts its memory fails after three tries, and the job beside it does not', async () => {
    const { strategy } = stack.services;
    await strategy.stop();
    const cramped = await stack.replicate('strategy', ['--worker-memory', '64']);
    await cramped.start();
    const { id } = await client.submit({ name: 'wide.lp', content: wideModel(400_000) });
    const [beside, result] = await Promise.all([client.solve(SMALL), client.result(id)]);
    expect([beside.status, result.status, result.stoppedBy]).toEqual(['optimal', 'no_solution', 'failure']);
    expect(await client.get(id)).toMatchObject({ state: 'failed', failure: expect.stringMatching(/3 tries.*64 MiB/) });
    expect((await client.solve(SMALL)).status).toBe('optimal');
    await stack.retire(cramped);
  });

  test("a job's lanes spread over two solvers, and one takes over when the other is killed", async () => {
    const replica = await stack.replicate('solver');
    const job = await beginAndSolve(600, 2);
    await replica.start();
    await untilEvent(client, job.id, (event) => event.type === 'stage' && event.stage.lane.endsWith('-2'));
    await stack.services.solver.stop('SIGKILL');
    const { sequence, figures } = await client.get(job.id);
    await until(async () => (await store.get('', job.id)).tasks[0].runs === 2);
    const resumed = await untilEvent(
      client,
      job.id,
      (event) => event.type === 'stage' && event.stage.lane.endsWith('-1'),
      sequence,
    );
    expect(resumed.figures.seconds).toBeGreaterThan(figures.seconds);
    await client.cancel(job.id);
    await expectSound(job, 'cancelled');
    await stack.retire(replica);
  });

  test('finished jobs expire with their objects', async () => {
    await client.solve(SMALL);
    await (await stack.replicate('intake', ['--retention', '1s'])).start();
    const { jobs, objects, active } = store.broker.buckets;
    await until(async () => (await jobs.count()) + (await objects.count()) + (await active.count()) === 0);
    expect(await gather(client.list())).toEqual([]);
  });
});
