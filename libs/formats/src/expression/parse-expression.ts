import { currentLimits, Formula, hasTwoOperands, Op, pastLimit } from '@nint/model';
import { JsonFault, type JsonPath, pathText } from '../json/json-fault';
import { suggestion } from '../json/suggest';
import { isCoefficient } from '../magnitudes';
import { quote } from '../read-error';
import { FUNCTIONS, type Token, tokenFrom } from './tokens';

export interface Variables {
  readonly names: readonly string[];
  numberOf(name: string): number | undefined;
}

/** What to write in place of a word that other languages have. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^(?:[<>=!]=?|[≤≥])$/, 'give the sides of a row as "lower" and "upper"'],
  [/^ln$/, 'write log'],
  [/^pow(?:er)?$/, 'write a^b'],
  [/^e$/, 'write exp(x) for a power of e'],
  [/^(?:pi|π)$/i, 'write 3.141592653589793'],
  [/^\|$/, 'write abs(x)'],
  [/^['‘’"]$/, "a quoted name stands between two ' signs"],
  [/[²³]$/, 'write a power as x^2'],
];

function adviceOn(word: string): string {
  const advice = ADVICE.find(([pattern]) => pattern.test(word));
  return advice ? `; ${advice[1]}` : '';
}

/**
 *     sum     = product { ("+" | "-") product }
 *     product = signed { ("*" | "/") signed }
 *     signed  = { "+" | "-" } atom [ "^" signed ]
 *     atom    = number | variable | function "(" sum { "," sum } ")" | "(" sum ")"
 *
 * Sums and products are loops, so only nesting uses the call stack.
 */
class Parser {
  private readonly formula = new Formula();
  private readonly deepest = currentLimits().expressionDepth;
  private token: Token;
  private depth = 0;

  constructor(
    private readonly source: string,
    private readonly path: JsonPath,
    private readonly variables: Variables,
  ) {
    this.token = tokenFrom(source, 0);
  }

  whole(): Formula {
    this.sum();
    if (this.sees(')')) this.refuse(this.token, 'this ")" closes nothing');
    if (this.token.kind !== 'end') this.expectedOperator('an operator');
    return this.formula;
  }

  private sum(): void {
    this.product();
    while (this.sees('+') || this.sees('-')) {
      const operator = this.take();
      this.product();
      this.apply(operator.text === '+' ? Op.Add : Op.Subtract, operator);
    }
  }

  private product(): void {
    this.signed();
    while (this.sees('*') || this.sees('/')) {
      const operator = this.take();
      this.signed();
      this.apply(operator.text === '*' ? Op.Multiply : Op.Divide, operator);
    }
  }

  private signed(): void {
    let isNegated = false;
    while (this.sees('+') || this.sees('-')) if (this.take().text === '-') isNegated = !isNegated;
    this.atom();
    if (this.sees('^')) {
      const operator = this.take();
      this.descend(operator);
      this.signed();
      this.depth--;
      this.apply(Op.Power, operator);
    }
    if (isNegated) this.formula.apply(Op.Negate);
  }

  private atom(): void {
    if (this.token.kind === 'end' || (this.token.kind === 'symbol' && !this.sees('('))) {
      this.expected('a number, a variable, a function or "("');
    }
    const token = this.take();
    if (token.kind === 'number') this.number(token);
    else if (token.kind === 'name' && this.sees('(')) this.call(token);
    else if (token.kind !== 'symbol') this.variable(token);
    else {
      this.descend(token);
      this.sum();
      this.close(token);
    }
  }

  private number(token: Token): void {
    const value = Number(token.text);
    if (!isCoefficient(value)) this.refuse(token, `the number ${quote(token.word)} is too large`);
    this.formula.pushConstant(value);
  }

  private variable(token: Token): void {
    const name = token.text;
    const variable = this.variables.numberOf(name);
    if (variable !== undefined) return void this.formula.pushVariable(variable);
    if (FUNCTIONS.has(name)) this.refuse(token, `${quote(name)} needs its argument in parentheses`);
    const { names } = this.variables;
    const meant = names.find((other) => other.length > name.length && this.source.startsWith(other, token.at));
    const hint = meant ? `; write ${quote(meant)} between two ' signs` : adviceOn(name) || suggestion(name, names);
    this.refuse(token, `the variable ${quote(name)} is not declared${hint}`);
  }

  private call(name: Token): void {
    const op = FUNCTIONS.get(name.text);
    if (op === undefined) return this.refuseCall(name);
    const opening = this.take();
    this.descend(opening);
    this.sum();
    if (hasTwoOperands(op) && this.sees(')')) this.refuse(name, `${quote(name.text)} takes two or more arguments`);
    while (this.sees(',')) {
      if (!hasTwoOperands(op)) this.refuse(this.token, `${quote(name.text)} takes one argument`);
      this.take();
      this.sum();
      this.apply(op, name);
    }
    this.close(opening);
    if (!hasTwoOperands(op)) this.apply(op, name);
  }

  private refuseCall(name: Token): never {
    const known = [...FUNCTIONS.keys()];
    if (this.variables.numberOf(name.text) !== undefined) this.expectedOperator('an operator');
    const hint = adviceOn(name.text) || (FUNCTIONS.has(name.text.toLowerCase()) && suggestion(name.text, known));
    this.refuse(name, `unknown function ${quote(name.text)}${hint || `; the functions are ${known.join(', ')}`}`);
  }

  private descend(token: Token): void {
    if (++this.depth <= this.deepest) return;
    throw pastLimit('expressionDepth', `${pathText(this.path)}, at position ${this.positionOf(token)}`);
  }

  private close(opening: Token): void {
    if (this.token.kind === 'end') this.refuse(opening, 'this "(" is never closed');
    if (!this.sees(')')) this.expectedOperator('an operator or ")"');
    this.take();
    this.depth--;
  }

  private apply(op: Op, token: Token): void {
    if (!this.formula.apply(op).isNeverDefined()) return;
    this.refuse(token, op === Op.Divide ? 'division by zero' : `${quote(token.word)} has no finite value here`);
  }

  private sees(symbol: string): boolean {
    return this.token.kind === 'symbol' && this.token.text === symbol;
  }

  private take(): Token {
    const { token } = this;
    this.token = tokenFrom(this.source, token.at + token.word.length);
    return token;
  }

  private expectedOperator(what: string): never {
    if (this.sees(',')) this.expected(what, '; a decimal number has a point');
    this.expected(what, this.token.kind !== 'symbol' || this.sees('(') ? '; a product needs its "*"' : undefined);
  }

  private expected(what: string, hint = adviceOn(this.token.word)): never {
    const found = this.token.kind === 'end' ? 'the expression ends' : `found ${quote(this.token.word)}`;
    this.refuse(this.token, `expected ${what}, but ${found}${hint}`);
  }

  private refuse(token: Token, cause: string): never {
    throw new JsonFault(this.path, token.word, `at position ${this.positionOf(token)}, ${cause}`);
  }

  /** In characters, from 1. */
  private positionOf({ at }: Token): number {
    return this.source.slice(0, at).replace(/[\u{10000}-\u{10ffff}]/gu, ' ').length + 1;
  }
}

/** Reads an expression. A fault in it gives `path`, and the position in the text. */
export function parseExpression(source: string, path: JsonPath, variables: Variables): Formula {
  return new Parser(source, path, variables).whole();
}
