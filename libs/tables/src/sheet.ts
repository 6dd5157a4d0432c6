import { editDistance, quote } from '@nint/formats';
import { columnLetters } from './cell-address';
import { type Faults, unknownName } from './faults';
import { type Columns, folded, type RawRow } from './table';
import type { Merge } from './workbook-layout';

/** The cells of a CSV file, or of a workbook's sheet, as text. Empty rows stay, so that row numbers are the user's. */
export interface Sheet {
  readonly file: string;
  readonly rows: readonly (readonly string[])[];
  /** Semicolons part the cells where a comma marks decimals. */
  readonly hasDecimalComma?: boolean;
  readonly merges?: readonly Merge[];
}

/** A title or notes may fill this many rows above the header. */
export const LATEST_HEADER = 20;
const LONGEST_HEADER = 26;

/** Both count from 0. */
export function cellPlace({ file }: Sheet, row: number, column = -1, header = ''): string {
  return `${file}, row ${row + 1}${column < 0 ? '' : `, column ${columnLetters(column)}`}${header && ` (${header})`}`;
}

function keyOf(header: string, columns: Columns): string | undefined {
  const word = folded(header);
  const keys = Object.keys(columns);
  return keys.find((key) => folded(key) === word) ?? keys.find((key) => columns[key].aliases?.includes(word));
}

export function isHeaderOf(columns: Columns): (cell: string) => boolean {
  return (cell) => keyOf(cell, columns) !== undefined;
}

/** The row near the top that has the most known headers; -1 if none has any. */
export function headerRowOf(sheet: Sheet, isKnown: (cell: string) => boolean): number {
  const counts = sheet.rows.slice(0, LATEST_HEADER).map((row) => new Set(row.filter(isKnown)).size);
  const most = Math.max(0, ...counts);
  return most > 0 ? counts.indexOf(most) : -1;
}

/** The numbers of the rows below the header that hold anything. */
export function bodyOf(sheet: Sheet, headerRow: number): number[] {
  return [...sheet.rows.keys()].filter((row) => row > headerRow && sheet.rows[row].some((cell) => cell !== ''));
}

export interface SheetNotes {
  readonly faults: Faults;
  readonly warnings: string[];
}

/**
 * The sheet with the value of each merged block below the header in all of its cells. A row that holds nothing of its
 * own stays empty. One that is a single block from the table's first column is a heading, and is passed over.
 */
export function unmerged(sheet: Sheet, headerRow: number, { warnings }: SheetNotes): Sheet {
  if (!sheet.merges?.length) return sheet;
  const rows = sheet.rows.map((row) => [...row]);
  const headers = sheet.rows[headerRow];
  const filled = (row: number): number => sheet.rows[row].filter((cell) => cell !== '').length;
  for (const { top, left, bottom, right } of sheet.merges) {
    const value = sheet.rows[top]?.[left];
    if (top <= headerRow || !value) continue;
    if (right > left && left <= headers.findIndex((header) => header !== '') && filled(top) === 1) {
      warnings.push(`${cellPlace(sheet, top, left)}: ${quote(value)} is passed over, as a heading or a note.`);
      rows[top][left] = '';
      continue;
    }
    for (let row = top; row <= Math.min(bottom, rows.length - 1); row++)
      if (filled(row) > 0) rows[row].fill(value, left, right + 1);
  }
  return { ...sheet, rows, merges: [] };
}

/** The rows of records. The header again is none, and nor is a last row of totals: they could pass for employees. */
export function recordRowsOf(sheet: Sheet, headerRow: number, { warnings }: SheetNotes): number[] {
  const header = sheet.rows[headerRow].join('\n');
  const rows = bodyOf(sheet, headerRow).filter((row) => sheet.rows[row].join('\n') !== header);
  const label = sheet.rows[rows[rows.length - 1]]?.find((cell) => cell !== '') ?? '';
  if (!/^((grand )?totals?|sum):?$/i.test(label)) return rows;
  warnings.push(`${cellPlace(sheet, rows[rows.length - 1])} is passed over, as a row of totals.`);
  return rows.slice(0, -1);
}

