import type { Problem } from '@nint/model';
import { eigenvalueBound, semidefiniteBound } from './dual-bounds';
import { termBound } from './term-bound';
import { onUnitBox } from './unit-box';
import { VectorRelaxation } from './vector-relaxation';
import { limited, type Work } from './work';

export type BoundMethod = 'term-by-term' | 'eigenvalue' | 'semidefinite';

/** The eigenvalue bound is soon beaten, so it gets only this many operations. */
const EIGENVALUE_OPERATIONS = 1e7;
const ROUNDS = 8;
/** A round that gains less than this share of the way from the first bound is the last. */
const LEAST_GAIN = 1e-5;
/** A larger problem would hold up its thread too long while it is copied. */
const MAX_PRODUCTS = 1e6;

/** Tells ever better lower bounds on a problem's objective, the cheap ones first. */
export function* boxBounds(problem: Problem, tell: (bound: number, method: BoundMethod) => void): Work {
  let best = -Infinity;
  const teller = (method: BoundMethod) => (bound: number) => {
    if (bound > best) tell((best = bound), method);
  };
  teller('term-by-term')(termBound(problem, problem));
  const size = problem.products.value.length + problem.rowProducts.value.length;
  yield 10 * size;
  const box = size > MAX_PRODUCTS ? null : onUnitBox(problem, problem);
  if (box === null || typeof box === 'string' || box.problem.variableCount === 0) return;
  const unit = box.problem;
  teller('term-by-term')(termBound(unit, unit));
  yield 100 * size;
  const first = best;
  yield* limited(EIGENVALUE_OPERATIONS, eigenvalueBound(unit, teller('eigenvalue')));
  yield* semidefiniteBound(unit, new VectorRelaxation(unit), {
    rounds: ROUNDS,
    tell: teller('semidefinite'),
    isEnough: (bound, gain) => gain <= LEAST_GAIN * Math.abs(bound - first),
  });
}
