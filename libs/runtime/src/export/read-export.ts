import type { Decoding } from '@nint/export';
import {
  allBlocks,
  checkFormatVersion,
  interpretJson,
  isRecord,
  type JsonModel,
  memoryChunks,
  modelFromJson,
  textBlocks,
  unpacked,
} from '@nint/formats';
import { InputError, type Model } from '@nint/model';
import { RECORD_HEADING, recordIn } from './lp-record';

/** The part of an export that leads back to its model. */
export interface Decoder {
  readonly model: Model;
  readonly variables: readonly string[];
  readonly decoding: readonly Decoding[];
  /** Whether a sample has any numbers, as that of an LP file does, or only bits or spins. */
  readonly isContinuous: boolean;
}

/** A file's text, whatever its packing and its encoding. */
export async function textOf(name: string, content: string | Uint8Array): Promise<Buffer> {
  return Buffer.concat(await allBlocks(name, textBlocks(name, unpacked(name, memoryChunks(content, name)))));
}

export function decoderOf(document: unknown): Decoder {
  const damaged = (field: string): InputError =>
    new InputError(`this is not an export as nint reformulate wrote it: its "${field}" is missing or damaged`);
  if (!isRecord(document) || !Array.isArray(document.decoding)) throw damaged('decoding');
  checkFormatVersion(document);
  const variables = document.variables ?? document.variable_labels;
  if (!Array.isArray(variables) || variables.some((name) => typeof name !== 'string')) throw damaged('variables');
  if (!isRecord(document.model)) throw damaged('model');
  const model = modelFromJson(document.model as unknown as JsonModel);
  const isTerm = (term: unknown): boolean =>
    Array.isArray(term) && Number.isInteger(term[0]) && term[0] in variables && Number.isFinite(term[1]);
  const isEntry = (entry: unknown, j: number): entry is Decoding =>
    isRecord(entry) &&
    entry.name === model.variableNames[j] &&
    Number.isFinite(entry.constant) &&
    Array.isArray(entry.terms) &&
    entry.terms.every(isTerm);
  const { decoding } = document;
  if (decoding.length !== model.variableNames.length || !decoding.every(isEntry)) throw damaged('decoding');
  return { model, variables, decoding, isContinuous: document.format === 'lp' };
}

/** Reads a saved export. Null where the content is anything else. */
export async function parseExport(content: string | Uint8Array, name: string): Promise<Decoder | null> {
  const bytes = await textOf(name, content);
  if (!bytes.includes('"decoding"') && !bytes.includes(RECORD_HEADING)) return null;
  const text = bytes.toString();
  const json = /^\s*\{/.test(text) ? text : recordIn(text);
  // In a JSON model this word can only be the name of a variable, which no list follows.
  if (json === null || (json === text && !/"decoding"\s*:\s*\[/.test(json))) return null;
  return interpretJson(name, [Buffer.from(json)], decoderOf);
}
