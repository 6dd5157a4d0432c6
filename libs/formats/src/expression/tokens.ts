import { ELEMENTARY, Op } from '@nint/model';

export const FUNCTIONS: ReadonlyMap<string, Op> = new Map([
  ['sqrt', Op.Sqrt],
  ['exp', Op.Exp],
  ['log', Op.Log],
  ['log10', Op.Log10],
  ['abs', Op.Abs],
  ['sin', Op.Sin],
  ['cos', Op.Cos],
  ...ELEMENTARY.map(({ name }, k): [string, Op] => [name, Op.Tan + k]),
  ['min', Op.Min],
  ['max', Op.Max],
]);

export interface Token {
  /** `quoted` is a name in single quotes. */
  readonly kind: 'number' | 'name' | 'quoted' | 'symbol' | 'end';
  /** A name without its quotes, or a symbol in its usual spelling. */
  readonly text: string;
  /** As it was written, and where that begins. */
  readonly word: string;
  readonly at: number;
}

const SPACE = /[\s\u200b]*/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_.]*(?:\[[^[\]]*\])*/uy;
const QUOTED = /'[^']*(?:''[^']*)*'/y;
const SYMBOL = /\*\*|[<>=!]=|[^]/uy;
const PATTERNS = [
  ['number', NUMBER],
  ['name', NAME],
  ['quoted', QUOTED],
  ['symbol', SYMBOL],
] as const;

/** Python's power, and the signs that a word processor puts in. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ['**', '^'],
  ['−', '-'],
  ['–', '-'],
  ['×', '*'],
  ['·', '*'],
  ['⋅', '*'],
  ['÷', '/'],
]);

function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : '';
}

/** The first token from a place on. */
export function tokenFrom(source: string, from: number): Token {
  const at = from + matchAt(SPACE, source, from).length;
  for (const [kind, pattern] of PATTERNS) {
    const word = matchAt(pattern, source, at);
    if (word === '') continue;
    const text = kind === 'quoted' ? word.slice(1, -1).replaceAll("''", "'") : (SPELLINGS.get(word) ?? word);
    return { kind, text, word, at };
  }
  return { kind: 'end', text: '', word: '', at };
}

/** A variable's name as it stands in an expression. */
export function spelt(name: string): string {
  return matchAt(NAME, name, 0) === name ? name : `'${name.replaceAll("'", "''")}'`;
}
