// One contract for both brokers, and for the jobs that are kept on them.
import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { NatsServer } from '@nint/e2e';
import { backUp, restore } from './backup';
import { type Broker, BUCKETS, type Delivery, LARGEST_VALUE } from './broker/broker';
import { JetStreamBroker } from './broker/jetstream-broker';
import { layOut } from './broker/layout';
import { MemoryBroker } from './broker/memory-broker';
import { decode, encode } from './format';
import { expire, heal } from './janitor';
import type { JobEvent, JobFilter, Priority } from './job';
import { JobStore } from './job-store';
import { admissionOf, PLANNED, reportOf, submissionOf, ticketOf } from './jobs.fixture';
import { listJobs, watchJob } from './queries';
import type { QueueName } from './queues';
import { addReport, claim, endRun, finish, improve } from './transitions';
import { pause } from './waiting';

const LEASE = 1000;
const DAY = 86_400_000;
const OPEN = admissionOf();
const FULL_AT_ONE = admissionOf({ mostUnfinished: 1 });
const NEVER = new AbortController().signal;

async function openJetStream(): Promise<[Broker, () => Promise<void>]> {
  const server = await NatsServer.create();
  await server.start();
  const broker = new JetStreamBroker({ servers: [server.url] }, { leaseMilliseconds: LEASE });
  while (!broker.isUp()) await pause(10);
  return [broker, () => server.close('SIGKILL')];
}

const openMemory = async (): Promise<[Broker, () => Promise<void>]> => [new MemoryBroker(LEASE), async () => undefined];
const bytes = (text: string) => Buffer.from(text);
const text = (value: Uint8Array | undefined) => value && Buffer.from(value).toString();

test('replicas are refused on a server whose cluster could lose a compare-and-set', async () => {
  await expect(layOut({ manager: {} } as never, '2.9.10', { replicas: 3, leaseMilliseconds: LEASE })).rejects.toThrow(
    '2.10.19',
  );
});

