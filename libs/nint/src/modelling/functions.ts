// The functions from which expressions are made.
import { InputError, Op } from '@nint/model';
import {
  Call,
  Conjunction,
  type Expression,
  expressionOf,
  finite,
  Maximum,
  Multiple,
  Negation,
  type Operand,
  Piecewise,
  Sum,
} from './expression';
import { Variable } from './variable';

/** The sum of some terms, or of a term for each item. */
export function sum(terms: Iterable<Operand>): Expression;
export function sum<Item>(items: Iterable<Item>, termOf: (item: Item, index: number) => Operand): Expression;
export function sum(
  items: Iterable<Operand>,
  termOf: (item: Operand, index: number) => Operand = (item) => item,
): Expression {
  const list: readonly Operand[] = Array.isArray(items) ? items : [...items];
  const [terms, weights] = [new Array<Expression>(list.length), new Array<number>(list.length)];
  for (let k = 0; k < list.length; k++) {
    const term = expressionOf(termOf(list[k], k));
    terms[k] = term instanceof Multiple ? term.term : term;
    weights[k] = term instanceof Multiple ? term.weight : 1;
  }
  return new Sum(terms, weights, 0);
}

/** The product of some factors. */
export function product(factors: Iterable<Operand>): Expression {
  let rest = Array.from(factors, expressionOf);
  // In pairs, so that a long product is a shallow tree.
  while (rest.length > 1)
    rest = rest.flatMap((factor, k, all) => (k % 2 ? [] : k + 1 < all.length ? factor.times(all[k + 1]) : factor));
  return rest[0] ?? expressionOf(1);
}

function unary(op: Op): (operand: Operand) => Expression {
  return (operand) => new Call(op, [expressionOf(operand)]);
}

export const sqrt = unary(Op.Sqrt);
export const exp = unary(Op.Exp);
export const log = unary(Op.Log);
export const log10 = unary(Op.Log10);
export const sin = unary(Op.Sin);
export const cos = unary(Op.Cos);
export const tan = unary(Op.Tan);
export const asin = unary(Op.Asin);
export const acos = unary(Op.Acos);
export const atan = unary(Op.Atan);
export const sinh = unary(Op.Sinh);
export const cosh = unary(Op.Cosh);
export const tanh = unary(Op.Tanh);

/** Operands, or lists of them. */
type Operands = readonly (Operand | Iterable<Operand>)[];

function listOf(name: string, operands: Operands): Expression[] {
  const list = operands
    .flatMap((one) => (typeof one === 'object' && Symbol.iterator in one ? [...one] : [one]))
    .map(expressionOf);
  if (list.length === 0) throw new InputError(`${name} needs at least one operand`);
  return list;
}

/** Like `min`, `abs`, `and`, `or` and `piecewise`, this keeps a linear model linear. */
export function max(...operands: Operands): Expression {
  return new Maximum(listOf('max', operands));
}

export function min(...operands: Operands): Expression {
  return max(listOf('min', operands).map((operand) => operand.negated())).negated();
}

export function abs(operand: Operand): Expression {
  return max(operand, expressionOf(operand).negated());
}

function condition(operand: Expression): Expression {
  if (
    operand instanceof Conjunction ||
    operand instanceof Negation ||
    (operand instanceof Variable && operand.type === 'binary')
  )
    return operand;
  throw new InputError('and, or and not take binary variables, and what they themselves return');
}

export function not(operand: Expression): Expression {
  return new Negation([condition(operand)], [-1], 1);
}

/** 1 where all of some binaries are 1, and else 0. */
export function and(...operands: readonly (Expression | Iterable<Expression>)[]): Expression {
  return new Conjunction(listOf('and', operands).map(condition));
}

/** 1 where any of some binaries is 1, and else 0. */
export function or(...operands: readonly (Expression | Iterable<Expression>)[]): Expression {
  return not(and(listOf('or', operands).map(not)));
}

/** The function that joins some points, in the order of x, by straight lines. The operand must lie between the first and the last. */
export function piecewise(operand: Operand, points: readonly (readonly [x: number, y: number])[]): Expression {
  const copied = points.map(([x, y]) => [finite(x, "a point's x"), finite(y, "a point's y")] as const);
  if (copied.length < 2 || copied.some(([x], k) => k > 0 && x <= copied[k - 1][0]))
    throw new InputError('piecewise needs at least two points, with x rising');
  return new Piecewise(expressionOf(operand), copied);
}
