import { quote } from '../read-error';
import type { Warnings } from '../warnings';
import { isComparison, isSign, Token, type Tokens } from './tokens';
import type { Variables } from './variables';

export type SectionKind =
  'min' | 'max' | 'rows' | 'lazy' | 'bounds' | 'binary' | 'general' | 'semi' | 'semiInteger' | 'sets' | 'end';

export interface Header {
  readonly kind: SectionKind | 'unsupported';
  /** What an unsupported section would hold. */
  readonly feature: string;
  /** In lower case. */
  readonly tokens: readonly string[];
}

const SECTIONS: Record<SectionKind, string[]> = {
  min: ['minimize', 'minimise', 'minimum', 'min'],
  max: ['maximize', 'maximise', 'maximum', 'max'],
  rows: ['subject to', 'such that', 'subjectto', 'suchthat', 'st', 's.t.', 'st.', 's.t'],
  lazy: ['lazy constraints', 'user cuts'],
  bounds: ['bounds', 'bound'],
  binary: ['binaries', 'binary', 'bin'],
  general: ['generals', 'general', 'gen', 'integers', 'integer', 'int'],
  semi: ['semi - continuous', 'semi continuous', 'semicontinuous', 'semis', 'semi'],
  semiInteger: ['semi - integers', 'semi - integer', 'semi integers', 'semi integer'],
  sets: ['sos', 'sos1', 'sos2'],
  end: ['end'],
};

const UNSUPPORTED: Record<string, string[]> = {
  'partial integers': ['partial integers', 'partial integer'],
  'general constraints': ['general constraints', 'general constraint', 'gen cons', 'gencons', 'genc', 'g.c.'],
  'piecewise-linear functions': ['pwlobj', 'pwl'],
  cones: ['cones'],
  scenarios: ['scenario'],
};

function spelt(kind: Header['kind'], feature: string, spellings: string[]): Header[] {
  return spellings.map((spelling) => ({ kind, feature, tokens: spelling.split(' ') }));
}

/** By first word, the longest first. */
const HEADERS = new Map<string, Header[]>();
for (const header of [
  ...Object.entries(SECTIONS).flatMap(([kind, spellings]) => spelt(kind as SectionKind, '', spellings)),
  ...Object.entries(UNSUPPORTED).flatMap(([feature, spellings]) => spelt('unsupported', feature, spellings)),
].sort((a, b) => b.tokens.length - a.tokens.length)) {
  HEADERS.set(header.tokens[0], [...(HEADERS.get(header.tokens[0]) ?? []), header]);
}

export function isHeaderWord(word: string): boolean {
  return HEADERS.has(word.toLowerCase());
}

const LISTS: readonly Header['kind'][] = ['binary', 'general', 'semi', 'semiInteger'];
/** `bin`, `gen`, `int` and `semi` are abbreviations. */
const LONGEST_ABBREVIATION = 4;

/** One writer spells its headers one way: in the same case, and either in full or not. */
function styleOf(word: string): string {
  return [/^[a-z]/.test(word), word === word.toUpperCase(), word.length <= LONGEST_ABBREVIATION].join();
}

/** Tells section headers from variables. No word is reserved: a header starts a line, and is not used as a variable. */
export class Headers {
  private current: Header | undefined;
  private currentIndent = 0;
  private currentTitle = '';
  /** Whether the objective, and the latest list of variables that has any, stand to the right of their headers. */
  private isObjectiveIndented = false;
  private isListIndented: boolean | undefined;
  private isSectionEmpty = true;

  constructor(
    private readonly tokens: Tokens,
    private readonly variables: Variables,
    private readonly warnings: Warnings,
  ) {}

