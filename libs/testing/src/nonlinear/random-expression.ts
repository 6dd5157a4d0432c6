import { type Formula, Op } from '@nint/model';
import type { Random } from '@nint/numerics';

/** One expression in three forms that share no code: text, nodes, and a plain function. */
export interface RandomExpression {
  readonly text: string;
  push(formula: Formula): void;
  /** NaN where any part has no finite value. */
  at(x: ArrayLike<number>): number;
}

type Rule = readonly [pattern: string, op: Op, value: (a: number, b: number) => number];

const RULES: readonly Rule[] = [
  ['(A + B)', Op.Add, (a, b) => a + b],
  ['(A - B)', Op.Subtract, (a, b) => a - b],
  ['(A*B)', Op.Multiply, (a, b) => a * b],
  ['(A*B)', Op.Multiply, (a, b) => a * b],
  ['(A/B)', Op.Divide, (a, b) => a / b],
  ['(A^B)', Op.Power, Math.pow],
  ['(A^C)', Op.Power, Math.pow],
  ['(A^C)', Op.Power, Math.pow],
  ['min(A, B)', Op.Min, Math.min],
  ['max(A, B)', Op.Max, Math.max],
  ['(-A)', Op.Negate, (a) => -a],
  ['sqrt(A)', Op.Sqrt, (a) => Math.sqrt(a)],
  ['exp(A)', Op.Exp, (a) => Math.exp(a)],
  ['log(A)', Op.Log, (a) => Math.log(a)],
  ['abs(A)', Op.Abs, (a) => Math.abs(a)],
  ['sin(A)', Op.Sin, (a) => Math.sin(a)],
  ['cos(A)', Op.Cos, (a) => Math.cos(a)],
];
const RARE_RULES: readonly Rule[] = (
  ['Tan', 'Asin', 'Acos', 'Atan', 'Sinh', 'Cosh', 'Tanh', 'Asinh', 'Acosh', 'Atanh', 'Log10'] as const
).map((name) => {
  const lower = name.toLowerCase() as Lowercase<typeof name>;
  return [`${lower}(A)`, Op[name], (a) => Math[lower](a)];
});
const CONSTANTS = [0.5, 1, 1.5, 2, 3, -1, -2.5];
const EXPONENTS = [2, 2, 3, 4, 0.5, 1.5, -1, -2, -0.5];

function constant(value: number): RandomExpression {
  return {
    text: value < 0 ? `(${value})` : String(value),
    push: (formula) => formula.pushConstant(value),
    at: () => value,
  };
}

/** An expression in x0, x1, … with every operation. Only a last operand is ever constant, so no part is always undefined. */
export function randomExpression(random: Random, variables: number, depth: number): RandomExpression {
  if (depth === 0 || random.next() < 0.1) {
    const j = random.below(variables);
    return { text: `x${j}`, push: (formula) => formula.pushVariable(j), at: (x) => x[j] };
  }
  const [pattern, op, value] = random.pick(random.next() < 0.15 ? RARE_RULES : RULES);
  const a = randomExpression(random, variables, depth - 1);
  const second = (): RandomExpression =>
    random.next() < 0.3 ? constant(random.pick(CONSTANTS)) : randomExpression(random, variables, depth - 1);
  const b = pattern.includes('C') ? constant(random.pick(EXPONENTS)) : pattern.includes('B') ? second() : null;
  return {
    text: pattern.replace(/[ABC]/g, (place) => (place === 'A' || !b ? a : b).text),
    push(formula) {
      a.push(formula);
      b?.push(formula);
      formula.apply(op);
    },
    at(x) {
      const operands = [a.at(x), b?.at(x) ?? 0] as const;
      const result = value(...operands);
      return [...operands, result].every(Number.isFinite) ? result : NaN;
    },
  };
}