/** Where each column stands. An unknown header is passed over, unless it looks like a slip for one that is missing. */
function positionsOf(sheet: Sheet, headerRow: number, columns: Columns, notes: SheetNotes): Map<string, number> | null {
  const headers = sheet.rows[headerRow];
  // Beside a column under its own name, one under another of its names is an extra column.
  const keys = headers.map((header) => {
    const key = keyOf(header, columns) ?? '';
    const isOutranked = folded(header) !== folded(key) && headers.some((other) => folded(other) === folded(key));
    return key === '' || isOutranked ? undefined : key;
  });
  const missing = Object.keys(columns).filter((key) => !keys.includes(key));
  const causes: [column: number, cause: string][] = [];
  headers.forEach((header, k) => {
    if (header === '' || keys[k] !== undefined) {
      if (keys[k] !== undefined && keys.indexOf(keys[k]) < k)
        causes.push([k, `the column ${quote(keys[k])} stands twice`]);
      return;
    }
    const word = folded(header).slice(0, LONGEST_HEADER);
    const meant = missing.find((key) => editDistance(word, folded(key)) <= Math.floor(key.length / 4));
    if (meant && !columns[meant].isExactOnly)
      causes.push([k, `unknown column ${quote(header)}; the nearest is ${quote(meant)}`]);
    else
      notes.warnings.push(
        `The column ${quote(header)} of ${sheet.file} is passed over${meant ? `; the nearest is ${quote(meant)}` : ''}.`,
      );
  });
  if (causes.length === 0)
    for (const key of missing) if (columns[key].required) causes.push([-1, `the column ${quote(key)} is missing`]);
  for (const [column, cause] of causes) notes.faults.add(() => `${cellPlace(sheet, headerRow, column)}: ${cause}`);
  return causes.length > 0 ? null : new Map(keys.flatMap((key, k) => (key === undefined ? [] : [[key, k] as const])));
}

/** The records of a sheet with a header. */
export function rowsOfSheet(saved: Sheet, columns: Columns, notes: SheetNotes): RawRow[] {
  const headerRow = headerRowOf(saved, isHeaderOf(columns));
  const sheet = headerRow < 0 ? saved : unmerged(saved, headerRow, notes);
  if (headerRow < 0) {
    if (bodyOf(sheet, -1).length > 0)
      notes.faults.add(
        () => `${cellPlace(sheet, 0)}: no header was found; the columns are ${Object.keys(columns).join(', ')}`,
      );
    return [];
  }
  const positions = positionsOf(sheet, headerRow, columns, notes);
  const width = sheet.rows[headerRow].length;
  if (!positions) return [];
  return recordRowsOf(sheet, headerRow, notes).map((row) => {
    const stray = sheet.rows[row].findIndex((cell, k) => k >= width && cell !== '');
    if (stray >= 0)
      notes.faults.add(
        () =>
          `${cellPlace(sheet, row, stray)}: this cell has no header; a cell that holds the delimiter needs quotation marks`,
      );
    return {
      cells: Object.fromEntries([...positions].map(([key, k]) => [key, sheet.rows[row][k]])),
      hasDecimalComma: sheet.hasDecimalComma,
      place: (column = '') => cellPlace(sheet, row, positions.get(column), column),
    };
  });
}

/** One record from a sheet that has a key and its value on each row, or the keys as a header above the values. */
export function recordOfSheet(sheet: Sheet, columns: Columns, notes: SheetNotes): RawRow {
  const isKnown = isHeaderOf(columns);
  const headerRow = headerRowOf(sheet, isKnown);
  if (headerRow >= 0 && sheet.rows[headerRow].filter(isKnown).length > 1) {
    const [first, second] = rowsOfSheet(sheet, columns, notes);
    if (second) notes.faults.add(() => `${second.place()}: expected one row of settings`);
    return first ?? { cells: {}, place: () => sheet.file };
  }
  const heading = sheet.rows.findIndex((row) => row.some((cell) => folded(cell) === 'value'));
  const headers = sheet.rows[heading]?.map(folded) ?? [];
  const keyColumn =
    heading < 0 ? Math.max(0, sheet.rows[headerRow]?.findIndex(isKnown) ?? 0) : Math.max(0, headers.indexOf('setting'));
  const valueColumn = heading < 0 ? keyColumn + 1 : headers.indexOf('value');
  const rows = new Map<string, number>();
  for (const row of bodyOf(sheet, heading < 0 ? headerRow - 1 : heading)) {
    const name = sheet.rows[row][keyColumn] ?? '';
    const key = keyOf(name, columns);
    const cause = key === undefined ? unknownName('setting', name, Object.keys(columns)) : `${quote(key)} is set twice`;
    if (key === undefined || rows.has(key)) notes.faults.add(() => `${cellPlace(sheet, row, keyColumn)}: ${cause}`);
    else rows.set(key, row);
  }
  return {
    cells: Object.fromEntries([...rows].map(([key, row]) => [key, sheet.rows[row][valueColumn]])),
    hasDecimalComma: sheet.hasDecimalComma,
    place(column = '') {
      const row = rows.get(column);
      return row === undefined
        ? `${sheet.file}${column && ` (${column})`}`
        : cellPlace(sheet, row, valueColumn, column);
    },
  };
}
