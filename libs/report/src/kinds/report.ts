import type { Explanation } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import type { WrittenSheet } from '@nint/tables';
import type { Content } from '../page/html';

/** A roster has a row for each employee and a column for each day, or else a row for each assignment. */
export type CsvLayout = 'grid' | 'rows';

export type Cell = string | number | undefined;

/** A label and its figure in a page's heading. One without a figure is left out. */
export type Fact = [label: string, value: string | undefined | false];

/** How the solutions of one kind of problem are shown. */
export interface KindReport {
  /** Whether the result is of this kind. A saved result does not say so itself. */
  shows(result: Partial<Explanation>): boolean;
  /** For the terminal, beginning with an empty line. The command prints a model's values itself. */
  lines?(explanation: Explanation): string[];
  /** For a spreadsheet, with the header first. */
  rows(result: Result, layout: CsvLayout): Cell[][];
  /** For a workbook. By default it has one sheet, of `rows`. */
  sheets?(result: Result, layout: CsvLayout): WrittenSheet[];
  calendar?(result: Result): string;
  /** `foldsSearch` moves the bound and the solver's charts to a folded section at the end. */
  heading(result: Result): {
    name?: string;
    subtitle?: string;
    facts?: Fact[];
    hidesGap?: boolean;
    foldsSearch?: boolean;
  };
  sections(result: Result): Content;
}
