// Between threads and services a schedule travels as a point, made of series with a number for each period: three
// for each thermal unit, one for each renewable unit, and the two prices.
import type { Prices } from '@nint/problems/common';
import type { Commitment, Dispatch } from './commitment';

export function dispatchPointSize({ periods, thermals, renewables }: Commitment): number {
  return periods * (3 * thermals.length + renewables.length + 2);
}

/** Prices that are not known are NaN. */
export function pointOfDispatch(
  problem: Commitment,
  { thermals, renewables }: Dispatch,
  prices: Prices | null,
): Float64Array {
  const x = new Float64Array(dispatchPointSize(problem)).fill(NaN);
  const series = [...thermals.flatMap(({ on, power, reserve }) => [on, power, reserve]), ...renewables];
  [...series, prices?.energy ?? [], prices?.reserve ?? []].forEach((values, k) => x.set(values, k * problem.periods));
  return x;
}

export function dispatchOf(
  { periods, thermals, renewables }: Commitment,
  x: Float64Array,
): Dispatch & { prices: Prices | null } {
  let at = 0;
  const next = (): Float64Array => x.subarray(at, (at += periods));
  return {
    thermals: thermals.map(() => ({ on: next(), power: next(), reserve: next() })),
    renewables: renewables.map(next),
    prices: Number.isNaN(x[at]) ? null : { energy: [...next()], reserve: [...next()] },
  };
}
