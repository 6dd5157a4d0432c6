import { clamp, operate } from '@nint/model';
import { Call, Conjunction, type Expression, Maximum, type Piecewise, visitSummands } from './expression';
import { Variable } from './variable';

function interpolate({ points }: Piecewise, x: number): number {
  const segment = clamp(
    points.findLastIndex(([at]) => at <= x),
    0,
    points.length - 2,
  );
  const [[fromX, fromY], [toX, toY]] = [points[segment], points[segment + 1]];
  return fromY + ((x - fromX) * (toY - fromY)) / (toX - fromX);
}

export function evaluate(expression: Expression, valueOf: (variable: Variable) => number): number {
  const of = (operand: Expression): number => evaluate(operand, valueOf);
  const termValue = (term: Expression): number => {
    if (term instanceof Variable) return valueOf(term);
    if (term instanceof Call)
      return operate(term.op, of(term.operands[0]), term.operands[1] ? of(term.operands[1]) : 0);
    if (term instanceof Maximum) return term.operands.reduce((most, operand) => Math.max(most, of(operand)), -Infinity);
    if (term instanceof Conjunction)
      return Number((term as Conjunction).operands.every((operand) => of(operand) === 1));
    return interpolate(term as Piecewise, of((term as Piecewise).operand));
  };
  let total = 0;
  const constant = visitSummands(expression, (term, weight) => (total += weight * termValue(term)));
  return total + constant;
}
