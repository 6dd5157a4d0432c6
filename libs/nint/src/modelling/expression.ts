// Expressions are immutable trees. A long sum is one node, and nothing is multiplied out until a model is compiled.
import { InputError, Op } from '@nint/model';

export type Operand = Expression | number;

/** `lower ≤ expression ≤ upper`, which a model's `add` makes a constraint. */
export interface Relation {
  readonly expression: Expression;
  readonly lower: number;
  readonly upper: number;
}

export function finite(value: number, what: string): number {
  if (!Number.isFinite(value)) throw new InputError(`${what} must be a finite number, not ${String(value)}`);
  return value;
}

export function expressionOf(operand: Operand): Expression {
  if (operand instanceof Expression) return operand;
  // `x + y` is a string, and a key that is missing from the caller's data gives undefined.
  if (typeof operand !== 'number')
    throw new InputError(
      `expected an expression or a number, not ${typeof operand}; use plus, times and sum in place of + and *`,
    );
  return new Sum([], [], finite(operand, 'a constant'));
}

function relation(expression: Expression, other: Operand, isLower: boolean, isUpper: boolean): Relation {
  const [body, side] = typeof other === 'number' ? [expression, other] : [expression.minus(other), 0];
  return { expression: body, lower: isLower ? side : -Infinity, upper: isUpper ? side : Infinity };
}

export abstract class Expression {
  plus(other: Operand): Expression {
    return new Sum([this, expressionOf(other)], [1, 1], 0);
  }

  minus(other: Operand): Expression {
    return new Sum([this, expressionOf(other)], [1, -1], 0);
  }

  times(other: Operand): Expression {
    return typeof other === 'number'
      ? new Multiple(this, finite(other, 'a coefficient'))
      : new Call(Op.Multiply, [this, expressionOf(other)]);
  }

  dividedBy(other: Operand): Expression {
    return typeof other === 'number' ? this.times(1 / other) : new Call(Op.Divide, [this, expressionOf(other)]);
  }

  pow(exponent: Operand): Expression {
    return new Call(Op.Power, [this, expressionOf(exponent)]);
  }

  negated(): Expression {
    return this.times(-1);
  }

  le(other: Operand): Relation {
    return relation(this, other, false, true);
  }

  ge(other: Operand): Relation {
    return relation(this, other, true, false);
  }

  eq(other: Operand): Relation {
    return relation(this, other, true, true);
  }

  between(lower: number, upper: number): Relation {
    return { expression: this, lower, upper };
  }
}

export class Multiple extends Expression {
  constructor(
    readonly term: Expression,
    readonly weight: number,
  ) {
    super();
  }
}

export class Sum extends Expression {
  constructor(
    readonly terms: readonly Expression[],
    readonly weights: readonly number[],
    readonly constant: number,
  ) {
    super();
  }
}

export class Call extends Expression {
  constructor(
    readonly op: number,
    readonly operands: readonly Expression[],
  ) {
    super();
  }
}

export class Maximum extends Expression {
  constructor(readonly operands: readonly Expression[]) {
    super();
  }
}

/** 1 where all operands are 1, and else 0. */
export class Conjunction extends Expression {
  constructor(readonly operands: readonly Expression[]) {
    super();
  }
}

/** 1 less an operand that is 0 or 1. */
export class Negation extends Sum {}

export class Piecewise extends Expression {
  constructor(
    readonly operand: Expression,
    readonly points: readonly (readonly [x: number, y: number])[],
  ) {
    super();
  }
}

/** Calls `visit` with each summand that is no sum, and returns the constant. A chain of `plus` may be very deep. */
export function visitSummands(root: Expression, visit: (term: Expression, weight: number) => void): number {
  const [pending, weights] = [[root], [1]];
  let constant = 0;
  for (let term = pending.pop(); term; term = pending.pop()) {
    let weight = weights.pop() as number;
    for (; term instanceof Multiple; term = term.term) weight *= term.weight;
    if (!(term instanceof Sum)) {
      visit(term, weight);
      continue;
    }
    constant += weight * term.constant;
    for (let k = 0; k < term.terms.length; k++) {
      if (!(term.terms[k] instanceof Sum || term.terms[k] instanceof Multiple)) {
        visit(term.terms[k], weight * term.weights[k]);
        continue;
      }
      pending.push(term.terms[k]);
      weights.push(weight * term.weights[k]);
    }
  }
  return constant;
}
