import { cutShort, plainText } from '@nint/formats';
import { lowest, sumOver } from '@nint/numerics';
import { CsvError, parse } from 'csv-parse/sync';
import type { Faults } from './faults';
import { checkRowCount, type TextFile } from './input-file';
import { cellPlace, LATEST_HEADER, type Sheet } from './sheet';

const DELIMITERS = [',', ';', '\t'];
/** A spreadsheet would run text that begins so. Apostrophes before it count too, so that one can always be taken off. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

/** Text for a CSV cell, with an apostrophe before it if it could run as a formula. */
export function guardedCell(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** Comes along when a table is copied from a chat or a manual. */
const CODE_FENCE = /^```\w*$/gm;

/** The delimiter is the one under which the most cells are words that `isKnown` expects. */
function delimiterOf(text: string, isKnown: (cell: string) => boolean): string {
  const opening = text.split('\n', LATEST_HEADER);
  const known = (delimiter: string): number =>
    sumOver(opening, (line) => line.split(delimiter).filter((cell) => isKnown(cell.replaceAll('"', '').trim())).length);
  return lowest(DELIMITERS, (candidate) => -known(candidate)) as string;
}

/** Whether the last row is shorter than the rows above it, which are as wide as any. */
function endsShort({ rows }: Sheet): boolean {
  const widths = rows.filter((row) => row.some((cell) => cell !== '')).map((row) => row.length);
  const widest = widths.reduce((most, width) => Math.max(most, width), 0);
  const full = widths.slice(widths.indexOf(widest), -1);
  return widths[widths.length - 1] < widest && full.every((width) => width === widest);
}

export function sheetFromCsv(source: TextFile, isKnown: (cell: string) => boolean, faults: Faults): Sheet {
  checkRowCount(source);
  const { name: file, text, isClosed } = source;
  const plain = plainText(Buffer.from(text)).toString().replace(CODE_FENCE, '');
  const delimiter = delimiterOf(plain, isKnown);
  try {
    const cells: string[][] = parse(plain, {
      delimiter,
      relaxColumnCount: true,
      relaxQuotes: true,
      ltrim: delimiter !== '\t',
    });
    const rows = cells.map((row) => row.map((cell) => unguarded(cell.trim())));
    const sheet = { file, rows, hasDecimalComma: delimiter === ';' };
    if (!isClosed && endsShort(sheet))
      faults.add(
        () =>
          `${cellPlace(sheet, rows.length - 1)}: ${cutShort('the end of this row')}. If the row is whole, end its line`,
      );
    return sheet;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark is never closed' : error.message;
    faults.add(() => `${file}, row ${Number(error.records) + 1}: ${cause}`);
    return { file, rows: [] };
  }
}
