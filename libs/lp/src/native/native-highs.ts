// A native libhighs, where the machine has one. It solves LPs only: those return within a moment, while
// branch-and-cut can stay in native code for minutes, where no deadline could end its thread.
import { existsSync } from 'node:fs';
import { machine } from 'node:os';
import { delimiter, join } from 'node:path';
import type { SimplexEngine } from '../simplex-engine';
import { bindLibrary } from './c-interface';
import { NativeModel } from './native-model';

export interface NativeHighs extends SimplexEngine {
  readonly version: string;
}

const FILE_NAMES: Partial<Record<NodeJS.Platform, string>> = { darwin: 'libhighs.1.dylib', win32: 'highs.dll' };

/** The file that `NINT_HIGHS` names; or with no such setting, the first in the usual folders. `off` means none. */
export function findNativeHighs(environment: NodeJS.ProcessEnv = process.env): string | null {
  const { NINT_HIGHS: named, LD_LIBRARY_PATH: folders = '', CONDA_PREFIX: conda } = environment;
  if (named) return named === 'off' ? null : named;
  const usual = [
    ...folders.split(delimiter).filter(Boolean),
    ...(conda ? [join(conda, 'lib'), join(conda, 'Library', 'bin')] : []),
    ...['/usr/local/lib', '/opt/homebrew/lib', `/usr/lib/${machine()}-linux-gnu`, '/usr/lib64', '/usr/lib'],
  ];
  const name = FILE_NAMES[process.platform] ?? 'libhighs.so.1';
  return usual.map((folder) => join(folder, name)).find((path) => existsSync(path)) ?? null;
}

const loaded = new Map<string, NativeHighs>();

/** Throws, with the reason, if the file cannot be used. */
export function loadNativeHighs(path: string): NativeHighs {
  const known = loaded.get(path);
  if (known) return known;
  const library = bindLibrary(path);
  if (library.getSizeofHighsInt(null) !== Int32Array.BYTES_PER_ELEMENT) {
    throw new Error('it was built with 64-bit indices');
  }
  const highs = { version: library.version() as string, createModel: () => new NativeModel(library) };
  loaded.set(path, highs);
  return highs;
}
