import { ReadError } from '../read-error';
import type { NameTable } from './name-table';
import { parseNumber } from './numbers';
import { LINE_FEED, SPACE } from './text-blocks';

/** No format has so many fields on a line; further ones can only be comment. */
const MAX_FIELDS = 16;

function isCapital(byte: number): boolean {
  return byte >= 0x41 && byte <= 0x5a;
}

/** The current line of a file and its fields, as places in the block. */
export class LineFields {
  line = 0;
  count = 0;
  protected bytes: Buffer = Buffer.alloc(0);
  protected lineStart = 0;
  protected lineEnd = -1;
  protected readonly starts = new Int32Array(MAX_FIELDS);
  protected readonly ends = new Int32Array(MAX_FIELDS);

  constructor(readonly file: string) {}

  open(block: Buffer): void {
    this.bytes = block;
    this.lineEnd = -1;
  }

  /** Moves to the block's next line that is not blank, if it has one. */
  advance(): boolean {
    while (this.lineEnd + 1 < this.bytes.length) {
      this.lineStart = this.lineEnd + 1;
      this.line++;
      this.splitAtBlanks();
      if (this.count > 0) return true;
    }
    return false;
  }

  splitAtBlanks(): void {
    const { bytes, starts, ends } = this;
    let count = 0;
    let at = this.lineStart;
    let byte = bytes[at];
    while (byte !== LINE_FEED) {
      if (byte <= SPACE) {
        byte = bytes[++at];
        continue;
      }
      const start = at;
      do byte = bytes[++at];
      while (byte > SPACE);
      if (count < MAX_FIELDS) {
        starts[count] = start;
        ends[count++] = at;
      }
    }
    this.count = count;
    this.lineEnd = at;
  }

  get indented(): boolean {
    return this.bytes[this.lineStart] <= SPACE;
  }

  firstByte(field: number): number {
    return this.bytes[this.starts[field]];
  }

  text(field: number): string {
    return this.bytes.toString('utf8', this.starts[field], this.ends[field]);
  }

  /** A field that is likely a short code, such as a bound type, in upper case. Decoding costs more than this. */
  code(field: number): string {
    const { bytes } = this;
    const start = this.starts[field];
    if (this.ends[field] - start === 1 && isCapital(bytes[start])) return String.fromCharCode(bytes[start]);
    const isPair = this.ends[field] - start === 2 && isCapital(bytes[start]) && isCapital(bytes[start + 1]);
    return isPair ? String.fromCharCode(bytes[start], bytes[start + 1]) : this.text(field).toUpperCase();
  }

  /** The line from a field on. */
  rest(field: number): string {
    return field < this.count ? this.bytes.toString('utf8', this.starts[field], this.lineEnd).trim() : '';
  }

  /** NaN where the field is no number. */
  number(field: number): number {
    return parseNumber(this.bytes, this.starts[field], this.ends[field]);
  }

  findIn(table: NameTable, field: number): number {
    return table.find(this.bytes, this.starts[field], this.ends[field]);
  }

  isEntry(table: NameTable, id: number, field: number): boolean {
    return table.matches(id, this.bytes, this.starts[field], this.ends[field]);
  }

  addTo(table: NameTable, field: number): number {
    return table.add(this.bytes, this.starts[field], this.ends[field]);
  }

  place(): string {
    return `${this.file}:${this.line}`;
  }

  error(word: string, cause: string): ReadError {
    return new ReadError(this.file, this.line, word, cause);
  }
}
