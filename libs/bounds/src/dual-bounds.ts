// The eigenvalue and semidefinite dual bounds of a problem on the unit box. Each bound is told as soon as it is proved.
import type { IndexedProblem } from '@nint/model';
import { Lagrangian } from './lagrangian';
import type { VectorRelaxation } from './vector-relaxation';
import type { Work } from './work';

export type Tell = (bound: number) => void;

/** The suggested d fall a little short of convexity. They are raised by a share of their size, first by this one. */
const FIRST_RAISE = 0.01;
const RAISES = { least: 1e-9, most: 1e3, factor: 3 };
/** The first round has this many sweeps, and each later one twice as many as the last. */
const FIRST_SWEEPS = 40;
/** Halvings of the interval that holds the least eigenvalue. */
const BISECTIONS = 10;

/** The same d for every variable: the least that makes the objective convex, which is minus its least eigenvalue. */
export function* eigenvalueBound(problem: IndexedProblem, tell: Tell): Work {
  const { couplings, squares, cost, rowCount } = problem;
  const lagrangian = yield* Lagrangian.of(problem, new Float64Array(rowCount));
  // Gershgorin's discs hold every eigenvalue, that of the matrix with the costs as one more row included.
  const discs = cost.map((c, j) =>
    couplings.value
      .subarray(couplings.start[j], couplings.start[j + 1])
      .reduce((sum, q) => sum + Math.abs(q) / 2, Math.abs(c) - squares[j]),
  );
  let [low, high, best] = [0, 2 * discs.reduce((most, radius) => Math.max(most, radius), 0), -Infinity];
  for (let step = 0; lagrangian && step < BISECTIONS; step++) {
    const d = (low + high) / 2;
    const bound = yield* lagrangian.bound(cost.map(() => d));
    if (bound <= best) low = d;
    else [high, best] = [d, bound];
    tell(best);
  }
}

/** The bound is concave in the raise, so this climbs to its top. Returns the best raise and its bound. */
function* climb(boundAt: (raise: number) => Work<number>, from: number): Work<[number, number]> {
  let [raise, best] = [from, yield* boundAt(from)];
  for (const factor of best > -Infinity ? [1 / RAISES.factor, RAISES.factor] : [RAISES.factor]) {
    for (let next = raise * factor; next >= RAISES.least && next <= RAISES.most; next *= factor) {
      const bound = yield* boundAt(next);
      if (bound <= best && best > -Infinity) break;
      [raise, best] = [next, bound];
    }
    if (raise !== from) break;
  }
  return [raise, best];
}

/**
 * Improves the relaxation in rounds, and proves a bound from its multipliers after each. It ends after the last round,
 * or once `isEnough` says so of a round's gain.
 */
export function* semidefiniteBound(
  problem: IndexedProblem,
  relaxation: VectorRelaxation,
  { rounds, tell, isEnough }: { rounds: number; tell: Tell; isEnough(bound: number, gain: number): boolean },
): Work {
  let lagrangian: Lagrangian | null = null;
  let [raise, last] = [FIRST_RAISE, -Infinity];
  for (let round = 0; round < rounds; round++) {
    for (let sweep = 0; sweep < FIRST_SWEEPS * 2 ** round; sweep++) yield relaxation.sweep();
    if (!lagrangian || problem.rowCount > 0) lagrangian = yield* Lagrangian.of(problem, relaxation.rows.multipliers());
    if (!lagrangian) return;
    const [dual, d] = [lagrangian, relaxation.multipliers()];
    const boundAt = function* (share: number): Work<number> {
      const bound = yield* dual.bound(d.map((value) => value + (share * (Math.abs(value) + relaxation.scale)) / 2));
      tell(bound);
      return bound;
    };
    const [bestRaise, bound] = yield* climb(boundAt, raise);
    if (isEnough(bound, Math.abs(bound - last))) return;
    [raise, last] = [Math.max(RAISES.least, bestRaise / RAISES.factor), bound];
  }
}
