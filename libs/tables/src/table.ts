/** One record as it was written: a row of a sheet, a line of text, or a JSON object. */
export interface RawRow {
  /** By column key. Text from a sheet; any value from JSON. */
  readonly cells: Readonly<Record<string, unknown>>;
  /** Whether its source writes 1,5 for one and a half. */
  readonly hasDecimalComma?: boolean;
  /** Where a cell stands, or the row if no column is given, in words that its author can follow. */
  place(column?: string): string;
}

/** `names` and `days` are lists. A `day` is a date, or a number from 0. A `measure` is a number, or a text such as a moment or "2 h". */
export type ColumnType = 'text' | 'names' | 'number' | 'count' | 'flag' | 'time' | 'date' | 'day' | 'days' | 'measure';

export type TimeUnit = 'hours' | 'minutes';

export interface Column {
  /** Or the words that the column takes. */
  readonly type: ColumnType | readonly string[];
  readonly description: string;
  readonly required?: true;
  /** Other headers that a sheet may give it. */
  readonly aliases?: readonly string[];
  /** What a number counts, so that a duration such as 7:30 can be read. */
  readonly unit?: TimeUnit;
  /** A header that is merely near this column's is passed over: sheets had such headers before the column was known. */
  readonly isExactOnly?: true;
}

export type Columns = Readonly<Record<string, Column>>;

/** "Under weight", "under_weight" and "underWeight" are one word. */
export function folded(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '');
}
