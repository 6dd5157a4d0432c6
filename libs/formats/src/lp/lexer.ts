import { quote } from '../read-error';
import { ABSENT } from '../text/name-table';
import { isDigit, parseNumber } from '../text/numbers';
import { LINE_FEED, SPACE } from '../text/text-blocks';
import { ColonContext } from './colon-names';
import { MID_LINE, Token, type Tokens } from './tokens';

const [BACKSLASH, ASTERISK, COLON, POINT, PLUS, MINUS, LESS, EQUAL, GREATER] = Buffer.from('\\*:.+-<=>');
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_PARENTHESIS, CLOSE_PARENTHESIS, SMALL_E, CAPITAL_E] = Buffer.from('[]()eE');

/** The token that each byte starts; `Token.Name` for most. */
const STARTS = new Uint8Array(256).fill(Token.Name);
for (const [characters, kind] of [
  ['0123456789', Token.Number],
  ['+', Token.Plus],
  ['-', Token.Minus],
  ['*', Token.Times],
  ['^', Token.Power],
  ['/', Token.Slash],
  ['[', Token.Open],
  [']', Token.Close],
  ['<', Token.AtMost],
  ['>', Token.AtLeast],
  ['=', Token.Equal],
  [':', Token.Colon],
] as const) {
  for (const byte of Buffer.from(characters)) STARTS[byte] = kind;
}

/** 1 for every byte but the blanks and the given ones. */
function allBut(characters: string): Uint8Array {
  const table = new Uint8Array(256).fill(1, SPACE + 1);
  for (const byte of Buffer.from(characters)) table[byte] = 0;
  return table;
}

const IN_NAME = allBut('+-*^[]<>=:\\(');
const IN_PARENTHESES = allBut('*^<>=\\');
const IN_BRACKETS = allBut('^\\');
const IN_LABEL = allBut('<>=:\\');
const STRETCH_BYTES = 1 << 19;
const NUMBER_WORD = /^(inf|infinity|nan)$/i;

/** The end of a subscript such as `[a,-1]` or `[A+]` that opens at `start`; `start` itself if it does not close. */
function subscriptEnd(bytes: Buffer, start: number): number {
  const isInside = bytes[start] === OPEN_BRACKET ? IN_BRACKETS : IN_PARENTHESES;
  let depth = 0;
  for (let at = start; isInside[bytes[at]]; at++) {
    if (bytes[at] === OPEN_BRACKET || bytes[at] === OPEN_PARENTHESIS) depth++;
    else if ((bytes[at] === CLOSE_BRACKET || bytes[at] === CLOSE_PARENTHESIS) && --depth === 0) return at + 1;
  }
  return start;
}

function nameEnd(bytes: Buffer, start: number): number {
  for (let at = start + 1; ;) {
    while (IN_NAME[bytes[at]]) at++;
    if (bytes[at] !== OPEN_BRACKET && bytes[at] !== OPEN_PARENTHESIS) return at;
    const end = subscriptEnd(bytes, at);
    if (end === at && bytes[at] === OPEN_BRACKET) return at;
    at = Math.max(end, at + 1);
  }
}

/** The end of a name that goes on after its colons, as `desk_09:30` does. */
function colonNameEnd(bytes: Buffer, firstEnd: number): number {
  let end = firstEnd;
  while (bytes[end] === COLON && IN_NAME[bytes[end + 1]]) end = nameEnd(bytes, end + 1);
  return end;
}

/** An `e` with no digits after it starts a name: `2e` is twice the variable e. */
function numberEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (isDigit(bytes[at]) || bytes[at] === POINT) at++;
  if (bytes[at] !== SMALL_E && bytes[at] !== CAPITAL_E) return at;
  let exponent = bytes[at + 1] === PLUS || bytes[at + 1] === MINUS ? at + 2 : at + 1;
  if (!isDigit(bytes[exponent])) return at;
  while (isDigit(bytes[exponent])) exponent++;
  return exponent;
}

/** Turns the lines of an LP file into tokens. */
export class Lexer {
  private line = 1;
  private indent = MID_LINE;
  /** Where the line begins in its block, until it has had a token. */
  private lineStart = 0;
  /** For each word, the number that it spells, as `inf` does. */
  private readonly numbers: (number | undefined)[] = [];

  private readonly context = new ColonContext();
  /** The words that are names with a colon inside, and the texts that were read as a row's name and its first term. */
  private readonly colonNames = new Set<number>();
  private readonly splitTexts = new Map<string, number>();

  constructor(private readonly tokens: Tokens) {}

  /** Scans a stretch of a block, and returns where it ends. A long line is taken in several. */
  scan(bytes: Buffer, from: number): number {
    const end = Math.min(bytes.length, from + STRETCH_BYTES);
    this.tokens.reserve(end - from);
    let lineStart = from === 0 ? 0 : this.lineStart;
    let at = from;
    while (at < end) {
      const byte = bytes[at];
      if (byte === LINE_FEED) {
        lineStart = ++at;
        this.line++;
      } else if (byte <= SPACE) {
        at++;
      } else if (byte === BACKSLASH) {
        at = bytes.indexOf(LINE_FEED, at);
      } else {
        this.indent = lineStart === MID_LINE ? MID_LINE : at - lineStart;
        at = (lineStart !== MID_LINE && this.leadingLabel(bytes, at)) || this.token(bytes, at);
        lineStart = MID_LINE;
      }
    }
    this.lineStart = lineStart;
    return at;
  }

