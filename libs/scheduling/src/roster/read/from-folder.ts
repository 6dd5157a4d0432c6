import { readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { fileChunks } from '@nint/formats';
import type { Sheet, SheetNotes } from '../../tables/sheet';
import { textFile } from '../../tables/text-file';
import { csvSheet, rawFromSheets, tableNamed } from './from-sheets';
import type { RawRoster } from './tables';

/** Hidden files, and the lock files of open spreadsheets, are not tables. */
const TABLE_FILE = /^([^.~].*)\.[ct]sv$/i;
/** A spreadsheet saves an empty sheet as a byte-order mark and a line end. */
const EMPTY_FILE_BYTES = 6;

/** Reads a folder with a CSV file for each table. */
export async function rawFromFolder(folder: string, notes: SheetNotes): Promise<RawRoster> {
  const sheets = new Map<NonNullable<ReturnType<typeof tableNamed>>, Sheet>();
  for (const entry of (await readdir(folder)).sort()) {
    const file = join(folder, entry);
    const stem = TABLE_FILE.exec(entry)?.[1];
    const table = stem === undefined ? null : tableNamed(stem, file, notes);
    if (table === null || (await stat(file)).size <= EMPTY_FILE_BYTES) continue;
    const twin = sheets.get(table);
    if (twin) notes.faults.add(() => `${file}: this table is also in ${twin.file}`);
    sheets.set(table, csvSheet(table, await textFile(file, fileChunks(file)), notes));
  }
  return rawFromSheets(basename(resolve(folder)), folder, sheets, notes);
}
