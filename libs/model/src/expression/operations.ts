import { type Elementary, ELEMENTARY } from './elementary';

/** What a node does: the leaves, then those with two operands, then those with one. Stored jobs hold these numbers. */
export enum Op {
  Constant,
  Variable,
  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Min,
  Max,
  Negate,
  /** A power whose exponent is the node's constant. */
  Raise,
  Sqrt,
  Exp,
  Log,
  Abs,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
  /** Never a node: a formula writes it as a natural logarithm over ln 10. */
  Log10,
}

/** The function of an operation from `Tan` to `Atanh`. */
export function elementaryOf(op: Op): Elementary | undefined {
  return op >= Op.Tan ? ELEMENTARY[op - Op.Tan] : undefined;
}

export function hasTwoOperands(op: Op): boolean {
  return op >= Op.Add && op <= Op.Max;
}

export function raised(base: number, exponent: number): number {
  return exponent === 2 ? base * base : exponent === 3 ? base * base * base : base ** exponent;
}

/** The value of an operation. One with a single operand takes it as `a`, and its node's constant as `b`. */
export function operate(op: Op, a: number, b: number): number {
  switch (op) {
    case Op.Add:
      return a + b;
    case Op.Subtract:
      return a - b;
    case Op.Multiply:
      return a * b;
    case Op.Divide:
      return a / b;
    case Op.Power:
    case Op.Raise:
      return raised(a, b);
    case Op.Min:
      return Math.min(a, b);
    case Op.Max:
      return Math.max(a, b);
    case Op.Negate:
      return -a;
    case Op.Sqrt:
      return Math.sqrt(a);
    case Op.Exp:
      return Math.exp(a);
    case Op.Log:
      return Math.log(a);
    case Op.Abs:
      return Math.abs(a);
    case Op.Sin:
      return Math.sin(a);
    case Op.Cos:
      return Math.cos(a);
    case Op.Log10:
      return Math.log10(a);
    default:
      return elementaryOf(op)?.value(a) ?? NaN;
  }
}

/** Whether the one operand of a node must not be negative. */
export function needsNonnegative(op: Op, constant: number): boolean {
  return op === Op.Sqrt || op === Op.Log || (op === Op.Raise && !Number.isInteger(constant));
}
