// Where a problem is read from: one file or a folder of them, on disk or in memory.
import { readdir, stat } from 'node:fs/promises';
import { basename, resolve, join } from 'node:path';
import { formatFromName } from './format';
import type { Chunks } from './text/bytes';
import { fileChunks, labelOf, memoryChunks, STANDARD_INPUT } from './text/sources';

export interface FileSource {
  readonly type: 'file';
  /** As messages name it. */
  readonly name: string;
  /** They can be read once, so a pipe works too. */
  readonly chunks: Chunks;
  /** The content of a file that stands beside it, named as `name` is. Null if there is none. */
  beside(name: string): Promise<Chunks | null>;
}

export interface FolderEntry {
  /** Its own name, and the path by which messages name it. */
  readonly name: string;
  readonly path: string;
  open(): Chunks;
}

export interface FolderSource {
  readonly type: 'folder';
  /** As messages name it. */
  readonly name: string;
  /** The name of a problem that does not give its own. */
  readonly title: string;
  /** In the order of their names. */
  readonly entries: readonly FolderEntry[];
}

export type Source = FileSource | FolderSource;

export interface MemoryFile {
  readonly name: string;
  readonly content: string | Uint8Array;
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => null))?.isDirectory() ?? false;
}

export function fileSourceAt(path: string): FileSource {
  const beside = async (name: string): Promise<Chunks | null> =>
    path !== STANDARD_INPUT && (await stat(name).catch(() => null))?.isFile() ? fileChunks(name) : null;
  return { type: 'file', name: labelOf(path), chunks: fileChunks(path), beside };
}

/** A file or a folder on disk. The path `-` is standard input. */
export async function sourceAt(path: string): Promise<Source> {
  if (!(await isFolder(path))) return fileSourceAt(path);
  const entries = (await readdir(path)).sort().map((name): FolderEntry => {
    const file = join(path, name);
    return { name, path: file, open: () => fileChunks(file) };
  });
  return { type: 'folder', name: path, title: basename(resolve(path)), entries };
}

/** A single file, or the one model among several, is read as a file with the others beside it. Else they are a folder. */
export function memorySource(folderName: string, files: readonly MemoryFile[]): Source {
  const open = ({ name, content }: MemoryFile): Chunks => memoryChunks(content, name);
  const mains = files.length === 1 ? files : files.filter(({ name }) => (formatFromName(name) ?? 'json') !== 'json');
  if (mains.length === 1) {
    const beside = async (name: string): Promise<Chunks | null> => {
      const file = files.find((other) => other.name === name);
      return file ? open(file) : null;
    };
    return { type: 'file', name: mains[0].name, chunks: open(mains[0]), beside };
  }
  const entries = files
    .map((file): FolderEntry => ({ name: basename(file.name), path: file.name, open: () => open(file) }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  return { type: 'folder', name: folderName, title: folderName, entries };
}
