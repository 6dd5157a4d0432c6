import { accessSync, constants, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { InputError } from '@nint/model';

function refusal(path: string, error: unknown): InputError {
  const { errno, message } = error as NodeJS.ErrnoException;
  return new InputError(`${path}: cannot be written: ${getSystemErrorMap().get(errno ?? 0)?.[1] ?? message}`);
}

/** Finds out before a solve that its result could not be saved, or would replace the model. */
export function checkWritable(path: string, modelFile: string | null): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    const model = existing && modelFile !== null ? statSync(modelFile, { throwIfNoEntry: false }) : undefined;
    if (existing?.isDirectory()) throw new Error('it is a folder');
    if (existing?.isFile() && model?.ino === existing.ino && model.dev === existing.dev)
      throw new Error('it is the model itself');
    if (existing) accessSync(path, constants.W_OK);
    if (!existing || existing.isFile()) accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw refusal(path, error);
  }
}

/** Writes beside the file and renames, so that it is never left half written. A pipe or a device is written directly. */
export function saveWhole(path: string, content: string): void {
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing?.isFile() ? realpathSync(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    writeFileSync(draft, content, { mode: existing?.mode });
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw refusal(path, error);
  }
}
