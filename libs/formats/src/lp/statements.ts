import { decimalSum, OBJECTIVE } from '@nint/model';
import { asBound, badCoefficient, isCoefficient, isUnreachable, unreachableBound } from '../magnitudes';
import type { ModelDraft } from '../model-draft';
import { blameAt, quote, unsupported } from '../read-error';
import { Expressions, type Rule, type Side } from './expressions';
import type { Headers } from './headers';
import { Sets } from './sets';
import { isComparison, Token, type Tokens } from './tokens';
import type { Variables } from './variables';

function mirrored(comparison: Token): Token {
  return comparison === Token.Equal ? comparison : comparison === Token.AtMost ? Token.AtLeast : Token.AtMost;
}

/** Records `subject comparison value` in the bounds of a row or a variable. */
function limit(lower: number[], upper: number[], subject: number, comparison: Token, value: number): void {
  if (comparison !== Token.AtMost) lower[subject] = asBound(value);
  if (comparison !== Token.AtLeast) upper[subject] = asBound(value);
}

/** The grammar of the objective, a row and a bound. */
export class Statements {
  readonly sets: Sets;
  private readonly expressions: Expressions;

  constructor(
    private readonly tokens: Tokens,
    private readonly draft: ModelDraft,
    private readonly variables: Variables,
    private readonly headers: Headers,
  ) {
    this.expressions = new Expressions(tokens, draft, variables, headers);
    this.sets = new Sets(tokens, draft, variables, this.expressions);
  }

  /** objective := [label] expression */
  *objective(): Rule {
    const { tokens } = this;
    if (/^multi-objectives?$/i.test(tokens.text() + tokens.text(1) + tokens.text(2))) {
      throw tokens.error(unsupported('multiple objectives', 'multi-objectives'), 'multi-objectives');
    }
    const { line } = tokens;
    this.label();
    const { constant } = yield* this.expressions.expression(OBJECTIVE, 1, false);
    if (!isCoefficient(constant)) {
      throw tokens.error(badCoefficient(String(constant), constant, 'the objective'), String(constant), line);
    }
    this.draft.builder.offset = constant;
    if (this.headers.atSectionEnd()) return;
    if (tokens.kind() === Token.Label) {
      const word = tokens.text();
      throw tokens.error(`expected "Subject To" before ${quote(word)}; multiple objectives are not supported yet`);
    }
    throw tokens.expected('"+", "-" or a section such as "Subject To"');
  }

  /** row := set | [label] [indicator] expression comparison expression [comparison constant] */
  *row(): Rule {
    const { tokens, draft, expressions } = this;
    const { rowLower, rowUpper } = draft.builder;
    const { line } = tokens;
    // Among the rows, a label that is no variable begins the next row.
    if (this.sets.atSet()) return yield* this.sets.set(() => this.variables.isKnown());
    this.refuseMisspeltHeader();
    const row = draft.addRow(this.label());
    const isConditional = this.indicator(row);
    const name = draft.rowNames[row];
    const left = yield* expressions.expression(row, 1, false);
    const comparison = this.comparison();
    if (comparison === Token.Equal && this.sets.atRowType())
      return this.sets.setFromRow(name, left.hasVariables && left.constant === 0 && !isConditional);
    // With no variable on the left, as in `2 <= x + y`, the right side is the body.
    const flipped = !left.hasVariables && !left.isEmpty;
    const known = draft.variableNames.length;
    const right = yield* this.rightSide(row, flipped ? 1 : -1);
    // In `x <= 4 hours` the unit would pass for a variable.
    if (!flipped && draft.variableNames.length > known) {
      draft.warnings.add('A new word on the right of a comparison is read as a variable', draft.variableNames[known]);
    }
    if (flipped) limit(rowLower, rowUpper, row, mirrored(comparison), decimalSum(left.constant, -right.constant));
    else limit(rowLower, rowUpper, row, comparison, decimalSum(right.constant, -left.constant));

    if (flipped && isComparison(tokens.kind())) {
      this.secondComparison(comparison);
      const last = yield* this.rightSide(row, 0);
      if (last.hasVariables) throw tokens.error(`the range ${quote(name)} must end in a constant`, name, line);
      limit(rowLower, rowUpper, row, comparison, decimalSum(last.constant, -right.constant));
    } else if (flipped && !right.hasVariables && tokens.kind() !== Token.Label && !this.headers.atSectionEnd()) {
      throw tokens.error(`${quote(tokens.text())} may continue the row above or start one; join the lines or name it`);
    }
    if (isUnreachable(rowLower[row], rowUpper[row]) || Number.isNaN(rowLower[row] - Math.min(rowUpper[row], 0))) {
      throw tokens.error(unreachableBound(name), name, line);
    }
    this.endOfRow(name);
  }

