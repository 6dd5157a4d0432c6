// Jobs come in a steady stream while processes are killed, paused, restarted and cut off. Then each job is judged.
import { setMaxListeners } from 'node:events';
import type { Client } from '@nint/client';
import { type JobEvent, pause } from '@nint/jobs';
import { Random, sumOver } from '@nint/numerics';
import type { Role } from '../stack';
import { WebhookReceiver } from '../webhook-receiver';
import { marketSplit, smallModel } from '../workloads';
import { cause, HARMS, type Mishap, VICTIMS } from './mishaps';
import { Rig } from './rig';
import { faultsOfList, faultsOfResult, faultsOfStory, gather } from './verdicts';

/** One tenant has few seats, so that its jobs wait for each other's. */
const QUOTAS = { wide: { runningJobs: 64 }, usual: {}, narrow: { runningJobs: 2 } };
/** These jobs run to their limit, so that faults find solvers at work. The others end in a proof at once. */
const LONG = { share: 0.04, seconds: 1.5 };
const CANCELLED_SHARE = 0.03;
/** The receiver of webhooks refuses this share of them. */
const REFUSED_SHARE = 0.05;
const POLL_MILLISECONDS = 250;
/** Each fault's jobs come over this span, and the fault comes a quarter of the way in. */
const WAVE_MILLISECONDS = 2000;

export interface FaultsOptions {
  readonly seed: number;
  readonly jobs: number;
  readonly mishaps: readonly Mishap[];
  readonly doubled: readonly Role[];
  /** A job that has not ended by then is stuck. */
  readonly seconds: number;
  readonly tell?: (line: string) => void;
}

export interface FaultsReport {
  readonly acknowledged: number;
  readonly verified: number;
  /** The jobs whose webhook arrived, and the arrivals beyond the first. */
  readonly notified: number;
  readonly repeats: number;
  readonly takeovers: number;
  readonly faults: string[];
}

/** Each harm to a node and to the leader, as often again to services, each partition, and one rolling restart, in a seeded order. */
export function allMishaps(seed: number): Mishap[] {
  const victims = [...VICTIMS, 'service', 'service', 'service'] as const;
  const all: Mishap[] = [
    ...victims.flatMap((whom) => HARMS.map((how) => `${how} ${whom}` as const)),
    'cut off minority',
    'cut off leader',
    'cut off solver',
    'rolling restart',
  ];
  return Array.from(new Random(seed).shuffle(Int32Array.from(all.keys())), (k) => all[k]);
}

interface Order {
  readonly number: number;
  readonly tenant: string;
  readonly isLong: boolean;
  readonly isCancelled: boolean;
  readonly submitter: Client;
  readonly watcher: Client;
  id?: string;
  seen?: JobEvent[];
}

const contentOf = ({ isLong, number }: Order): string => (isLong ? marketSplit : smallModel)(number);

async function follow(order: Order, signal: AbortSignal): Promise<void> {
  const options = { timeLimit: order.isLong ? LONG.seconds : undefined, idempotencyKey: `job ${order.number}`, signal };
  const { id } = await order.submitter.submit({ name: 'model.lp', content: contentOf(order) }, options);
  order.id = id;
  const cancel = order.isCancelled && order.submitter.cancel(id, { signal });
  [order.seen] = await Promise.all([gather(order.watcher.watch(id, { signal })), cancel]);
}

async function faultsOfJob(order: Order, endings: readonly string[], signal: AbortSignal): Promise<string[]> {
  const { id, seen, watcher, isLong, isCancelled } = order;
  if (!id || !seen) return [id ? 'it is lost or stuck' : 'it was never acknowledged'];
  const stored = await gather(watcher.watch(id, { signal }));
  const faults = faultsOfStory(seen, stored, isCancelled ? ['succeeded', 'cancelled'] : ['succeeded'], isLong ? 1 : -1);
  const result = await watcher.result(id, { signal });
  if (endings.filter((ended) => ended === id).length > 1) faults.push('it was finished twice');
  if (result.objective !== seen.at(-1)?.figures.objective) faults.push('its result is not its last incumbent');
  if (!isLong && !isCancelled && result.status !== 'optimal') faults.push(`it ended ${result.status}`);
  // A job may be cancelled, or spend its short limit in a paused process, before it has a solution.
  const mayBeEmpty = result.values === null && (isCancelled || isLong);
  return [...faults, ...(mayBeEmpty ? [] : await faultsOfResult(contentOf(order), result))];
}

