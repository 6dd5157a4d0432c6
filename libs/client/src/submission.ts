import { basename } from 'node:path';
import { randomUUID } from 'node:crypto';
import { type Encoded, encoded, enumOf, jsonFileOf, optionNamesIn, optionsToWire, wire } from '@nint/api';
import { isFolder, labelOf, nameFilesOf, readBytes } from '@nint/formats';
import { PRIORITIES } from '@nint/jobs';
import { InputError } from '@nint/model';
import { isKindName, KIND_NAMES, portableOf } from '@nint/problems/kinds';
import { settingsOf } from '@nint/runtime';
import type { ProblemSource, ResubmitOptions, SubmitOptions } from './types';

/** A JSON model goes as a file, so that the server's reader sees it whole, misspelt keys included. */
async function fileOf(source: ProblemSource): Promise<wire.ModelFile> {
  if (typeof source === 'object' && source !== null) {
    const portable = 'file' in source && (await isFolder(source.file)) ? await portableOf(source.file) : null;
    if (portable) return jsonFileOf(portable.kind, portable.json);
    if ('file' in source) return { name: labelOf(source.file), content: await readBytes(source.file) };
    if ('content' in source) return { name: source.name, content: Buffer.from(source.content) };
    const [kind, problem] = Object.entries(source).find(([key]) => isKindName(key)) ?? [];
    if (kind) return jsonFileOf(kind, problem);
  }
  const forms = ['file', 'name, content', 'name, files', ...KIND_NAMES].map((keys) => `{ ${keys} }`);
  throw new InputError(`expected a problem as ${forms.slice(0, -1).join(', ')} or ${forms.at(-1)}`);
}

async function problemOf(source: ProblemSource): Promise<wire.SubmitJobRequest['problem']> {
  if (typeof source === 'object' && source !== null && 'file' in source && nameFilesOf(source.file).length > 0) {
    const read = async (name: string): Promise<wire.ModelFile> => ({
      name: basename(name),
      content: await readBytes(name),
    });
    const files = await Promise.all([source.file, ...nameFilesOf(source.file)].map(read));
    return { $case: 'folder', folder: { name: files[0].name, files } };
  }
  if (typeof source !== 'object' || source === null || !('files' in source)) {
    return { $case: 'file', file: await fileOf(source) };
  }
  const files = source.files.map(({ name, content }) => ({ name, content: Buffer.from(content) }));
  return { $case: 'folder', folder: { name: source.name, files } };
}

function termsOf(given: SubmitOptions): Omit<wire.SubmitJobRequest, 'problem'> {
  const { priority, labels = {}, idempotencyKey, ...options } = given;
  // The wire would drop an unknown option, and cut a fraction off a seed.
  settingsOf(options);
  if (priority !== undefined && !PRIORITIES.includes(priority)) {
    throw new InputError(`the option priority must be one of ${PRIORITIES.join(', ')}`);
  }
  if (Object.values(labels).some((value) => typeof value !== 'string')) {
    throw new InputError('the option labels must be an object of names and strings');
  }
  return {
    options: optionsToWire(options),
    idempotencyKey: idempotencyKey || randomUUID(),
    priority: enumOf(wire.Priority, priority),
    labels: new Map(Object.entries(labels)),
  };
}

/** Made once, so that every repeat of the call carries the same key and the same content. */
export async function submissionOf(
  source: ProblemSource,
  given: SubmitOptions,
): Promise<Encoded<wire.SubmitJobRequest>> {
  return encoded(wire.SubmitJobRequest, { ...termsOf(given), problem: await problemOf(source) });
}

export function resubmissionOf(
  id: string,
  { fromScratch = false, ...given }: ResubmitOptions,
): wire.ResubmitJobRequest {
  return { ...termsOf(given), id, fromScratch, resetOptions: optionNamesIn(given) };
}
