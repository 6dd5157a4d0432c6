// Ports for test servers. A process reserves a block of them by listening on the block's first port, so no other run
// on the machine takes a port while its server is starting or down.
import { once } from 'node:events';
import { createServer, type Server } from 'node:net';

/** Below the ports that systems give to outgoing connections. */
const BLOCKS = { first: 20_000, size: 32, count: 390 };

let block = { next: 0, end: 0 };

async function listenOn(port: number): Promise<Server | null> {
  const server = createServer().listen(port, '127.0.0.1').unref();
  try {
    await once(server, 'listening');
    return server;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return null;
    throw error;
  }
}

async function isFree(port: number): Promise<boolean> {
  const server = await listenOn(port);
  if (server) await once(server.close(), 'close');
  return server !== null;
}

/** The first of `count` loopback ports in a row that are this process's to use. */
export async function freePort(count = 1): Promise<number> {
  while (block.next + count > block.end) {
    const first = BLOCKS.first + BLOCKS.size * Math.floor(Math.random() * BLOCKS.count);
    if (await listenOn(first)) block = { next: first + 1, end: first + BLOCKS.size };
  }
  const first = block.next;
  block.next += count;
  const free = await Promise.all(Array.from({ length: count }, (_, k) => isFree(first + k)));
  return free.every(Boolean) ? first : freePort(count);
}
