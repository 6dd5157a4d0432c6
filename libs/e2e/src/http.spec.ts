// One `nint serve` on loopback with no tokens, as a program sees it over HTTP, and the newer calls over gRPC too.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { Client as RawClient, credentials, status } from '@grpc/grpc-js';
import { wire } from '@nint/api';
import { strFromU8, unzipSync } from 'fflate';
import { type Client, connect } from 'nint';
import { ROOT } from './cache';
import { HttpApi, send } from './http.fixture';
import { ENDLESS, SMALL, untilEvent } from './jobs.fixture';
import { freePort } from './ports';
import { until } from './run.fixture';
import { Server } from './stack';

const WARD = join(ROOT, 'examples', 'ward');
const KNAPSACK = {
  variables: ['a', 'b'].map((name) => ({ name, type: 'binary' })),
  objective: { sense: 'max', linear: { a: 2, b: 3 } },
  constraints: [{ linear: { a: 1, b: 1 }, upper: 1 }],
};
let server: Server;
let api: HttpApi;
let client: Client;

const submit = async (body: string | object, query = '') =>
  (await api.call(`POST /v1/jobs?${query}`, { body })).json.id;
const resultOf = async (id: string) => (await api.call(`GET /v1/jobs/${id}/result?wait=100`)).json;

function wardForm(edit = (_name: string, text: string) => text): FormData {
  const form = new FormData();
  for (const name of readdirSync(WARD))
    form.append('file', new Blob([edit(name, readFileSync(join(WARD, name), 'utf8'))]), name);
  return form;
}

beforeAll(async () => {
  const http = `127.0.0.1:${await freePort()}`;
  server = await Server.create([
    '--http',
    http,
    '--threads',
    '1',
    '--job-threads',
    '1',
    '--max-model-size',
    '1',
    '--upload-idle',
    '2s',
  ]);
  await server.start();
  [api, client] = [await HttpApi.at(`http://${http}`), await connect(server.address)];
});

afterAll(async () => {
  client.close();
  await server.stop('SIGKILL');
});

test('a file gives the result that gRPC gives, its events from any point, its input, and is deleted', async () => {
  const asked = { body: SMALL.content, headers: { 'idempotency-key': 'one' } };
  const made = await api.call('POST /v1/jobs?name=small.lp&timeLimit=50&label=site=a,b', asked);
  const { id } = made.json;
  expect(made).toMatchObject({
    status: 201,
    headers: { location: `/v1/jobs/${id}` },
    json: { labels: { site: 'a,b' } },
  });
  const again = await client.submit(SMALL, { timeLimit: 50, labels: { site: 'a,b' }, idempotencyKey: 'one' });
  expect([again.id, (await api.call('POST /v1/jobs?name=other.lp', asked)).status]).toEqual([id, 409]);
  expect(await resultOf(id)).toEqual(JSON.parse(JSON.stringify(await client.result(id))));

  const eventsAfter = async (last: string) => {
    const { bytes } = await api.call(`GET /v1/jobs/${id}/events`, { headers: { 'last-event-id': last } });
    return [...bytes.toString().matchAll(/^id: (\d+)\nevent: \w+\ndata: (.*)$/gm)].map(([, , data]) =>
      JSON.parse(data),
    );
  };
  const events = await eventsAfter('');
  for (const event of events) api.check({ $ref: '#/components/schemas/Event' }, event);
  expect(events.at(-1)).toMatchObject({ state: 'succeeded', sequence: events.length });
  expect([await eventsAfter('2'), await eventsAfter(String(events.length))]).toEqual([events.slice(2), []]);

  expect((await api.call(`GET /v1/jobs/${id}/input`)).bytes.toString()).toBe(SMALL.content);
  expect((await api.call('GET /v1/jobs?label=site=a,b&state=succeeded,failed')).json.jobs).toMatchObject([{ id }]);
  expect((await api.call(`GET /v1/jobs/${id}/result?format=sol`)).bytes.toString()).toMatch(/^x\d 1$/m);
  expect((await api.call(`DELETE /v1/jobs/${id}`)).status).toBe(204);
  expect((await api.call(`GET /v1/jobs/${id}`)).status).toBe(404);
});

test('JSON is taken alone, or with the terms of its job', async () => {
  const wrapped = await submit({ problem: KNAPSACK, options: { start: { a: 1 } }, labels: { form: 'wrapped' } });
  for (const id of [await submit(KNAPSACK), wrapped]) expect((await resultOf(id)).values).toEqual({ a: 0, b: 1 });
  expect((await client.get(wrapped)).labels).toEqual({ form: 'wrapped' });
});

