// The formats of the pseudo-Boolean competitions: OPB, and WBO, which adds soft constraints.
import { Formula, FormulaSplitter, type Model, OBJECTIVE, Op } from '@nint/model';
import { type FormatReader, nameFromFile } from '../format';
import { ModelDraft } from '../model-draft';
import { cutShort, quote, ReadError } from '../read-error';

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const LITERAL = /^~?[\p{L}_]/u;
const RELATION = /^(?:[<>]?=|[≤≥])$/;
const TOKEN =
  /(?:min|max|soft)\s*:|[<>=!]+|[;[\]≤≥*]|[+-]?\s*[\d.]+(?:e[+-]?\d+)?(?![^\s;\]*~x])|~?[^\s;<>=!≤≥*+~-]+|\S/giu;
/** From this side on, a row's relative tolerance could forgive a whole unit. */
const LARGE_SIDE = 1e5;

interface Token {
  readonly word: string;
  readonly line: number;
}

interface Term {
  readonly coefficient: number;
  /** A variable's number, or its bitwise complement where it is negated. */
  readonly literals: readonly number[];
}

export class OpbReader implements FormatReader {
  private readonly draft: ModelDraft;
  private readonly splitter: FormulaSplitter;
  private readonly variables = new Map<string, number>();
  /** The tokens of the statement so far, and how many of them are taken. */
  private tokens: Token[] = [];
  private at = 0;
  private line = 0;
  private constraints = 0;
  private promisedConstraints = 0;
  private goal: 'objective' | 'soft' | undefined;
  /** A solution's cost must lie below this. */
  private top = Infinity;
  private readonly softTerms: Term[] = [];

  constructor(private readonly file: string) {
    this.draft = new ModelDraft(nameFromFile(file), () => `${file}:${this.line}`);
    this.splitter = new FormulaSplitter(this.draft.builder, 0);
  }

  feed(block: Buffer): void {
    for (const text of block.toString().slice(0, -1).split('\n')) {
      this.line++;
      if (text.trimStart().startsWith('*')) this.readComment(text);
      else for (const [word] of text.matchAll(TOKEN)) this.addToken(word.replace(/\s/g, ''));
    }
  }

  finish(): Model {
    const { draft, constraints, promisedConstraints } = this;
    const missing =
      this.tokens.length > 0
        ? 'the ";" of its last statement'
        : !this.goal && constraints === 0 && 'its first statement';
    if (missing) throw new ReadError(this.file, this.line, '', cutShort(missing));
    if (constraints < promisedConstraints) {
      draft.warnings.add(
        `The file promises ${promisedConstraints} constraints but holds ${constraints}; it may have been cut short`,
      );
    }
    if (this.top < Infinity) this.addRow('top', this.softTerms, -Infinity, Math.ceil(this.top) - 1);
    return draft.finish();
  }

