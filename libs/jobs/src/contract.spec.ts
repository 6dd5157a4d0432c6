// One contract for both brokers, and for the jobs that are kept on them.
import { randomBytes } from 'node:crypto';
import { NatsServer } from '@nint/stack';
import { type Broker, BUCKETS, type Delivery, LARGEST_VALUE } from './broker/broker';
import { JetStreamBroker } from './broker/jetstream-broker';
import { MemoryBroker } from './broker/memory-broker';
import { decode, encode } from './format';
import { expire, heal } from './janitor';
import type { JobEvent, JobFilter } from './job';
import { JobStore } from './job-store';
import { reportOf, submissionOf, ticketOf } from './jobs.fixture';
import type { QueueName } from './queues';
import { addReport, claim, finish, improve } from './transitions';
import { pause } from './waiting';

const LEASE = 1000;
const DAY = 86_400_000;
const NEVER = new AbortController().signal;

async function openJetStream(): Promise<[Broker, () => Promise<void>]> {
  const server = await NatsServer.create();
  await server.start();
  const broker = new JetStreamBroker({ servers: [server.url] }, LEASE);
  while (!broker.isUp()) await pause(10);
  return [broker, () => server.close('SIGKILL')];
}

const openMemory = async (): Promise<[Broker, () => Promise<void>]> => [new MemoryBroker(LEASE), async () => undefined];
const bytes = (text: string) => Buffer.from(text);
const text = (value: Uint8Array | undefined) => value && Buffer.from(value).toString();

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
    for await (const event of store.watch(id, after, NEVER)) events.push(event);
    return events;
  }

  async function idsOf(filter: JobFilter, pageSize: number): Promise<string[]> {
    const ids: string[] = [];
    let token = '';
    do {
      const page = await store.list(filter, pageSize, token);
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

  test('an object of many chunks comes back whole', async () => {
    const content = randomBytes(5 * LARGEST_VALUE + 17);
    const ref = await store.objects.put('folder', content);
    expect(content.equals(await store.objects.get(ref))).toBe(true);
    await store.objects.remove(ref);
    await expect(store.objects.get(ref)).rejects.toMatchObject({ kind: 'not_found' });
  });

  test('a queue keeps order, holds a key once, and delivers again only what is not finished', async () => {
    for (const key of ['a', 'b', 'a']) await broker.enqueue('spare', key, bytes(key));
    expect(await broker.take('new-high')).toBeNull();
    const [first, second] = [await next('spare'), await next('spare')];
    expect([text(first.body), text(second.body)]).toEqual(['a', 'b']);
    first.finish();
    await broker.enqueue('spare', 'b', bytes('b again'));
    const again = await next('spare');
    expect(text(again.body)).toBe('b');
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
      broker.onHint('one', resolve);
      broker.hint('one');
    });
    expect(heard).toEqual([]);
  });

  test('racing submissions with one key make one job, and other content is refused', async () => {
    const key = 'any text: $KV.>, *\r\n';
    const jobs = await Promise.all([1, 2, 3, 4].map(() => store.submit(submissionOf(key), 100)));
    expect(new Set(jobs.map(({ folder }) => folder)).size).toBe(1);
    expect([await broker.buckets.active.count(), await broker.buckets.objects.count()]).toEqual([1, 2]);
    await expect(store.submit(submissionOf(key, { digest: 'two' }), 100)).rejects.toMatchObject({
      kind: 'key_conflict',
    });
  });

  test('a full queue refuses new jobs but not repeats, until a job ends', async () => {
    const { id } = await store.submit(submissionOf('key'), 1);
    await expect(store.submit(submissionOf(), 1)).rejects.toMatchObject({ kind: 'exhausted' });
    expect((await store.submit(submissionOf('key'), 1)).id).toBe(id);
    await store.cancel(id);
    expect((await store.submit(submissionOf(), 1)).state).toBe('queued');
  });

  test('a job that was stored but never queued is healed, once', async () => {
    const job = await store.submit(submissionOf(), 100);
    (await next('plan-normal')).finish();
    let ticket: Delivery | null = null;
    while (!ticket) ticket = await heal(store, Date.now()).then(() => broker.take('plan-normal'));
    expect(decode(ticket.body)).toEqual(ticketOf(job));
    await heal(store, Date.now());
    await broker.enqueue('plan-normal', 'later', bytes('later'));
    expect(text((await next('plan-normal')).body)).toBe('later');
  });

  test('racing writers lose no improvement, and the job ends exactly once', async () => {
    const { id, folder } = await store.submit(submissionOf(), 100);
    const offer = (objective: number) =>
      store.update(folder, (job) =>
        improve(job, { objective, point: { key: 'x', size: 1 } }, { source: 's', seconds: 0 }),
      );
    await Promise.all([5, 9, 2, 7, 3, 8, 4].map(offer));
    await Promise.all([store.cancel(id), store.update(folder, (job) => finish(job, 'time_limit')), store.cancel(id)]);
    expect((await offer(1))?.best?.objective).toBe(2);
    const events = await eventsOf(id);
    const objectives = events.flatMap((event) => (event.type === 'incumbent' ? event.incumbent.objective : []));
    expect(objectives).toEqual([...objectives].sort((a, b) => b - a));
    expect(events.filter(({ type }) => type === 'state')).toHaveLength(2);
  });

  test('a watch gives every event once, live or from any point of a long history', async () => {
    const job = await store.submit(submissionOf(), 100);
    const live = eventsOf(job.id);
    await store.update(job.folder, (draft) => claim(draft, ticketOf(job), 'me'));
    for (let n = 1; n <= 20; n++)
      await store.update(job.folder, (draft) => addReport(draft, draft.tasks[0], reportOf(n, 13)));
    expect((await store.cancel(job.id)).pagedEvents).toBeGreaterThan(100);
    const all = await live;
    expect(all.map(({ sequence }) => sequence)).toEqual(Array.from({ length: 263 }, (_, k) => k + 1));
    for (const after of [0, 1, 31, 32, 33, 200, 262, 263])
      expect(await eventsOf(job.id, after)).toEqual(all.slice(after));
    await expect(eventsOf(job.id, 264)).rejects.toMatchObject({ kind: 'out_of_range' });
  });

  test('a list is filtered, paged and newest first', async () => {
    const jobs = [];
    for (let k = 0; k < 7; k++) {
      jobs.unshift(await store.submit(submissionOf('', { labels: { 'side.*': k % 2 ? 'odd' : 'even' } }), 100));
      await pause(3);
    }
    const ids = jobs.map(({ id }) => id);
    await store.cancel(ids[1]);
    expect(await idsOf({}, 3)).toEqual(ids);
    expect(await idsOf({ labels: { 'side.*': 'odd' }, states: ['queued'] }, 1)).toEqual([ids[3], ids[5]]);
    expect(await idsOf({ createdSince: new Date(jobs[2].createdAt) }, 2)).toEqual(ids.slice(0, 3));
    await expect(store.list({}, 1, '>')).rejects.toThrow('page token');
  });

  test('only an ended job is deleted, and that frees its key', async () => {
    const { id, folder } = await store.submit(submissionOf('key'), 100);
    await expect(store.delete(id)).rejects.toMatchObject({ kind: 'wrong_state' });
    await store.cancel(id);
    await store.delete(id);
    expect(await broker.buckets.objects.count()).toBe(0);
    for (const unknown of [id, '', '>', 'a b'])
      await expect(store.get(unknown)).rejects.toMatchObject({ kind: 'not_found' });
    expect((await store.submit(submissionOf('key', { digest: 'two' }), 100)).id).toBe(id);
    expect(await store.update(folder, (job) => finish(job, 'cancel'))).toBeNull();
    expect(await idsOf({ states: ['queued'] }, 10)).toEqual([id]);
  });

  test('an ended job expires with all it had, as does a submission that broke off; a waiting job stays', async () => {
    const [ended, waiting, broken] = await Promise.all([1, 2, 3].map(() => store.submit(submissionOf(), 100)));
    await store.cancel(ended.id);
    await broker.buckets.jobs.remove(broken.id);
    await expire(store, Date.now() + 6 * DAY, 7 * DAY);
    expect((await store.get(ended.id)).state).toBe('cancelled');
    await heal(store, Date.now() + 8 * DAY);
    await expire(store, Date.now() + 8 * DAY, 7 * DAY);
    expect(await idsOf({}, 10)).toEqual([waiting.id]);
    await store.cancel(waiting.id);
    await expire(store, Date.now() + 8 * DAY, 7 * DAY);
    expect(await Promise.all(BUCKETS.map((name) => broker.buckets[name].count()))).toEqual([0, 0, 0, 0]);
  });

  test("a later release's record is refused, and does not keep other jobs from being healed", async () => {
    const [later, ours] = [await store.submit(submissionOf(), 100), await store.submit(submissionOf(), 100)];
    await broker.buckets.jobs.put(later.id, encode({ ...later, formatVersion: 2 }));
    await broker.buckets.jobs.put(ours.id, encode({ ...ours, state: 'cancelled' }));
    await expect(heal(store, Date.now())).rejects.toThrow('format version 2');
    expect(await broker.buckets.active.count()).toBe(1);
  });
});
