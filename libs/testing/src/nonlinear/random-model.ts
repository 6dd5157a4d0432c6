import type { Random } from '@nint/numerics';
import {
  atLeast,
  atMost,
  each,
  equal,
  known,
  type KnownModel,
  minimumOn,
  minimumOver,
  real,
  sum,
  total,
  whole,
} from './known-model';
import { type RandomExpression, randomExpression } from './random-expression';

const INTEGERS = 3;
const VALUES = 4;
/** An expression that grows beyond this at a sample has a pole nearby, where no grid finds the optimum. */
const LARGEST = 200;
const SAMPLES = 300;

/**
 * Three integers and perhaps a continuous variable, under a linear row and a nonlinear one, which both hold at a hidden
 * point. The optimum is that of brute force, with a fine grid for the continuous variable.
 */
export function randomNonlinearModel(random: Random, isMixed: boolean): KnownModel {
  const count = INTEGERS + Number(isMixed);
  const lower = each(INTEGERS, () => random.below(3) - 1);
  const anyPoint = (): number[] => [...lower.map((low) => low + random.below(VALUES)), random.between(0.25, 3)];
  const hidden = anyPoint();
  const tame = (): RandomExpression => {
    for (;;) {
      const expression = randomExpression(random, count, 2);
      const values = each(SAMPLES, () => expression.at(anyPoint()));
      const hasPole =
        isMixed && /\/|log|\^\(|\^[a-z]/.test(expression.text) && values.some((value) => !(Math.abs(value) < 5));
      if (!hasPole && !Number.isNaN(expression.at(hidden)) && !values.some((value) => Math.abs(value) > LARGEST))
        return expression;
    }
  };
  const [terms, row] = [each(4, tame), each(2, tame)];
  const weights = terms.map(() => random.pick([1, -1, 2, -0.5]));
  const slopes = each(count, () => random.pick([1, 2, -1, 3]));
  const linear = (x: readonly number[]): number => total(slopes.map((a, j) => a * x[j]));
  const curved = (x: readonly number[]): number => row[0].at(x) + row[1].at(x);
  const isEquality = !isMixed && random.next() < 0.3;
  const [linearSide, curvedSide] = [linear(hidden) + (isEquality ? 0 : 1.5), curved(hidden) - 0.4];

  const cost = (x: readonly number[]): number => {
    const holds = (isEquality ? linear(x) === linearSide : linear(x) <= linearSide) && curved(x) >= curvedSide;
    const value = holds ? total(terms.map((term, k) => weights[k] * term.at(x))) : NaN;
    return Number.isNaN(value) ? Infinity : value;
  };
  const optimum = minimumOver(
    each(INTEGERS, () => VALUES),
    (steps) => {
      const x = [...steps.map((step, j) => lower[j] + step), 0];
      return isMixed ? minimumOn(0.25, 3, (u) => cost(x.fill(u, INTEGERS)), 200).value : cost(x);
    },
  );
  return known(
    'min',
    sum(terms.length, (k) => `${weights[k]}*${terms[k].text}`),
    each(count, (j) => (j < INTEGERS ? whole(`x${j}`, lower[j], lower[j] + VALUES - 1) : real(`x${j}`, 0.25, 3))),
    [
      (isEquality ? equal : atMost)(
        sum(count, (j) => `${slopes[j]}*x${j}`),
        linearSide,
      ),
      atLeast(`${row[0].text} + ${row[1].text}`, curvedSide),
    ],
    optimum,
  );
}
