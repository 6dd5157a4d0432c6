// Every reader begins a fault with its place. This takes the places apart again, and quotes what stands there.
import { memoryChunks } from '@nint/formats';
import { InputError } from '@nint/model';
import type * as Tables from '@nint/tables';
import { joinedFiles, type UploadedFile } from './upload';

/** "ward.xlsx, sheet cover, row 3, column B (shift): …", or "model.lp:12: …". */
const PLACES = [
  /^(?<file>.+?), row (?<row>\d+)(?:, column (?<column>[A-Z]+))?(?: \(.*?\))?: (?<message>.*)$/s,
  /^(?<file>[^:]+):(?<row>\d+): (?<message>.*)$/s,
];
/** A larger file is not read again for the sake of an excerpt. */
const MAX_QUOTED_BYTES = 4 << 20;
const MAX_EXCERPT = { cells: 64, characters: 160 };

export interface LocatedFault {
  readonly message: string;
  readonly file?: string;
  /** From 1. In a file that is no table, the line. */
  readonly row?: number;
  readonly column?: string;
  /** A table's first row, and the faulty one with its neighbours. A line is one cell. */
  readonly excerpt?: readonly { readonly row: number; readonly cells: readonly string[] }[];
}

type Rows = readonly (readonly string[])[];

/** The rows of each table or text in a file, by the name that faults give it. */
async function tablesIn(name: string, content: Uint8Array): Promise<[string, Rows][]> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { Faults, inputFile, sheetFromCsv } = require('@nint/tables') as typeof Tables;
  const file = await inputFile(name, memoryChunks(content, name));
  if ('sheets' in file) return [...file.sheets.values()].map((sheet) => [sheet.file, sheet.rows]);
  if (/\.[ct]sv(\.gz)?$/i.test(name)) return [[name, sheetFromCsv(file, () => true, new Faults()).rows]];
  return [[name, file.text.split('\n').map((line) => [line])]];
}

function excerptOf(rows: Rows, row: number, hasHeader: boolean): LocatedFault['excerpt'] {
  const shown = new Set([...(hasHeader ? [1] : []), row - 1, row, row + 1]);
  return [...shown]
    .filter((number) => rows[number - 1])
    .map((number) => ({
      row: number,
      cells: rows[number - 1].slice(0, MAX_EXCERPT.cells).map((cell) => cell.slice(0, MAX_EXCERPT.characters)),
    }));
}

export async function locateFaults(input: {
  message: string;
  files: readonly UploadedFile[];
}): Promise<LocatedFault[]> {
  const tables = new Map<string, Rows>();
  const isQuoted = ({ name, pieces }: UploadedFile): boolean =>
    input.message.includes(name) && pieces.reduce((sum, { length }) => sum + length, 0) <= MAX_QUOTED_BYTES;
  for (const { name, content } of joinedFiles(input.files.filter(isQuoted))) {
    const found = await tablesIn(name, content).catch((error: unknown) =>
      error instanceof InputError ? [] : Promise.reject(error),
    );
    for (const [place, rows] of found) tables.set(place, rows);
  }
  const isList = /^\d+ faults in the input:/.test(input.message);
  return (isList ? input.message.split('\n  ').slice(1) : [input.message]).map((line) => {
    const [cell, text] = PLACES.map((pattern) => pattern.exec(line)?.groups);
    const place = cell ?? text;
    if (!place) return { message: line };
    const [row, rows] = [Number(place.row), tables.get(place.file)];
    const excerpt = rows && excerptOf(rows, row, cell !== undefined);
    return { message: place.message, file: place.file, row, column: place.column, excerpt };
  });
}
