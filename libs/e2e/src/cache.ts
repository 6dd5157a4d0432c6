import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

export const ROOT = dirname(require.resolve('nint/package.json'));
const CACHE = join(ROOT, 'node_modules', '.cache', 'nint');

/** A program on the PATH, or where Debian puts servers. */
export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin'];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** For the trials that need a program which the tests do not fetch. */
export function neededProgram(name: string): string {
  const path = findProgram(name);
  if (!path) throw new Error(`this needs ${name} on the PATH; conda-forge has it`);
  return path;
}

export function outputOf(program: string, words: readonly string[], cwd?: string): string {
  return execFileSync(program, words, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

/** A folder that is filled once. It appears whole or not at all, even if several processes ask at once. */
export async function cachedFolder(name: string, fill: (folder: string) => void | Promise<void>): Promise<string> {
  const folder = join(CACHE, name);
  if (existsSync(folder)) return folder;
  process.stderr.write(`Fetching ${name}...\n`);
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    await fill(draft);
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}
