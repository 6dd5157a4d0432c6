import type { SparseMatrix } from '@nint/model';

/** Room for fill-in: this many entries, and this share of the first ones. */
const SPARE_ENTRIES = 256;
const SPARE_SHARE = 0.05;

/**
 * A sparse matrix whose entries are in doubly linked lists by row and by column, each ending in −1. A removed entry
 * keeps its `next` links until the next insertion, so a loop may remove the entry that it stands on.
 */
export class LinkedMatrix {
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly value: Float64Array;
  readonly nextInRow: Int32Array;
  readonly nextInColumn: Int32Array;
  readonly rowHead: Int32Array;
  readonly columnHead: Int32Array;
  readonly rowLength: Int32Array;
  readonly columnLength: Int32Array;
  size = 0;
  /** Counts the changes of entries. */
  revision = 0;
  private readonly previousInRow: Int32Array;
  private readonly previousInColumn: Int32Array;
  /** Removed entries are chained through `previousInRow`. */
  private freeHead = -1;

  constructor({ start, index, value }: SparseMatrix, width: number) {
    const height = start.length - 1;
    const capacity = Math.ceil((1 + SPARE_SHARE) * index.length) + SPARE_ENTRIES;
    this.row = new Int32Array(capacity);
    this.column = new Int32Array(capacity);
    this.value = new Float64Array(capacity);
    this.nextInRow = new Int32Array(capacity);
    this.nextInColumn = new Int32Array(capacity);
    this.previousInRow = new Int32Array(capacity);
    this.previousInColumn = new Int32Array(capacity);
    this.rowHead = new Int32Array(height).fill(-1);
    this.columnHead = new Int32Array(width).fill(-1);
    this.rowLength = new Int32Array(height);
    this.columnLength = new Int32Array(width);
    for (let i = height - 1; i >= 0; i--) {
      for (let k = start[i + 1] - 1; k >= start[i]; k--) this.link(k, i, index[k], value[k]);
    }
  }

  /** How many entries may still be inserted. */
  get room(): number {
    return this.row.length - this.size;
  }

  insert(i: number, j: number, value: number): void {
    const entry = this.freeHead < 0 ? this.size : this.freeHead;
    if (this.freeHead >= 0) this.freeHead = this.previousInRow[entry];
    this.link(entry, i, j, value);
  }

  set(entry: number, value: number): void {
    if (value === 0) return this.remove(entry);
    this.value[entry] = value;
    this.revision++;
  }

  remove(entry: number): void {
    const { nextInRow, nextInColumn, previousInRow, previousInColumn } = this;
    const i = this.row[entry];
    const j = this.column[entry];
    if (previousInRow[entry] < 0) this.rowHead[i] = nextInRow[entry];
    else nextInRow[previousInRow[entry]] = nextInRow[entry];
    if (nextInRow[entry] >= 0) previousInRow[nextInRow[entry]] = previousInRow[entry];
    if (previousInColumn[entry] < 0) this.columnHead[j] = nextInColumn[entry];
    else nextInColumn[previousInColumn[entry]] = nextInColumn[entry];
    if (nextInColumn[entry] >= 0) previousInColumn[nextInColumn[entry]] = previousInColumn[entry];
    this.rowLength[i]--;
    this.columnLength[j]--;
    this.size--;
    this.revision++;
    previousInRow[entry] = this.freeHead;
    this.freeHead = entry;
  }

  /** The entry at (i, j), or −1. It scans the shorter of the two lines. */
  find(i: number, j: number): number {
    let entry: number;
    if (this.rowLength[i] <= this.columnLength[j]) {
      for (entry = this.rowHead[i]; entry >= 0 && this.column[entry] !== j;) entry = this.nextInRow[entry];
    } else {
      for (entry = this.columnHead[j]; entry >= 0 && this.row[entry] !== i;) entry = this.nextInColumn[entry];
    }
    return entry;
  }

  /** The columns in compressed form, each with its rows ascending. */
  compressColumns(): SparseMatrix {
    const { columnLength, rowHead, nextInRow, column } = this;
    const start = new Int32Array(columnLength.length + 1);
    for (let j = 0; j < columnLength.length; j++) start[j + 1] = start[j] + columnLength[j];
    const next = start.slice();
    const index = new Int32Array(this.size);
    const value = new Float64Array(this.size);
    for (let i = 0; i < rowHead.length; i++) {
      for (let entry = rowHead[i]; entry >= 0; entry = nextInRow[entry]) {
        const at = next[column[entry]]++;
        index[at] = i;
        value[at] = this.value[entry];
      }
    }
    return { start, index, value };
  }

  private link(entry: number, i: number, j: number, value: number): void {
    const { rowHead, columnHead } = this;
    this.row[entry] = i;
    this.column[entry] = j;
    this.value[entry] = value;
    this.previousInRow[entry] = this.previousInColumn[entry] = -1;
    this.nextInRow[entry] = rowHead[i];
    this.nextInColumn[entry] = columnHead[j];
    if (rowHead[i] >= 0) this.previousInRow[rowHead[i]] = entry;
    if (columnHead[j] >= 0) this.previousInColumn[columnHead[j]] = entry;
    rowHead[i] = columnHead[j] = entry;
    this.rowLength[i]++;
    this.columnLength[j]++;
    this.size++;
    this.revision++;
  }
}
