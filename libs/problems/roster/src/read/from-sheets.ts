import { type FolderSource, quote } from '@nint/formats';
import {
  cellPlace,
  datesFrom,
  headerRowOf,
  isHeaderOf,
  type RawRow,
  recordOfSheet,
  recordRowsOf,
  rowsOfSheet,
  type Sheet,
  type SheetNotes,
  tableFilesIn,
  unmerged,
  type Workbook,
} from '@nint/tables';
import { type RawRoster, ROSTER_TABLES, SETTINGS, type TableName, TABLES } from './tables';
import { withoutHeadings } from './headings';
import { confirmed, type FoundSheet, type SheetName, tableNamed } from './sheet-names';

const NEEDED_SHEETS = ['settings', 'shifts', 'employees'] as const;
const ASSIGNMENT_TABLES: readonly string[] = ['history', 'published', 'pinned'];
/** These stand in the files that `--output` writes, and follow from the others. */
const DERIVED_COLUMNS = Object.fromEntries(
  ['name', 'start', 'end', 'hours', 'formatVersion'].map((key) => [key, { type: 'text', description: '' } as const]),
);

/** Stands in for the period where it only matters whether a text is a date. */
const SOME_LEAP_YEAR = '2028-07-01';

function isDayHeader(cell: string): boolean {
  return /^-?\d+$/.test(cell) || datesFrom(cell, null, SOME_LEAP_YEAR).length > 0;
}

/** Assignments, from one row each or from a grid with a row for each employee and a column for each day. */
export function assignmentsOfSheet(saved: Sheet, notes: SheetNotes): RawRow[] {
  const columns = TABLES.published;
  const isEmployee = isHeaderOf({ employee: columns.employee });
  const headerRow = headerRowOf(saved, isEmployee);
  const headers = saved.rows[headerRow] ?? [];
  if (!headers.some(isDayHeader)) return rowsOfSheet(saved, { ...columns, ...DERIVED_COLUMNS }, notes);
  const sheet = unmerged(saved, headerRow, notes);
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

function rawFromSheets(name: string, source: string, found: readonly FoundSheet[], notes: SheetNotes): RawRoster {
  const sheets = new Map<SheetName, Sheet[]>();
  for (const { table, sheet, isExact } of found.toSorted((a, b) => Number(b.isExact) - Number(a.isExact))) {
    const twin = sheets.get(table)?.[0];
    // Leave is often kept on a sheet for each kind.
    if (!twin || (table === 'leave' && !isExact)) {
      sheets.set(table, [...(sheets.get(table) ?? []), sheet]);
      if (!isExact) notes.warnings.push(`${sheet.file} is read as the table "${table}".`);
    } else if (!isExact && found.some((other) => other.sheet === twin && other.isExact))
      notes.warnings.push(`${sheet.file} is passed over, since the table "${table}" is in ${twin.file}.`);
    else notes.faults.add(() => `${sheet.file}: this table is also in ${twin.file}`);
  }
  const missing = NEEDED_SHEETS.filter((table) => !sheets.has(table));
  for (const table of missing)
    notes.faults.add(
      () => `${source}: a roster needs the table "${table}", as ${table}.csv or as a sheet of that name`,
    );
  if (missing.length > 0) notes.faults.throwIfAny();
  const tables: Partial<Record<TableName, RawRow[]>> = {};
  for (const [table, own] of sheets) {
    if (table === 'settings') continue;
    tables[table] = own.flatMap((sheet) =>
      ASSIGNMENT_TABLES.includes(table) ? assignmentsOfSheet(sheet, notes) : rowsOfSheet(sheet, TABLES[table], notes),
    );
  }
  tables.employees = withoutHeadings(tables, notes);
  return { name, settings: recordOfSheet(sheets.get('settings')?.[0] as Sheet, SETTINGS, notes), tables };
}

/** Reads a workbook with a sheet for each table. */
export function rawFromWorkbook(name: string, workbook: Workbook, notes: SheetNotes): RawRoster {
  const found = [...workbook.sheets].flatMap(([title, sheet]) => {
    const guess = sheet.rows.length > 0 ? tableNamed(title, sheet.file, notes) : null;
    return (guess && confirmed(guess, sheet, notes)) ?? [];
  });
  return rawFromSheets(name, workbook.name, found, notes);
}

/** Reads a folder with a file for each table. */
export async function rawFromFolder(folder: FolderSource, notes: SheetNotes): Promise<RawRoster> {
  const found: (FoundSheet | null)[] = [];
  for await (const [guess, file] of tableFilesIn(folder, (stem, path) => tableNamed(stem, path, notes), notes))
    found.push(confirmed(guess, ROSTER_TABLES.sheetOfFile(guess.table, file, notes), notes));
  return rawFromSheets(
    folder.title,
    folder.name,
    found.filter((sheet) => sheet !== null),
    notes,
  );
}
