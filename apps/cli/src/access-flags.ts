// How a command gets in at a server.
import type { ClientOptions } from '@nint/client';
import { type Command, Option } from 'commander';
import { readSetting, withVariable } from './server-flags';

export interface AccessFlags {
  readonly server?: string;
  readonly tokenFile?: string;
  readonly tls?: boolean;
  readonly tlsCa?: string;
  readonly clientCert?: string;
  readonly clientKey?: string;
}

export interface Remote extends AccessFlags {
  readonly server: string;
}

/** No flag takes the token itself, since a command's words are there for every user of the machine to read. */
export function withAccess(command: Command, serverFlag: Option): Command {
  const files = [
    new Option('--token-file <file>', 'an API token or a JWT for the server; NINT_TOKEN may hold one itself'),
    new Option('--tls-ca <file>', 'speak TLS to the server, and trust this authority'),
    new Option('--client-cert <file>', 'the certificate to show to the server'),
    new Option('--client-key <file>', 'its key'),
  ];
  const tls = new Option('--tls', "speak TLS to the server, and trust the system's authorities (env: NINT_TLS=true)");
  for (const flag of [serverFlag, tls, ...files.map(withVariable)]) command.addOption(flag);
  return command;
}

/** The server, if one is named, and the flags that are not about it. */
export function splitRemote<Flags extends AccessFlags>(flags: Flags): [Remote | null, Omit<Flags, keyof AccessFlags>] {
  const { server, tokenFile, tls, tlsCa, clientCert, clientKey, ...others } = flags;
  return [server === undefined ? null : { server, tokenFile, tls, tlsCa, clientCert, clientKey }, others];
}

export function clientOptionsOf({ tokenFile, tls, tlsCa, clientCert, clientKey }: AccessFlags): ClientOptions {
  const [ca, cert, key] = [tlsCa, clientCert, clientKey].map(readSetting);
  const isSecure = tls || /^(true|1)$/i.test(process.env.NINT_TLS ?? '') || (ca ?? cert ?? key) !== undefined;
  // The file is read for each call: a JWT may be renewed while a command waits.
  const token = (): string => (readSetting(tokenFile) ?? process.env.NINT_TOKEN ?? '').trim();
  return { token, tls: isSecure && { ca, cert, key } };
}
