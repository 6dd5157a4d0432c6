// With a multiplier λ for each linear row, f + Σ λ·(sum − side) is at most f + Σ |λ|·violation, and so at most
// f + Σ base·h for small bases. The multipliers are found in floating point, and the bound is then proved exactly.
import { Fraction, magnitude } from '@nint/numerics';
import type { Encoding } from '../encode/encoding';
import { bitOf, excessOver, isComplement, type Knapsack } from '../encode/knapsack';
import { termwiseLeast } from '../exact/bit-values';
import { Polynomial } from '../exact/polynomial';
import type { Shift } from './shifts';

const MAX_STEPS = 2000;
const MAX_OPERATIONS = 3e7;
/** Polyak's step shrinks, evenly in its logarithm, to this share. */
const LAST_STEP_SHARE = 1e-3;
/** A direction keeps this much of the last one, which damps the zigzag. */
const MOMENTUM = 0.7;

interface PricedRow {
  readonly bits: Int32Array;
  readonly coefficients: Float64Array;
  readonly lower: number;
  readonly upper: number;
  readonly squares: number;
  /** The base that each unit of multiplier costs. */
  readonly cost: number;
}

function pricedRowOf(knapsack: Knapsack, cost: number): PricedRow {
  const { literals, sizes, total, lower, upper } = knapsack;
  const constant = excessOver(knapsack, 0n).constant;
  const coefficients = Float64Array.from(literals, (literal, k) => (isComplement(literal) ? -1 : 1) * Number(sizes[k]));
  return {
    bits: Int32Array.from(literals, bitOf),
    coefficients,
    lower: lower === 0n ? -Infinity : Number(lower - constant),
    upper: upper === total ? Infinity : Number(upper - constant),
    squares: coefficients.reduce((sum, a) => sum + a * a, 0),
    cost,
  };
}

/** Subgradient ascent on the term-by-term bound. Returns the multipliers at which the largest threshold was least. */
function ascend(rows: readonly PricedRow[], costs: Float64Array, target: number): Float64Array {
  const size = rows.reduce((sum, { bits }) => sum + 2 * bits.length, costs.length);
  const steps = Math.min(MAX_STEPS, Math.ceil(MAX_OPERATIONS / size));
  const [multipliers, direction, reduced] = [
    new Float64Array(rows.length),
    new Float64Array(rows.length),
    costs.slice(),
  ];
  let [best, least] = [multipliers.slice(), Infinity];
  for (let step = 0; step < steps; step++) {
    let [gap, base, length] = [target, 0, 0];
    reduced.set(costs);
    rows.forEach(({ bits, coefficients, lower, upper, cost }, i) => {
      if (multipliers[i] === 0) return;
      for (let k = 0; k < bits.length; k++) reduced[bits[k]] += multipliers[i] * coefficients[k];
      gap += multipliers[i] * (multipliers[i] > 0 ? upper : lower);
      base = Math.max(base, Math.abs(multipliers[i]) * cost);
    });
    for (let j = 0; j < reduced.length; j++) gap -= Math.min(0, reduced[j]);
    if (gap + base < least) [best, least] = [multipliers.slice(), gap + base];
    rows.forEach(({ bits, coefficients, lower, upper, squares }, i) => {
      let sum = 0;
      for (let k = 0; k < bits.length; k++) if (reduced[bits[k]] < 0) sum += coefficients[k];
      const side = multipliers[i] > 0 ? upper : multipliers[i] < 0 ? lower : Math.min(Math.max(sum, lower), upper);
      direction[i] = sum - side + MOMENTUM * direction[i];
      length += direction[i] ** 2 / squares;
    });
    if (!(gap > 0 && length > 0)) break;
    const stride = (LAST_STEP_SHARE ** (step / steps) * gap) / length;
    rows.forEach(({ lower, upper, squares }, i) => {
      const next = multipliers[i] + (stride * direction[i]) / squares;
      multipliers[i] = Number.isFinite(next > 0 ? upper : lower) && Number.isFinite(next) ? next : 0;
    });
  }
  return best;
}

export function multiplierShift(
  { conditions, penalties, columns }: Encoding,
  objective: Polynomial,
  upper: bigint,
): Shift {
  const priced = conditions.flatMap(({ knapsack, violationPerPenalty: ratio, members }) =>
    knapsack && ratio && knapsack.literals.length > 0 ? [{ knapsack, ratio, members }] : [],
  );
  const costs = Float64Array.from(columns.list, (_, j) => Number(objective.linear.get(j) ?? 0n));
  let target = Number(upper);
  objective.products.forEach((c) => (target -= Math.min(0, Number(c))));
  const multipliers = ascend(
    priced.map(({ knapsack, ratio }) => pricedRowOf(knapsack, ratio.toNumber())),
    costs,
    target,
  );

  const lagrangian = objective.copy();
  const base = penalties.map(() => 0n);
  priced.forEach(({ knapsack, ratio, members }, i) => {
    const multiplier = BigInt(Math.round(multipliers[i]));
    if (multiplier === 0n) return;
    lagrangian.add(excessOver(knapsack, multiplier > 0n ? knapsack.upper : knapsack.lower), new Fraction(multiplier));
    const share = ratio.times(magnitude(multiplier)).ceil();
    for (const k of members) base[k] += share;
  });
  return { base, bound: { value: termwiseLeast(lagrangian), method: 'term-by-term' } };
}
