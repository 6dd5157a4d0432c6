// One `nint serve` with TLS, tokens and JWTs, as its tenants and a stranger see it.
import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { Client as RawClient, credentials, Metadata, status } from '@grpc/grpc-js';
import { loadFileDescriptorSetFromBuffer } from '@grpc/proto-loader';
import { wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { type Client, type ClientOptions, connect } from 'nint';
import { ROOT } from './cache';
import { Authority, issueToken, type KeyPair, writeTenants } from './credentials';
import { HttpApi, send } from './http.fixture';
import { ENDLESS, gather, SMALL, untilEvent } from './jobs.fixture';
import { freePort } from './ports';
import { generateStubs, pythonTools } from './python';
import { run, until } from './run.fixture';
import { CLI, Server } from './stack';

const ISSUER = 'https://issuer.example';
const QUOTAS = {
  north: {},
  south: {},
  small: { queuedJobs: 2, runningJobs: 1, modelSizeMiB: 0.01, timeLimitSeconds: 500, threads: 1 },
  slow: { requestsPerSecond: 2 },
  brief: { timeLimitSeconds: 0.2 },
};
const folder = mkdtempSync(join(tmpdir(), 'nint-security-'));
const tenantsFile = join(folder, 'tenants.json');
const [issuerKeys, olderKeys, otherKeys] = [1, 2, 3].map(() => generateKeyPairSync('ed25519'));
// Two keys are published, as during a rotation, and no token says which is its own.
const keySet = JSON.stringify({
  keys: [olderKeys, issuerKeys].map(({ publicKey }) => publicKey.export({ format: 'jwk' })),
});
const issuer = createServer((_, response) => response.end(keySet));
const opened: { close(): void }[] = [issuer];
const problem = { $case: 'file', file: { name: ENDLESS.name, content: Buffer.from(ENDLESS.content) } } as const;

let authority: Authority;
let ca: Buffer;
let own: KeyPair;
let tokens: Record<string, string>;
let server: Server;
let api: HttpApi;

const nameOf = ({ address }: Server) => address.replace('127.0.0.1', 'localhost');
const jwtFlags = (keys: string) => ['--jwt-issuer', ISSUER, '--jwt-audience', 'nint', '--jwt-keys', keys];
const refusedWith = (code: string, words = '') => ({ code, message: expect.stringContaining(words) });

async function clientWith(token: ClientOptions['token'], options: ClientOptions = {}, at = server): Promise<Client> {
  const client = await connect(nameOf(at), { tls: { ca }, token, ...options });
  opened.push(client);
  return client;
}

function channelTo(service: { fullName: string }, tenant: string): Channel {
  const channel = new Channel(nameOf(server), service, { tls: { ca }, token: () => tokens[tenant] });
  opened.push(channel);
  return channel;
}

function jwtOf(changes: object = {}, key = issuerKeys.privateKey, alg = 'EdDSA'): string {
  const claims = { iss: ISSUER, aud: 'nint', exp: Date.now() / 1000 + 600, tenant: 'north', ...changes };
  const signed = [{ alg }, claims].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `${signed}.${alg === 'none' ? '' : sign(null, Buffer.from(signed), key).toString('base64url')}`;
}

beforeAll(async () => {
  authority = await Authority.create(folder);
  [ca, own, tokens] = [readFileSync(authority.certFile), authority.issue('server'), writeTenants(tenantsFile, QUOTAS)];
  const port = await freePort();
  await once(issuer.listen(port, '127.0.0.1'), 'listening');
  const http = `127.0.0.1:${await freePort()}`;
  const tls = ['--tls-cert', own.certFile, '--tls-key', own.keyFile];
  const work = ['--threads', '1', '--job-threads', '1', '--log-level', 'debug', '--http', http];
  server = await Server.create([...tls, '--tenants', tenantsFile, ...jwtFlags(`http://127.0.0.1:${port}`), ...work]);
  await server.start();
  api = await HttpApi.at(`https://${http}`, { ca });
});

afterAll(async () => {
  for (const one of opened) one.close();
  await server.stop();
  rmSync(folder, { recursive: true, force: true });
});

test('every method of the descriptors refuses a caller with no token or a wrong one, and only health does not', async () => {
  const described = loadFileDescriptorSetFromBuffer(readFileSync(join(ROOT, 'dist', 'api.binpb')));
  const ours = Object.values(described).flatMap((service) => Object.values(service).flatMap((one) => one?.path ?? []));
  expect(ours).toEqual(expect.arrayContaining(['/nint.v1.IntakeService/UploadJob', '/nint.v1.SolverService/RunLane']));
  const reflection = ['v1', 'v1alpha'].map((one) => `/grpc.reflection.${one}.ServerReflection/ServerReflectionInfo`);
  const raw = new RawClient(nameOf(server), credentials.createSsl(ca), { 'grpc.enable_http_proxy': 0 });
  opened.push(raw);
  const same = (bytes: Buffer) => bytes;
  const statusOf = (path: string, authorization?: string) =>
    new Promise((resolve) => {
      const metadata = Metadata.fromHttp2Headers(authorization ? { authorization } : {});
      const call = raw.makeServerStreamRequest(path, same, same, Buffer.alloc(0), metadata).resume();
      call.on('error', () => undefined).on('status', ({ code }) => resolve(status[code]));
    });
  for (const path of [...ours, ...reflection]) {
    const strangers = [undefined, 'Bearer nint_wrong', tokens.north, `job ${'0'.repeat(24)}.0`];
    for (const header of strangers) expect([path, await statusOf(path, header)]).toEqual([path, 'UNAUTHENTICATED']);
    expect(await statusOf(path, `Bearer ${tokens.north}`)).not.toMatch(/UNAUTHENTICATED|UNIMPLEMENTED|INTERNAL/);
  }
  expect(await statusOf('/grpc.health.v1.Health/Check')).toBe('OK');
});

test('every HTTP route does too, but for the console and the document, and none shows another tenant a job', async () => {
  const { id } = await (await clientWith(tokens.brief)).submit(SMALL);
  const bodies: Record<string, object> = { suggest: { day: 0 }, check: { schedule: {} } };
  const statusOf = async (route: string, authorization?: string) => {
    const asked = { headers: authorization ? { authorization } : {}, body: bodies[route.split('/').at(-1) ?? ''] };
    return (await api.call(route.replace('{id}', id), asked)).status;
  };
  const open: string[] = [];
  for (const route of api.routes()) {
    const strangers = [undefined, 'Bearer nint_wrong', tokens.north, `job ${'0'.repeat(24)}.0`];
    for (const header of strangers) if ((await statusOf(route, header)) !== 401) open.push(route);
    if (route.includes('{id}')) expect([route, await statusOf(route, `Bearer ${tokens.south}`)]).toEqual([route, 404]);
  }
  expect([...new Set(open)]).toEqual(
    ['/openapi.json', '/', '/console.js', '/console.css', '/icon.svg'].map((path) => `GET ${path}`),
  );
  expect(await statusOf('GET /v1/jobs/{id}', `Bearer ${jwtOf({ tenant: 'brief' })}`)).toBe(200);
});

test("a tenant has its own keys and list, and another's job is NOT_FOUND by every route", async () => {
  const [north, south] = [await clientWith(tokens.north), await clientWith(tokens.south)];
  const { id } = await north.submit(SMALL, { idempotencyKey: 'same' });
  const theirs = await south.submit({ ...SMALL, name: 'other.lp' }, { idempotencyKey: 'same' });
  expect((await gather(south.list())).map((job) => job.id)).toEqual([theirs.id]);
  await north.result(id);
  const unknown = (await south.get('0'.repeat(24)).catch((error) => error)).message.replace(/0{24}/, id);
  for (const call of [south.get, south.cancel, south.delete, south.result]) {
    await expect(call.call(south, id)).rejects.toMatchObject({ code: 'NOT_FOUND', message: unknown });
  }
  const { IntakeServiceDefinition: intake, RoundingServiceDefinition: rounding } = wire;
  const download = gather(channelTo(intake, 'south').stream(intake.methods.downloadResult, { id }));
  await expect(download).rejects.toMatchObject({ code: status.NOT_FOUND });
  const candidate = { jobId: id, point: new Uint8Array(80), source: '', seconds: 0 };
  const offer = channelTo(rounding, 'south').call(rounding.methods.offerCandidate, candidate);
  await expect(offer).rejects.toMatchObject({ code: status.NOT_FOUND });
  expect((await north.get(id)).state).toBe('succeeded');
});

describe('a JWT', () => {
  test("names the same tenant as that one's API token, or any other", async () => {
    const { id } = await (await clientWith(() => jwtOf())).submit(SMALL);
    expect((await (await clientWith(tokens.north)).result(id)).status).toBe('optimal');
    expect(await gather((await clientWith(jwtOf({ tenant: '*.>\r\n' }))).list())).toEqual([]);
  });

  test.each([
    ['"exp" claim', () => jwtOf({ exp: Date.now() / 1000 - 60 })],
    ['required "exp"', () => jwtOf({ exp: undefined })],
    ['"aud"', () => jwtOf({ aud: 'other' })],
    ['"iss"', () => jwtOf({ iss: 'other' })],
    ['signature', () => jwtOf({}, otherKeys.privateKey)],
    ['"alg"', () => jwtOf({}, undefined, 'none')],
    ['"alg"', () => jwtOf({}, undefined, 'HS256')],
    ['names no tenant', () => jwtOf({ tenant: '' })],
  ])('is refused: %s', async (cause, token) => {
    await expect((await clientWith(token)).get('any')).rejects.toMatchObject(refusedWith('UNAUTHENTICATED', cause));
  });
});

describe('quotas', () => {
  test('a backlog waits for its own seat and is limited, while another tenant is served at a lower priority', async () => {
    const small = await clientWith(tokens.small);
    const submit = () => small.submit(ENDLESS, { timeLimit: 500, priority: 'high' });
    const jobs = [await submit(), await submit(), await submit()];
    await expect(submit()).rejects.toMatchObject(refusedWith('RESOURCE_EXHAUSTED', '2 queued jobs'));
    await untilEvent(small, jobs[0].id, ({ type }) => type === 'incumbent');
    expect((await (await clientWith(tokens.south)).solve(SMALL, { priority: 'low' })).status).toBe('optimal');
    expect((await gather(small.list())).map(({ state }) => state)).toEqual(['queued', 'queued', 'running']);
    await small.cancel(jobs[0].id);
    await untilEvent(small, jobs[1].id, ({ type }) => type === 'planned');
    for (const { id } of jobs.reverse()) await small.cancel(id);
  });

  test.each([
    ['0.01 MiB', { ...SMALL, content: SMALL.content.padEnd(20_000) }, {}],
    ['0.01 MiB', { ...SMALL, content: SMALL.content.padEnd(3 << 20) }, {}],
    ['500 s', SMALL, { timeLimit: 501 }],
    ['threads', SMALL, { threads: 2 }],
  ])('a submission beyond %s is refused', async (quota, source, options) => {
    const refused = (await clientWith(tokens.small)).submit(source, options);
    await expect(refused).rejects.toMatchObject(refusedWith('RESOURCE_EXHAUSTED', quota));
  });

  test('calls beyond the rate are refused, and a patient client waits that out', async () => {
    const hasty = await clientWith(tokens.slow, { patience: 0 });
    const burst = Promise.all(Array.from({ length: 40 }, () => gather(hasty.list())));
    await expect(burst).rejects.toMatchObject(refusedWith('RESOURCE_EXHAUSTED', 'requests a second'));
    expect((await (await clientWith(tokens.slow, { patience: 60 })).solve(SMALL)).status).toBe('optimal');
  });

  test('HTTP keeps to the same quotas', async () => {
    const post = (tenant: string, query: string, body: string, more = {}) =>
      api.call(`POST /v1/jobs?${query}`, { body, headers: { authorization: `Bearer ${tokens[tenant]}`, ...more } });
    const unannounced = post('small', '', SMALL.content.padEnd(20_000), { 'transfer-encoding': 'chunked' });
    expect([(await unannounced).status, (await post('small', 'timeLimit=501', SMALL.content)).status]).toEqual([
      413, 422,
    ]);
    const burst = await Promise.all(Array.from({ length: 40 }, () => post('slow', '', '')));
    expect(burst.find(({ status }) => status === 429)?.headers['retry-after']).toBe('1');
  });

  test('a job that gives no time limit gets that of the quota', async () => {
    const { stoppedBy, seconds } = await (await clientWith(tokens.brief)).solve(ENDLESS);
    expect([stoppedBy, seconds < 30]).toEqual(['time_limit', true]);
  });

  test('a stage call is held to the time limit and to the running quota', async () => {
    const request = { problem, options: wire.SolveOptions.create({ timeLimitSeconds: 400 }), lane: '' };
    const lane = (tenant: string) =>
      channelTo(wire.SolverServiceDefinition, tenant).stream(wire.SolverServiceDefinition.methods.runLane, request);
    const first = lane('small');
    await first.next();
    await expect(gather(lane('small'))).rejects.toMatchObject({ details: expect.stringContaining('1 running calls') });
    await first.return();
    await expect(gather(lane('brief'))).rejects.toMatchObject({ details: expect.stringContaining('quota of 0.2 s') });
  });
});

test('the command line and the Python examples present a token over TLS', async () => {
  const ward = join(folder, 'ward');
  const isOptional = (path: string) => /(skills|availability|requests|history|leave)\.csv$/.test(path);
  cpSync(join(ROOT, 'examples', 'ward'), ward, { recursive: true, filter: (path) => !isOptional(path) });
  writeFileSync(join(folder, 'token'), `${tokens.north}\r\n`);
  const words = [process.execPath, CLI, 'solve', join(ROOT, 'examples', 'depots.lp'), '--server', nameOf(server)];
  const env = { ...process.env, NINT_TLS_CA: authority.certFile };
  const tools = await pythonTools();
  generateStubs(tools, folder);
  const pythonEnv = { ...tools.env, NINT_TLS_CA: authority.certFile, NINT_TOKEN: jwtOf() };
  expect(
    await Promise.all([
      run([...words, '--token-file', join(folder, 'token')], { env }),
      run(words, { env: { ...env, NINT_TOKEN: 'wrong' } }),
      run([tools.python, join(folder, 'solve.py'), nameOf(server)], { env: pythonEnv }),
      run([tools.python, join(folder, 'replan.py'), nameOf(server), ward], { env: pythonEnv }),
      // An authority of the system's, which Node's own list lacks.
      run([...words, '--tls'], {
        env: { ...process.env, SSL_CERT_FILE: authority.certFile, NINT_TOKEN: tokens.north },
      }),
    ]),
  ).toMatchObject([
    { code: 0, stdout: expect.stringContaining('ptimal') },
    { code: 2, stderr: 'error: the token is not known here\n' },
    { code: 0, stdout: expect.stringContaining('RESULT_STATUS_OPTIMAL') },
    { code: 0, stdout: expect.stringContaining('is sick on') },
    { code: 0, stdout: expect.stringContaining('ptimal') },
  ]);
}, 600_000);

test('a token and a certificate are renewed with no restart, and a half-renewed pair does no harm', async () => {
  const [renewed, token] = [authority.issue('renewed'), issueToken(tenantsFile, 'south', '--replace')];
  const served = async (address = server.address) => {
    const socket = connectTls({
      host: '127.0.0.1',
      port: Number(address.split(':').at(-1)),
      ca,
      ALPNProtocols: ['h2', 'http/1.1'],
    });
    await once(socket, 'secureConnect');
    const { subject } = new X509Certificate(socket.getPeerCertificate().raw);
    socket.destroy();
    return subject;
  };
  copyFileSync(renewed.certFile, own.certFile);
  await until(() => server.lines.some((line) => line.includes('earlier ones stay in use')));
  expect(await served()).toBe('CN=server');
  copyFileSync(renewed.keyFile, own.keyFile);
  await until(async () => (await served()) === 'CN=renewed');
  expect(await served(api.origin)).toBe('CN=renewed');
  const [before, after] = [await clientWith(tokens.south), await clientWith(token)];
  await until(() =>
    gather(after.list()).then(
      (jobs) => jobs.length > 0,
      () => false,
    ),
  );
  await expect(gather(before.list())).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
});

test('neither the logs nor the file of tenants hold a token, and the logs nothing of a model', async () => {
  const north = await clientWith(tokens.north);
  await north.solve({ name: 'secret.lp', content: 'max\n secret\nst\n secret <= 1\nend' }, { labels: { secret: '' } });
  await expect(north.submit({ name: 'a.lp', content: 'max\n secret <= <=' })).rejects.toThrow();
  const kept = [...server.lines, readFileSync(tenantsFile, 'utf8')].join('\n');
  expect(kept).toContain('"job ended"');
  for (const secret of [...Object.values(tokens), jwtOf().split('.')[0], 'secret']) expect(kept).not.toContain(secret);
});

test('mutual TLS takes only a certificate from its authority, and a key set may be a file', async () => {
  writeFileSync(join(folder, 'keys.json'), keySet);
  const tls = ['--tls-cert', own.certFile, '--tls-key', own.keyFile, '--tls-client-ca', authority.certFile];
  const http = `127.0.0.1:${await freePort()}`;
  const mutual = await Server.create([
    ...tls,
    '--http',
    http,
    ...jwtFlags(join(folder, 'keys.json')),
    '--threads',
    '1',
  ]);
  const listWith = async (pair?: KeyPair, trust: ClientOptions['tls'] = { ca }) => {
    const shown = pair && { ca, cert: readFileSync(pair.certFile), key: readFileSync(pair.keyFile) };
    return gather((await clientWith(jwtOf(), { tls: shown ?? trust, patience: 0 }, mutual)).list());
  };
  try {
    await mutual.start();
    expect(await listWith(authority.issue('client'))).toEqual([]);
    const shown = authority.issue('browser');
    expect(
      (await send(`https://${http}/`, { ca, cert: readFileSync(shown.certFile), key: readFileSync(shown.keyFile) }))
        .status,
    ).toBe(200);
    await expect(send(`https://${http}/`, { ca })).rejects.toThrow();
    const stranger = (await Authority.create(folder, 'other')).issue('stranger');
    for (const call of [() => listWith(stranger), () => listWith(), () => listWith(undefined, false)]) {
      await expect(call()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
    }
  } finally {
    await mutual.stop('SIGKILL');
  }
});