describe.each([
  ['in memory', openMemory],
  ['on JetStream', openJetStream],
])('%s', (_, open) => {
  let broker: Broker;
  let store: JobStore;
  let release: () => Promise<void>;

  beforeEach(async () => {
    [broker, release] = await open();
    store = new JobStore(broker);
  });

  afterEach(async () => {
    await broker.close();
    await release();
  });

  async function next(queue: QueueName): Promise<Delivery> {
    for (;;) {
      const delivery = await broker.take(queue);
      if (delivery) return delivery;
      await pause(20);
    }
  }

  async function eventsOf(id: string, after = 0): Promise<JobEvent[]> {
    const events: JobEvent[] = [];
    for await (const event of watchJob(store, '', { id, afterSequence: after }, NEVER)) events.push(event);
    return events;
  }

  async function idsOf(filter: JobFilter, pageSize: number, tenant = ''): Promise<string[]> {
    const ids: string[] = [];
    let token = '';
    do {
      const page = await listJobs(store, tenant, { filter, pageSize, pageToken: token }, NEVER);
      expect(page.jobs.length).toBeLessThanOrEqual(pageSize);
      ids.push(...page.jobs.map(({ id }) => id));
      token = page.nextPageToken;
    } while (token !== '');
    return ids;
  }

  test('one of many racing swaps wins, and an old revision never does', async () => {
    const { jobs } = broker.buckets;
    const race = async (revision: number) =>
      (await Promise.all([...'abcde'].map((value) => jobs.swap('k', bytes(value), revision)))).filter(Boolean);
    expect(await race(0)).toHaveLength(1);
    const first = (await jobs.get('k'))?.revision ?? NaN;
    expect(await race(first)).toHaveLength(1);
    expect(await race(first)).toHaveLength(0);
  });

  test('removal leaves no trace, and spares later values and other prefixes', async () => {
    const { objects } = broker.buckets;
    for (const key of ['a.1', 'a.2.x', 'ab.1']) await objects.put(key, bytes('old'));
    const old = await objects.get('ab.1');
    await objects.put('ab.1', bytes('new'));
    await objects.remove('ab.1', old?.revision);
    expect((await objects.keysUnder('a')).sort()).toEqual(['1', '2.x']);
    await objects.removeUnder('a');
    expect([await objects.count(), await objects.get('a.1')]).toEqual([1, null]);
    expect(text((await objects.get('ab.1'))?.value)).toBe('new');
    expect(await objects.swap('a.1', bytes('again'), 0)).toBe(true);
  });

  test('an object comes back whole, from many chunks or from its own reference', async () => {
    expect(text(await store.objects.get(await store.objects.put('folder', bytes('small'))))).toBe('small');
    const content = randomBytes(5 * LARGEST_VALUE + 17);
    const ref = await store.objects.put('folder', content);
    expect(content.equals(await store.objects.get(ref))).toBe(true);
    await store.objects.remove(ref);
    await expect(store.objects.get(ref)).rejects.toMatchObject({ kind: 'not_found' });
  });

  test('a queue keeps order, knows what it holds, and delivers again only what is not finished', async () => {
    for (const key of ['a', 'b', 'c']) await broker.enqueue('spare', key, bytes(key));
    expect(await broker.take('new-high')).toBeNull();
    expect(await broker.depth('spare')).toEqual({ waiting: 3, taken: 0 });
    const [first, second, third] = [await next('spare'), await next('spare'), await next('spare')];
    expect([text(first.body), text(second.body), second.isRedelivered, second.isLast]).toEqual([
      'a',
      'b',
      false,
      false,
    ]);
    for (const done of [first, third]) done.finish();
    const again = await next('spare');
    expect(again).toMatchObject({ id: second.id, isRedelivered: true });
    expect(await Promise.all(['a', 'b'].map((key) => broker.isQueued('spare', key)))).toEqual([false, true]);
    expect(await broker.depth('spare')).toEqual({ waiting: 0, taken: 1 });
    again.finish();
    await pause(1.2 * LEASE);
    expect(await broker.take('spare')).toBeNull();
  });

  test('a renewed task stays with its taker while another lapses', async () => {
    for (const key of ['kept', 'dropped']) await broker.enqueue('spare', key, bytes(key));
    const [kept] = [await next('spare'), await next('spare')];
    const renewal = setInterval(kept.renew, 20);
    const lapsed = await next('spare').finally(() => clearInterval(renewal));
    expect(text(lapsed.body)).toBe('dropped');
  });

  test('a hint reaches the listeners of its topic', async () => {
    const heard: string[] = [];
    broker.onHint('one', () => heard.push('gone'))();
    broker.onHint('other', () => heard.push('other'));
    await new Promise<void>((resolve) => {
      broker.onHint('one', () => resolve());
      broker.hint('one');
    });
    expect(heard).toEqual([]);
  });

  test('racing submissions with one key make one job, and other content is refused', async () => {
    const key = 'any text: $KV.>, *\r\n';
    const jobs = await Promise.all([1, 2, 3, 4].map(() => store.submit(submissionOf(key), OPEN)));
    expect(new Set(jobs.map(({ folder }) => folder)).size).toBe(1);
    expect([await broker.buckets.active.count(), await broker.buckets.objects.count()]).toEqual([1, 1]);
    await expect(store.submit(submissionOf(key, { digest: 'two' }), OPEN)).rejects.toMatchObject({
      kind: 'key_conflict',
    });
  });

  test('a full queue refuses new jobs but not repeats, until a job ends', async () => {
    const { id } = await store.submit(submissionOf('key'), FULL_AT_ONE);
    await expect(store.submit(submissionOf(), FULL_AT_ONE)).rejects.toMatchObject({ kind: 'exhausted' });
    expect((await store.submit(submissionOf('key'), FULL_AT_ONE)).id).toBe(id);
    await store.cancel('', id);
    expect((await store.submit(submissionOf(), FULL_AT_ONE)).state).toBe('queued');
  });

  test('a job that was stored but never queued is healed, once', async () => {
    const job = await store.submit(submissionOf(), OPEN);
    (await next('plan-normal')).finish();
    let ticket: Delivery | null = null;
    while (!ticket) ticket = await heal(store, Date.now() + 2000).then(() => broker.take('plan-normal'));
    expect(ticketOf(job)).toMatchObject(decode(ticket.body));
    await heal(store, Date.now() + 2000);
    await broker.enqueue('plan-normal', 'later', bytes('later'));
    expect(text((await next('plan-normal')).body)).toBe('later');
  });

  test('a ticket that its queue has passed over is replaced', async () => {
    await store.submit(submissionOf(), OPEN);
    const renewal = setInterval((await next('plan-normal')).renew, 20);
    await heal(store, Date.now() + 60_000);
    expect(decode((await next('plan-normal').finally(() => clearInterval(renewal))).body)).toMatchObject({ turn: 2 });
  });

  test('a tenant has its own jobs and keys, and no name of it is in the store', async () => {
    const tenants = ['north.>', '* south\r\n'];
    const [ours, theirs] = await Promise.all(
      tenants.map((tenant) => store.submit(submissionOf('key', { digest: tenant }), admissionOf({ tenant }))),
    );
    expect([await idsOf({}, 9, tenants[0]), await idsOf({}, 9)]).toEqual([[ours.id], []]);
    const watched = watchJob(store, tenants[0], { id: theirs.id, afterSequence: 0 }, NEVER).next();
    const calls = [
      watched,
      ...(['get', 'cancel', 'delete'] as const).map((name) => store[name](tenants[0], theirs.id)),
    ];
    await Promise.all(calls.map((call) => expect(call).rejects.toMatchObject({ kind: 'not_found' })));
    expect((await broker.buckets.active.keysUnder('jobs')).join()).not.toMatch(/north|south|key/);
  });

  test("only a tenant's seats are queued, by priority, and its backlog is limited", async () => {
    const share = { queued: 3, running: 2, strictPriority: false };
    const submit = (priority: Priority, tenant = 'busy') =>
      store.submit(submissionOf('', { priority }), admissionOf({ tenant, share }));
    const nextFolder = async () => {
      const delivery = await next('plan-normal');
      delivery.finish();
      return decode<{ folder: string }>(delivery.body).folder;
    };
    const jobs = [];
    for (const priority of ['low', 'high', 'low', 'normal', 'high'] as const) jobs.push(await submit(priority));
    await expect(submit('high')).rejects.toMatchObject({
      kind: 'exhausted',
      message: expect.stringContaining('quota'),
    });
    const other = await submit('low', 'other');
    for (const job of [jobs[0], jobs[1], other]) expect(await nextFolder()).toBe(job.folder);
    expect(await broker.take('plan-normal')).toBeNull();
    await store.cancel('busy', jobs[0].id);
    expect(await nextFolder()).toBe(jobs[4].folder);
    // As if the process that ended this job had died before it could pass on the seat.
    await broker.buckets.jobs.put(jobs[1].id, encode({ ...jobs[1], state: 'cancelled' }));
    await heal(store, 0);
    expect(await nextFolder()).toBe(jobs[3].folder);
  });

  test('replicas that race never give out more seats than there are', async () => {
    const admission = admissionOf({ tenant: 'one', share: { queued: 99, running: 3, strictPriority: false } });
    const replicas = [store, new JobStore(broker), new JobStore(broker)];
    await Promise.all(Array.from({ length: 12 }, (_, k) => replicas[k % 3].submit(submissionOf(), admission)));
    expect(await broker.depth('plan-normal')).toEqual({ waiting: 3, taken: 0 });
  });

  test('a backup gives an empty store the same jobs, queues the running ones, and is refused if cut short', async () => {
    const source = new JobStore(new MemoryBroker());
    const [running, ended] = await Promise.all(['a', 'b'].map((key) => source.submit(submissionOf(key), OPEN)));
    const solution = randomBytes(LARGEST_VALUE + 9);
    const point = await source.objects.put(running.folder, solution);
    await source.update(running.folder, (job) => {
      claim(job, ticketOf(job), 'planner');
      endRun(job, job.tasks[0], PLANNED);
      claim(job, ticketOf(job), 'solver');
      improve(job, { objective: 1, point }, { source: 's', seconds: 2 });
    });
    const cancelled = await source.cancel('', ended.id);
    const lines: string[] = [];
    for await (const line of backUp(source, () => undefined)) lines.push(line.toString());
    await expect(restore(store, Readable.from(lines.slice(0, -2)))).rejects.toThrow('not whole; 1 jobs');
    expect(await restore(store, Readable.from(lines))).toEqual({ restored: 1, present: 1 });
    expect(await store.submit(submissionOf('b'), OPEN)).toEqual(cancelled);
    expect(solution.equals(await store.objects.get(point))).toBe(true);
    expect(await idsOf({ states: ['running'] }, 9)).toEqual([running.id]);
    await heal(store, Date.now() + 2000);
    expect(decode((await next('resumed-normal')).body)).toMatchObject({ folder: running.folder, group: 0 });
    await expect(restore(store, Readable.from(['{"formatVersion":3}']))).rejects.toThrow('format version 3');
  });

  test('racing writers lose no improvement, and the job ends exactly once', async () => {
    const { id, folder } = await store.submit(submissionOf(), OPEN);
    const offer = (objective: number) =>
      store.update(folder, (job) =>
        improve(job, { objective, point: { key: 'x', size: 1 } }, { source: 's', seconds: 0 }),
      );
    await Promise.all([5, 9, 2, 7, 3, 8, 4].map(offer));
    await Promise.all([
      store.cancel('', id),
      store.update(folder, (job) => finish(job, 'time_limit')),
      store.cancel('', id),
    ]);
    expect((await offer(1))?.best?.objective).toBe(2);
    const events = await eventsOf(id);
    const objectives = events.flatMap((event) => (event.type === 'incumbent' ? event.incumbent.objective : []));
    expect(objectives).toEqual([...objectives].sort((a, b) => b - a));
    expect(events.filter(({ type }) => type === 'state')).toHaveLength(2);
  });

  test('a watch gives every event once, live or from any point of a long history', async () => {
    const job = await store.submit(submissionOf(), OPEN);
    const live = eventsOf(job.id);
    await store.update(job.folder, (draft) => claim(draft, ticketOf(job), 'me'));
    for (let n = 1; n <= 20; n++)
      await store.update(job.folder, (draft) => addReport(draft, draft.tasks[0], reportOf(n, 13)));
    expect((await store.cancel('', job.id)).pagedEvents).toBeGreaterThan(100);
    const all = await live;
    expect(all.map(({ sequence }) => sequence)).toEqual(Array.from({ length: 263 }, (_, k) => k + 1));
    for (const after of [0, 1, 31, 32, 33, 200, 262, 263])
      expect(await eventsOf(job.id, after)).toEqual(all.slice(after));
    await expect(eventsOf(job.id, 264)).rejects.toMatchObject({ kind: 'out_of_range' });
  });

  test('a list is filtered, paged and newest first', async () => {
    const jobs = [];
    for (let k = 0; k < 7; k++) {
      jobs.unshift(await store.submit(submissionOf('', { labels: { 'side.*': k % 2 ? 'odd' : 'even' } }), OPEN));
      await pause(3);
    }
    const ids = jobs.map(({ id }) => id);
    await store.cancel('', ids[1]);
    expect(await idsOf({}, 3)).toEqual(ids);
    expect(await idsOf({ labels: { 'side.*': 'odd' }, states: ['queued'] }, 1)).toEqual([ids[3], ids[5]]);
    expect(await idsOf({ createdSince: new Date(jobs[2].createdAt) }, 2)).toEqual(ids.slice(0, 3));
    await expect(listJobs(store, '', { filter: {}, pageSize: 1, pageToken: '>' }, NEVER)).rejects.toThrow('page token');
  });

  test('only an ended job is deleted, and that frees its key', async () => {
    const { id, folder } = await store.submit(submissionOf('key'), OPEN);
    await expect(store.delete('', id)).rejects.toMatchObject({ kind: 'wrong_state' });
    await store.cancel('', id);
    await store.delete('', id);
    expect(await broker.buckets.objects.count()).toBe(0);
    for (const unknown of [id, '', '>', 'a b'])
      await expect(store.get('', unknown)).rejects.toMatchObject({ kind: 'not_found' });
    expect((await store.submit(submissionOf('key', { digest: 'two' }), OPEN)).id).toBe(id);
    expect(await store.update(folder, (job) => finish(job, 'cancel'))).toBeNull();
    expect(await idsOf({ states: ['queued'] }, 10)).toEqual([id]);
  });

  test('an ended job expires with all it had, as does a submission that broke off; a waiting job stays', async () => {
    const [ended, waiting, broken] = await Promise.all([1, 2, 3].map(() => store.submit(submissionOf(), OPEN)));
    await store.cancel('', ended.id);
    await broker.buckets.jobs.remove(broken.id);
    await expire(store, Date.now() + 6 * DAY, 7 * DAY);
    expect((await store.get('', ended.id)).state).toBe('cancelled');
    await heal(store, Date.now() + 8 * DAY);
    await expire(store, Date.now() + 8 * DAY, 7 * DAY);
    expect(await idsOf({}, 10)).toEqual([waiting.id]);
    await store.cancel('', waiting.id);
    await expire(store, Date.now() + 8 * DAY, 7 * DAY);
    expect(await Promise.all(BUCKETS.map((name) => broker.buckets[name].count()))).toEqual(BUCKETS.map(() => 0));
  });

  test("a later release's record is refused, and does not keep other jobs from being healed", async () => {
    const [later, ours] = [await store.submit(submissionOf(), OPEN), await store.submit(submissionOf(), OPEN)];
    await broker.buckets.jobs.put(later.id, encode({ ...later, formatVersion: 3 }));
    await broker.buckets.jobs.put(ours.id, encode({ ...ours, state: 'cancelled' }));
    await expect(heal(store, Date.now())).rejects.toThrow('format version 3');
    expect(await broker.buckets.active.count()).toBe(1);
  });
});