test('a running job shows its best solution, others their places, and a new job starts from it', async () => {
  const id = await submit(ENDLESS.content, 'timeLimit=500&priority=high&label=a=b');
  await untilEvent(client, id, ({ type }) => type === 'incumbent');
  const waiting: string[] = [];
  for (const priority of ['low', 'normal', 'normal']) {
    waiting.push(await submit(ENDLESS.content, `workLimit=0.01&priority=${priority}`));
    await untilEvent(client, waiting[waiting.length - 1], ({ type }) => type === 'planned');
  }
  const places = await Promise.all(
    waiting.map(async (one) => (await api.call(`GET /v1/jobs/${one}`)).json.queuePosition),
  );
  expect([places, (await client.get(waiting[0])).queuePosition]).toEqual([[3, 1, 2], 3]);
  const asked = [`GET /v1/jobs/${id}/result`, `GET /v1/jobs/${waiting[0]}/solution`, `DELETE /v1/jobs/${id}`];
  expect(await Promise.all(asked.map(async (line) => (await api.call(line)).status))).toEqual([202, 202, 409]);
  const sofar = { status: 'feasible', stoppedBy: null, values: expect.objectContaining({ x0: expect.any(Number) }) };
  expect([(await api.call(`GET /v1/jobs/${id}/solution`)).json, await client.solution(id)]).toMatchObject([
    sofar,
    sofar,
  ]);

  const { figures } = (await api.call(`POST /v1/jobs/${id}/cancel`)).json;
  const firstFound = async (one: string) => {
    const { incumbents, seconds } = await client.result(one);
    return Number((await client.get(one)).finishedAt) - 1000 * (seconds - incumbents[0].seconds);
  };
  const [low, normal] = await Promise.all(waiting.map(firstFound));
  expect(low).toBeGreaterThan(normal);
  const later = [
    (await api.call(`POST /v1/jobs/${id}/resubmit?workLimit=0.001`)).json,
    await client.resubmit(id, { workLimit: 0.001 }),
  ];
  for (const job of later) {
    expect(job).toMatchObject({ priority: 'high', labels: { a: 'b' } });
    expect((await resultOf(job.id)).objective).toBeLessThanOrEqual(figures.objective + 1e-6);
  }
});

test("a roster's tables come as a form, and it is written in each form, asked about and replanned", async () => {
  const id = await submit(wardForm(), 'workLimit=0.02');
  const { schedule, objective } = await resultOf(id);
  const output = async (format: string) => (await api.call(`GET /v1/jobs/${id}/result?format=${format}`)).bytes;
  expect((await output('csv&layout=rows')).toString()).toMatch(/employee,name,day,shift/);
  expect((await output('ics')).toString()).toMatch(/^BEGIN:VCALENDAR/);
  expect((await output('html')).toString()).toContain('<title>Sample ward');
  expect(Object.keys(unzipSync(await output('xlsx')))).toContain('xl/workbook.xml');
  const archive = unzipSync((await api.call(`GET /v1/jobs/${id}/input`)).bytes);
  expect(strFromU8(archive['cover.csv'])).toBe(readFileSync(join(WARD, 'cover.csv'), 'utf8'));
  const twin = await client.submit(await client.input(id), { workLimit: 0.02 });
  expect([twin.summary, (await client.cancel(twin.id)).id]).toEqual([(await client.get(id)).summary, twin.id]);

  const { employee, day } = schedule.assignments.find((one: { day: number }) => one.day === 10);
  const found = (await api.call(`POST /v1/jobs/${id}/suggest`, { body: { employee, day } })).json;
  expect([found.candidates.length + found.blocked.length, await client.suggest(id, { employee, day })]).toEqual([
    13,
    found,
  ]);
  const verdict = (await api.call(`POST /v1/jobs/${id}/check`, { body: { schedule } })).json;
  expect([verdict, await client.check(id, { assignments: [] })]).toMatchObject([
    { feasible: true, objective },
    { feasible: false },
  ]);
  const body = { leave: [{ employee, from: day }], frozenBefore: day };
  const { changes } = await resultOf((await api.call(`POST /v1/jobs/${id}/replan?workLimit=0.05`, { body })).json.id);
  expect(changes).toContainEqual({ employee, day, before: expect.any(String) });
  expect(changes.filter((change: { day: number }) => change.day < day)).toEqual([]);
});

