import { DEFAULT_ADDRESS } from '@nint/client';
import { MAX_THREADS } from '@nint/runtime';
import { InvalidArgumentError, Option } from 'commander';
import { parseAddress, parseSwitch, wholeNumberIn, withVariable } from '../server-flags';
import type { Role } from '../start-services';
import { natsFlags } from './nats-flags';

/** Services of different roles can share a machine with no settings. */
export const DEFAULT_LISTEN: Record<Role, string> = {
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

function parseDuration(text: string): number {
  const [, count, unit] = /^([1-9]\d{0,8})([smhd])$/.exec(text) ?? [];
  if (!unit) throw new InvalidArgumentError('It must be a whole number with s, m, h or d, such as 12h.');
  return Number(count) * SECONDS_IN[unit];
}

const address = (flags: string, description: string): Option => new Option(flags, description).argParser(parseAddress);

const whole = (flags: string, description: string, least: number, most: number): Option =>
  new Option(flags, description).argParser(wholeNumberIn(least, most));

function workFlags(): Option[] {
  return [
    new Option('--role <name>', 'the service to run').choices(Object.keys(DEFAULT_LISTEN)).default('all'),
    address(
      '--listen <host:port>',
      `where to answer gRPC (default: ${DEFAULT_ADDRESS}; 50052 to 50054 for strategy, solver and rounding)`,
    ),
    address('--http <host:port>', 'where the intake also serves the HTTP API and the console'),
    address(
      '--rounding-address <host:port>',
      `where a solver finds rounding (default: this process, or else ${DEFAULT_LISTEN.rounding})`,
    ),
    whole('--threads <n>', 'tasks that a service computes at once (default: its cores)', 1, MAX_THREADS),
    whole('--job-threads <n>', 'solver threads for a job that does not say (default: its cores)', 1, MAX_THREADS),
    whole('--worker-memory <MiB>', 'memory for each worker thread', LEAST_WORKER_MEMORY, 2 ** 20).default(4096),
    whole('--max-jobs <n>', 'unfinished jobs at which the queue is full', 1, 1e6).default(10_000),
    whole('--max-model-size <MiB>', 'the largest submission', 1, LARGEST_MODEL_SIZE).default(512),
    whole(
      '--max-storage <MiB>',
      "the room for one copy of the store (default: the limit of NATS's account)",
      1,
      2 ** 32,
    ),
    new Option('--upload-idle <time>', 'how long an upload may send nothing')
      .argParser(parseDuration)
      .default(60, '1m'),
    new Option('--retention <time>', 'how long a finished job is kept')
      .argParser(parseDuration)
      .default(7 * SECONDS_IN.d, '7d'),
  ];
}

function securityFlags(): Option[] {
  return [
    new Option('--tls-cert <file>', 'speak TLS, with this certificate'),
    new Option('--tls-key <file>', 'its key'),
    new Option('--tls-ca <file>', "the authority that vouches for rounding to a solver (default: the system's)"),
    new Option('--tls-client-ca <file>', 'take only callers with a certificate from this authority'),
    new Option('--tenants <file>', "take the API tokens and the quotas in this file; see 'nint token'"),
    new Option('--jwt-issuer <name>', 'take JWTs from this issuer'),
    new Option('--jwt-audience <name>', 'the audience that they must name'),
    new Option('--jwt-keys <url or file>', "the issuer's JSON Web Key Set"),
    new Option('--jwt-tenant-claim <name>', 'the claim that names the tenant').default('tenant'),
    new Option(
      '--http-hosts <names>',
      'with no tokens, answer HTTP only under these names and those of loopback',
    ).argParser((text) => text.toLowerCase().split(/ *, */)),
    new Option('--allow-unauthenticated [true|false]', 'listen beyond loopback with no authentication')
      .preset('true')
      .argParser(parseSwitch),
  ];
}

function operationFlags(): Option[] {
  return [
    address('--health-listen <host:port>', 'also answer health checks there, in plaintext'),
    address('--metrics-listen <host:port>', 'serve /metrics there, for Prometheus'),
    new Option('--webhook-url <url>', 'post there when a job ends, unless its tenant has a webhook of its own'),
    new Option('--webhook-secret-file <file>', 'the secrets that sign those posts, one a line'),
    new Option('--otlp-endpoint <url>', 'send traces to this OpenTelemetry collector, over HTTP'),
    new Option('--log-level <level>', 'what is logged')
      .choices(['debug', 'info', 'warn', 'error', 'silent'])
      .default('info'),
  ];
}

export function serveFlags(): Option[] {
  const own = [workFlags(), securityFlags(), operationFlags()].map((flags) => flags.map(withVariable));
  own
    .flat()
    .find(({ long }) => long === '--http')
    ?.env('NINT_HTTP_LISTEN');
  return own.toSpliced(1, 0, natsFlags()).flat();
}
