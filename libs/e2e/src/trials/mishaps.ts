// The faults that a trial can cause. Each ends with every process up again.
import { pause } from '@nint/jobs';
import type { Random } from '@nint/numerics';
import { untilHealth } from '../health';
import { NatsServer } from '../nats-server';
import type { Part } from '../part';
import type { Relay } from '../relay';
import type { Stack } from '../stack';
import { restartUntil } from './restarts';

/** The stream whose leader every step of every job needs. */
const RECORDS = 'KV_nint-jobs';
const LONGEST_DEATH_MILLISECONDS = 2000;
/** Some pauses outlast a lease and an election, so that the process wakes to find itself replaced. */
const LONGEST_PAUSE_MILLISECONDS = 10_000;
/** A partition outlasts an election, a lease and a keepalive, so that each side acts on it. */
const PARTITION_MILLISECONDS = { least: 12_000, most: 24_000 };
const POLL_MILLISECONDS = 100;

export const HARMS = ['kill', 'pause', 'restart'] as const;
export const VICTIMS = ['service', 'node', 'leader'] as const;

export type Mishap =
  | `${(typeof HARMS)[number]} ${(typeof VICTIMS)[number]}`
  | `cut off ${'minority' | 'leader' | 'solver'}`
  | 'rolling restart';

async function leaderOf({ nodes }: Pick<Stack, 'nodes'>, signal: AbortSignal): Promise<NatsServer> {
  for (; ; await pause(POLL_MILLISECONDS)) {
    signal.throwIfAborted();
    for (const node of nodes) if ((await node.leaderOf(RECORDS)) === node.name) return node;
  }
}

/**
 * A node has caught up before the next fault, since a cluster of three promises nothing once two are out.
 * Returns the further restarts that this took.
 */
async function harm(part: Part, how: string, share: number, signal: AbortSignal): Promise<number> {
  if (how === 'pause') {
    part.signal('SIGSTOP');
    await pause(share * LONGEST_PAUSE_MILLISECONDS, signal);
    part.signal('SIGCONT');
  } else {
    await part.stop(how === 'kill' ? 'SIGKILL' : 'SIGTERM');
    await pause(share * LONGEST_DEATH_MILLISECONDS, signal);
    signal.throwIfAborted();
    await part.start();
  }
  return part instanceof NatsServer ? restartUntil([part], (patience) => part.untilCurrent(patience), signal) : 0;
}

function withRestarts(deed: string, restarts: number): string {
  return restarts === 0 ? deed : `${deed}, then ${restarts} × restart of a node that did not catch up`;
}

/** The services keep their connections to a node that is cut off, and must find out for themselves. */
async function partition(whom: string, stack: Stack, random: Random, signal: AbortSignal): Promise<string> {
  const cut = async (relays: readonly Relay[], meanwhile?: () => Promise<string>): Promise<string | undefined> => {
    const { least, most } = PARTITION_MILLISECONDS;
    for (const relay of relays) relay.cut();
    await pause(least + random.next() * (most - least), signal);
    const seen = await meanwhile?.();
    for (const relay of relays) relay.mend();
    return seen;
  };
  if (!stack.roundingRelay) throw new Error('the stack has no relays');
  if (whom === 'solver') return cut([stack.roundingRelay]).then(() => 'cut off the solvers from rounding');
  const leader = await leaderOf(stack, signal);
  const node = whom === 'leader' ? leader : random.pick(stack.nodes.filter((other) => other !== leader));
  const others = { nodes: stack.nodes.filter((other) => other !== node) };
  const successor = await cut(node.relays, async () => (await leaderOf(others, signal)).name);
  const restarts = await restartUntil([node], (patience) => node.untilCurrent(patience), signal);
  return withRestarts(
    `cut off ${node.name}, ${whom === 'leader' ? 'the leader' : 'a minority'}, while ${successor} led`,
    restarts,
  );
}

/** Causes one fault, and says what it did. */
export async function cause(mishap: Mishap, stack: Stack, random: Random, signal: AbortSignal): Promise<string> {
  if (mishap === 'rolling restart') {
    let restarts = 0;
    for (const node of stack.nodes) restarts += await harm(node, 'restart', 0, signal);
    for (const server of stack.servers()) {
      await harm(server, 'restart', 0, signal);
      await untilHealth([server], 'SERVING');
    }
    return withRestarts('rolling restart of everything', restarts);
  }
  if (mishap.startsWith('cut off')) return partition(mishap.split(' ')[2], stack, random, signal);
  const [how, whom] = mishap.split(' ');
  const candidates: Part[] = whom === 'service' ? stack.servers() : stack.nodes;
  const [drawn, share] = [random.pick(candidates), random.next()];
  const part = whom === 'leader' ? await leaderOf(stack, signal) : drawn;
  const restarts = await harm(part, how, share, signal);
  return withRestarts(`${how} ${part.name}${whom === 'leader' ? ', the leader' : ''}`, restarts);
}
