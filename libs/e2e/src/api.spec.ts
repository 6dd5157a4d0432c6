// The API of `nint serve` with no flags, as a caller sees it.
import { status } from '@grpc/grpc-js';
import { encoded, wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { check, type Client, connect, parseModel, solve } from 'nint';
import { HealthProbe } from './health';
import { ENDLESS, gather, SMALL, untilEvent } from './jobs.fixture';
import { Server } from './stack';
import { wideModel } from './workloads';

const INTAKE = wire.IntakeServiceDefinition.methods;
const fileOf = ({ name, content }: typeof SMALL) =>
  ({ $case: 'file', file: { name, content: Buffer.from(content) } }) as const;

let server: Server;
let client: Client;
let channels: Record<'intake' | 'strategy' | 'solver' | 'rounding', Channel>;

beforeAll(async () => {
  server = await Server.create(['--threads', '1', '--job-threads', '1', '--max-jobs', '4', '--max-model-size', '12']);
  await server.start();
  client = await connect(server.address);
  channels = {
    intake: new Channel(server.address, wire.IntakeServiceDefinition),
    strategy: new Channel(server.address, wire.StrategyServiceDefinition),
    solver: new Channel(server.address, wire.SolverServiceDefinition),
    rounding: new Channel(server.address, wire.RoundingServiceDefinition),
  };
});

afterEach(async () => {
  for (const { id } of await gather(client.list({ states: ['queued', 'running'] }))) await client.cancel(id);
});

afterAll(async () => {
  for (const open of [client, ...Object.values(channels)]) open.close();
  expect(await server.stop()).toBe(0);
});

function submit(request: Partial<wire.SubmitJobRequest>): Promise<wire.SubmitJobResponse> {
  return channels.intake.call(INTAKE.submitJob, { ...wire.SubmitJobRequest.create(), ...request });
}

function typed(linear: [string, number][]): wire.SubmitJobRequest['problem'] {
  const model = wire.Model.create({
    variables: [
      { name: '__proto__', type: wire.VariableType.INTEGER, lower: 0, upper: 9 },
      { name: 'y', lower: -Infinity, upper: 0.5 },
      { name: 'on', type: wire.VariableType.BINARY },
    ],
    objective: { sense: wire.Sense.MAX, linear: new Map(linear), constant: 1 },
    constraints: [
      { quadratic: [{ first: 'on', second: '__proto__', coefficient: 3 }], upper: 10 },
      { linear: new Map([['on', 1]]), lower: 1 },
    ],
  });
  return { $case: 'model', model };
}

describe('jobs', () => {
  test('the server says that they will not outlive it, and is healthy', async () => {
    const probe = new HealthProbe(server.address);
    const answers = await Promise.all(['', 'nint.v1.SolverService', 'other'].map((name) => probe.check(name)));
    probe.close();
    expect(answers).toEqual(['SERVING', 'SERVING', expect.stringContaining('NOT_FOUND')]);
    expect(server.lines.join('\n')).toContain('will not outlive');
  });

  test('every option reaches the solver: under a work limit, the answer is that of a local solve', async () => {
    const options = {
      workLimit: 0.05,
      seed: 7,
      strategy: 'both',
      schedule: 'geometric',
      penaltyOnly: true,
      lp: 'highs',
      presolve: false,
      start: { x0: 1, nobody: 2 },
    } as const;
    const remote = await client.solve(ENDLESS, options);
    const local = await solve(await parseModel(ENDLESS.content), options);
    expect(local).toMatchObject({
      stoppedBy: 'work_limit',
      status: 'feasible',
      warnings: [expect.stringContaining('nobody')],
    });
    const timed = { seconds: expect.any(Number), incumbents: expect.any(Array), bounds: expect.any(Array) };
    expect(remote).toEqual({ ...local, ...timed });
    expect(Object.keys(remote)).toEqual(Object.keys(local));
  });

  test('a typed model is solved, and its key holds in any order of its maps but not for other content', async () => {
    const terms: [string, number][] = [
      ['__proto__', 2],
      ['y', 1],
    ];
    const { job } = await submit({ problem: typed(terms), idempotencyKey: 'typed' });
    const result = await client.result(job?.id ?? '');
    expect([result.objective, Object.entries(result.values ?? {})]).toEqual([
      7.5,
      [
        ['__proto__', 3],
        ['y', 0.5],
        ['on', 1],
      ],
    ]);
    const again = await submit({ problem: typed(terms.toReversed()), idempotencyKey: 'typed' });
    expect(again.job).toMatchObject({ id: job?.id, state: wire.JobState.SUCCEEDED, result: { objective: 7.5 } });
    await expect(submit({ problem: typed([['y', 1]]), idempotencyKey: 'typed' })).rejects.toMatchObject({
      code: status.ALREADY_EXISTS,
    });
  });

  test.each([
    ['infeasible', 'min\n x\nst\n x >= 2\n x <= 1\nend', 30],
    ['unbounded', 'max\n x + y\nst\n x - y <= 1\ngeneral\n x\nend', 30],
    ['no_solution', ENDLESS.content.replace(/ - over\d \+ under\d/g, ''), 0.3],
  ])('one that ends %s has succeeded', async (expected, content, timeLimit) => {
    const { id } = await client.submit({ name: 'model.lp', content }, { timeLimit });
    expect(await client.result(id)).toMatchObject({ status: expected, objective: null, values: null });
    expect((await client.get(id)).state).toBe('succeeded');
  });

  test('a watch tells the whole story in order, and resumes from any point', async () => {
    const { id } = await client.submit(ENDLESS, { timeLimit: 2 });
    const events = await gather(client.watch(id));
    expect(events.map(({ sequence }) => sequence)).toEqual(events.map((_, k) => k + 1));
    expect(events.flatMap((event) => (event.type === 'state' ? event.state : []))).toEqual([
      'queued',
      'running',
      'succeeded',
    ]);
    expect(events.map(({ type }) => type)).toEqual(expect.arrayContaining(['planned', 'stage', 'incumbent']));
    expect(await gather(client.watch(id, { after: 3 }))).toEqual(events.slice(3));
    expect(await gather(client.watch(id, { after: events.length }))).toEqual([]);
    await expect(gather(client.watch(id, { after: events.length + 1 }))).rejects.toMatchObject({
      code: 'OUT_OF_RANGE',
    });
  });

  test('a short job passes a long one on the only thread, and a cancel keeps the best solution', async () => {
    const { id } = await client.submit(ENDLESS, { timeLimit: 600 });
    const { figures } = await untilEvent(client, id, ({ type }) => type === 'incumbent');
    expect((await client.solve(SMALL)).status).toBe('optimal');
    await expect(client.delete(id)).rejects.toMatchObject({ code: 'FAILED_PRECONDITION' });
    await expect(gather(channels.intake.stream(INTAKE.downloadResult, { id }))).rejects.toMatchObject({
      code: status.FAILED_PRECONDITION,
    });
    expect((await client.cancel(id)).state).toBe('cancelled');
    const { stoppedBy, objective, values } = await client.result(id);
    expect([stoppedBy, check(await parseModel(ENDLESS.content), values ?? {})]).toMatchObject([
      'cancel',
      { feasible: true, objective },
    ]);
    expect(objective).toBeLessThanOrEqual(figures.objective ?? NaN);
    await client.delete(id);
    await expect(client.get(id)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  });

  test('a high priority takes the thread of a low one, whose clock then stands', async () => {
    const low = await client.submit(ENDLESS, { timeLimit: 600, priority: 'low' });
    await untilEvent(client, low.id, ({ type }) => type === 'incumbent');
    const high = await client.submit(ENDLESS, { timeLimit: 600, priority: 'high' });
    const passed = (seconds: number) =>
      untilEvent(client, high.id, ({ figures }) => figures.seconds > seconds).then(() => client.get(low.id));
    const [earlier, later] = [await passed(3.5), await passed(4.5)];
    expect(later).toMatchObject({ state: 'running', figures: { seconds: earlier.figures.seconds } });
  });

  test('a full queue is RESOURCE_EXHAUSTED, and the list has filters and pages', async () => {
    const ids: string[] = [];
    for (const team of ['a', 'b', 'a', 'a'])
      ids.push((await client.submit(ENDLESS, { timeLimit: 600, labels: { team } })).id);
    await expect(client.submit(SMALL)).rejects.toMatchObject({ code: 'RESOURCE_EXHAUSTED' });
    const request = wire.ListJobsRequest.create({ labels: new Map([['team', 'a']]), pageSize: 2 });
    const first = await channels.intake.call(INTAKE.listJobs, request);
    const second = await channels.intake.call(INTAKE.listJobs, { ...request, pageToken: first.nextPageToken });
    expect([first, second].map(({ jobs }) => jobs.map(({ id }) => id))).toEqual([[ids[3], ids[2]], [ids[0]]]);
    expect(second.nextPageToken).toBe('');
  });

  test("reading counts against a job's time, but for no more than half of it", async () => {
    const openingOf = async (timeLimit: number) => {
      const { id } = await client.submit({ name: 'wide.lp', content: wideModel(5000) }, { timeLimit });
      return (await gather(client.watch(id)))[0].figures.seconds;
    };
    expect(await openingOf(100)).toBeGreaterThan(0);
    expect(await openingOf(1e-5)).toBe(5e-6);
  });

  test('a large model and its result go in chunks, and a larger one is refused', async () => {
    const content = wideModel(100_000);
    const { id } = await client.submit({ name: 'wide.lp', content });
    const { objective, values } = await client.result(id);
    expect([objective, Object.keys(values ?? {}).length]).toEqual([100_000, 100_000]);
    const { job } = await channels.intake.call(INTAKE.getJob, { id });
    expect([job?.result?.abridged, job?.result?.objective, job?.result?.values.size]).toEqual([true, 100_000, 0]);
    await expect(client.submit({ name: 'wide.lp', content: content + content })).rejects.toMatchObject({
      code: 'RESOURCE_EXHAUSTED',
    });
  });
});

describe('bad input is INVALID_ARGUMENT', () => {
  const problem = fileOf(SMALL);

  test.each<[string, Partial<wire.SubmitJobRequest>]>([
    ['bad.lp:4: ', { problem: fileOf({ name: 'bad.lp', content: 'min\n x\nst\n x <= <= 1\nend' }) }],
    ['objective.linear.z: the variable "z" is not declared', { problem: typed([['z', 1]]) }],
    ['no problem', {}],
    ['timeLimit must be a positive', { problem, options: wire.SolveOptions.create({ timeLimitSeconds: NaN }) }],
    ['threads must be', { problem, options: wire.SolveOptions.create({ threads: 1000 }) }],
    ['priority has a value', { problem, priority: wire.Priority.UNRECOGNIZED }],
    ['a label has no name', { problem, labels: new Map([['', 'x']]) }],
    ['key is longer', { problem, idempotencyKey: 'k'.repeat(257) }],
  ])('%s', async (message, request) => {
    await expect(submit(request)).rejects.toMatchObject({
      code: status.INVALID_ARGUMENT,
      details: expect.stringContaining(message),
    });
  });

  test.each([
    ['ended after', 1],
    ['longer than', -1],
  ])('an upload that has %s its total size', async (message, error) => {
    const chunk = encoded(wire.SubmitJobRequest, { ...wire.SubmitJobRequest.create(), problem });
    const upload = channels.intake.upload(INTAKE.uploadJob, [{ chunk, totalSize: chunk.length + error }]);
    await expect(upload).rejects.toMatchObject({
      code: status.INVALID_ARGUMENT,
      details: expect.stringContaining(message),
    });
  });

  test("a NaN in the client's JSON model, which JSON would turn into no bound", async () => {
    const model = { variables: [{ name: 'x', upper: NaN }] };
    await expect(client.submit({ model })).rejects.toThrow('variables[0].upper');
  });
});

describe('each stage alone', () => {
  const { planModel } = wire.StrategyServiceDefinition.methods;
  const { runLane } = wire.SolverServiceDefinition.methods;
  const { roundPoint, offerCandidate } = wire.RoundingServiceDefinition.methods;
  const problem = fileOf(ENDLESS);
  const limitOf = (timeLimitSeconds: number) => wire.SolveOptions.create({ timeLimitSeconds });

  test('validates a model', async () => {
    const { summary } = await channels.intake.call(INTAKE.validateModel, { problem });
    expect(summary).toEqual({
      name: 'split',
      kind: wire.ProblemKind.MODEL,
      sense: wire.Sense.MIN,
      variables: 76,
      integers: 60,
      constraints: 8,
    });
  });

  test('plans a model, and runs one of its lanes', async () => {
    const { lanes, strategy } = await channels.strategy.call(planModel, { problem, options: undefined });
    expect(strategy?.reason).toMatch(/\w+/);
    const lane = lanes.find(({ method }) => method === 'linear-jump')?.name ?? 'none';
    const options = wire.SolveOptions.create({ workLimit: 0.05 });
    const news = (await gather(channels.solver.stream(runLane, { problem, options, lane }))).map((one) => one.news);
    const best = news.findLast((one) => one?.$case === 'candidate')?.candidate;
    const verdict = check(await parseModel(ENDLESS.content), Object.fromEntries(best?.values ?? []));
    expect(verdict).toMatchObject({ feasible: true, objective: best?.objective });
    expect(new Set(news.flatMap((one) => (one?.$case === 'stage' ? one.stage.lane : [])))).toEqual(new Set([lane]));
    expect(news.at(-1)).toMatchObject({ result: { objective: best?.objective, stoppedBy: wire.StopCause.WORK_LIMIT } });
    const unknown = gather(channels.solver.stream(runLane, { problem, options, lane: 'slow' }));
    await expect(unknown).rejects.toMatchObject({
      code: status.INVALID_ARGUMENT,
      details: expect.stringContaining(lane),
    });
  });

  test('a deadline ends a lane, and frees the only thread for the next call', async () => {
    const endless = gather(
      channels.solver.stream(runLane, { problem, options: limitOf(600), lane: '' }, { seconds: 0.5 }),
    );
    await expect(endless).rejects.toMatchObject({ code: status.DEADLINE_EXCEEDED });
    const next = await gather(channels.solver.stream(runLane, { problem, options: limitOf(0.1), lane: '' }));
    expect(next.at(-1)?.news?.$case).toBe('result');
  });

  test("rounds a caller's point", async () => {
    const round = (point: Record<string, number>) =>
      channels.rounding.call(roundPoint, { problem, options: undefined, point: new Map(Object.entries(point)) });
    const { result } = await round({ x0: 0.8, x1: 0.3 });
    expect([result?.status, result?.values.get('x0'), result?.values.get('x1')]).toEqual([
      wire.ResultStatus.FEASIBLE,
      1,
      0,
    ]);
    await expect(round({ nobody: 1 })).rejects.toMatchObject({ code: status.INVALID_ARGUMENT });
  });

  test('a job keeps no candidate that breaks its model', async () => {
    const { id } = await client.submit(ENDLESS, { timeLimit: 600 });
    const offer = (bytes: number) =>
      channels.rounding.call(offerCandidate, { jobId: id, point: new Uint8Array(bytes), source: 'me', seconds: 0 });
    expect(await offer(8 * 76)).toEqual({ verdict: wire.Verdict.INFEASIBLE });
    await expect(offer(9)).rejects.toMatchObject({ code: status.INVALID_ARGUMENT });
  });
});
