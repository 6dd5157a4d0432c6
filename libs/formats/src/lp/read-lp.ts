import type { Model } from '@nint/model';
import { type FormatReader, nameFromFile } from '../format';
import { ModelDraft } from '../model-draft';
import { quote, unsupported } from '../read-error';
import type { Rule } from './expressions';
import { type Header, Headers } from './headers';
import { Lexer } from './lexer';
import { withRangesJoined } from './ranges';
import { Statements } from './statements';
import { Token, Tokens } from './tokens';
import { Variables } from './variables';

/** The LP format of CPLEX and its dialects. The grammar pauses between blocks, so few tokens are held at a time. */
export class LpReader implements FormatReader {
  private readonly draft: ModelDraft;
  private readonly tokens: Tokens;
  private readonly lexer: Lexer;
  private readonly variables: Variables;
  private readonly headers: Headers;
  private readonly statements: Statements;
  private readonly parse: Rule;
  private readonly binaries = new Set<number>();
  private hasObjective = false;

  constructor(file: string) {
    this.draft = new ModelDraft(nameFromFile(file), () => `${file}:${this.tokens.line}`);
    this.tokens = new Tokens(file);
    this.lexer = new Lexer(this.tokens);
    this.variables = new Variables(this.tokens, this.draft);
    this.headers = new Headers(this.tokens, this.variables, this.draft.warnings);
    this.statements = new Statements(this.tokens, this.draft, this.variables, this.headers);
    this.parse = this.file();
  }

  feed(block: Buffer): void {
    for (let at = 0; at < block.length; this.parse.next()) at = this.lexer.scan(block, at);
  }

  finish(): Model {
    const { draft } = this;
    this.lexer.close();
    this.parse.next();
    for (const variable of this.binaries) {
      draft.makeBinary(variable);
      if (draft.builder.lower[variable] > 0 || draft.builder.upper[variable] < 1) {
        draft.warnings.add('Binary variables keep their tighter bounds', draft.variableNames[variable]);
      }
    }
    return withRangesJoined(draft.finish());
  }

  /** file := {section} "End" */
  private *file(): Rule {
    const { tokens } = this;
    while (tokens.runningLow) yield;
    this.refuseLpSolve();
    for (;;) {
      const header = this.headers.peek();
      if (!header) throw tokens.expected('"Minimize" or "Maximize"');
      yield* this.section(header);
      if (header.kind === 'end') return;
    }
  }

  /** That format shares the extension, and opens with a comment as in C or with `max: 3x + 2y;`. */
  private refuseLpSolve(): void {
    const { tokens } = this;
    const isObjective = tokens.kind() === Token.Label && /^(min|max)/i.test(tokens.text()) && !this.headers.peek();
    if (!isObjective && tokens.kind() !== Token.Slash) return;
    const opening = tokens.text() + (isObjective ? ':' : tokens.text(1));
    throw tokens.error(`${quote(opening)} starts the LP format of lp_solve, which is not supported`);
  }

  /** section := header {statement}; it leaves the next header in view. */
  private *section(header: Header): Rule {
    const { tokens, headers, statements } = this;
    const { line } = tokens;
    const title = headers.take(header);
    while (tokens.runningLow) yield;
    switch (header.kind) {
      case 'min':
      case 'max':
        if (this.hasObjective) throw tokens.error(unsupported('multiple objectives', title), title, line);
        this.hasObjective = true;
        this.draft.sense = header.kind;
        return yield* statements.objective();
      case 'rows':
      case 'lazy':
        // Gurobi puts a level of laziness after the header.
        if (header.kind === 'lazy' && !tokens.startsLine() && tokens.startsLine(1)) tokens.accept(Token.Number);
        while (!headers.atSectionEnd()) yield* statements.row();
        return;
      case 'bounds':
        while (!headers.atSectionEnd()) {
          statements.bound();
          while (tokens.runningLow) yield;
        }
        return;
      case 'binary':
      case 'general':
      case 'semi':
      case 'semiInteger':
        return yield* this.variableList(header.kind);
      case 'sets':
        while (!headers.atSectionEnd()) yield* statements.sets.set(() => !headers.peek());
        return;
      case 'unsupported':
        if (!headers.atSectionEnd()) throw tokens.error(unsupported(header.feature, title), title, line);
        return;
      case 'end':
        if (tokens.kind() !== Token.EndOfFile) throw tokens.error(`${quote(tokens.text())} stands after End`);
    }
  }

  /** list := {variable} */
  private *variableList(kind: 'binary' | 'general' | 'semi' | 'semiInteger'): Rule {
    const { tokens, headers, variables } = this;
    let listIsIndented = false;
    while (!headers.atSectionEnd()) {
      if (tokens.kind() === Token.Name && tokens.startsLine()) {
        if (listIsIndented && !headers.isIndented() && !variables.isKnown()) {
          throw tokens.error(`${quote(tokens.text())} is neither a variable of the model nor a known section`);
        }
        listIsIndented = headers.isIndented();
      }
      headers.noteEntry();
      const variable = variables.takeDescribed();
      if (kind !== 'semi') this.draft.builder.integer[variable] = true;
      if (kind === 'binary') this.binaries.add(variable);
      if (kind === 'semi' || kind === 'semiInteger') this.draft.logic.makeSemi(variable);
      while (tokens.runningLow) yield;
    }
  }
}
