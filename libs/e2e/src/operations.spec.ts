// What an operator sees and does, on four services over mutual TLS: logs, metrics, traces, backup and restore.
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { JobStore } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import { connect as connectToNats } from 'nats';
import { type Client, connect } from 'nint';
import { parse } from 'yaml';
import { ROOT } from './cache';
import { Authority } from './credentials';
import { ENDLESS, gather, SMALL, untilEvent } from './jobs.fixture';
import { NatsServer } from './nats-server';
import { freePort } from './ports';
import { run, until } from './run.fixture';
import { scrape } from './scrape';
import { CLI, ROLES, Server, Stack } from './stack';
import { marketSplit } from './workloads';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const CALLER_SPAN = '00f067aa0ba902b7';
const folder = mkdtempSync(join(tmpdir(), 'nint-operations-'));
const spans: { service: string; name: string; traceId: string; spanId: string; parentSpanId: string }[] = [];
const collector = createServer(async (request, response) => {
  for (const { resource, scopeSpans } of JSON.parse(await text(request)).resourceSpans) {
    const service = resource.attributes[0].value.stringValue;
    for (const span of scopeSpans[0].spans) spans.push({ ...span, service });
  }
  response.end('{}');
});
const textOf = (...path: string[]) => readFileSync(join(ROOT, ...path), 'utf8');
const nint = (...words: string[]) => run([process.execPath, CLI, ...words], { cwd: folder });

let stack: Stack;
let client: Client;
let tls: { ca: Buffer; cert: Buffer; key: Buffer };
let id: string;

beforeAll(async () => {
  const authority = await Authority.create(folder);
  const { certFile, keyFile } = authority.issue('nint');
  const [ca, cert, key] = [authority.certFile, certFile, keyFile].map((file) => readFileSync(file));
  tls = { ca, cert, key };
  const port = await freePort();
  await once(collector.listen(port, '127.0.0.1'), 'listening');
  const flags = [
    ...['--tls-cert', certFile, '--tls-key', keyFile, '--tls-ca', authority.certFile],
    ...['--tls-client-ca', authority.certFile, '--otlp-endpoint', `http://127.0.0.1:${port}`],
    ...['--threads', '1', '--job-threads', '1'],
  ];
  stack = await Stack.create({ hasMetrics: true, flags: Object.fromEntries(ROLES.map((role) => [role, flags])) });
  await stack.start();
  client = await connect(stack.address, { tls, patience: 60 });
  await gather(client.list());
  const channel = new Channel(stack.address, wire.IntakeServiceDefinition, { tls });
  const file = { name: SMALL.name, content: Buffer.from(SMALL.content) };
  const request = wire.SubmitJobRequest.create({
    problem: { $case: 'file', file },
    labels: new Map([['mine', 'own']]),
  });
  const headers = { traceparent: `00-${TRACE}-${CALLER_SPAN}-01` };
  id = (await channel.call(wire.IntakeServiceDefinition.methods.submitJob, request, { headers })).job?.id ?? '';
  channel.close();
  await client.result(id);
});

afterAll(async () => {
  client.close();
  await stack.close('SIGKILL');
  collector.close();
  rmSync(folder, { recursive: true, force: true });
});

test("the logs are JSON, and tell of the job by its id and its trace's", async () => {
  const entries = () =>
    stack.servers().flatMap(({ lines }) => lines.filter((line) => line.includes(id)).map((line) => JSON.parse(line)));
  await until(() => entries().length === 2);
  expect(entries()).toMatchObject([
    { level: 'info', role: 'intake', msg: 'job accepted', job: id, trace: TRACE },
    { msg: 'job ended', job: id, state: 'succeeded' },
  ]);
});

test("one trace follows the job from its caller's span through all four services", async () => {
  const traced = () => spans.filter(({ traceId }) => traceId === TRACE);
  await until(() => new Set(traced().map(({ service }) => service)).size === ROLES.length);
  const parentOf = (span: (typeof spans)[number]) =>
    traced().find(({ spanId }) => spanId === span.parentSpanId)?.service ?? span.parentSpanId;
  expect([...new Set(traced().map((span) => `${parentOf(span)} > ${span.service} ${span.name}`))].sort()).toEqual([
    `${CALLER_SPAN} > nint-intake nint.v1.IntakeService/SubmitJob`,
    'nint-intake > nint-solver process quick-normal',
    'nint-intake > nint-strategy process quickplan-normal',
    'nint-solver > nint-rounding nint.v1.RoundingService/OfferCandidate',
  ]);
});

