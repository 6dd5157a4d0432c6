// The values that each variable may take, in exact arithmetic. The linear rows narrow all but the binaries.
import { isLinearRow, type Problem } from '@nint/model';
import { Fraction } from '@nint/numerics';
import type { NumberReading } from '../exact/number-reading';

/** A null end is open. With a step, the values are `origin` plus its multiples, and each end is one of them. */
export interface Range {
  lower: Fraction | null;
  upper: Fraction | null;
  readonly step: Fraction | null;
  readonly origin: Fraction;
  /** An integer whose own bounds lie within 0 and 1. */
  readonly isBinary: boolean;
}

/** Later rounds seldom save a bit, and a cycle of rows could go on for ever. */
const ROUNDS = 8;
/** A bound that a row gives to a continuous variable is rounded outward to this. */
const FINE_STEP = new Fraction(1n, 1000n);

function below({ origin }: Range, step: Fraction, value: Fraction): Fraction {
  return origin.plus(step.times(value.minus(origin).over(step).floor()));
}

function above({ origin }: Range, step: Fraction, value: Fraction): Fraction {
  return origin.plus(step.times(value.minus(origin).over(step).ceil()));
}

export function isEmpty({ lower, upper }: Range): boolean {
  return lower !== null && upper !== null && lower.compare(upper) > 0;
}

/** A range that would be left empty stays as it is: the row that cannot hold is met again when it is encoded. */
function narrow(range: Range, side: 'lower' | 'upper', value: Fraction): boolean {
  const [old, isUpper] = [range[side], side === 'upper'];
  if (range.isBinary || (old && !range.step)) return false;
  const bound = (isUpper === (range.step !== null) ? below : above)(range, range.step ?? FINE_STEP, value);
  if ((old && bound.compare(old) !== (isUpper ? -1 : 1)) || isEmpty({ ...range, [side]: bound })) return false;
  range[side] = bound;
  return true;
}

/** From Σ a·x ≤ limit: each term is at most the limit less the least values of the others. */
function narrowBySide(terms: readonly (readonly [Range, Fraction])[], limit: Fraction): boolean {
  const least = terms.map(([range, a]) => (a.numerator > 0n ? range.lower : range.upper)?.times(a));
  const open = least.filter((value) => !value).length;
  const room = least.reduce<Fraction>((rest, value) => (value ? rest.minus(value) : rest), limit);
  let hasNarrowed = false;
  terms.forEach(([range, a], k) => {
    if (range.isBinary || open > Number(!least[k])) return;
    const bound = room.plus(least[k] ?? Fraction.ZERO).over(a);
    if (narrow(range, a.numerator > 0n ? 'upper' : 'lower', bound)) hasNarrowed = true;
  });
  return hasNarrowed;
}

function statedRange(problem: Problem, j: number, numbers: NumberReading, grid: Fraction | null): Range {
  const [lower, upper] = [numbers.side(problem.lower[j]), numbers.side(problem.upper[j])];
  const isInteger = problem.integer[j] === 1;
  const isBinary = isInteger && problem.lower[j] > -1 && problem.upper[j] < 2;
  const step = isInteger || problem.lower[j] === problem.upper[j] ? Fraction.ONE : grid;
  const range = { lower, upper, step, origin: (isInteger ? null : lower) ?? Fraction.ZERO, isBinary };
  return step
    ? { ...range, lower: lower && above(range, step, lower), upper: upper && below(range, step, upper) }
    : range;
}

export function rangesOf(problem: Problem, numbers: NumberReading, grid: Fraction | null): Range[] {
  const { rows, rowLower, rowUpper } = problem;
  const ranges = Array.from(problem.lower, (_, j) => statedRange(problem, j, numbers, grid));
  const sides: [terms: [Range, Fraction][], limit: Fraction][] = [];
  for (let i = 0; i < problem.rowCount; i++) {
    const members = rows.index.subarray(rows.start[i], rows.start[i + 1]);
    if (!isLinearRow(problem, i) || members.every((j) => ranges[j].isBinary)) continue;
    for (const [side, sign] of [[rowUpper[i], 1n] as const, [rowLower[i], -1n] as const]) {
      if (!Number.isFinite(side)) continue;
      const term = (j: number, k: number): [Range, Fraction] => [
        ranges[j],
        numbers.of(rows.value[rows.start[i] + k]).times(sign),
      ];
      sides.push([Array.from(members, term), numbers.of(side).times(sign)]);
    }
  }
  const openEnds = (): number => ranges.reduce((sum, { lower, upper }) => sum + Number(!lower) + Number(!upper), 0);
  // The rounds go to and fro, and one that closes an open end does not count.
  for (let round = 0, open = openEnds(); round < ROUNDS; round++) {
    if (sides.reverse().filter(([terms, limit]) => narrowBySide(terms, limit)).length === 0) break;
    if (open > (open = openEnds())) round--;
  }
  return ranges;
}
