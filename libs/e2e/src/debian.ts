import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { outputOf } from './cache';

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

/** Fetches lists of packages into a scratch folder, and gives the options that make apt use them. */
function fetchLists(scratch: string, ...more: string[]): string[] {
  mkdirSync(join(scratch, 'lists', 'partial'), { recursive: true });
  const settings = [`Dir::State::Lists=${join(scratch, 'lists')}`, `Dir::Cache=${scratch}`, 'Acquire::Languages=none'];
  const options = [...settings, ...more].flatMap((setting) => ['-o', setting]);
  outputOf('apt-get', [...options, 'update']);
  return options;
}

function unpackInto(folder: string, download: (scratch: string) => void): void {
  const scratch = mkdtempSync(join(tmpdir(), 'nint-apt-'));
  try {
    download(scratch);
    const archives = readdirSync(scratch).filter((name) => name.endsWith('.deb'));
    for (const archive of archives) outputOf('dpkg', ['-x', join(scratch, archive), folder]);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Unpacks Debian packages, and those they need that the machine lacks, into a folder. It installs nothing, and needs no root. */
export function unpackDebian(packages: readonly string[], folder: string): void {
  unpackInto(folder, (scratch) => {
    const download = (options: readonly string[]): void => {
      const plan = outputOf('apt-get', [...options, '--simulate', '--no-install-recommends', 'install', ...packages]);
      const missing = [...plan.matchAll(/^Inst (\S+)/gm)].map(([, name]) => name);
      outputOf('apt-get', [...options, 'download', ...new Set([...packages, ...missing])], scratch);
    };
    try {
      download([]);
    } catch {
      // The machine's lists of packages are missing or old.
      download(fetchLists(scratch));
    }
  });
}

/** Unpacks one package of another Debian release, from the machine's own mirror. It must need nothing of that release. */
export function unpackFromRelease(release: string, name: string, folder: string): void {
  unpackInto(folder, (scratch) => {
    const mirrors = outputOf('apt-get', ['indextargets', '--no-release-info', '--format', '$(REPO_URI)']).split('\n');
    const mirror = mirrors.find((uri) => /\/debian\/?$/.test(uri));
    if (!mirror) throw new Error('apt knows no mirror of Debian');
    const sources = join(scratch, 'sources.list');
    writeFileSync(sources, `deb [signed-by=${KEYRING}] ${mirror} ${release} main\n`);
    const options = fetchLists(scratch, `Dir::Etc::SourceList=${sources}`, 'Dir::Etc::SourceParts=-');
    outputOf('apt-get', [...options, 'download', `${name}/${release}`], scratch);
  });
}
