import { counted, type Faults, folded, Row } from '@nint/tables';
import type { DayReader } from './days';
import { type ColumnOf, type RawRoster, type TableName, TABLES } from './tables';

/** The rows of a roster's tables, each made once, so that what was read from them can be written again. */
export class TableRows {
  private readonly made = new Map<TableName, Row[]>();

  constructor(
    private readonly raw: RawRoster,
    private readonly faults: Faults,
  ) {}

  of<Table extends TableName>(table: Table): Row<ColumnOf<Table>>[] {
    const rows = this.made.get(table) ?? this.raw.tables[table]?.map((raw) => new Row(raw, TABLES[table], this.faults));
    if (rows) this.made.set(table, rows);
    return rows ?? [];
  }

  values(): Record<string, unknown[]> {
    return Object.fromEntries(
      [...this.made]
        .filter(([table, rows]) => rows.length > 0 || this.raw.settings.cells[table] !== undefined)
        .map(([table, rows]) => [table, rows.flatMap(({ values, isDropped }) => (isDropped ? [] : [values]))]),
    );
  }
}

/** The names that rows may use. */
export interface Names {
  readonly days: DayReader;
  /** To the employee's number. */
  readonly employees: ReadonlyMap<string, number>;
  /** To the shift's number, from 1. */
  readonly shifts: ReadonlyMap<string, number>;
  readonly skills: ReadonlyMap<string, string>;
  readonly sites: ReadonlyMap<string, string>;
}

export function numbered(ids: Iterable<string>, first: number): Map<string, number> {
  return new Map([...ids].map((id, k) => [id, k + first]));
}

/** Names that stand for themselves. Of those that differ only in case and spacing, the first spelling counts. */
export function distinctNames(names: Iterable<string>): Map<string, string> {
  const firsts = new Map<string, string>();
  for (const name of names) if (!firsts.has(folded(name))) firsts.set(folded(name), name);
  return new Map([...firsts.values()].map((name) => [name, name]));
}

/** One warning for all the rows of a table whose days lie outside the period. */
export function warnOfOutside(rows: readonly Row[], warnings: string[]): void {
  const others = rows.length > 1 ? `, as are those of ${counted(rows.length - 1, 'more row')}` : '';
  if (rows.length > 0)
    warnings.push(`${rows[0].raw.place()} is about days outside the period, which are passed over${others}.`);
}
