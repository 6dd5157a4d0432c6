// Weights are worked out in whole ticks, so that no step rounds. The objective's values lie whole units apart.
import { type BoundMethod, boxBounds, finish, limited } from '@nint/bounds';
import { entryCount, OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import { ceilDivide, Fraction } from '@nint/numerics';
import { termwiseLeast } from '../exact/bit-values';
import { Polynomial } from '../exact/polynomial';

export const TICKS_PER_UNIT = 1024n;

/** The semidefinite bound gets this many operations for each term, up to about half a second's worth. */
const OPERATIONS_PER_TERM = 2e4;
const MAX_OPERATIONS = 2e8;

/** The objective is `constant` plus `tick` times `terms`, which are folded and whole. */
export interface TickedObjective {
  readonly terms: Polynomial;
  readonly tick: Fraction;
  readonly constant: Fraction;
}

export interface LowerBound {
  readonly value: bigint;
  readonly method: BoundMethod | 'enumeration';
}

export function ticked(objective: Polynomial): TickedObjective {
  const { terms, unit, constant } = objective.copy().fold().primitive();
  const ticks = new Fraction(TICKS_PER_UNIT);
  return { terms: new Polynomial().add(terms, ticks), tick: unit.over(ticks), constant };
}

/** A builder with that many bits and this objective. */
export function builderOnBits(objective: Polynomial, count: number): ProblemBuilder {
  const builder = new ProblemBuilder();
  for (let j = 0; j < count; j++) builder.addVariable(0, 1, true);
  objective.addToProblem(builder, OBJECTIVE);
  return builder;
}

/** The best of the term-by-term, eigenvalue and semidefinite dual bounds on a folded polynomial with whole values. */
export function lowerBound(polynomial: Polynomial, count: number, effort = 1): LowerBound {
  const { terms, unit, constant } = polynomial.primitive();
  let best: LowerBound = { value: termwiseLeast(terms), method: 'term-by-term' };
  // With these, every coefficient is a double exactly.
  if (terms.degree === 2 && terms.mass() <= BigInt(Number.MAX_SAFE_INTEGER)) {
    const problem: Problem = builderOnBits(terms, count).build();
    const tell = (bound: number, method: BoundMethod): void => {
      if (Math.ceil(bound) > best.value) best = { value: BigInt(Math.ceil(bound)), method };
    };
    finish(
      limited(effort * Math.min(MAX_OPERATIONS, OPERATIONS_PER_TERM * entryCount(problem)), boxBounds(problem, tell)),
    );
  }
  return { ...best, value: unit.times(best.value).plus(constant).ceil() };
}

export function upperBound(polynomial: Polynomial, count: number): bigint {
  return -lowerBound(new Polynomial().add(polynomial, Fraction.MINUS_ONE), count).value;
}

/**
 * A round weight strictly above a threshold. It is a multiple of a power of ten times the unit, within a twentieth; or
 * for a threshold of less than two units, of a power of a half.
 */
export function weightAbove(threshold: bigint): bigint {
  let step = TICKS_PER_UNIT;
  while (step > 1n && 2n * step > threshold) step /= 2n;
  while (200n * step <= threshold) step *= 10n;
  return step * ceilDivide(threshold + 1n, step);
}
