import type { FolderEntry, FolderSource } from '@nint/formats';
import { inputFile, type SheetNotes } from '@nint/tables';
import { rawFromSheets, sheetOfFile } from './from-sheets';
import { confirmed, type FoundSheet, tableNamed } from './sheet-names';
import type { RawRoster } from './tables';

/** Hidden files, and the lock files of open spreadsheets, are not tables. */
const TABLE_FILE = /^([^.~].*?)\.(csv|tsv|txt|xlsx?|ods|numbers)(\.gz)?$/i;

/** A spreadsheet saves an empty sheet as nothing, or as a byte-order mark and a line end. */
async function isBlank(entry: FolderEntry): Promise<boolean> {
  for await (const chunk of entry.open())
    if (/[^\s\0\xef\xbb\xbf\xfe\xff]/.test(chunk.toString('latin1'))) return false;
  return true;
}

/** Reads a folder with a file for each table. */
export async function rawFromFolder(folder: FolderSource, notes: SheetNotes): Promise<RawRoster> {
  const sheets: FoundSheet[] = [];
  for (const entry of folder.entries) {
    const file = entry.path;
    const stem = TABLE_FILE.exec(entry.name)?.[1];
    const guess = stem === undefined ? null : tableNamed(stem, file, notes);
    if (guess === null) continue;
    if (await isBlank(entry)) {
      notes.warnings.push(`${file} is empty.`);
      continue;
    }
    const found = confirmed(guess, sheetOfFile(guess.table, await inputFile(file, entry.open()), notes), notes);
    if (found) sheets.push(found);
  }
  return rawFromSheets(folder.title, folder.name, sheets, notes);
}