  /** The header at the next token, if that is one. */
  peek(): Header | undefined {
    const { tokens } = this;
    if (!tokens.startsLine()) return undefined;
    const hasColon = tokens.kind() === Token.Label;
    if (hasColon ? !tokens.startsLine(1) : tokens.kind() !== Token.Name) return undefined;
    const header = HEADERS.get(tokens.text().toLowerCase())?.find((candidate) => this.spells(candidate));
    if (!header || header.tokens.length > 1) return header;
    return (hasColon ? this.isRowName(header) : this.isVariable(header)) ? undefined : header;
  }

  atSectionEnd(): boolean {
    return this.tokens.kind() === Token.EndOfFile || this.peek() !== undefined;
  }

  /** Moves past the header, and returns it as the file spells it. */
  take(header: Header): string {
    const { tokens } = this;
    const words = header.tokens.map((_, offset) => tokens.text(offset));
    this.current = header;
    this.currentIndent = tokens.indent();
    this.currentTitle = words[0];
    this.isSectionEmpty = true;
    tokens.skip(words.length);
    if (header.kind === 'min' || header.kind === 'max') this.isObjectiveIndented = this.isIndented();
    return words.join(' ').replace(' - ', '-');
  }

  /** Whether the next token stands further right than the header of its section. */
  isIndented(): boolean {
    return this.tokens.indent() > this.currentIndent;
  }

  /** Takes note that the next token is an entry of a list of variables. */
  noteEntry(): void {
    this.isSectionEmpty = false;
    if (this.tokens.startsLine()) this.isListIndented = this.isIndented();
  }

  private spells({ tokens: words }: Header): boolean {
    const { tokens } = this;
    return words.every((word, k) => k === 0 || (!tokens.startsLine(k) && tokens.text(k).toLowerCase() === word));
  }

  /** People type `Bounds:` for a header, but a row's name may stand alone on its line too. */
  private isRowName({ kind }: Header): boolean {
    const { current } = this;
    if (!current) return false;
    return this.isIndented() || kind === current.kind || kind === 'min' || kind === 'max';
  }

  private isVariable({ kind }: Header): boolean {
    const { tokens, current } = this;
    if (!current) return false;
    if (this.isIndented() && this.variables.isKnown()) return true;
    if (LISTS.includes(current.kind) && this.variables.isKnown()) return this.isListed(kind);
    if (tokens.startsLine(1)) return false;
    const next = tokens.kind(1);
    if (isComparison(next) || next === Token.Times || next === Token.Power) return true;
    if (current.kind === 'bounds' && tokens.text(1).toLowerCase() === 'free') return true;
    // The first statement may share its header's line and start with a sign, as in `st -x <= 1`.
    const opensRows = kind === 'rows' && (current.kind === 'min' || current.kind === 'max');
    return isSign(next) && ((!opensRows && kind !== 'bounds') || this.isIndented() || this.variables.isKnown());
  }

  /** In a list of variables, whether a variable that is spelt like a header, and stands where one would, is an entry. */
  private isListed(kind: Header['kind']): boolean {
    const { tokens } = this;
    const next = tokens.kind(1);
    if (kind === 'end') return next !== Token.EndOfFile;
    if (kind === 'min' || kind === 'max') return true;
    const opensStatement = next !== Token.Name || isComparison(tokens.kind(2)) || /^free$/i.test(tokens.text(2));
    if (!LISTS.includes(kind) && (opensStatement || isSign(tokens.kind(2)))) return false;
    if (this.isListIndented || (tokens.startsLine(1) && tokens.indent(1) > tokens.indent())) return false;
    const word = tokens.text();
    const isLast = tokens.startsLine(1) && isHeaderWord(tokens.text(1));
    if (!LISTS.includes(kind) && !isLast) return true;
    if (styleOf(word) !== styleOf(this.currentTitle)) {
      if (!this.isSectionEmpty && !isLast)
        this.warnings.add('A word that could open a section is read as a variable', word);
      return true;
    }
    if (this.isListIndented === undefined && this.isObjectiveIndented) return false;
    if (this.isSectionEmpty || isLast) return true;
    throw tokens.error(`${quote(word)} may be a variable or open a section; indent the variables, or rename this one`);
  }
}
