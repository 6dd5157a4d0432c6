// Certificates and tokens for servers that the tests and trials start.
import { createHash, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder, findProgram, outputOf } from './cache';
import { unpackDebian } from './debian';
import { CLI } from './stack';

export interface KeyPair {
  readonly certFile: string;
  readonly keyFile: string;
}

/** A certificate authority in a folder. */
export class Authority {
  readonly certFile: string;

  private constructor(
    private readonly openssl: string,
    private readonly folder: string,
    private readonly name: string,
  ) {
    this.certFile = this.request(name, []).certFile;
  }

  static async create(folder: string, name = 'ca'): Promise<Authority> {
    const obtain = (): Promise<string> => cachedFolder('openssl', (into) => unpackDebian(['openssl'], into));
    return new Authority(findProgram('openssl') ?? join(await obtain(), 'usr', 'bin', 'openssl'), folder, name);
  }

  /** For loopback, as a server and as a client. */
  issue(name: string): KeyPair {
    const issuer = ['-CA', this.certFile, '-CAkey', join(this.folder, `${this.name}.key`)];
    const extensions = ['subjectAltName=DNS:localhost,IP:127.0.0.1', 'basicConstraints=CA:FALSE'];
    return this.request(name, [...issuer, ...extensions.flatMap((extension) => ['-addext', extension])]);
  }

  private request(name: string, more: readonly string[]): KeyPair {
    const [certFile, keyFile] = ['crt', 'key'].map((ending) => join(this.folder, `${name}.${ending}`));
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', keyFile];
    outputOf(this.openssl, ['req', '-x509', ...key, '-out', certFile, '-days', '2', '-subj', `/CN=${name}`, ...more]);
    return { certFile, keyFile };
  }
}

/** Writes a file of tenants with these quotas, and gives each one's token. */
export function writeTenants(
  file: string,
  quotas: Readonly<Record<string, object>>,
  webhook?: object,
): Record<string, string> {
  const tokens = Object.fromEntries(Object.keys(quotas).map((name) => [name, randomUUID()]));
  const hashOf = (name: string): string => `sha256:${createHash('sha256').update(tokens[name]).digest('hex')}`;
  const tenants = Object.entries(quotas).map(([name, quota]) => ({ name, tokens: [hashOf(name)], quota, webhook }));
  writeFileSync(file, JSON.stringify({ formatVersion: 1, tenants }));
  return tokens;
}

export function issueToken(file: string, tenant: string, ...more: string[]): string {
  return outputOf(process.execPath, [CLI, 'token', '--tenants', file, ...more, '--', tenant]).trim();
}
