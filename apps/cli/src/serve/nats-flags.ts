import { InputError } from '@nint/model';
import type { NatsSettings } from '@nint/services';
import { Option } from 'commander';
import { readSetting, wholeNumberIn, withVariable } from '../server-flags';

/** JetStream keeps no more copies than this. */
const MAX_REPLICAS = 5;

export interface NatsFlags {
  readonly nats?: string;
  readonly natsReplicas: number;
  readonly natsUser?: string;
  readonly natsPasswordFile?: string;
  readonly natsCreds?: string;
  readonly natsTlsCa?: string;
  readonly natsTlsCert?: string;
  readonly natsTlsKey?: string;
}

export function natsFlags(): Option[] {
  const others = [
    new Option('--nats-replicas <n>', 'copies of every stream').argParser(wholeNumberIn(1, MAX_REPLICAS)).default(1),
    new Option('--nats-user <name>', 'the user at NATS'),
    new Option('--nats-password-file <file>', "that user's password"),
    new Option('--nats-creds <file>', "a NATS user's JWT and seed, in place of those two"),
    new Option('--nats-tls-ca <file>', 'the authority that vouches for NATS'),
    new Option('--nats-tls-cert <file>', 'the certificate to show to NATS'),
    new Option('--nats-tls-key <file>', 'its key'),
  ];
  const url = new Option('--nats <url>', 'the NATS server whose JetStream holds all state').env('NINT_NATS_URL');
  return [url, ...others.map(withVariable)];
}

/** The message does not quote the text, which may hold a password. */
function serversOf(text: string): string[] {
  const urls = text.split(',').map((url) => url.trim());
  const isGood = (url: string): boolean =>
    /^((nats|tls):\/\/)?([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(url) &&
    URL.canParse(url.replace(/^(\w+:\/\/)?/, 'nats://'));
  if (urls.every(isGood)) return urls;
  const advice = text.includes('@') ? '; credentials go in --nats-user and --nats-password-file' : '';
  throw new InputError(
    `--nats or NINT_NATS_URL must be nats://HOST:PORT or tls://HOST:PORT, or several with commas between${advice}`,
  );
}

export function needBoth(first: unknown, second: unknown, names: string): void {
  if ((first === undefined) !== (second === undefined)) throw new InputError(`${names} go together`);
}

export function natsSettingsOf(flags: NatsFlags): NatsSettings | undefined {
  if (flags.nats === undefined) return undefined;
  const { natsUser: user, natsPasswordFile: passwordFile, natsCreds: credsFile } = flags;
  const { natsTlsCa: caFile, natsTlsCert: certFile, natsTlsKey: keyFile } = flags;
  needBoth(user, passwordFile, '--nats-user and --nats-password-file');
  needBoth(certFile, keyFile, '--nats-tls-cert and --nats-tls-key');
  const files = { passwordFile, credsFile, caFile, certFile, keyFile };
  Object.values(files).forEach(readSetting);
  return { servers: serversOf(flags.nats), replicas: flags.natsReplicas, user, ...files };
}
