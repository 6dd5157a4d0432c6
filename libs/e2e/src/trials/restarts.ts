// NATS 2.10 now and then starts into a state that only another start ends: a new cluster places no stream, or a node
// that comes back never catches up. Both happen with NATS alone, so a trial does what an operator would.
import type { NatsServer } from '../nats-server';

const MAX_RESTARTS = 3;
/** A sound start takes a few seconds. */
const PATIENCE_MILLISECONDS = 20_000;

/** Waits for `until`, and restarts the nodes each time that it runs out of patience. Returns the number of restarts. */
export async function restartUntil(
  nodes: readonly Pick<NatsServer, 'start' | 'stop'>[],
  until: (milliseconds: number) => Promise<void>,
  signal?: AbortSignal,
): Promise<number> {
  for (let restarts = 0; ; restarts++) {
    try {
      await until(PATIENCE_MILLISECONDS);
      return restarts;
    } catch (error) {
      if (restarts === MAX_RESTARTS) throw error;
    }
    await Promise.all(nodes.map((node) => node.stop()));
    signal?.throwIfAborted();
    await Promise.all(nodes.map((node) => node.start()));
  }
}