  close(): void {
    this.tokens.close(this.line - 1);
  }

  /** At the start of a line a label may hold what no variable can, as in `2nd-shift:`. Returns 0 if there is none. */
  private leadingLabel(bytes: Buffer, start: number): number {
    if (STARTS[bytes[start]] > Token.Number) return 0;
    let end = start;
    while (IN_LABEL[bytes[end]]) end++;
    if (bytes[end] !== COLON || nameEnd(bytes, start) > end) return 0;
    if (IN_NAME[bytes[end + 1]] && STARTS[bytes[start]] === Token.Name && nameEnd(bytes, start) === end) return 0;
    const last = colonNameEnd(bytes, end);
    if (bytes[last] === COLON && bytes[last + 1] <= SPACE) end = last;
    this.push(Token.Label, this.word(bytes, start, end));
    return end + 1;
  }

  private token(bytes: Buffer, start: number): number {
    const kind: Token = STARTS[bytes[start]];
    if (kind === Token.Number || (bytes[start] === POINT && isDigit(bytes[start + 1])))
      return this.number(bytes, start);
    return kind === Token.Name ? this.name(bytes, start) : this.operator(kind, bytes[start + 1], start);
  }

  private number(bytes: Buffer, start: number): number {
    const end = numberEnd(bytes, start);
    const value = parseNumber(bytes, start, end);
    if (Number.isNaN(value)) this.refuseNumber(bytes.toString('latin1', start, end));
    this.push(Token.Number, value);
    return end;
  }

  private name(bytes: Buffer, start: number): number {
    let end = nameEnd(bytes, start);
    if (bytes[end] === COLON) end = this.endAmongColons(bytes, start, end);
    const word = this.word(bytes, start, end);
    let next = end;
    while (bytes[next] <= SPACE && bytes[next] !== LINE_FEED) next++;
    if (bytes[next] === COLON) {
      this.push(Token.Label, word);
      return next + 1;
    }
    const number = this.numbers[word];
    if (number === undefined) this.push(Token.Name, word);
    else if (Number.isNaN(number)) this.refuseNumber(this.tokens.spellings[word]);
    else this.push(Token.Number, number);
    return next;
  }

  /** Where a word ends whose first colon is at `first`. */
  private endAmongColons(bytes: Buffer, start: number, first: number): number {
    const { context, tokens } = this;
    const last = colonNameEnd(bytes, first);
    if (last === first || (bytes[last] === COLON && bytes[last + 1] === COLON)) return first;
    if (bytes[last] === COLON || this.colonNames.has(tokens.words.find(bytes, start, last))) return last;
    if (context.isInSet) return bytes.lastIndexOf(COLON, last - 1);
    const text = bytes.toString('utf8', start, last);
    if (!context.expectsVariable(this.indent !== MID_LINE)) {
      // A longer tail is a term such as `3x`, which would not be mistaken.
      if (/:\d+$/.test(text)) this.splitTexts.set(text, this.line);
      return first;
    }
    const line = this.splitTexts.get(text);
    if (line !== undefined) {
      const cause = `${quote(text)} may be a variable, as on line ${this.line}, or a row's name and a number; name this row`;
      throw tokens.error(cause, text, line);
    }
    this.colonNames.add(this.word(bytes, start, last));
    return last;
  }

  private operator(kind: Token, next: number, start: number): number {
    let pair: Token | undefined;
    if (kind === Token.Minus && next === GREATER) pair = Token.Arrow;
    else if (kind === Token.Times && next === ASTERISK) pair = Token.Power;
    else if (kind === Token.Equal && next === LESS) pair = Token.AtMost;
    else if (kind === Token.Equal && next === GREATER) pair = Token.AtLeast;
    else if (next === EQUAL && kind >= Token.AtMost && kind <= Token.Equal) pair = kind;
    this.push(pair ?? kind, 0);
    return start + (pair === undefined ? 1 : 2);
  }

  private word(bytes: Buffer, start: number, end: number): number {
    const { words, spellings } = this.tokens;
    const known = words.find(bytes, start, end);
    if (known !== ABSENT) return known;
    const spelling = bytes.toString('utf8', start, end);
    spellings.push(spelling);
    this.numbers.push(NUMBER_WORD.test(spelling) ? parseNumber(bytes, start, end) : undefined);
    return words.add(bytes, start, end);
  }

  private push(kind: Token, value: number): void {
    this.context.note(kind);
    this.tokens.push(kind, value, this.line, this.indent);
  }

  private refuseNumber(word: string): never {
    throw this.tokens.error(`${quote(word)} is not a number`, word, this.line);
  }
}
