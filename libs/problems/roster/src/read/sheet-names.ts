// Which table a sheet or a file is, by its name and its header.
import { editDistance, quote } from '@nint/formats';
import { folded, headerRowOf, isHeaderOf, type Sheet, type SheetNotes } from '@nint/tables';
import { SETTINGS, TABLE_NAMES, TABLES } from './tables';

export const SHEET_NAMES = ['settings', ...TABLE_NAMES] as const;
export type SheetName = (typeof SHEET_NAMES)[number];

export interface TableGuess {
  readonly table: SheetName;
  /** Whether it has the table's own name, or that of a copy such as "rules (1)". */
  readonly isExact: boolean;
}

export interface FoundSheet extends TableGuess {
  readonly sheet: Sheet;
}

/** A file whose name is this close to a table's is a slip, and to pass it over would drop its rules. */
const SLIP_DISTANCE = 2;
/** Words in a name that point to a table. None points to `published` or `pinned`: an old result would start a replan. */
const HINTS: readonly (readonly [RegExp, SheetName])[] = [
  [/\b(public|bank) holidays?\b|feiertage/, 'holidays'],
  [/\b(leave|absences?|vacations?|holidays?|sick(ness)?|time off|urlaub)\b/, 'leave'],
  [/\b(requests?|wishes|preferences)\b/, 'requests'],
  [/\bavailab/, 'availability'],
  [/\b(rules|constraints)\b/, 'rules'],
  [/\b(cover(age)?|demand|staffing|requirements)\b/, 'cover'],
  [/\bhistory\b/, 'history'],
  [/\bpremiums\b/, 'premiums'],
  [/\bskills\b/, 'skills'],
  [/\b(employees|staff|people|team)\b/, 'employees'],
  [/\bshifts?\b/, 'shifts'],
  [/\bsettings\b/, 'settings'],
];
/** Sheets that nint itself writes for people to read. */
const UNREAD = ['howtouse'];

function passOver(file: string, { warnings }: SheetNotes): null {
  warnings.push(`${file} is passed over: the tables are ${SHEET_NAMES.join(', ')}.`);
  return null;
}

/** The table that a sheet's name stands for; null, with a note, for any other. */
export function tableNamed(stem: string, file: string, notes: SheetNotes): TableGuess | null {
  // Some spreadsheets save a sheet as "Workbook - Sheet.csv".
  const word = folded(stem.replace(/^copy of |( - copy| copy( \d+)?)?( ?\(\d+\))?$/gi, '').replace(/^.* - /, ''));
  const table = SHEET_NAMES.find((name) => name === word);
  if (table) return { table, isExact: true };
  if (UNREAD.includes(word)) return null;
  const words = stem.replace(/(?<=[a-z])(?=[A-Z])|[_\d]/g, ' ').toLowerCase();
  const hinted = HINTS.find(([hint]) => hint.test(words))?.[1];
  const meant = SHEET_NAMES.find((name) => editDistance(name, word) <= SLIP_DISTANCE);
  if (meant && meant !== 'holidays')
    notes.faults.add(() => `${file}: unknown table ${quote(stem)}; the nearest is "${meant}"`);
  else return hinted ? { table: hinted, isExact: false } : passOver(file, notes);
  return null;
}

function hasHeaderOf(table: SheetName, sheet: Sheet): boolean {
  const columns = table === 'settings' ? SETTINGS : TABLES[table];
  const header = sheet.rows[headerRowOf(sheet, isHeaderOf(columns))];
  const required = Object.entries(columns).filter(
    ([key, column]) => 'required' in column && !(table === 'history' && key === 'day'),
  );
  return header !== undefined && required.every(([key, column]) => header.some(isHeaderOf({ [key]: column })));
}

/** A guess from a name holds only if the header bears it out. "Holidays" that name employees are leave. */
export function confirmed({ table, isExact }: TableGuess, sheet: Sheet, notes: SheetNotes): FoundSheet | null {
  if (table === 'holidays' && hasHeaderOf('leave', sheet)) return { table: 'leave', isExact: false, sheet };
  if (isExact || hasHeaderOf(table, sheet)) return { table, isExact, sheet };
  if (table !== 'leave') return passOver(sheet.file, notes);
  if (hasHeaderOf('holidays', sheet) && /holiday/i.test(sheet.file) && sheet.rows.every((row) => row.length <= 2))
    return { table: 'holidays', isExact, sheet };
  // To pass over leave would put people to work while they are away.
  notes.faults.add(
    () => `${sheet.file}: this seems to hold leave, but lacks the columns employee and from; add them, or rename it`,
  );
  return null;
}
