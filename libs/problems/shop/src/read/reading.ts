import { kept } from '@nint/numerics';
import { type Faults, Row } from '@nint/tables';
import { NONE } from '../shop';
import { type RawShop, type RowOf, type TableName, TABLES } from './tables';
import type { TimeReader } from './times';

export function numbered(ids: Iterable<string>): Map<string, number> {
  return new Map([...ids].map((id, k) => [id, k]));
}

/** No table declares the families, so a slip of case or spacing would silently make a new one, with its setups. */
function familyKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+|\.$/g, '');
}

/** What the readers of a shop's tables share. Each row is made once, so that what was read from it can be written again. */
export class Reading {
  /** The families that jobs, tasks and resources have named so far. */
  readonly families: string[] = [];
  private readonly familyNumbers = new Map<string, number>();
  private readonly rows = new Map<TableName, Row[]>();

  constructor(
    private readonly raw: RawShop,
    readonly faults: Faults,
    readonly warnings: string[],
    readonly times: TimeReader,
  ) {}

  table<Table extends TableName>(table: Table): RowOf<Table>[] {
    return kept(this.rows, table, () =>
      (this.raw.tables[table] ?? []).map((raw) => new Row(raw, TABLES[table], this.faults)),
    );
  }

  family(name: string | null): number {
    return name === null ? NONE : kept(this.familyNumbers, familyKey(name), () => this.families.push(name) - 1);
  }

  knownFamily(name: string): number | undefined {
    return this.familyNumbers.get(familyKey(name));
  }

  values(): Record<string, unknown[]> {
    const filled = [...this.rows].filter(([, rows]) => rows.length > 0);
    return Object.fromEntries(filled.map(([table, rows]) => [table, rows.map(({ values }) => values)]));
  }
}
