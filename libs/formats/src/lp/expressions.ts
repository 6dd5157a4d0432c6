import { decimalSum, OBJECTIVE } from '@nint/model';
import { badCoefficient, isCoefficient } from '../magnitudes';
import type { ModelDraft } from '../model-draft';
import { quote } from '../read-error';
import { ABSENT } from '../text/name-table';
import type { Headers } from './headers';
import { isComparison, isSign, Token, type Tokens } from './tokens';
import type { Variables } from './variables';

/** A rule of the grammar that yields whenever it needs more of the file. */
export type Rule<Result = void> = Generator<void, Result, void>;

/** What is left of an expression once its terms have gone to the model. */
export interface Side {
  constant: number;
  hasVariables: boolean;
  isEmpty: boolean;
}

const MAX_SIGNS = 4;

/** The grammar of the sums in the objective and the rows. */
export class Expressions {
  /** The variables and coefficients of the last expression, in turn, up to `termCount`. A product has `ABSENT`. */
  readonly terms: number[] = [];
  termCount = 0;
  /** The last monomial: `coefficient · first · second`, with `ABSENT` for a missing factor. */
  private coefficient = 0;
  private first = ABSENT;
  private second = ABSENT;

  constructor(
    private readonly tokens: Tokens,
    private readonly draft: ModelDraft,
    private readonly variables: Variables,
    private readonly headers: Headers,
  ) {}

  /**
   * expression := [term {sign term}]        term := monomial | bracket
   *
   * Adds `factor` times the terms to a row. On the right of a comparison, constants alone end with their line,
   * since the next line may be a row with no name.
   */
  *expression(row: number, factor: number, onTheRight: boolean): Rule<Side> {
    const { tokens } = this;
    const side: Side = { constant: 0, hasVariables: false, isEmpty: true };
    this.termCount = 0;
    while (tokens.runningLow) yield;
    if (isComparison(tokens.kind()) || tokens.kind() === Token.Label || this.headers.atSectionEnd()) return side;
    side.isEmpty = false;
    for (;;) {
      const sign = this.signs();
      if (tokens.accept(Token.Open)) {
        yield* this.bracket(row, factor * sign);
        side.hasVariables = true;
      } else {
        this.monomial(false, onTheRight && !side.hasVariables);
        if (this.first === ABSENT) side.constant = decimalSum(side.constant, sign * this.coefficient);
        else this.add(row, this.first, this.second, factor * sign * this.coefficient);
        side.hasVariables ||= this.first !== ABSENT;
      }
      while (tokens.runningLow) yield;
      if (!isSign(tokens.kind()) || (onTheRight && !side.hasVariables && tokens.startsLine())) return side;
    }
  }

  /** signs := {"+" | "-"} */
  signs(): number {
    const { tokens } = this;
    let sign = 1;
    for (let count = 0; count < MAX_SIGNS && isSign(tokens.kind()); count++) {
      if (tokens.kind() === Token.Minus) sign = -sign;
      tokens.skip();
    }
    return sign;
  }

  /** bracket := "[" [monomial {sign monomial}] "]" ["/" number] */
  private *bracket(row: number, factor: number): Rule {
    const { tokens } = this;
    // The divisor comes last, so the terms wait for it.
    const variables: number[] = [];
    const coefficients: number[] = [];
    while (!tokens.accept(Token.Close)) {
      if (coefficients.length > 0 && !isSign(tokens.kind())) throw tokens.expected('"+", "-" or "]"');
      const sign = this.signs();
      this.monomial(true, false);
      if (this.first === ABSENT) throw tokens.expected('a variable');
      variables.push(this.first, this.second);
      this.draft.builder.checkWaiting(coefficients.push(sign * this.coefficient));
      while (tokens.runningLow) yield;
    }
    const scale = factor / this.divisor(row);
    coefficients.forEach((value, k) => this.add(row, variables[2 * k], variables[2 * k + 1], scale * value));
  }

  private divisor(row: number): number {
    const { tokens } = this;
    if (!tokens.accept(Token.Slash)) {
      if (row === OBJECTIVE) this.draft.warnings.add('A bracket in the objective has no "/ 2", and is not halved');
      return 1;
    }
    if (tokens.kind() !== Token.Number || tokens.value() !== 2) throw tokens.expected('2 after "/"');
    tokens.skip();
    return 2;
  }

  /** monomial := number | [number ["*"]] product */
  private monomial(inBracket: boolean, endsWithLine: boolean): void {
    const { tokens } = this;
    this.coefficient = 1;
    this.first = this.second = ABSENT;
    if (tokens.kind() === Token.Number) {
      const { line } = tokens;
      const value = (this.coefficient = tokens.value());
      tokens.skip();
      if (!tokens.accept(Token.Times) && !this.variableFollows(endsWithLine)) return;
      if (!isCoefficient(value)) {
        throw tokens.error(badCoefficient(String(value), value, quote(tokens.text())), String(value), line);
      }
    } else if (tokens.kind() !== Token.Name || this.headers.peek()) {
      throw tokens.expected('a number or a variable');
    }
    this.product(inBracket);
  }

  private variableFollows(endsWithLine: boolean): boolean {
    const { tokens } = this;
    return tokens.kind() === Token.Name && !(tokens.startsLine() && (endsWithLine || this.headers.peek()));
  }

  /** product := variable ["^" 2 | "*" variable]; inside a bracket, the "*" may be left out. */
  private product(inBracket: boolean): void {
    const { tokens } = this;
    this.first = this.variables.take();
    if (tokens.accept(Token.Power)) {
      if (tokens.kind() !== Token.Number || tokens.value() !== 2) throw tokens.expected('the power 2');
      tokens.skip();
      this.second = this.first;
    } else if (tokens.accept(Token.Times) || (inBracket && this.variableFollows(true))) {
      this.second = this.variables.take();
    }
    if (tokens.kind() === Token.Times || tokens.kind() === Token.Power) {
      throw tokens.error(`${quote(tokens.text())} would make a term of more than two factors, which is not supported`);
    }
  }

  private add(row: number, first: number, second: number, coefficient: number): void {
    if (row !== OBJECTIVE) {
      this.terms[this.termCount++] = second === ABSENT ? first : ABSENT;
      this.terms[this.termCount++] = coefficient;
    }
    if (second === ABSENT) this.draft.builder.addLinear(row, first, coefficient);
    else this.draft.builder.addProduct(row, first, second, coefficient);
  }
}
