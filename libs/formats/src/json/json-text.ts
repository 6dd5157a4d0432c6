import { currentLimits, LimitError, pastLimit } from '@nint/model';
import { cutShort, quote, ReadError } from '../read-error';
import { LONGEST_PIECE, tooLong } from '../text/text-blocks';
import { JsonFault, type JsonPath } from './json-fault';

const DEEPEST = 200;
/** Each object, list and key takes tens of bytes once it is parsed, however short its text. */
const MAX_PARTS = 16_000_000;
const SCALAR = /(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /"[^"\n]*"?|[^\s,:[\]{}"]+|[^]/y;

/** Walks JSON text for what `JSON.parse` does not give: the line of a fault or of a path, and keys that stand twice. */
class Walk {
  /** The line of the longest part of `target` that exists. */
  targetLine = 1;
  private at = 0;
  private line = 1;
  private parts = 0;
  /** The keys that lead here, by depth. */
  private readonly keys: string[] = [];
  /** What is left of the limits, which are kept before `JSON.parse` takes the memory. */
  private readonly room = { ...currentLimits() };

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly target: JsonPath = [],
  ) {}

  document(): this {
    this.value(0, true);
    if (this.peek() !== undefined) this.refuse('the end of the file');
    return this;
  }

  private value(depth: number, onTarget: boolean): void {
    const next = this.peek();
    if (onTarget) this.targetLine = this.line;
    if (depth > DEEPEST) throw new ReadError(this.file, this.line, next ?? '', `nested more than ${DEEPEST} deep`);
    this.count(depth, next === '{' || next === '[');
    if (next === '{') this.object(depth, onTarget);
    else if (next === '[') this.array(depth, onTarget);
    else if (next === '"') this.string();
    else if (!this.match(SCALAR)) this.refuse('a value');
  }

  private count(depth: number, isContainer: boolean): void {
    const { keys, room } = this;
    if (isContainer) this.countPart();
    const [section, , part] = keys;
    const isTerm = depth === 4 && section === 'constraints' && (part === 'linear' || part === 'quadratic');
    const entry = depth !== 2 ? null : section === 'variables' ? section : section === 'constraints' ? 'rows' : null;
    const limit = isTerm ? 'nonzeros' : entry;
    if (limit && --room[limit] < 0) throw pastLimit(limit, `${this.file}:${this.line}`);
  }

  private countPart(): void {
    if (++this.parts <= MAX_PARTS) return;
    const cause = `JSON may have at most ${MAX_PARTS} objects, lists and keys; MPS and LP hold more`;
    throw new LimitError(`${this.file}:${this.line}: ${cause}`);
  }

  private object(depth: number, onTarget: boolean): void {
    const keys = new Set<string>();
    this.at++;
    if (this.accept('}')) return;
    do {
      if (this.peek() !== '"') this.refuse('a key in double quotes');
      const written = this.text.slice(this.at, this.string());
      const key = written.includes('\\') ? (JSON.parse(written) as string) : written.slice(1, -1);
      if (keys.has(key)) throw new ReadError(this.file, this.line, key, `the key ${quote(key)} stands twice`);
      keys.add((this.keys[depth] = key));
      this.countPart();
      if (!this.accept(':')) this.refuse('":"');
      this.value(depth + 1, onTarget && this.target[depth] === key);
    } while (this.accept(','));
    if (!this.accept('}')) this.refuse('"," or "}"');
  }

  private array(depth: number, onTarget: boolean): void {
    let index = 0;
    this.at++;
    if (this.accept(']')) return;
    do this.value(depth + 1, onTarget && this.target[depth] === index++);
    while (this.accept(','));
    if (!this.accept(']')) this.refuse('"," or "]"');
  }

  /** Returns where the string ends. */
  private string(): number {
    const start = this.at++;
    while (this.text[this.at] !== '"') {
      const character = this.text[this.at];
      if (character === '\\' && this.match(ESCAPE)) continue;
      if (character === undefined || character === '\\' || character < ' ') {
        this.at = start;
        this.refuse('a closed string with valid escapes');
      }
      this.at++;
    }
    return ++this.at;
  }

  private peek(): string | undefined {
    for (; ; this.at++) {
      const character = this.text[this.at];
      if (character === '\n') this.line++;
      else if (character !== ' ' && character !== '\t') return character;
    }
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private refuse(expected: string): never {
    const start = this.at;
    if (!this.match(WORD)) throw new ReadError(this.file, this.line - 1, '', cutShort(expected));
    const word = this.text.slice(start, this.at).replace(/^"|"$/g, '');
    const hint = /^[+-]?inf/i.test(word) ? '; JSON has no infinity, so write null for no bound' : '';
    throw new ReadError(this.file, this.line, word, `expected ${expected}, but found ${quote(word)}${hint}`);
  }
}

/** Parses a JSON file and interprets its value. Every fault, of syntax or of meaning, gets its line. */
export function interpretJson<Result>(file: string, blocks: Buffer[], interpret: (value: unknown) => Result): Result {
  if (blocks.reduce((size, block) => size + block.length, 0) > LONGEST_PIECE) throw tooLong(file, 'a JSON file');
  const text = Buffer.concat(blocks).toString();
  new Walk(file, text).document();
  try {
    return interpret(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof JsonFault)) throw error;
    throw new ReadError(file, jsonLineOf(file, text, error.path), error.word, error.message);
  }
}

/** The line of the longest part of a path that exists in valid JSON text. */
export function jsonLineOf(file: string, text: string, path: JsonPath): number {
  return new Walk(file, text, path).document().targetLine;
}