test('a fault in a table comes with its cell', async () => {
  const body = wardForm((name, text) => (name === 'cover.csv' ? text.replace(',E,', ',Erly,') : text));
  const { status, json } = await api.call('POST /v1/jobs', { body });
  expect([status, json.faults]).toMatchObject([400, [{ file: 'cover.csv', row: 2, column: 'B' }]]);
  expect(json.faults[0].excerpt[1].cells[1]).toBe('Erly');
});

test.each([
  ['name=bad.lp', 'max\n x\nst\n x <= <=\nend', 400, 'bad.lp:4:'],
  ['timelimit=5', SMALL.content, 400, 'unknown parameter "timelimit"'],
  ['timeLimit=soon', SMALL.content, 400, 'timeLimit'],
  ['timeLimit=-1', SMALL.content, 400, 'a positive number'],
  ['lanes=lineal', SMALL.content, 400, 'no lane "lineal"'],
  ['seed=1&seed=2', SMALL.content, 400, 'more than once'],
  ['', '', 400, 'no body'],
  ['', { problem: KNAPSACK, option: {} }, 400, '"option"'],
  ['', { problem: KNAPSACK, options: { startSchedule: { assignments: 5 } } }, 400, 'startSchedule'],
  ['', new FormData(), 400, 'no file'],
  ['example=python', '', 404, 'no example'],
  ['', SMALL.content.padEnd(2 << 20), 413, '1 MiB'],
])('a bad submission is refused with its cause: %s (%#)', async (query, body, code, cause) => {
  const { status, json } = await api.call(`POST /v1/jobs?${query}`, { body });
  expect([status, json.detail]).toEqual([code, expect.stringContaining(cause)]);
});

test('a form that is cut short, a bad path and an unknown route are refused too', async () => {
  const body = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.lp"\r\n\r\nmax';
  const cut = await api.call('POST /v1/jobs', { body, headers: { 'content-type': 'multipart/form-data; boundary=b' } });
  const others = [await api.call('GET /v1/jobs/%zz'), await send(`${api.origin}/v2`)];
  expect([cut, ...others].map(({ json }) => json.status)).toEqual([400, 400, 404]);
});

test('an upload that falls silent is given up, over both protocols', async () => {
  const upload = request(`${api.origin}/v1/jobs`, { method: 'POST' }).on('error', () => undefined);
  upload.write('max');
  const raw = new RawClient(server.address, credentials.createInsecure(), { 'grpc.enable_http_proxy': 0 });
  const piece = Buffer.from(wire.UploadJobRequest.encode({ chunk: new Uint8Array(10), totalSize: 20 }).finish());
  const same = (bytes: Buffer) => bytes;
  const overGrpc = new Promise((resolve) =>
    raw.makeClientStreamRequest('/nint.v1.IntakeService/UploadJob', same, same, resolve).write(piece),
  );
  const [[response], refusal] = await Promise.all([once(upload, 'response'), overGrpc]);
  upload.destroy();
  raw.close();
  expect([response.statusCode, refusal]).toMatchObject([408, { code: status.DEADLINE_EXCEEDED }]);
});

test('no route serves another web site, or another name', async () => {
  const strangers = [
    { host: 'other.example' },
    { origin: 'https://other.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
  ];
  for (const route of api.routes()) {
    for (const headers of strangers)
      expect([route, (await api.call(route.replace('{id}', 'a'), { headers })).status]).toEqual([route, 403]);
  }
  const statusWith = async (headers: Record<string, string>) =>
    (await api.call('GET /v1/examples', { headers })).status;
  const own = { origin: api.origin, 'sec-fetch-site': 'same-origin' };
  expect([await statusWith({ 'sec-fetch-site': 'cross-site' }), await statusWith(own)]).toEqual([403, 200]);
});

test('every route of the document has given an answer that fits it, and none a fault', async () => {
  for (const path of ['/', '/console.js', '/console.css', '/icon.svg', '/openapi.json']) await api.call(`GET ${path}`);
  expect(api.routes().filter((route) => !api.served.has(route))).toEqual([]);
  expect(server.lines.filter((line) => line.includes('"error"'))).toEqual([]);
});

test('a caller that waits is told to come again when the server stops', async () => {
  const id = await submit(ENDLESS.content, 'timeLimit=500');
  const waiting = api.call(`GET /v1/jobs/${id}/result?wait=500`);
  await until(async () => (await client.get(id)).figures.objective !== null);
  expect([await server.stop(), (await waiting).status]).toEqual([0, 503]);
});
