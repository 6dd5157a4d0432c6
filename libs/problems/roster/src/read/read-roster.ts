import { isRecord, type Source, sourceAt } from '@nint/formats';
import { InputError } from '@nint/model';
import { newNotes, stemOf } from '@nint/problems/schedule';
import { type DateOrder, documentFromText, documentFromValue, inputFile, isJson, type SheetNotes } from '@nint/tables';
import type { Roster } from '../roster';
import { buildRoster } from './build-roster';
import { processDateOrder } from '@nint/tables';
import type { RosterDefinition } from './definition';
import { rawFromBenchmark } from './from-benchmark';
import { isInrcText, rawFromInrc, rawFromInrcFolder } from './from-inrc';
import { rawFromFolder, rawFromWorkbook } from './from-sheets';
import { type RawRoster, ROSTER_TABLES, TABLE_NAMES } from './tables';

export interface RosterOptions {
  /** Settles a date such as 03/04/2027, in place of the roster's own setting. */
  readonly dateOrder?: DateOrder;
}

export interface ReadRoster {
  readonly roster: Roster;
  /** The same roster as plain JSON, with every date, time and number in its one spelling. */
  readonly definition: RosterDefinition;
  /** What the reader had to assume, in sentences. */
  readonly warnings: readonly string[];
}

export function rosterFrom(
  raw: RawRoster,
  notes: SheetNotes,
  { dateOrder = processDateOrder() }: RosterOptions = {},
): ReadRoster {
  const settings = dateOrder ? { ...raw.settings, cells: { ...raw.settings.cells, dateOrder } } : raw.settings;
  return { ...buildRoster({ ...raw, settings }, notes), warnings: notes.warnings };
}

/** A roster as a program holds it. */
export function rosterFromJson(value: unknown): ReadRoster {
  const notes = newNotes();
  return rosterFrom(ROSTER_TABLES.fromJson('roster', documentFromValue('roster', value), notes.faults), notes);
}

/** A roster's folder or file, not yet checked, so that rows can be added to it. */
export async function readRawRoster(source: Source, notes: SheetNotes): Promise<RawRoster> {
  if (source.type === 'folder') return (await rawFromInrcFolder(source, notes)) ?? rawFromFolder(source, notes);
  const [file, name] = [await inputFile(source.name, source.chunks), stemOf(source.name)];
  if ('sheets' in file) return rawFromWorkbook(name, file, notes);
  notes.warnings.push(...file.warnings);
  if (isJson(file.text)) {
    const document = documentFromText(file.name, file.text);
    const { value } = document;
    if (isRecord(value) && TABLE_NAMES.some((table) => table in value))
      return ROSTER_TABLES.fromJson(name, document, notes.faults);
  } else if (isInrcText(file.text)) return rawFromInrc(name, [file], notes);
  else if (/^[ \t]*SECTION_/im.test(file.text)) return rawFromBenchmark(name, file, notes);
  throw new InputError(`${source.name}: this is not a roster; for CSV files, name their folder`);
}

/** A folder of CSV files, a workbook, a JSON file or the benchmark's text. */
export async function rosterFromSource(source: Source, options?: RosterOptions): Promise<ReadRoster> {
  const notes = newNotes();
  return rosterFrom(await readRawRoster(source, notes), notes, options);
}

export async function readRoster(path: string, options?: RosterOptions): Promise<ReadRoster> {
  return rosterFromSource(await sourceAt(path), options);
}
