import { clamp, type Problem } from '@nint/model';
import type { Box } from './unit-box';
import { roundingError } from './work';

/** A factor that is exactly zero makes a product zero, even with an infinite bound. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

/** The least value of c·x + q·x² on an interval, and the magnitude of its parts there. */
function leastOfOne(c: number, q: number, lower: number, upper: number): [value: number, mass: number] {
  const at = (x: number): [number, number] =>
    q < 0 && !Number.isFinite(x)
      ? [-Infinity, Infinity]
      : [times(c, x) + times(q, x * x), Math.abs(times(c, x)) + Math.abs(times(q, x * x))];
  if (q > 0) return at(clamp(-c / (2 * q), lower, upper));
  const [low, high] = [at(lower), at(upper)];
  return [Math.min(low[0], high[0]), Math.max(...[low, high].map(([value, mass]) => (value < Infinity ? mass : 0)))];
}

/** The sum of each term's least value on the box, rounded down. It is −∞ where a term has none. */
export function termBound({ offset, cost, products }: Problem, { lower, upper }: Box): number {
  const squares = new Float64Array(cost.length);
  let [sum, mass] = [offset, Math.abs(offset)];
  products.value.forEach((q, k) => {
    const [a, b] = [products.first[k], products.second[k]];
    if (a === b) return void (squares[a] = q);
    const [low, high] = [q * lower[a], q * upper[a]];
    const least = Math.min(times(low, lower[b]), times(low, upper[b]), times(high, lower[b]), times(high, upper[b]));
    sum += least;
    mass += Math.abs(least);
  });
  cost.forEach((c, j) => {
    const [value, size] = leastOfOne(c, squares[j], lower[j], upper[j]);
    sum += value;
    mass += size;
  });
  const bound = sum - roundingError(mass, cost.length + products.value.length);
  return Number.isFinite(bound) ? bound : -Infinity;
}

/** The objective's values are its offset plus multiples of this; 0 where no such step is known. */
export function objectiveStep({ cost, products, integer }: Problem): number {
  let step = 0;
  const admit = (c: number, isWhole: number): boolean => {
    if (!isWhole || !Number.isSafeInteger(c)) return false;
    for (let rest = Math.abs(c); rest > 0;) [step, rest] = [rest, step % rest];
    return true;
  };
  const hasStep =
    cost.every((c, j) => c === 0 || admit(c, integer[j])) &&
    products.value.every((q, k) => admit(q, integer[products.first[k]] & integer[products.second[k]]));
  return hasStep ? step : 0;
}

/** Raises a bound to the next value that the objective can take. */
export function roundedUp(bound: number, offset: number, step: number): number {
  if (step === 0 || !Number.isFinite(bound)) return bound;
  const error = roundingError(Math.abs(bound) + Math.abs(offset), 0);
  return Math.max(bound, offset + step * Math.ceil((bound - offset - error) / step));
}
