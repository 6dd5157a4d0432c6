import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import type { Command, Option } from 'commander';
import { serveFlags } from '../serve/flags';
import { type ServeFlags, serviceSettingsOf } from '../serve/settings';
import { stopSignal } from '../stop-signal';

const LOOPBACK = '127.0.0.1';
const CONSOLE_PORT = 8080;
/** The flags of `serve` that also make sense for one person at their own machine. */
const CONSOLE_FLAGS = /^--(http|threads|job-threads|worker-memory|max-model-size|nats)$/;

async function serveUntilStopped(flags: ServeFlags, onReady?: () => void): Promise<void> {
  const settings = serviceSettingsOf(flags);
  const stopped = once(stopSignal(), 'abort');
  const { startServices } = await import('../start-services.js');
  const host = await startServices(flags.role, settings);
  onReady?.();
  await stopped;
  await host.stop();
}

/** That port of loopback if it is free, and otherwise any that is. */
async function freeAddress(port = 0): Promise<string> {
  const server = createServer().listen(port, LOOPBACK);
  try {
    await once(server, 'listening');
  } catch (error) {
    if (port === 0) throw error;
    return freeAddress();
  }
  const address = `${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  await once(server.close(), 'close');
  return address;
}

function addUiCommand(program: Command): void {
  const command = program.command('ui').description('open the console: start the services here, and print its address');
  const isOffered = ({ long = '' }: Option): boolean => CONSOLE_FLAGS.test(long);
  const flags = serveFlags();
  for (const flag of flags.filter(isOffered)) command.addOption(flag);
  const defaults = Object.fromEntries(flags.map((flag) => [flag.attributeName(), flag.defaultValue as unknown]));
  command.action(async (given: Partial<ServeFlags>) => {
    const [http, listen] = await Promise.all([given.http ?? freeAddress(CONSOLE_PORT), freeAddress()]);
    const kept = given.nats ? 'Jobs are kept in NATS.' : 'Jobs are kept only until then, so download what you need.';
    await serveUntilStopped({ ...defaults, ...given, http, listen, logLevel: 'error' } as ServeFlags, () =>
      console.log(`The console is at http://${http}/\nCtrl-C stops it. ${kept}`),
    );
  });
}

export function addServeCommand(program: Command): void {
  const command = program.command('serve').description('run the services, which take jobs over gRPC and HTTP');
  for (const flag of serveFlags()) command.addOption(flag);
  command.action((flags: ServeFlags) => serveUntilStopped(flags));
  addUiCommand(program);
}