  /** bound := variable "free" | [constant comparison] variable [comparison constant] */
  bound(): void {
    const { tokens, draft } = this;
    const { lower, upper } = draft.builder;
    const { line } = tokens;
    const leading = tokens.kind() === Token.Name ? undefined : { value: this.constant(), by: this.comparison() };
    const variable = this.variables.takeDescribed();
    if (leading) {
      limit(lower, upper, variable, mirrored(leading.by), leading.value);
      if (isComparison(tokens.kind()))
        limit(lower, upper, variable, this.secondComparison(leading.by), this.constant());
    } else if (tokens.kind() === Token.Name && tokens.text().toLowerCase() === 'free') {
      tokens.skip();
      lower[variable] = -Infinity;
      upper[variable] = Infinity;
    } else if (isComparison(tokens.kind())) {
      limit(lower, upper, variable, this.comparison(), this.constant());
    } else {
      const name = draft.variableNames[variable];
      if (!tokens.startsLine() || tokens.kind() === Token.EndOfFile) throw tokens.expected('a comparison or "free"');
      throw tokens.error(`${quote(name)} is neither a bound nor a known section`, name, line);
    }
    if (isUnreachable(lower[variable], upper[variable])) {
      throw tokens.error(unreachableBound(draft.variableNames[variable]), draft.variableNames[variable], line);
    }
  }

  /** indicator := variable "=" ("0" | "1") "->" */
  private indicator(row: number): boolean {
    const { tokens } = this;
    const isCondition =
      tokens.kind() === Token.Name && tokens.kind(1) === Token.Equal && tokens.kind(2) === Token.Number;
    if (!isCondition || tokens.kind(3) !== Token.Arrow) return false;
    const [blame, value] = [blameAt(tokens.file, tokens.line, tokens.text()), tokens.value(2)];
    this.draft.logic.addIndicator(row, this.variables.take(), value, blame);
    tokens.skip(3);
    return true;
  }

  /** A new word alone on its line, with no operator after it, cannot start a row. */
  private refuseMisspeltHeader(): void {
    const { tokens } = this;
    if (tokens.kind() !== Token.Name || !tokens.startsLine(1) || this.variables.isKnown()) return;
    if (tokens.kind(1) === Token.Name || tokens.kind(1) === Token.Number) {
      throw tokens.error(`unknown section ${quote(tokens.text())}`);
    }
  }

  private *rightSide(row: number, factor: number): Rule<Side> {
    const side = yield* this.expressions.expression(row, factor, true);
    if (side.isEmpty) throw this.tokens.expected('a value after the comparison');
    return side;
  }

  private endOfRow(name: string): void {
    const { tokens } = this;
    const arrow = tokens.kind() === Token.AtMost && tokens.kind(1) === Token.Arrow ? '<->' : tokens.text();
    if (arrow === '<->') throw tokens.error(unsupported('two-way indicator rows', arrow), arrow);
    if (arrow === '->') throw tokens.error('expected a binary variable, "=" and 0 or 1 before "->"', arrow);
    if (isComparison(tokens.kind())) {
      throw tokens.error(`the row ${quote(name)} has a further ${quote(arrow)}; if a new row starts here, name it`);
    }
    if (!tokens.startsLine() && tokens.kind() !== Token.Label) throw tokens.expected('the end of the row');
  }

  private label(): string | undefined {
    const { tokens } = this;
    if (tokens.kind() !== Token.Label) return undefined;
    const name = tokens.text();
    tokens.skip();
    return name;
  }

  /** comparison := "<=" | ">=" | "=", each in its several spellings */
  private comparison(): Token {
    const kind = this.tokens.kind();
    if (!isComparison(kind)) throw this.tokens.expected('"+", "-" or a comparison');
    this.tokens.skip();
    return kind;
  }

  private secondComparison(first: Token): Token {
    const { tokens } = this;
    if (first === Token.Equal || tokens.kind() !== first) {
      throw tokens.error(`a range needs "<=" twice or ">=" twice, but found ${quote(tokens.text())}`);
    }
    return this.comparison();
  }

  /** constant := signs number */
  private constant(): number {
    const { tokens } = this;
    const sign = this.expressions.signs();
    if (tokens.kind() !== Token.Number) throw tokens.expected('a number');
    const value = sign * tokens.value();
    tokens.skip();
    return value;
  }
}
