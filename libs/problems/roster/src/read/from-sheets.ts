import { editDistance, quote } from '@nint/formats';
import {
  cellPlace,
  datesFrom,
  folded,
  headerRowOf,
  type InputFile,
  isHeaderOf,
  type RawRow,
  recordOfSheet,
  recordRowsOf,
  rowsOfSheet,
  type Sheet,
  sheetFromCsv,
  type SheetNotes,
  type Workbook,
} from '@nint/tables';
import { type RawRoster, SETTINGS, TABLE_NAMES, type TableName, TABLES } from './tables';

export const SHEET_NAMES = ['settings', ...TABLE_NAMES] as const;
const NEEDED_SHEETS = ['settings', 'shifts', 'employees'] as const;
const ASSIGNMENT_TABLES: readonly string[] = ['history', 'published', 'pinned'];
/** A file whose name is this close to a table's is a slip, and to pass it over would drop its rules. */
const SLIP_DISTANCE = 2;
/** These stand in the files that `--output` writes, and follow from the others. */
const DERIVED_COLUMNS = Object.fromEntries(
  ['name', 'start', 'end', 'hours', 'formatVersion'].map((key) => [key, { type: 'text', description: '' } as const]),
);

export type SheetName = (typeof SHEET_NAMES)[number];

function isDayHeader(cell: string): boolean {
  return /^-?\d+$/.test(cell) || datesFrom(cell, null).length > 0;
}

/** Assignments, from one row each or from a grid with a row for each employee and a column for each day. */
export function assignmentsOfSheet(sheet: Sheet, notes: SheetNotes): RawRow[] {
  const columns = TABLES.published;
  const isEmployee = isHeaderOf({ employee: columns.employee });
  const headerRow = headerRowOf(sheet, isEmployee);
  const headers = sheet.rows[headerRow] ?? [];
  if (!headers.some(isDayHeader)) return rowsOfSheet(sheet, { ...columns, ...DERIVED_COLUMNS }, notes);
  const employeeColumn = headers.findIndex(isEmployee);
  const dayColumns = [...headers.keys()].filter((column) => isDayHeader(headers[column]));
  headers.forEach((header, column) => {
    if (header === '' || isDayHeader(header) || isEmployee(header) || isHeaderOf(DERIVED_COLUMNS)(header)) return;
    // To pass over a mistyped date would give everyone that day off.
    if (/\d/.test(header))
      notes.faults.add(
        () => `${cellPlace(sheet, headerRow, column)}: expected a date such as 2027-03-15, but found ${quote(header)}`,
      );
    else notes.warnings.push(`The column ${quote(header)} of ${sheet.file} is passed over.`);
  });
  return recordRowsOf(sheet, headerRow, notes).flatMap((row) =>
    dayColumns.map((column): RawRow => ({
      cells: { employee: sheet.rows[row][employeeColumn], day: headers[column], shift: sheet.rows[row][column] },
      place: (key) => cellPlace(sheet, key === 'day' ? headerRow : row, key === 'employee' ? employeeColumn : column),
    })),
  );
}

/** The table in a file of its own. In a workbook, that is the sheet of its name, or else the first. */
export function sheetOfFile(table: SheetName, file: InputFile, notes: SheetNotes): Sheet {
  if ('sheets' in file) {
    const sheets = [...file.sheets];
    return (sheets.find(([name]) => folded(name) === table) ?? sheets[0])?.[1] ?? { file: file.name, rows: [] };
  }
  notes.warnings.push(...file.warnings);
  return sheetFromCsv(file, isHeaderOf(table === 'settings' ? SETTINGS : TABLES[table]), notes.faults);
}

/** The table that a sheet's name stands for; null, with a note, for any other. */
export function tableNamed(stem: string, file: string, { faults, warnings }: SheetNotes): SheetName | null {
  // Some spreadsheets save a sheet as "Workbook - Sheet.csv".
  const word = folded(stem.replace(/^.* - /, ''));
  const table = SHEET_NAMES.find((name) => name === word);
  const meant = SHEET_NAMES.find((name) => editDistance(name, word) <= SLIP_DISTANCE);
  if (!table && meant) faults.add(() => `${file}: unknown table ${quote(stem)}; the nearest is "${meant}"`);
  else if (!table) warnings.push(`${file} is passed over: the tables are ${SHEET_NAMES.join(', ')}.`);
  return table ?? null;
}

export function rawFromSheets(
  name: string,
  source: string,
  found: readonly [SheetName, Sheet][],
  notes: SheetNotes,
): RawRoster {
  const sheets = new Map<SheetName, Sheet>();
  for (const [table, sheet] of found) {
    const twin = sheets.get(table);
    if (twin) notes.faults.add(() => `${sheet.file}: this table is also in ${twin.file}`);
    sheets.set(table, sheet);
  }
  const missing = NEEDED_SHEETS.filter((table) => !sheets.has(table));
  for (const table of missing)
    notes.faults.add(
      () => `${source}: a roster needs the table "${table}", as ${table}.csv or as a sheet of that name`,
    );
  if (missing.length > 0) notes.faults.throwIfAny();
  const tables: Partial<Record<TableName, RawRow[]>> = {};
  for (const [table, sheet] of sheets) {
    if (table !== 'settings')
      tables[table] = ASSIGNMENT_TABLES.includes(table)
        ? assignmentsOfSheet(sheet, notes)
        : rowsOfSheet(sheet, TABLES[table], notes);
  }
  return { name, settings: recordOfSheet(sheets.get('settings') as Sheet, SETTINGS, notes), tables };
}

/** Reads a workbook with a sheet for each table. */
export function rawFromWorkbook(name: string, workbook: Workbook, notes: SheetNotes): RawRoster {
  const found = [...workbook.sheets].flatMap(([title, sheet]): [SheetName, Sheet][] => {
    const table = sheet.rows.length > 0 ? tableNamed(title, sheet.file, notes) : null;
    return table ? [[table, sheet]] : [];
  });
  return rawFromSheets(name, workbook.name, found, notes);
}