  private readComment(text: string): void {
    this.promisedConstraints ||= Number(/#constraint=\s*(\d+)/.exec(text)?.[1] ?? 0);
  }

  private addToken(word: string): void {
    if (word !== '*') this.tokens.push({ word, line: this.line });
    if (word !== ';') return;
    if (this.tokens.length > 1) this.readStatement();
    [this.tokens, this.at] = [[], 0];
  }

  private get word(): string {
    return this.tokens[this.at].word;
  }

  private refuse(cause: string): never {
    throw new ReadError(this.file, this.tokens[this.at].line, this.word, cause);
  }

  private expect(holds: boolean, what: string): string {
    if (!holds) this.refuse(`expected ${what}, but found ${quote(this.word)}`);
    return this.tokens[this.at++].word;
  }

  private number(what: string): number {
    if (NUMBER.test(this.word) && Math.abs(Number(this.word)) > Number.MAX_SAFE_INTEGER) {
      this.refuse(`the number ${quote(this.word)} is past 2^53, and cannot be held exactly`);
    }
    return Number(this.expect(NUMBER.test(this.word), what));
  }

  private readStatement(): void {
    const label = /^(min|max|soft):$/i.exec(this.word)?.[1].toLowerCase();
    if (label && this.goal) this.refuse('the file has a second objective or "soft:" line');
    if (label) this.at++;
    if (label === 'soft') {
      this.goal = 'soft';
      if (this.word !== ';') this.top = this.number('the top cost or ";"');
    } else if (label) {
      [this.goal, this.draft.sense] = ['objective', label === 'max' ? 'max' : 'min'];
      this.draft.builder.addConstant(OBJECTIVE, this.addTerms(OBJECTIVE, this.terms()));
    } else this.readConstraint();
    this.expect(this.word === ';', '";"');
  }

  private readConstraint(): void {
    const cost = this.word === '[' ? this.softCost() : undefined;
    const terms = this.terms();
    const relation = this.expect(RELATION.test(this.word), 'a term, ">=", "<=" or "="');
    const side = this.number('a number');
    const [lower, upper] = [/[<≤]/.test(relation) ? -Infinity : side, /[>≥]/.test(relation) ? Infinity : side];
    const name = `c${++this.constraints}`;
    if (cost === undefined) return this.addRow(name, terms, lower, upper);

    // A soft constraint has a binary that pays its cost, and then lets the row reach the end of its range.
    const violated = this.variable(`violated[${name}]`);
    this.draft.builder.addLinear(OBJECTIVE, violated, cost);
    this.softTerms.push({ coefficient: cost, literals: [violated] });
    const relaxedBy = (end: (a: number, b: number) => number): Term[] => {
      const reach = terms.reduce((sum, { coefficient }) => sum + end(coefficient, 0), 0);
      return [...terms, { coefficient: side - reach, literals: [violated] }];
    };
    if (lower === side) this.addRow(lower === upper ? `${name}_lower` : name, relaxedBy(Math.min), side, Infinity);
    if (upper === side) this.addRow(lower === upper ? `${name}_upper` : name, relaxedBy(Math.max), -Infinity, side);
  }

  private softCost(): number {
    if (this.goal !== 'soft') this.refuse('a soft constraint needs a "soft:" line before it');
    this.at++;
    if (Number(this.word) < 0) this.refuse('the cost of a soft constraint cannot be negative');
    const cost = this.number('a cost');
    this.expect(this.word === ']', '"]"');
    return cost;
  }

  private terms(): Term[] {
    const terms: Term[] = [];
    while (NUMBER.test(this.word) || /^[+-]$/.test(this.word) || (terms.length === 0 && LITERAL.test(this.word))) {
      const isBare = !NUMBER.test(this.word);
      const coefficient = !isBare ? this.number('a coefficient') : this.word === '-' ? -1 : 1;
      if (isBare && !LITERAL.test(this.word)) this.at++;
      const literals = new Set<number>();
      do {
        const word = this.expect(LITERAL.test(this.word), 'a variable');
        literals.add(word.startsWith('~') ? ~this.variable(word.slice(1)) : this.variable(word));
      } while (LITERAL.test(this.word));
      // x·x is x, and x·~x is 0.
      terms.push({
        coefficient: [...literals].some((j) => literals.has(~j)) ? 0 : coefficient,
        literals: [...literals],
      });
    }
    return terms;
  }

  private variable(name: string): number {
    const variable = this.variables.get(name) ?? this.draft.addVariable(name, 0, 1, true);
    this.variables.set(name, variable);
    return variable;
  }

  private addRow(name: string, terms: readonly Term[], lower: number, upper: number): void {
    const { builder } = this.draft;
    const side = lower > -Infinity ? lower : upper;
    const row = this.draft.addRow(name, lower, upper);
    const constant = this.addTerms(row, terms);
    if (Math.abs(side - constant) < LARGE_SIDE) return builder.addConstant(row, constant);
    // Written as `terms − side ≥ 0`, the row has the tolerance of a side of zero.
    builder.addConstant(row, side);
    builder.addWrittenConstant(row, constant - side);
  }

  /** Returns the constant that the negations leave. */
  private addTerms(row: number, terms: readonly Term[]): number {
    let constant = 0;
    for (const { coefficient, literals } of terms) {
      if (coefficient === 0) continue;
      if (literals.length === 1 && literals[0] >= 0) {
        this.draft.builder.addLinear(row, literals[0], coefficient);
        continue;
      }
      const product = new Formula();
      literals.forEach((j, k) => {
        this.draft.builder.countNonzero();
        if (j >= 0) product.pushVariable(j);
        else product.pushConstant(1).pushVariable(~j).apply(Op.Subtract);
        if (k > 0) product.apply(Op.Multiply);
      });
      constant += this.splitter.add(row, product, coefficient);
    }
    return constant;
  }
}
