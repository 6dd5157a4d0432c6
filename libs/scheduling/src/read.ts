import { stat } from 'node:fs/promises';
import { type Chunks, fileChunks, isRecord, nameFromFile } from '@nint/formats';
import { InputError } from '@nint/model';
import { readCommitment } from './commitment/read-commitment';
import { buildRoster } from './roster/read/build-roster';
import type { RosterDefinition } from './roster/read/definition';
import { rawFromBenchmark } from './roster/read/from-benchmark';
import { rawFromFolder } from './roster/read/from-folder';
import { rawFromJson } from './roster/read/from-json';
import { type RawRoster, TABLE_NAMES } from './roster/read/tables';
import type { Scheduling } from './scheduling';
import { Faults } from './tables/faults';
import { documentFromText, documentFromValue, type JsonDocument } from './tables/json-document';
import type { SheetNotes } from './tables/sheet';
import { type TextFile, textFile } from './tables/text-file';

export interface ReadScheduling {
  readonly scheduling: Scheduling;
  /** What the reader had to assume, in sentences. */
  readonly warnings: readonly string[];
}

export interface ReadRoster extends ReadScheduling {
  /** The same roster as plain JSON, with every date, time and number in its one spelling. */
  readonly definition: RosterDefinition;
}

export function newNotes(): SheetNotes {
  return { faults: new Faults(), warnings: [] };
}

function stemOf(file: string): string {
  return nameFromFile(file).replace(/\.txt(\.gz)?$/i, '');
}

function isRosterDocument({ value }: JsonDocument): boolean {
  return isRecord(value) && TABLE_NAMES.some((table) => table in value);
}

export function rosterFrom(raw: RawRoster, { faults, warnings }: SheetNotes): ReadRoster {
  const { roster, definition } = buildRoster(raw, faults);
  return { scheduling: { kind: 'roster', roster }, definition, warnings };
}

function fromDocument(name: string, document: JsonDocument, notes: SheetNotes): ReadScheduling {
  if (isRosterDocument(document)) return rosterFrom(rawFromJson(name, document, notes.faults), notes);
  return { scheduling: { kind: 'commitment', commitment: readCommitment(name, document, notes.faults) }, warnings: notes.warnings };
}

function documentOf({ name, text, warnings }: TextFile, notes: SheetNotes): JsonDocument | null {
  notes.warnings.push(...warnings);
  return /^\s*[{[]/.test(text) ? documentFromText(name, text) : null;
}

/** A roster or a commitment problem as a program holds it. Its keys tell which. */
export function schedulingFromJson(value: unknown): ReadScheduling {
  const name = isRosterDocument({ value, place: String }) ? 'roster' : 'commitment';
  return fromDocument(name, documentFromValue(name, value), newNotes());
}

/** A file in the benchmark's text, in JSON or in pglib-uc's JSON. Its content tells which. */
export async function schedulingFromChunks(file: string, chunks: Chunks): Promise<ReadScheduling> {
  const notes = newNotes();
  const read = await textFile(file, chunks);
  const document = documentOf(read, notes);
  return document ? fromDocument(stemOf(file), document, notes) : rosterFrom(rawFromBenchmark(stemOf(file), file, read.text, notes.faults), notes);
}

/** A roster's folder or file, not yet checked, so that rows can be added to it. */
export async function readRawRoster(path: string, notes: SheetNotes): Promise<RawRoster> {
  if ((await stat(path).catch(() => null))?.isDirectory()) return rawFromFolder(path, notes);
  const read = await textFile(path, fileChunks(path));
  const document = documentOf(read, notes);
  if (document && isRosterDocument(document)) return rawFromJson(stemOf(path), document, notes.faults);
  if (!document && /^[ \t]*SECTION_/im.test(read.text)) return rawFromBenchmark(stemOf(path), path, read.text, notes.faults);
  throw new InputError(`${path}: this is not a roster`);
}

/** A folder of CSV files, a JSON file or the benchmark's text. */
export async function readRoster(path: string): Promise<ReadRoster> {
  const notes = newNotes();
  return rosterFrom(await readRawRoster(path, notes), notes);
}
