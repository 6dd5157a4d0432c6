import { cutShort, quote, ReadError } from '../read-error';
import { NameTable } from '../text/name-table';

export enum Token {
  Name,
  Number,
  /** A name with its colon. */
  Label,
  Plus,
  Minus,
  Times,
  Power,
  Slash,
  Open,
  Close,
  AtMost,
  AtLeast,
  Equal,
  Arrow,
  Colon,
  EndOfFile,
}

const SPELLINGS = ['', '', '', '+', '-', '*', '^', '/', '[', ']', '<=', '>=', '=', '->', ':', ''];
/** No rule looks further ahead than this between two checks of `runningLow`. */
const LOOKAHEAD = 32;
/** The indent of a token that is not the first on its line. */
export const MID_LINE = -1;

/** The tokens between the lexer and the grammar. Offsets count from the next one to be read. */
export class Tokens {
  /** The spellings of names and labels; a token's value is a number in this table. */
  readonly words = new NameTable();
  readonly spellings: string[] = [];
  private kinds = new Uint8Array(0);
  private values = new Float64Array(0);
  private lines = new Int32Array(0);
  private indents = new Int32Array(0);
  private head = 0;
  private tail = 0;
  private closed = false;

  constructor(readonly file: string) {}

  /** Drops the tokens that have been read, and makes room for more. */
  reserve(count: number): void {
    const { head, tail } = this;
    const size = tail - head + count;
    const moved = <T extends Uint8Array | Int32Array | Float64Array>(old: T, Kind: new (size: number) => T): T => {
      const array = size > old.length ? new Kind(size + LOOKAHEAD) : old;
      array.set(old.subarray(head, tail));
      return array;
    };
    this.kinds = moved(this.kinds, Uint8Array);
    this.values = moved(this.values, Float64Array);
    this.lines = moved(this.lines, Int32Array);
    this.indents = moved(this.indents, Int32Array);
    this.tail -= head;
    this.head = 0;
  }

  push(kind: Token, value: number, line: number, indent: number): void {
    const at = this.tail++;
    this.kinds[at] = kind;
    this.values[at] = value;
    this.lines[at] = line;
    this.indents[at] = indent;
  }

  close(line: number): void {
    this.reserve(LOOKAHEAD);
    for (let k = 0; k < LOOKAHEAD; k++) this.push(Token.EndOfFile, 0, line, 0);
    this.closed = true;
  }

  /** Whether the grammar must wait for more of the file. */
  get runningLow(): boolean {
    return this.tail - this.head < LOOKAHEAD && !this.closed;
  }

  kind(offset = 0): Token {
    return this.kinds[this.head + offset];
  }

  value(offset = 0): number {
    return this.values[this.head + offset];
  }

  indent(offset = 0): number {
    return this.indents[this.head + offset];
  }

  startsLine(offset = 0): boolean {
    return this.indent(offset) !== MID_LINE;
  }

  get line(): number {
    return this.lines[this.head];
  }

  text(offset = 0): string {
    const kind = this.kind(offset);
    if (kind === Token.Name || kind === Token.Label) return this.spellings[this.value(offset)];
    return kind === Token.Number ? String(this.value(offset)) : SPELLINGS[kind];
  }

  skip(count = 1): void {
    this.head += count;
  }

  accept(kind: Token): boolean {
    if (this.kind() !== kind) return false;
    this.head++;
    return true;
  }

  error(cause: string, word = this.text(), line = this.line): ReadError {
    return new ReadError(this.file, line, word, cause);
  }

  expected(what: string): ReadError {
    if (this.kind() === Token.EndOfFile) return this.error(cutShort('End'));
    return this.error(`expected ${what}, but found ${quote(this.text() + (this.kind() === Token.Label ? ':' : ''))}`);
  }
}

export function isSign(kind: Token): boolean {
  return kind === Token.Plus || kind === Token.Minus;
}

export function isComparison(kind: Token): boolean {
  return kind === Token.AtMost || kind === Token.AtLeast || kind === Token.Equal;
}
