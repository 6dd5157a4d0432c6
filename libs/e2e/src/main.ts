// `npm run stack`: NATS and the four services as separate processes, until Ctrl-C.
import { join, relative } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DEFAULT_ADDRESS } from '@nint/client';
import { InvalidArgumentError, program } from 'commander';
import { ROOT } from './cache';
import { untilHealth } from './health';
import type { Part } from './part';
import { Stack } from './stack';

const RESTART_MILLISECONDS = 1000;
const NAME_WIDTH = 9;

function positive(text: string): number {
  if (/^[1-9]\d{0,4}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a positive whole number.');
}

/** NATS says much at its start, and little of it matters here. */
function echo(name: string, line: string): void {
  if (name !== 'nats' || !line.includes('[INF]')) console.error(`${name.padEnd(NAME_WIDTH)} ${line}`);
}

async function keepAlive(part: Part, stopping: AbortSignal): Promise<void> {
  for (;;) {
    await part.exited;
    await setTimeout(RESTART_MILLISECONDS, undefined, { ref: false });
    if (stopping.aborted) return;
    echo(part.name, 'has stopped, and is started again');
    await part.start().catch((error: Error) => echo(part.name, error.message));
  }
}

async function main(): Promise<void> {
  const { port, solvers, store } = program
    .name('npm run stack --')
    .option(
      '--port <n>',
      "the intake's port; strategy, solver and rounding take the next three",
      positive,
      Number(DEFAULT_ADDRESS.split(':')[1]),
    )
    .option('--solvers <n>', 'solver replicas', positive, 1)
    .option('--store <folder>', 'where JetStream keeps the jobs', relative('.', join(ROOT, '.nint')))
    .parse()
    .opts<{ port: number; solvers: number; store: string }>();
  const stopper = new AbortController();
  const stopped = new Promise((resolve) => stopper.signal.addEventListener('abort', resolve));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stopper.abort());
  // A terminal that has gone must not keep the parts from being stopped.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  const stack = await Stack.create({ port, store, echo, detached: true });
  try {
    for (let count = 1; count < solvers; count++) await stack.replicate('solver');
    await stack.nats.start();
    await stack.start();
    await untilHealth(stack.servers(), 'SERVING');
    const parts = [stack.nats, ...stack.servers()];
    const places = [stack.nats.url, ...stack.servers().map(({ address }) => address)];
    parts.forEach(({ name, pid }, k) => console.log(`${name.padEnd(NAME_WIDTH)} ${places[k].padEnd(23)} pid ${pid}`));
    console.log(`Ready. Jobs are kept in ${store}. Ctrl-C stops everything. Try:`);
    console.log(`  npm start -- solve examples/depots.lp --server ${stack.address}`);
    for (const part of parts) void keepAlive(part, stopper.signal);
    await stopped;
  } finally {
    await stack.close();
  }
}

main().catch((error: Error) => {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
});
