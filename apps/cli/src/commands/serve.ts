import { availableParallelism } from 'node:os';
import { DEFAULT_ADDRESS } from '@nint/client';
import { InputError } from '@nint/model';
import { MOST_THREADS } from '@nint/pipeline';
import type { ServiceSettings } from '@nint/services';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseAddress, wholeNumberIn } from '../server-flags';
import type { Role } from '../start-services';
import { stopSignal } from '../stop-signal';

/** Services of different roles can share a machine with no settings. */
const DEFAULT_LISTEN: Record<Role, string> = {
  all: DEFAULT_ADDRESS,
  intake: DEFAULT_ADDRESS,
  strategy: '127.0.0.1:50052',
  solver: '127.0.0.1:50053',
  rounding: '127.0.0.1:50054',
};
const SECONDS_IN: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };
/** Below this many MiB a worker thread cannot load its own code. */
const LEAST_WORKER_MEMORY = 64;
/** A submission is joined in one buffer, and Node's largest is 4 GiB. */
const LARGEST_MODEL_SIZE = 2048;

interface ServeFlags extends Omit<ServiceSettings, 'listen' | 'natsServers' | 'roundingAddress'> {
  readonly role: Role;
  readonly listen?: string;
  readonly nats?: string[];
  readonly roundingAddress?: string;
}

function parseNatsUrls(text: string): string[] {
  const urls = text.split(',').map((url) => url.trim());
  const isGood = (url: string): boolean =>
    /^(nats:\/\/)?([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(url) &&
    URL.canParse(url.replace(/^(nats:\/\/)?/i, 'nats://'));
  if (urls.every(isGood)) return urls;
  throw new InvalidArgumentError('It must be nats://HOST:PORT, or several with commas between.');
}

function parseDuration(text: string): number {
  const [, count, unit] = /^([1-9]\d{0,8})([smhd])$/.exec(text) ?? [];
  if (!unit) throw new InvalidArgumentError('It must be a whole number with s, m, h or d, such as 12h.');
  return Number(count) * SECONDS_IN[unit];
}

function serveFlags(): Option[] {
  const cores = Math.min(availableParallelism(), MOST_THREADS);
  const whole = (flags: string, description: string, least: number, most: number, preset: number): Option =>
    new Option(flags, description).argParser(wholeNumberIn(least, most)).default(preset);
  const flags = [
    new Option('--role <name>', 'the service to run').choices(Object.keys(DEFAULT_LISTEN)).default('all'),
    new Option(
      '--listen <host:port>',
      `where to answer gRPC (default: ${DEFAULT_ADDRESS}; 50052 to 50054 for strategy, solver and rounding)`,
    ).argParser(parseAddress),
    new Option('--nats <url>', 'keep all state in JetStream at this server').argParser(parseNatsUrls),
    new Option(
      '--rounding-address <host:port>',
      `where a solver finds rounding (default: this process, or else ${DEFAULT_LISTEN.rounding})`,
    ).argParser(parseAddress),
    whole('--threads <n>', 'tasks that a service computes at once', 1, MOST_THREADS, cores),
    whole('--job-threads <n>', 'solver threads for a job that does not say', 1, MOST_THREADS, cores),
    whole('--worker-memory <MiB>', 'memory for each worker thread', LEAST_WORKER_MEMORY, 2 ** 20, 4096),
    whole('--max-jobs <n>', 'unfinished jobs at which the queue is full', 1, 1e6, 10_000),
    whole('--max-model-size <MiB>', 'the largest submission', 1, LARGEST_MODEL_SIZE, 512),
    new Option('--retention <time>', 'how long a finished job is kept')
      .argParser(parseDuration)
      .default(7 * SECONDS_IN.d, '7d'),
    new Option('--log-level <level>', 'what is logged')
      .choices(['debug', 'info', 'warn', 'error', 'silent'])
      .default('info'),
  ];
  const variableOf = (name: string): string => (name === 'nats' ? 'NATS_URL' : name.toUpperCase().replaceAll('-', '_'));
  return flags.map((flag) => flag.env(`NINT_${variableOf(flag.name())}`));
}

function settingsOf({
  role,
  listen = DEFAULT_LISTEN[role],
  nats = [],
  roundingAddress,
  ...rest
}: ServeFlags): ServiceSettings {
  if (role !== 'all' && nats.length === 0) {
    throw new InputError(`the ${role} service alone needs --nats or NINT_NATS_URL, to share jobs with the others`);
  }
  const ownRounding = listen.replace(/^0\.0\.0\.0:/, '127.0.0.1:').replace(/^\[::\]:/, '[::1]:');
  const nearestRounding = role === 'all' ? ownRounding : DEFAULT_LISTEN.rounding;
  return { ...rest, listen, natsServers: nats, roundingAddress: roundingAddress ?? nearestRounding };
}

export function addServeCommand(program: Command): void {
  const command = program.command('serve').description('run the services, which take jobs over gRPC');
  for (const flag of serveFlags()) command.addOption(flag);
  command.action(async (flags: ServeFlags) => {
    const settings = settingsOf(flags);
    const signal = stopSignal();
    const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve));
    const { startServices } = await import('../start-services.js');
    const host = await startServices(flags.role, settings);
    await stopped;
    await host.stop();
  });
}
