import { editDistance } from '@nint/formats';
import { bodyOf, cellPlace, headerRowOf, isHeaderOf, recordOfSheet, rowsOfSheet, type Sheet, sheetFromCsv, type SheetNotes } from '../../tables/sheet';
import { datesFrom } from '../../tables/spellings';
import { folded, type RawRow } from '../../tables/table';
import type { TextFile } from '../../tables/text-file';
import { type RawRoster, SETTINGS, TABLE_NAMES, type TableName, TABLES } from './tables';

export const SHEET_NAMES = ['settings', ...TABLE_NAMES] as const;
const NEEDED_SHEETS = ['settings', 'shifts', 'employees'] as const;
const ASSIGNMENT_TABLES: readonly string[] = ['history', 'published', 'pinned'];
/** A file whose name is this close to a table's is a slip, and to pass it over would drop its rules. */
const SLIP_DISTANCE = 2;

type SheetName = (typeof SHEET_NAMES)[number];

function isDayHeader(cell: string): boolean {
  return /^-?\d+$/.test(cell) || datesFrom(cell, null).length > 0;
}

/** Assignments, from one row each or from a grid with a row for each employee and a column for each day. */
export function assignmentsOfSheet(sheet: Sheet, notes: SheetNotes): RawRow[] {
  const columns = TABLES.published;
  const isEmployee = isHeaderOf({ employee: columns.employee });
  const headerRow = headerRowOf(sheet, isEmployee);
  const headers = sheet.rows[headerRow] ?? [];
  if (!headers.some(isDayHeader)) {
    // These stand in the files that `--output` writes, and follow from the others.
    const derived = { type: 'text', description: '' } as const;
    return rowsOfSheet(sheet, { ...columns, name: derived, start: derived, end: derived, hours: derived, formatVersion: derived }, notes);
  }
  const employeeColumn = headers.findIndex(isEmployee);
  const dayColumns = [...headers.keys()].filter((column) => isDayHeader(headers[column]));
  return bodyOf(sheet, headerRow).flatMap((row) =>
    dayColumns.map((column): RawRow => ({
      cells: { employee: sheet.rows[row][employeeColumn], day: headers[column], shift: sheet.rows[row][column] },
      place: (key) =>
        cellPlace(sheet, key === 'day' ? headerRow : row, key === 'employee' ? employeeColumn : column),
    })),
  );
}

export function csvSheet(table: SheetName, { name, text, warnings }: TextFile, notes: SheetNotes): Sheet {
  notes.warnings.push(...warnings);
  return sheetFromCsv(name, text, isHeaderOf(table === 'settings' ? SETTINGS : TABLES[table]), notes.faults);
}

/** The table that a sheet's name stands for; null, with a note, for any other. */
export function tableNamed(stem: string, file: string, { faults, warnings }: SheetNotes): SheetName | null {
  const word = folded(stem);
  const table = SHEET_NAMES.find((name) => name === word);
  const meant = SHEET_NAMES.find((name) => editDistance(name, word) <= SLIP_DISTANCE);
  if (!table && meant) faults.add(() => `${file}: unknown table "${stem}"; the nearest is "${meant}"`);
  else if (!table) warnings.push(`${file} is passed over: the tables are ${SHEET_NAMES.join(', ')}.`);
  return table ?? null;
}

export function rawFromSheets(name: string, source: string, sheets: ReadonlyMap<SheetName, Sheet>, notes: SheetNotes): RawRoster {
  const missing = NEEDED_SHEETS.filter((table) => !sheets.has(table));
  for (const table of missing) notes.faults.add(() => `${source}: a roster needs ${table}.csv`);
  if (missing.length > 0) notes.faults.throwIfAny();
  const tables: Partial<Record<TableName, RawRow[]>> = {};
  for (const [table, sheet] of sheets) {
    if (table !== 'settings')
      tables[table] = ASSIGNMENT_TABLES.includes(table) ? assignmentsOfSheet(sheet, notes) : rowsOfSheet(sheet, TABLES[table], notes);
  }
  return { name, settings: recordOfSheet(sheets.get('settings') as Sheet, SETTINGS, notes), tables };
}
