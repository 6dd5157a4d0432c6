import type { ModelDraft } from '../model-draft';
import { quote } from '../read-error';
import { ABSENT } from '../text/name-table';
import { Token, type Tokens } from './tokens';

/** Text that the format would let pass as a name, but that was meant as arithmetic or punctuation. */
const NOT_A_NAME = /^[,;–—]|^[$€£]$|^%|^\([^)]*$|^\.$|[−≤≥×·²]/;
const DOUBTFUL_NAME = /[,;]$|\/[\d.]+$/;

/** The variables of an LP file, which exist from their first mention. */
export class Variables {
  private readonly ofWord: number[] = [];

  constructor(
    private readonly tokens: Tokens,
    private readonly draft: ModelDraft,
  ) {}

  /** Whether the next token names a variable that has been met. */
  isKnown(): boolean {
    return this.isVariable(this.tokens.value());
  }

  /** variable := name */
  take(): number {
    const { tokens } = this;
    if (tokens.kind() !== Token.Name) throw tokens.expected('a variable');
    if (!this.isKnown()) this.declare();
    return this.takeKnown();
  }

  /** The next token may be a label too. */
  takeKnown(): number {
    const variable = this.ofWord[this.tokens.value()];
    this.tokens.skip();
    return variable;
  }

  /** A variable in a section that only describes variables, where a new name is likely a slip. */
  takeDescribed(): number {
    if (this.tokens.kind() === Token.Name && !this.isKnown()) {
      this.refusePunctuatedList();
      this.draft.warnings.add('Some variables are in neither the objective nor a row', this.tokens.text());
    }
    return this.take();
  }

  private isVariable(word: number): boolean {
    return word !== ABSENT && word < this.ofWord.length && this.ofWord[word] !== ABSENT;
  }

  /** A comma is legal in a name, so `Binary x, y` would leave x continuous. */
  private refusePunctuatedList(): void {
    const { tokens } = this;
    const first = Buffer.from(tokens.text().replace(/[,;][^\])]*$/, ''));
    if (this.isVariable(tokens.words.find(first, 0, first.length))) {
      throw tokens.error(`${quote(tokens.text())} is not a variable; separate names with spaces alone`);
    }
  }

  private declare(): void {
    const { tokens, draft, ofWord } = this;
    const name = tokens.text();
    if (NOT_A_NAME.test(name)) {
      throw tokens.error(`${quote(name)} is not a variable; use plain signs and decimal points, and no parentheses`);
    }
    if (DOUBTFUL_NAME.test(name)) draft.warnings.add('Commas, semicolons and slashes are read as part of a name', name);
    while (ofWord.length <= tokens.value()) ofWord.push(ABSENT);
    ofWord[tokens.value()] = draft.addVariable(name);
  }
}
