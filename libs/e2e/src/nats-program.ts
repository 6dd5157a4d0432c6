import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder, findProgram, outputOf } from './cache';
import { unpackDebian, unpackFromRelease } from './debian';

const VERSION = 'v2.10.27';
/** A cluster's compare-and-set is sound only from 2.10.19, which Debian has from its release 13. */
const NEEDS = {
  alone: { least: '2.9.0', fromDebian: (into: string) => unpackDebian(['nats-server'], into) },
  clustered: { least: '2.10.19', fromDebian: (into: string) => unpackFromRelease('trixie', 'nats-server', into) },
};
type Use = keyof typeof NEEDS;

const RELEASE = `https://github.com/nats-io/nats-server/releases/download/${VERSION}`;

async function fetchBytes(url: string): Promise<Buffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return Buffer.from(await response.arrayBuffer());
}

async function unpackRelease(folder: string): Promise<void> {
  const name = `nats-server-${VERSION}-${process.platform}-${process.arch === 'x64' ? 'amd64' : process.arch}.tar.gz`;
  const [archive, sums] = await Promise.all([fetchBytes(`${RELEASE}/${name}`), fetchBytes(`${RELEASE}/SHA256SUMS`)]);
  const line = `${createHash('sha256').update(archive).digest('hex')}  ${name}`;
  if (!sums.toString().split('\n').includes(line)) throw new Error(`${name} does not match the release's checksum`);
  const target = join(folder, 'usr', 'sbin');
  mkdirSync(target, { recursive: true });
  writeFileSync(join(folder, name), archive);
  outputOf('tar', ['-xzf', join(folder, name), '-C', target, '--strip-components=1']);
}

async function obtain(use: Use, folder: string): Promise<void> {
  const troubles: string[] = [];
  const { least, fromDebian } = NEEDS[use];
  for (const source of findProgram('apt-get') ? [fromDebian, unpackRelease] : [unpackRelease]) {
    try {
      return await source(folder);
    } catch (error) {
      troubles.push((error as Error).message);
    }
  }
  throw new Error(
    `nats-server could not be fetched; put version ${least} or later on the PATH.\n${troubles.join('\n')}`,
  );
}

function isRecent(program: string, least: string): boolean {
  const version = /\d+\.\d+\.\d+/.exec(outputOf(program, ['--version']))?.[0] ?? '0';
  return version.localeCompare(least, 'en', { numeric: true }) >= 0;
}

/** The machine's own `nats-server` if that will do, or else one from Debian or from the official release. */
export async function natsProgram(use: Use): Promise<string> {
  const own = findProgram('nats-server');
  if (own && isRecent(own, NEEDS[use].least)) return own;
  return join(await cachedFolder(`nats-server-${use}`, (folder) => obtain(use, folder)), 'usr', 'sbin', 'nats-server');
}
