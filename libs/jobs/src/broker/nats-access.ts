import { readFile } from 'node:fs/promises';
import { type ConnectionOptions, credsAuthenticator } from 'nats';
import { systemAuthorities } from '../authorities';

/** Where NATS is, and how to get in. The files are read at each connection, so renewed ones need no restart. */
export interface NatsAccess {
  /** A URL that begins with `tls://` insists on TLS, as does any of the three files for it. */
  readonly servers: readonly string[];
  readonly user?: string;
  readonly passwordFile?: string;
  /** A user's JWT and seed, as `nsc` writes them. */
  readonly credsFile?: string;
  readonly caFile?: string;
  readonly certFile?: string;
  readonly keyFile?: string;
}

export async function connectionOptionsOf(access: NatsAccess): Promise<ConnectionOptions> {
  const { servers, user, passwordFile, credsFile, caFile, certFile, keyFile } = access;
  const isSecure = caFile !== undefined || certFile !== undefined || servers.some((url) => /^tls:/i.test(url));
  return {
    servers: [...servers],
    ...(isSecure && { tls: { ...(caFile ? { caFile } : { ca: systemAuthorities() }), certFile, keyFile } }),
    ...(passwordFile && { user, pass: (await readFile(passwordFile, 'utf8')).trim() }),
    ...(credsFile && { authenticator: credsAuthenticator(await readFile(credsFile)) }),
  };
}
