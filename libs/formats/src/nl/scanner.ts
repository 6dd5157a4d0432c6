import { cutShort, quote, ReadError } from '../read-error';
import { parseNumber } from '../text/numbers';
import { LINE_FEED, SPACE } from '../text/text-blocks';

const COMMENT = 0x23;

/** The items of an .nl file, which its text form and its binary form hold in the same order. */
export interface Scanner {
  /** The letter or digit that opens the next record; empty at the end of the file. */
  key(): string;
  /** `bytes` is its width in the binary form. */
  integer(what: string, bytes?: 2 | 4): number;
  real(what: string): number;
  name(what: string): string;
  fault(word: string, cause: string): ReadError;
}

export class TextScanner implements Scanner {
  at = 0;
  private line = 1;

  constructor(
    private readonly file: string,
    private readonly bytes: Buffer,
  ) {}

  key(): string {
    return this.skipBlanks() ? String.fromCharCode(this.bytes[this.at++]) : '';
  }

  integer(what: string): number {
    const start = this.passWord(what);
    const value = parseNumber(this.bytes, start, this.at);
    return Number.isInteger(value) ? value : this.refuse(what, start);
  }

  real(what: string): number {
    const start = this.passWord(what);
    const value = parseNumber(this.bytes, start, this.at);
    return Number.isNaN(value) ? this.refuse(what, start) : value;
  }

  name(what: string): string {
    return this.bytes.toString('utf8', this.passWord(what), this.at);
  }

  /** The words of the next line that is not blank, without its comment. */
  headerLine(): string[] {
    if (!this.skipBlanks()) throw this.fault('', cutShort('the end of its header'));
    const [start, end] = [this.at, this.bytes.indexOf(LINE_FEED, this.at)];
    this.at = end < 0 ? this.bytes.length : end;
    return this.bytes.toString('latin1', start, this.at).split('#')[0].trim().split(/\s+/);
  }

  fault(word: string, cause: string): ReadError {
    return new ReadError(this.file, this.line, word, cause);
  }

  private refuse(what: string, start: number): never {
    const word = this.bytes.toString('utf8', start, this.at);
    throw this.fault(word, `expected ${what}, but found ${quote(word)}`);
  }

  /** Returns where the word begins. */
  private passWord(what: string): number {
    if (!this.skipBlanks()) throw this.fault('', cutShort(what));
    const { bytes, at: start } = this;
    while (bytes[this.at] > SPACE && bytes[this.at] !== COMMENT) this.at++;
    return start;
  }

  /** Returns whether anything is left. */
  private skipBlanks(): boolean {
    const { bytes } = this;
    for (let inComment = false; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === LINE_FEED && this.at + 1 < bytes.length) this.line++;
      inComment = byte === COMMENT || (inComment && byte !== LINE_FEED);
      if (byte > SPACE && !inComment) return true;
    }
    return false;
  }
}

/** The first line after the header, which is text in either form. */
const BODY_LINE = 11;

export class BinaryScanner implements Scanner {
  private readonly view: DataView;

  constructor(
    private readonly file: string,
    private readonly bytes: Buffer,
    private at: number,
    private readonly isLittleEndian: boolean,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  key(): string {
    return this.at < this.bytes.length ? String.fromCharCode(this.bytes[this.at++]) : '';
  }

  integer(what: string, bytes = 4): number {
    const at = this.pass(bytes, what);
    return bytes === 2 ? this.view.getInt16(at, this.isLittleEndian) : this.view.getInt32(at, this.isLittleEndian);
  }

  real(what: string): number {
    const value = this.view.getFloat64(this.pass(8, what), this.isLittleEndian);
    if (Number.isNaN(value)) throw this.fault('NaN', `expected ${what}, but found NaN`);
    return value;
  }

  name(what: string): string {
    return this.bytes.toString('utf8', this.pass(this.integer(what) >>> 0, what), this.at);
  }

  fault(word: string, cause: string): ReadError {
    return new ReadError(this.file, BODY_LINE, word, `at byte ${this.at}, ${cause}`);
  }

  private pass(count: number, what: string): number {
    if (this.at + count > this.bytes.length) throw this.fault('', cutShort(what));
    return (this.at += count) - count;
  }
}

/** A whole number from 0 up to, but not including, `count`. */
export function indexBelow(scanner: Scanner, count: number, what: string): number {
  const index = scanner.integer(what);
  if (index >= 0 && index < count) return index;
  throw scanner.fault(String(index), `${index} cannot be ${what}, which must be from 0 and below ${count}`);
}
