import type { ModelDraft } from '../model-draft';
import { blameAt, quote } from '../read-error';
import { ABSENT } from '../text/name-table';
import type { Expressions, Rule } from './expressions';
import { Token, type Tokens } from './tokens';
import type { Variables } from './variables';

/** The grammar of special ordered sets. */
export class Sets {
  constructor(
    private readonly tokens: Tokens,
    private readonly draft: ModelDraft,
    private readonly variables: Variables,
    private readonly expressions: Expressions,
  ) {}

  /** Whether a set begins at the next token. Some writers put them among the rows. */
  atSet(): boolean {
    return this.isType(0) || (this.tokens.kind() === Token.Label && this.isType(1));
  }

  /** set := [label] ("S1::" | "S2::") {variable ":" weight} */
  *set(isMember: () => boolean): Rule {
    const { tokens, draft } = this;
    if (!this.atSet()) throw tokens.expected('a set such as "name: S1:: x:1 y:2"');
    const name = this.isType(0) ? undefined : tokens.text();
    if (name !== undefined) tokens.skip();
    draft.logic.openSet(name, tokens.text().endsWith('1') ? 1 : 2);
    tokens.skip(2);
    for (;;) {
      while (tokens.runningLow) yield;
      if (tokens.kind() !== Token.Label || this.atSet() || !isMember()) return;
      this.member();
    }
  }

  /** Whether the next token, after a row's `=`, is a last word `S1` or `S2` that names no variable. */
  atRowType(): boolean {
    const { tokens } = this;
    const endsRow = tokens.startsLine(1) || tokens.kind(1) === Token.Label;
    return tokens.kind() === Token.Name && endsRow && /^s[12]$/i.test(tokens.text()) && !this.variables.isKnown();
  }

  /** Xpress writes a set as a row `1 a + 2 b = S1`, with the weights for coefficients. */
  setFromRow(name: string, isPlainSum: boolean): void {
    const { tokens, draft } = this;
    const terms = this.expressions.terms.slice(0, this.expressions.termCount);
    const blame = blameAt(tokens.file, tokens.line, tokens.text());
    if (!isPlainSum || terms.some((variable, k) => k % 2 === 0 && variable === ABSENT))
      throw blame(
        `the row ${quote(name)} ends in ${quote(tokens.text())}, so it must be a plain sum of a set's members`,
      );
    draft.logic.openSet(name, tokens.text().endsWith('1') ? 1 : 2);
    for (let k = 0; k < terms.length; k += 2) draft.logic.addMember(terms[k], terms[k + 1], blame);
    tokens.skip();
  }

  private member(): void {
    const { tokens } = this;
    const blame = blameAt(tokens.file, tokens.line, tokens.text());
    if (!this.variables.isKnown())
      throw blame(`${quote(tokens.text())} is in a set, but is not a variable of the model`);
    const variable = this.variables.takeKnown();
    const sign = this.expressions.signs();
    if (tokens.kind() !== Token.Number) throw tokens.expected('a weight');
    this.draft.logic.addMember(variable, sign * tokens.value(), blame);
    tokens.skip();
    // A row that is named after a variable, as in `x: 2 y <= 3`, must not pass for a member.
    if (!tokens.startsLine() && tokens.kind() !== Token.Label) throw tokens.expected('a member of the set');
  }

  private isType(offset: number): boolean {
    const { tokens } = this;
    return (
      tokens.kind(offset + 1) === Token.Colon &&
      tokens.kind(offset) === Token.Label &&
      /^s[12]$/i.test(tokens.text(offset))
    );
  }
}
