import { Formula, hasTwoOperands, Op } from '@nint/model';
import { badCoefficient, isCoefficient } from '../magnitudes';
import { cutShort, quote } from '../read-error';
import type { Scanner } from './scanner';

// prettier-ignore
const OPERATIONS: Partial<Record<number, Op>> = {
  0: Op.Add, 1: Op.Subtract, 2: Op.Multiply, 3: Op.Divide, 5: Op.Power, 6: Op.Subtract, 11: Op.Min, 12: Op.Max,
  15: Op.Abs, 16: Op.Negate, 37: Op.Tanh, 38: Op.Tan, 39: Op.Sqrt, 40: Op.Sinh, 41: Op.Sin, 42: Op.Log10, 43: Op.Log,
  44: Op.Exp, 45: Op.Cosh, 46: Op.Cos, 47: Op.Atanh, 49: Op.Atan, 50: Op.Asinh, 51: Op.Asin, 52: Op.Acosh,
  53: Op.Acos, 54: Op.Add,
};
/** These state their number of operands. */
const LISTS = [11, 12, 54];
/** AMPL's `a less b`, which is max(a − b, 0). */
const LESS = 6;
// prettier-ignore
const REFUSED: Partial<Record<number, string>> = {
  4: 'mod', 13: 'floor', 14: 'ceil', 20: 'or', 21: 'and', 22: '<', 23: '<=', 24: '==', 28: '>=', 29: '>', 30: '!=',
  34: 'not', 35: 'if-then-else', 48: 'atan2', 55: 'div', 56: 'precision', 57: 'round', 58: 'trunc', 59: 'count',
  60: 'numberof', 61: 'numberof', 62: 'atleast', 63: 'atmost', 64: 'piecewise-linear term', 65: 'if-then-else',
  66: 'exactly', 67: 'not atleast', 68: 'not atmost', 69: 'not exactly', 70: 'forall', 71: 'exists', 72: '==>',
  73: '<==>', 74: 'alldiff', 75: 'not alldiff',
};

/** An operator that still waits for operands. */
interface Pending {
  readonly code: number;
  readonly op: Op;
  readonly operands: number;
  seen: number;
}

export function readCoefficient(scanner: Scanner, owner: string): number {
  const value = scanner.real('a number');
  if (isCoefficient(value)) return value;
  throw scanner.fault(String(value), badCoefficient(String(value), value, owner));
}

function readOperator(scanner: Scanner): Pending {
  const code = scanner.integer('the number of an operator');
  const op = OPERATIONS[code];
  if (op === undefined) {
    const name = REFUSED[code];
    throw scanner.fault(
      `o${code}`,
      name ? `the operator ${quote(name)} (o${code}) is not supported` : `unknown operator o${code}`,
    );
  }
  const operands = LISTS.includes(code) ? scanner.integer('a number of operands') : hasTwoOperands(op) ? 2 : 1;
  if (operands < 1) throw scanner.fault(String(operands), `the operator o${code} needs at least one operand`);
  return { code, op, operands, seen: 0 };
}

/** Reads one expression in prefix order, with a stack of its own, so that it may nest to any depth. */
export function readFormula(scanner: Scanner, pushVariable: (formula: Formula) => void): Formula {
  const formula = new Formula();
  const pending: Pending[] = [];
  do {
    const key = scanner.key();
    if (key === 'o') {
      pending.push(readOperator(scanner));
      continue;
    }
    if (key === 'v') pushVariable(formula);
    else if (key === 'n') formula.pushConstant(readCoefficient(scanner, 'an expression'));
    else if (key === 's' || key === 'l') formula.pushConstant(scanner.integer('a number', key === 's' ? 2 : 4));
    else if (key === '') throw scanner.fault('', cutShort('the end of an expression'));
    else throw scanner.fault(key, `expected an operator, a number or a variable, but found ${quote(key)}`);

    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      if (++top.seen > 1 || !hasTwoOperands(top.op)) formula.apply(top.op);
      if (formula.isNeverDefined())
        throw scanner.fault(`o${top.code}`, `the operator o${top.code} has no finite value here`);
      if (top.seen < top.operands) break;
      if (top.code === LESS) formula.pushConstant(0).apply(Op.Max);
      pending.pop();
    }
  } while (pending.length > 0);
  return formula;
}