test('the metrics count the job, and hold every one that the dashboard and the alerts name', async () => {
  const series = (await Promise.all(stack.servers().map((one) => scrape(one.metricsAddress ?? '')))).flatMap((all) => [
    ...all,
  ]);
  const total = (start: string) => series.reduce((sum, [name, value]) => sum + (name.startsWith(start) ? value : 0), 0);
  const counted = ['jobs_accepted_total', 'jobs_ended_total{outcome="succeeded"}', 'first_solution_seconds_count'];
  expect([...counted, 'queue_wait_seconds_count'].map((name) => total(`nint_${name}`))).toEqual([1, 1, 1, 2]);
  expect(total('nint_worker_memory_bytes')).toBeGreaterThan(1e6);
  expect(series.join()).not.toMatch(new RegExp(`${id}|mine|small`));

  const { rules } = parse(textOf('deploy', 'monitoring', 'alerts.yaml')).groups[0];
  const { panels } = JSON.parse(textOf('deploy', 'monitoring', 'dashboard.json'));
  const queries: string[] = [...rules, ...panels.flatMap((panel: { targets: object[] }) => panel.targets)].map(
    ({ expr }) => expr,
  );
  // A word is a metric's name unless it is a function, an operator, or inside a selector, a range or a grouping.
  const namesIn = (query: string) =>
    query.replace(/\{.*?\}|\[.*?\]|\bby \(.*?\)|\b(and|or|unless)\b/g, ' ').match(/\b[a-z_]\w*\b(?! *\()/gi) ?? [
      'none',
    ];
  const exported = new Set(series.map(([name]) => name.split('{')[0]));
  expect(queries.flatMap(namesIn).filter((name) => !exported.has(name))).toEqual([]);
  const advice = textOf('docs', 'operations.md');
  expect(rules.filter(({ alert }: { alert: string }) => !advice.includes(`\`${alert}\``))).toEqual([]);
});

test('neither better solutions nor a deletion make NATS purge, and the command resubmits and deletes', async () => {
  const [listener, asked] = [await connectToNats({ servers: stack.nats.url }), new Set<string>()];
  listener.subscribe('$JS.API.STREAM.>', {
    callback: (_, { subject }) => void asked.add(subject.split('.').slice(3, -1).join('.')),
  });
  await listener.flush();
  // Its solutions are too large to be kept in its record.
  const first = await client.submit({ name: 'wide.lp', content: marketSplit(1, 1500) }, { workLimit: 0.02 });
  await client.result(first.id);
  const access = [
    '--server',
    stack.address,
    '--tls-ca',
    'ca.crt',
    '--client-cert',
    'nint.crt',
    '--client-key',
    'nint.key',
  ];
  const second = (await nint('resubmit', first.id, '--work-limit', '0.001', ...access)).stdout.trim();
  expect((await client.result(second)).objective).toBeLessThanOrEqual(
    ((await client.result(first.id)).objective ?? NaN) + 1e-6,
  );
  await client.delete(first.id);
  expect(await nint('delete', second, ...access)).toMatchObject({ code: 0, stdout: `The job ${second} is deleted.\n` });
  await expect(client.get(second)).rejects.toMatchObject({ code: 'NOT_FOUND' });
  await listener.close();
  expect([asked.has('MSG.DELETE'), asked.has('PURGE')]).toEqual([true, false]);
});

test("a solver's pass opens nothing but the offers to its own job", async () => {
  const store = new JobStore(new JetStreamBroker({ servers: [stack.nats.url] }));
  await until(() => store.broker.isUp());
  const { pass } = await store.get('', id).finally(() => store.broker.close());
  const limits = { headers: { authorization: `job ${id}.${pass}` } };
  const { offerCandidate, roundPoint } = wire.RoundingServiceDefinition.methods;
  const channel = new Channel(stack.services.rounding.address, wire.RoundingServiceDefinition, { tls });
  const answers = await Promise.allSettled([
    channel.call(offerCandidate, wire.OfferCandidateRequest.create({ jobId: id }), limits),
    channel.call(offerCandidate, wire.OfferCandidateRequest.create({ jobId: '0'.repeat(24) }), limits),
    channel.call(roundPoint, wire.RoundPointRequest.create(), limits),
  ]);
  channel.close();
  const refused = (name: string) => ({ reason: { message: expect.stringContaining(name) } });
  expect(answers).toMatchObject([{ status: 'fulfilled' }, refused('NOT_FOUND'), refused('PERMISSION_DENIED')]);
});

test('a backup of running services, restored into an empty server, gives the same results and goes on', async () => {
  const running = await client.submit(ENDLESS, { timeLimit: 600, idempotencyKey: 'long' });
  const { figures } = await untilEvent(client, running.id, ({ type }) => type === 'incumbent');
  expect(await nint('backup', 'jobs.gz', '--nats', stack.nats.url)).toMatchObject({ stdout: 'Jobs saved: 2.\n' });
  expect(statSync(join(folder, 'jobs.gz')).mode & 0o777).toBe(0o600);
  const before = [await client.result(id), await gather(client.watch(id))];
  await stack.close('SIGKILL');

  const empty = await NatsServer.create();
  const server = await Server.create(['--nats', empty.url, '--threads', '1']);
  const again = await connect(server.address, { patience: 60 });
  try {
    await Promise.all([empty.start(), server.start()]);
    writeFileSync(join(folder, 'cut.gz'), readFileSync(join(folder, 'jobs.gz')).subarray(0, -9));
    expect(await nint('restore', 'cut.gz', '--nats', empty.url)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('cut.gz: '),
    });
    expect((await nint('restore', 'jobs.gz', '--nats', empty.url)).stdout).toBe(
      'Jobs restored: 2. Already there: 0.\n',
    );
    expect([await again.result(id), await gather(again.watch(id))]).toEqual(before);
    const { id: sameId, sequence } = await again.submit(ENDLESS, { timeLimit: 600, idempotencyKey: 'long' });
    const resumed = await untilEvent(again, running.id, ({ type }) => type === 'stage', sequence);
    expect([sameId, (resumed.figures.objective ?? NaN) <= (figures.objective ?? NaN)]).toEqual([running.id, true]);
  } finally {
    again.close();
    await Promise.all([server.stop('SIGKILL'), empty.close('SIGKILL')]);
  }
});