async function ordersOf(rig: Rig, count: number, random: Random): Promise<Order[]> {
  const intakes = rig.stack.servers().filter(({ name }) => name.startsWith('intake'));
  const clientsOf = (tenant: string): Promise<Client[]> =>
    Promise.all(intakes.map(({ address }) => rig.client(tenant, address)));
  const tenants = await Promise.all(Object.keys(QUOTAS).map(async (name) => [name, await clientsOf(name)] as const));
  return Array.from({ length: count }, (_, number) => {
    const [tenant, clients] = random.pick(tenants);
    const [isLong, isCancelled] = [random.next() < LONG.share, random.next() < CANCELLED_SHARE];
    return { number, tenant, isLong, isCancelled, submitter: random.pick(clients), watcher: random.pick(clients) };
  });
}

async function faultsOfWebhooks(
  orders: readonly Order[],
  receiver: WebhookReceiver,
  signal: AbortSignal,
): Promise<string[]> {
  const ended = orders.flatMap(({ id, seen }) => (id && seen ? { id, last: seen.at(-1) } : []));
  for (const { id } of ended) while (receiver.taken(id).length === 0 && !signal.aborted) await pause(POLL_MILLISECONDS);
  const faults = ended.flatMap(({ id, last }) => {
    const taken = receiver.taken(id);
    if (taken.length === 0) return `the webhook of ${id} never arrived`;
    const isSound = taken.every(
      (one) => one.id === taken[0].id && last?.type === 'state' && one.notice.data.state === last.state,
    );
    return isSound ? [] : `the webhooks of ${id} differ from each other or from the job`;
  });
  return receiver.forged > 0 ? [...faults, `${receiver.forged} webhooks had a bad signature`] : faults;
}

export async function runFaults({ seed, jobs, mishaps, doubled, seconds, tell }: FaultsOptions): Promise<FaultsReport> {
  const endings: string[] = [];
  let takeovers = 0;
  const echo = (_name: string, line: string): void => {
    if (line.includes('"job ended"')) endings.push((JSON.parse(line) as { job: string }).job);
    if (line.includes('taking over')) takeovers++;
  };
  const flags = ['--threads', '1', '--job-threads', '2'];
  const [receiver, whims] = [await WebhookReceiver.start(), new Random(seed)];
  receiver.answer = () => (whims.next() < REFUSED_SHARE ? 503 : 204);
  const webhook = { url: receiver.url, secrets: [receiver.secret] };
  const nats = { hasRelays: mishaps.some((mishap) => mishap.startsWith('cut off')) };
  return Rig.run({ quotas: QUOTAS, flags, doubled, echo, nats, webhook }, async (rig) => {
    const [random, signal] = [new Random(seed), AbortSignal.timeout(1000 * seconds)];
    setMaxListeners(0, signal);
    const orders = await ordersOf(rig, jobs, random);
    const faults: string[] = [];
    const following: Promise<unknown>[] = [];
    for (const [k, mishap] of mishaps.entries()) {
      for (const order of orders.filter(({ number }) => number % mishaps.length === k)) {
        const begun = pause(random.next() * WAVE_MILLISECONDS).then(() => follow(order, signal));
        following.push(begun.catch((error: Error) => faults.push(`job ${order.number}: ${error.message}`)));
      }
      await pause(WAVE_MILLISECONDS / 4);
      const done = await cause(mishap, rig.stack, random, signal);
      tell?.(`${done}; ${orders.filter(({ seen }) => seen).length} jobs have ended`);
    }
    await Promise.all(following);
    tell?.(`${orders.filter(({ seen }) => seen).length} jobs have ended, and are now judged`);
    let verified = 0;
    for (const order of orders) {
      const found = await faultsOfJob(order, endings, signal).catch((error: Error) => [error.message]);
      faults.push(...found.map((fault) => `job ${order.number} (${order.id}): ${fault}`));
      if (found.length === 0) verified++;
    }
    for (const tenant of Object.keys(QUOTAS)) {
      const ids = orders.flatMap((order) => (order.tenant === tenant && order.id) || []);
      faults.push(
        ...(await faultsOfList(await rig.client(tenant), ids, signal).catch((error: Error) => [error.message])),
      );
    }
    faults.push(...(await faultsOfWebhooks(orders, receiver, signal)), ...(await rig.leftovers()));
    const arrivals = orders.flatMap(({ id }) => (id ? receiver.taken(id).length : []));
    const [notified, repeats] = [
      arrivals.filter((count) => count > 0).length,
      sumOver(arrivals, (count) => Math.max(0, count - 1)),
    ];
    return { acknowledged: arrivals.length, verified, notified, repeats, takeovers, faults };
  }).finally(() => receiver.close());
}
