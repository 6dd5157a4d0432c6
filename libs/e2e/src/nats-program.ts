import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cachedFolder, findProgram, outputOf } from './cache';
import { unpackFromRelease } from './debian';

/** The makers support their last two minor series. The deployment runs this release. */
const VERSION = 'v2.15.1';
const LEAST_VERSION = '2.14.0';
/** The first release of Debian that has a supported server. */
const DEBIAN_RELEASE = 'forky';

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

async function obtain(folder: string): Promise<void> {
  const troubles: string[] = [];
  const fromDebian = (into: string): void => unpackFromRelease(DEBIAN_RELEASE, 'nats-server', into);
  for (const source of findProgram('apt-get') ? [fromDebian, unpackRelease] : [unpackRelease]) {
    try {
      return await source(folder);
    } catch (error) {
      troubles.push((error as Error).message);
    }
  }
  throw new Error(
    `nats-server could not be fetched; put version ${LEAST_VERSION} or later on the PATH.\n${troubles.join('\n')}`,
  );
}

function isSupported(program: string): boolean {
  const version = /\d+\.\d+\.\d+/.exec(outputOf(program, ['--version']))?.[0] ?? '0';
  return version.localeCompare(LEAST_VERSION, 'en', { numeric: true }) >= 0;
}

const programIn = (folder: string): string => join(folder, 'usr', 'sbin', 'nats-server');

/** The machine's own `nats-server` if it is a supported one, or else one from Debian or from the official release. */
export async function natsProgram(): Promise<string> {
  const own = findProgram('nats-server');
  return own && isSupported(own) ? own : programIn(await cachedFolder('nats-server-supported', obtain));
}
