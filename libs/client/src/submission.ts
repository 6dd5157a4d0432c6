import { randomUUID } from 'node:crypto';
import { type Encoded, encoded, enumOf, optionsToWire, wire } from '@nint/api';
import { isFolder, labelOf, readBytes } from '@nint/formats';
import { PRIORITIES } from '@nint/jobs';
import { InputError } from '@nint/model';
import { isKindName, KIND_NAMES, portableOf } from '@nint/problems/kinds';
import { settingsOf } from '@nint/runtime';
import type { ProblemSource, SubmitOptions } from './types';

/** JSON would write these as null, which as a bound means none: right for an infinity, but not for NaN. */
function spellNonFinite(_key: string, value: unknown): unknown {
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

function jsonFile(kind: string, problem: unknown): wire.ModelFile {
  return { name: `${kind}.json`, content: Buffer.from(JSON.stringify(problem, spellNonFinite)) };
}

/** A JSON model goes as a file, so that the server's reader sees it whole, misspelt keys included. */
async function fileOf(source: ProblemSource): Promise<wire.ModelFile> {
  if (typeof source === 'object' && source !== null) {
    const portable = 'file' in source && (await isFolder(source.file)) ? await portableOf(source.file) : null;
    if (portable) return jsonFile(portable.kind, portable.json);
    if ('file' in source) return { name: labelOf(source.file), content: await readBytes(source.file) };
    if ('content' in source) return { name: source.name, content: Buffer.from(source.content) };
    const [kind, problem] = Object.entries(source).find(([key]) => isKindName(key)) ?? [];
    if (kind) return jsonFile(kind, problem);
  }
  const forms = ['file', 'name, content', ...KIND_NAMES].map((keys) => `{ ${keys} }`);
  throw new InputError(`expected a problem as ${forms.slice(0, -1).join(', ')} or ${forms.at(-1)}`);
}

/** Made once, so that every repeat of the call carries the same key and the same content. */
export async function submissionOf(
  source: ProblemSource,
  given: SubmitOptions,
): Promise<Encoded<wire.SubmitJobRequest>> {
  const { priority, labels = {}, idempotencyKey, ...options } = given;
  // The wire would drop an unknown option, and cut a fraction off a seed.
  settingsOf(options);
  if (priority !== undefined && !PRIORITIES.includes(priority)) {
    throw new InputError(`the option priority must be one of ${PRIORITIES.join(', ')}`);
  }
  if (Object.values(labels).some((value) => typeof value !== 'string')) {
    throw new InputError('the option labels must be an object of names and strings');
  }
  return encoded(wire.SubmitJobRequest, {
    problem: { $case: 'file', file: await fileOf(source) },
    options: optionsToWire(options),
    idempotencyKey: idempotencyKey || randomUUID(),
    priority: enumOf(wire.Priority, priority),
    labels: new Map(Object.entries(labels)),
  });
}
