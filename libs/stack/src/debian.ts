import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { outputOf } from './cache';

/** Unpacks Debian packages, and those they need that the machine lacks, into a folder. It installs nothing, and needs no root. */
export function unpackDebian(packages: readonly string[], folder: string): void {
  const scratch = mkdtempSync(join(tmpdir(), 'nint-apt-'));
  const download = (options: readonly string[]): void => {
    const plan = outputOf('apt-get', [...options, '--simulate', '--no-install-recommends', 'install', ...packages]);
    const missing = [...plan.matchAll(/^Inst (\S+)/gm)].map(([, name]) => name);
    outputOf('apt-get', [...options, 'download', ...new Set([...packages, ...missing])], scratch);
  };
  try {
    try {
      download([]);
    } catch {
      // The machine's lists of packages are missing or old, so fetch some of our own.
      mkdirSync(join(scratch, 'lists', 'partial'), { recursive: true });
      const options = ['-o', `Dir::State::Lists=${join(scratch, 'lists')}`, '-o', `Dir::Cache=${scratch}`];
      outputOf('apt-get', [...options, 'update']);
      download(options);
    }
    const archives = readdirSync(scratch).filter((name) => name.endsWith('.deb'));
    for (const archive of archives) outputOf('dpkg', ['-x', join(scratch, archive), folder]);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
