import { quote } from '@nint/formats';
import { type Faults, Row } from '@nint/tables';
import type { DayReader } from './days';
import { type ColumnOf, type RawRoster, type TableName, TABLES } from './tables';

/** The rows of a roster's tables, each made once, so that what was read from them can be written again. */
export class TableRows {
  private readonly made = new Map<TableName, Row[]>();

  constructor(
    private readonly raw: RawRoster,
    private readonly faults: Faults,
  ) {}

  has(table: TableName): boolean {
    return this.raw.tables[table] !== undefined;
  }

  of<Table extends TableName>(table: Table): Row<ColumnOf<Table>>[] {
    const rows = this.made.get(table) ?? this.raw.tables[table]?.map((raw) => new Row(raw, TABLES[table], this.faults));
    if (rows) this.made.set(table, rows);
    return rows ?? [];
  }

  values(): Record<string, unknown[]> {
    return Object.fromEntries([...this.made].map(([table, rows]) => [table, rows.map(({ values }) => values)]));
  }
}

/** The names that rows may use. */
export interface Names {
  readonly days: DayReader;
  /** To the employee's number. */
  readonly employees: ReadonlyMap<string, number>;
  /** To the choice. */
  readonly shifts: ReadonlyMap<string, number>;
}

/** The rows by their ids. A row that has none, or repeats one, is refused. */
export function byId<R extends Row<'id'>>(rows: readonly R[], what: string): Map<string, R> {
  const found = new Map<string, R>();
  for (const row of rows) {
    const id = row.text('id');
    const first = id === null ? undefined : found.get(id);
    if (first) row.refuse('id', `the ${what} ${quote(id ?? '')} is already defined at ${first.raw.place()}`);
    else if (id !== null) found.set(id, row);
  }
  return found;
}

export function numbered(ids: Iterable<string>, first: number): Map<string, number> {
  return new Map([...ids].map((id, k) => [id, k + first]));
}
