import { stat } from 'node:fs/promises';
import { type Chunks, fileChunks, isRecord, nameFromFile } from '@nint/formats';
import { InputError } from '@nint/model';
import { readCommitment } from '@nint/problems/commitment';
import {
  buildRoster,
  processDateOrder,
  rawFromBenchmark,
  rawFromFolder,
  rawFromJson,
  rawFromWorkbook,
  type RawRoster,
  type RosterDefinition,
  TABLE_NAMES,
} from '@nint/problems/roster';
import {
  type DateOrder,
  documentFromText,
  documentFromValue,
  Faults,
  inputFile,
  isJson,
  type JsonDocument,
  type SheetNotes,
} from '@nint/tables';
import type { Scheduling } from './scheduling';

export interface RosterOptions {
  /** Settles a date such as 03/04/2027, in place of the roster's own setting. */
  readonly dateOrder?: DateOrder;
}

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
  return nameFromFile(file).replace(/\.(txt|xlsx)(\.gz)?$/i, '');
}

function isRoster(value: unknown): boolean {
  return isRecord(value) && TABLE_NAMES.some((table) => table in value);
}

export function rosterFrom(
  raw: RawRoster,
  { faults, warnings }: SheetNotes,
  { dateOrder = processDateOrder() }: RosterOptions = {},
): ReadRoster {
  const settings = dateOrder ? { ...raw.settings, cells: { ...raw.settings.cells, dateOrder } } : raw.settings;
  const { roster, definition } = buildRoster({ ...raw, settings }, faults);
  return { scheduling: { kind: 'roster', roster }, definition, warnings };
}

function commitmentFrom(name: string, document: JsonDocument, { faults, warnings }: SheetNotes): ReadScheduling {
  return { scheduling: { kind: 'commitment', commitment: readCommitment(name, document, faults) }, warnings };
}

/** A roster that is not yet checked; or JSON of another kind; or null for any other text. */
async function contentOf(path: string, chunks: Chunks, notes: SheetNotes): Promise<RawRoster | JsonDocument | null> {
  const [file, name] = [await inputFile(path, chunks), stemOf(path)];
  if ('sheets' in file) return rawFromWorkbook(name, file, notes);
  notes.warnings.push(...file.warnings);
  if (!isJson(file.text)) return /^[ \t]*SECTION_/im.test(file.text) ? rawFromBenchmark(name, file, notes) : null;
  const document = documentFromText(path, file.text);
  return isRoster(document.value) ? rawFromJson(name, document, notes.faults) : document;
}

/** A roster or a commitment problem as a program holds it. Its keys tell which. */
export function schedulingFromJson(value: unknown): ReadScheduling {
  const notes = newNotes();
  if (isRoster(value))
    return rosterFrom(rawFromJson('roster', documentFromValue('roster', value), notes.faults), notes);
  return commitmentFrom('commitment', documentFromValue('commitment', value), notes);
}

/** A roster's workbook, JSON or benchmark text, or pglib-uc's JSON. The content tells which. */
export async function schedulingFromChunks(file: string, chunks: Chunks): Promise<ReadScheduling> {
  const notes = newNotes();
  const content = await contentOf(file, chunks, notes);
  if (!content) throw new InputError(`${file}: this is neither a roster nor a commitment problem`);
  return 'tables' in content ? rosterFrom(content, notes) : commitmentFrom(stemOf(file), content, notes);
}

/** A roster's folder or file, not yet checked, so that rows can be added to it. */
export async function readRawRoster(path: string, notes: SheetNotes): Promise<RawRoster> {
  if ((await stat(path).catch(() => null))?.isDirectory()) return rawFromFolder(path, notes);
  const content = await contentOf(path, fileChunks(path), notes);
  if (content && 'tables' in content) return content;
  throw new InputError(`${path}: this is not a roster; for CSV files, name their folder`);
}

/** A folder of CSV files, a workbook, a JSON file or the benchmark's text. */
export async function readRoster(path: string, options?: RosterOptions): Promise<ReadRoster> {
  const notes = newNotes();
  return rosterFrom(await readRawRoster(path, notes), notes, options);
}
