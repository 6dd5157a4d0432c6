// A solution as a table: a column of names and a column of values.
import type * as Csv from 'csv-parse/sync';
import { quote } from '../read-error';
import { numberIn, PointEntries } from './point-entries';

const NAME_TITLE = /^(variables?|var|names?|columns?)$/i;
const VALUE_TITLE = /^(values?|val|level|solution)$/i;
const HEADER =
  /^(?:.*?[,;\t])??[ "]*(?:variables?|var|names?|columns?)[ "]*([,;\t])|([,;\t])[ "]*(?:variables?|var|names?)[ "]*$/im;
/** The writer puts an apostrophe before a name that a spreadsheet would run. */
const GUARDED_FORMULA = /^'(?=[=+\-@\t\r＝＋－＠])/;
const FORMAT_VERSION = 1;
/** A title and a few notes may stand above the header. */
const OPENING_LENGTH = 4096;

interface Row {
  readonly cells: string[];
  readonly line: number;
}

export function hasTableHeader(text: string): boolean {
  return HEADER.test(text.slice(0, OPENING_LENGTH));
}

function rowsOf(entries: PointEntries, text: string, delimiter: string): Row[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { parse, CsvError } = require('csv-parse/sync') as typeof Csv;
  const rows: Row[] = [];
  const keep = (cells: string[], { lines }: Csv.InfoRecord): null => {
    if (cells.some((cell) => cell !== '')) rows.push({ cells, line: lines });
    return null;
  };
  try {
    parse(text, { delimiter, trim: true, relax_column_count: true, relax_quotes: true, on_record: keep });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw entries.error(Number(error.lines), '"', 'a quoted cell is not closed; the file may have been cut short');
  }
  return rows;
}

/** With semicolons or tabs between the cells, a comma in a number is its decimal point, unless it could mark thousands. */
function plainNumber(entries: PointEntries, { line }: Row, cell: string, delimiter: string): string {
  if (!/^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(cell)) return cell;
  if (delimiter !== ';' && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell)) {
    throw entries.error(line, cell, `the comma in ${quote(cell)} may mark decimals or thousands; use a decimal point`);
  }
  return cell.replace(',', '.');
}

export function pointFromCsv(file: string, text: string): Record<string, number> {
  const entries = new PointEntries(file);
  const opening = text.slice(0, OPENING_LENGTH);
  const [, after, before] = HEADER.exec(opening) ?? [];
  const delimiter = after ?? before ?? [';', '\t'].find((mark) => opening.includes(mark)) ?? ',';
  const rows = rowsOf(entries, text, delimiter);
  const columnOf = ({ cells }: Row, title: RegExp): number => cells.findIndex((cell) => title.test(cell));
  const at = rows.findIndex((row) => columnOf(row, NAME_TITLE) >= 0 && columnOf(row, VALUE_TITLE) >= 0);
  const [names, values] = at < 0 ? [0, 1] : [columnOf(rows[at], NAME_TITLE), columnOf(rows[at], VALUE_TITLE)];
  if (at < 0 && (rows[0]?.cells.length !== 2 || Number.isNaN(numberIn(rows[0].cells[1].replace(',', '.'))))) {
    throw entries.error(rows[0]?.line ?? 1, '', 'expected a header with "variable" and "value"');
  }
  const [width, versions] = [rows[Math.max(at, 0)].cells.length, at < 0 ? -1 : columnOf(rows[at], /^formatVersion$/i)];
  for (const row of rows.slice(at + 1)) {
    const { cells, line } = row;
    const version = cells[versions] ?? '';
    if (version !== '' && numberIn(version) !== FORMAT_VERSION) {
      throw entries.error(
        line,
        version,
        `the format's version is ${quote(version)}, but this release reads ${FORMAT_VERSION}`,
      );
    }
    if (cells.slice(width).some((cell) => cell !== ''))
      throw entries.error(line, cells[width], `the row has more than ${width} cells`);
    entries.add(
      line,
      (cells[names] ?? '').replace(GUARDED_FORMULA, ''),
      plainNumber(entries, row, cells[values] ?? '', delimiter),
    );
  }
  return entries.values;
}
