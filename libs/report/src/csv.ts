import type { Result } from '@nint/runtime';
import { guardedCell } from '@nint/tables';
import { stringify } from 'csv-stringify/sync';
import { EXPORT_FORMAT_VERSION } from './figures';
import { reportFor } from './kinds';
import type { CsvLayout } from './kinds/report';

/** A result's schedule, or a model's values, for a spreadsheet. The last column gives the format's version once. */
export function csvOf(result: Result, layout: CsvLayout = 'grid'): string {
  const rows = reportFor(result)
    .rows(result, layout)
    .map((row, k) => [...row, ['formatVersion', EXPORT_FORMAT_VERSION][k]]);
  const text = stringify(rows, {
    record_delimiter: 'windows',
    quoted_match: /[;\n\r\t]/,
    cast: { string: guardedCell },
  });
  // Without the mark, Excel reads UTF-8 as its own code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
