// Tells which kind of problem a file, a folder or a JSON value holds, without loading any kind.
import { stat } from 'node:fs/promises';
import {
  fileSourceAt,
  formatFromName,
  holdStandardInput,
  isRecord,
  memoryChunks,
  peek,
  type Source,
  sourceAt,
  STANDARD_INPUT,
  textBlocks,
  unpacked,
} from '@nint/formats';
import { InputError } from '@nint/model';
import type { KindSignature } from '@nint/problems/common';
import { KIND_NAMES, type KindName, signatureOf } from './list';

/** The comments or the first lists of a file are searched this far for what it is. */
const OPENING_BYTES = 1 << 19;
/** A workbook lists its parts at its end. */
const WORKBOOK_BYTES = 1 << 27;

function kindWhere(claims: (signature: KindSignature) => boolean | undefined): KindName {
  return KIND_NAMES.find((name) => claims(signatureOf(name))) ?? 'model';
}

async function textOf(name: string, bytes: Buffer): Promise<string> {
  let text = '';
  try {
    for await (const block of textBlocks(name, unpacked(name, memoryChunks(bytes)))) {
      if ((text += block.toString()).length >= OPENING_BYTES) break;
    }
  } catch (error) {
    // The head of a gzipped file is cut short. Any real fault is the reader's to report.
    if (!(error instanceof InputError)) throw error;
  }
  return text;
}

async function kindOfOpening(name: string, bytes: Buffer): Promise<KindName> {
  const text = await textOf(name, bytes);
  if (!/^\s*[{[]/.test(text)) return kindWhere((signature) => signature.matches?.({ name, bytes, text }));
  // In a JSON model these words can only be names of variables, which no list or object follows.
  return kindWhere(({ jsonKeys }) => jsonKeys.some((key) => new RegExp(`"${key}"\\s*:\\s*[[{]`).test(text)));
}

/** The kind, and the source to read it from. A file is opened once, so a pipe works too. */
export async function recognise(source: Source): Promise<[KindName, Source]> {
  if (source.type === 'folder') {
    const names = source.entries.map(({ name }) => name);
    return [kindWhere((signature) => signature.matchesFolder?.(names)), source];
  }
  if ((formatFromName(source.name) ?? 'json') !== 'json') return ['model', source];
  let { head, all } = await peek(source.chunks, OPENING_BYTES);
  if (head.length >= OPENING_BYTES && head.toString('latin1', 0, 2) === 'PK')
    ({ head, all } = await peek(all, WORKBOOK_BYTES));
  return [await kindOfOpening(source.name, head), { ...source, chunks: all }];
}

/** Standard input is kept for the reader. Any other pipe cannot be read twice, and counts as a model. */
export async function kindOfFile(path: string): Promise<KindName> {
  if (path === STANDARD_INPUT) await holdStandardInput();
  else {
    const stats = await stat(path).catch(() => null);
    if (!stats?.isFile()) return stats?.isDirectory() ? (await recognise(await sourceAt(path)))[0] : 'model';
  }
  const source = fileSourceAt(path);
  const [kind] = await recognise(source);
  await source.chunks.return();
  return kind;
}

export function kindOfJson(value: unknown): KindName {
  if (!isRecord(value) || 'variables' in value) return 'model';
  return kindWhere(({ jsonKeys }) => jsonKeys.some((key) => key in value));
}
