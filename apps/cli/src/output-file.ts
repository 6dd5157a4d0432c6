import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '@nint/model';

type Piece = string | Uint8Array;

function refusal(path: string, error: unknown): InputError {
  const { errno, message } = error as NodeJS.ErrnoException;
  return new InputError(`${path}: cannot be written: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
}

/** The file that a path leads to, and a name beside it. The draft's name is short, since the file's may be the longest. */
function placesFor(path: string, existing: Stats | undefined): { target: string; draft: string } {
  const target = existing ? realpathSync(path) : path;
  return { target, draft: join(dirname(target), `.nint-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`) };
}

/** Finds out before a solve that its result could not be saved, or would replace the model. */
export function checkWritable(path: string, modelFile: string | null): void {
  try {
    if (path === '-') throw new Error('results go to standard output as it is; see --json');
    if (path === '') throw new Error('the name is empty');
    const existing = statSync(path, { throwIfNoEntry: false });
    const model = existing && modelFile !== null ? statSync(modelFile, { throwIfNoEntry: false }) : undefined;
    if (existing?.isDirectory() || /[\\/]$/.test(path)) throw new Error('it is a folder');
    if (existing?.isFile() && model?.ino === existing.ino && model.dev === existing.dev)
      throw new Error('it is the model itself');
    if (existing) accessSync(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    // Permissions do not tell of a full disk, or of a file system that takes no files.
    const { draft } = placesFor(path, existing);
    const fd = openSync(draft, 'wx');
    try {
      writeFileSync(fd, '\n');
    } finally {
      closeSync(fd);
      rmSync(draft);
    }
  } catch (error) {
    throw refusal(path, error);
  }
}

function writeAll(fd: number, pieces: Iterable<Piece>, isFile: boolean): void {
  try {
    for (const piece of pieces) writeFileSync(fd, piece);
    if (isFile) fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

/** Writes beside the file and renames, so that it is never left half written. A pipe or a device is written directly. */
export function saveWhole(path: string, content: Piece | Iterable<Piece>): void {
  const pieces = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  let unfinished: string | null = null;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return writeAll(openSync(path, 'w'), pieces, false);
    const { target, draft } = placesFor(path, existing);
    const fd = openSync(draft, 'wx', existing?.mode);
    unfinished = draft;
    writeAll(fd, pieces, true);
    renameSync(draft, target);
  } catch (error) {
    if (unfinished !== null) rmSync(unfinished, { force: true });
    throw (error as NodeJS.ErrnoException).errno === undefined ? error : refusal(path, error);
  }
}
