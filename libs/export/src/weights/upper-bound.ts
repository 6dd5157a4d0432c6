import type { Problem } from '@nint/model';
import { Fraction } from '@nint/numerics';
import type { Encoding } from '../encode/encoding';
import { Polynomial } from '../exact/polynomial';
import { builderOnBits, TICKS_PER_UNIT, upperBound } from './objective';

/** Looks briefly for a good point over bits, with an effort of at most 1. The point is checked, so it may be wrong. */
export type ShortSearch = (problem: Problem, effort: number) => Promise<ArrayLike<number> | null>;

export interface UpperBound {
  readonly value: bigint;
  /** The encoded point that has this value; or null, where the value is the top of the objective's range. */
  readonly point: Uint8Array | null;
}

/** The rows as rows. Slack bits, and product bits that only a penalty needs, stand in nothing. */
export function searchProblem({ wholeRows, columns }: Encoding, objective: Polynomial): Problem {
  const inUnits = new Polynomial().add(objective, new Fraction(1n, TICKS_PER_UNIT));
  const builder = builderOnBits(inUnits, columns.list.length);
  const used = new Set<number>();
  for (const terms of [objective, ...wholeRows.map((row) => row.terms)]) {
    terms.linear.forEach((_, j) => used.add(j));
    terms.eachProduct((a, b) => used.add(a).add(b));
  }
  for (const { terms, lower, upper } of wholeRows) {
    terms.addToProblem(builder, builder.addRow(Number(lower ?? -Infinity), Number(upper ?? Infinity)));
  }
  for (const { w, a, b } of columns.productBits.toReversed()) {
    if (!used.has(w)) continue;
    Polynomial.variable(w).addProduct(a, b, -1n).addToProblem(builder, builder.addRow(0, 0));
    used.add(a).add(b);
  }
  return builder.build();
}

/** U comes only from a point at which every penalty is exactly zero, and never from one that holds within a tolerance. */
export function upperBoundFrom(encoding: Encoding, objective: Polynomial, found: ArrayLike<number> | null): UpperBound {
  const count = encoding.columns.list.length;
  for (const given of [found ?? [], [], new Uint8Array(count).fill(1)]) {
    const point = encoding.feasiblePoint(given);
    if (point) return { value: objective.at(point), point };
  }
  return { value: upperBound(objective, count), point: null };
}
