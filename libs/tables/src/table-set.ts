// A problem that is a record of settings and some named tables: as a folder of files, as a workbook, or as JSON.
import { editDistance, type FolderEntry, type FolderSource, quote } from '@nint/formats';
import { sheetFromCsv } from './csv';
import type { Faults } from './faults';
import { inputFile, type InputFile, type Workbook } from './input-file';
import { type JsonDocument, rowOfJson, rowsOfJson } from './json-document';
import type { Row } from './row';
import { isHeaderOf, recordOfSheet, rowsOfSheet, type Sheet, type SheetNotes } from './sheet';
import { type Columns, folded, type RawRow } from './table';

/** Hidden files, and the lock files of open spreadsheets, are not tables. */
const TABLE_FILE = /^([^.~].*?)\.(csv|tsv|txt|xlsx?|ods|numbers)(\.gz)?$/i;
/** A name this close to a table's is a slip, and to pass it over would drop its rows. */
const SLIP_DISTANCE = 2;

/** The tables as they were written. */
export interface RawTables<Name extends string> {
  /** Stands in where the settings give none. */
  readonly name: string;
  readonly settings: RawRow;
  readonly tables: { readonly [Table in Name]?: readonly RawRow[] };
}

/** A spreadsheet saves an empty sheet as nothing, or as a byte-order mark and a line end. */
async function isBlank(entry: FolderEntry): Promise<boolean> {
  for await (const chunk of entry.open())
    if (/[^\s\0\xef\xbb\xbf\xfe\xff]/.test(chunk.toString('latin1'))) return false;
  return true;
}

/** The files of a folder that are tables. `recognise` tells that from a name without its extension, or gives null. */
export async function* tableFilesIn<T>(
  { entries }: FolderSource,
  recognise: (stem: string, path: string) => T | null,
  { warnings }: SheetNotes,
): AsyncGenerator<[T, InputFile]> {
  for (const entry of entries) {
    const stem = TABLE_FILE.exec(entry.name)?.[1];
    const table = stem === undefined ? null : recognise(stem, entry.path);
    if (table === null) continue;
    if (await isBlank(entry)) warnings.push(`${entry.path} is empty.`);
    else yield [table, await inputFile(entry.path, entry.open())];
  }
}

export class TableSet<Name extends string> {
  readonly names: readonly (Name | 'settings')[];

  constructor(
    readonly settings: Columns,
    readonly tables: Readonly<Record<Name, Columns>>,
  ) {
    this.names = ['settings', ...(Object.keys(tables) as Name[])];
  }

  fromJson(name: string, document: JsonDocument, faults: Faults): RawTables<Name> {
    const keys = ['$schema', ...Object.keys(this.settings), ...Object.keys(this.tables)];
    const settings = rowOfJson(document, [], document.value, keys, faults) ?? { cells: {}, place: () => name };
    const tables: Partial<Record<Name, RawRow[]>> = {};
    for (const table of Object.keys(this.tables) as Name[])
      tables[table] = rowsOfJson(document, [table], settings.cells[table], Object.keys(this.tables[table]), faults);
    return { name, settings, tables };
  }

  async fromFolder(folder: FolderSource, notes: SheetNotes): Promise<RawTables<Name>> {
    const found: [Name | 'settings', Sheet][] = [];
    for await (const [table, file] of tableFilesIn(folder, (stem, path) => this.tableNamed(stem, path, notes), notes))
      found.push([table, this.sheetOfFile(table, file, notes)]);
    return this.fromSheets(folder.title, folder.name, found, notes);
  }

  fromWorkbook(name: string, workbook: Workbook, notes: SheetNotes): RawTables<Name> {
    const found: [Name | 'settings', Sheet][] = [];
    for (const [title, sheet] of workbook.sheets) {
      const table = sheet.rows.length > 0 && this.tableNamed(title, sheet.file, notes);
      if (table) found.push([table, sheet]);
    }
    return this.fromSheets(name, workbook.name, found, notes);
  }

  /** The table in a file of its own. In a workbook, that is the sheet of its name, or else the first. */
  sheetOfFile(table: Name | 'settings', file: InputFile, notes: SheetNotes): Sheet {
    if (!('sheets' in file)) {
      notes.warnings.push(...file.warnings);
      return sheetFromCsv(file, isHeaderOf(table === 'settings' ? this.settings : this.tables[table]), notes.faults);
    }
    const title = [...file.sheets.keys()].find(
      (name, k, all) => folded(name) === table || (k === 0 && !all.map(folded).includes(table)),
    );
    return file.sheets.get(title ?? '') ?? { file: file.name, rows: [] };
  }

  private tableNamed(stem: string, file: string, { faults, warnings }: SheetNotes): Name | 'settings' | null {
    // Some spreadsheets save a sheet as "Workbook - Sheet.csv".
    const word = folded(stem.replace(/^.* - /, ''));
    const exact = this.names.find((name) => name === word);
    if (exact) return exact;
    const meant = this.names.find((name) => editDistance(name, word) <= Math.min(SLIP_DISTANCE, name.length / 3));
    if (meant) faults.add(() => `${file}: unknown table ${quote(stem)}; the nearest is "${meant}"`);
    else warnings.push(`${file} is passed over: the tables are ${this.names.join(', ')}.`);
    return null;
  }

  private fromSheets(
    name: string,
    source: string,
    found: readonly [Name | 'settings', Sheet][],
    notes: SheetNotes,
  ): RawTables<Name> {
    let settings: RawRow = { cells: {}, place: () => source };
    const tables: Partial<Record<Name, RawRow[]>> = {};
    found.forEach(([table, sheet], k) => {
      const twin = found.slice(0, k).find(([other]) => other === table);
      if (twin) notes.faults.add(() => `${sheet.file}: this table is also in ${twin[1].file}`);
      else if (table === 'settings') settings = recordOfSheet(sheet, this.settings, notes);
      else tables[table] = rowsOfSheet(sheet, this.tables[table], notes);
    });
    return { name, settings, tables };
  }
}

/** The rows by their ids. A row that has none, or repeats one, is refused. */
export function byId<R extends Row<'id'>>(
  rows: readonly R[],
  what: string,
  idOf = (row: R): string | null => row.text('id'),
): Map<string, R> {
  const rowsById = new Map<string, R>();
  for (const row of rows) {
    const id = idOf(row);
    if (id === null) continue;
    const twin = rowsById.get(id);
    if (twin) row.refuse('id', `the ${what} ${quote(id)} is already defined at ${twin.raw.place()}`);
    else rowsById.set(id, row);
  }
  return rowsById;
}
