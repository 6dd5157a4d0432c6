// Iterated local search (Lourenço, Martin and Stützle) on v(x) = min f(x, u) over the continuous variables u, for
// integers x. A move adds, drops or swaps integers, and a random kick follows each local minimum.
import { improves } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import type { Lane, ReduceContext, Rounder } from '@nint/rounding';
import type { ModelLane } from '../../model-lane';

/** Each move steps some integers by one: up, down, or one each way. */
const MOVES = [[1], [-1], [1, -1], [-1, 1]] as const;
/** A kind of move that has just gained is tried this many more times. */
const REPEATS = 2;
/** A walk that has not gained in this many moves for each integer starts again near the incumbent. */
const PATIENCE = 8;
const MAX_PATIENCE = 400;
/** It goes over to a better incumbent after this many. */
const LOYALTY = 20;
/** A new start from its own best takes this many moves whatever they cost. */
const KICK_MOVES = 3;

/** The integers of x after a move, with the rest mended by propagation; or null if the rows forbid it. */
function neighbourOf(
  { random }: ReduceContext,
  { fixer }: Rounder,
  x: Float64Array,
  move: readonly number[],
): Float64Array | null {
  const { domain, integers } = fixer;
  const next = x.slice();
  const mark = domain.mark();
  const isAllowed = move.every((step) => {
    const movable = integers.filter(
      (j) => !domain.isFixed(j) && x[j] + step >= domain.lower[j] && x[j] + step <= domain.upper[j],
    );
    if (movable.length === 0) return false;
    const j = random.pick(movable);
    return fixer.tryFix(j, (next[j] += step));
  });
  const fixing = isAllowed ? fixer.round(next, 'nearest') : null;
  fixer.undoTo(mark);
  return fixing?.consistent ? fixing.x : null;
}

/** A local search over the integers of a mixed model, which values each move by solving its reduced problem. */
function* exchangeLane(context: ReduceContext, rounder: Rounder): Lane {
  const { problem, random } = context;
  const patience = Math.min(MAX_PATIENCE, PATIENCE * rounder.fixer.integers.length);
  // Rounding zero switches on only what the rows insist on, and such a sparse start has small reduced problems.
  let current: Incumbent | null = rounder.evaluate(
    rounder.fixer.round(new Float64Array(problem.variableCount), 'nearest').x,
  );
  let move = random.pick(MOVES);
  let lastSeen = Infinity;
  let failures = 0;
  let kicks = 0;
  for (;;) {
    const incumbent = context.incumbent();
    const isNews = incumbent !== null && incumbent.objective < Math.min(lastSeen, current?.objective ?? Infinity);
    if (incumbent && (!current || failures > (isNews ? LOYALTY : patience))) {
      kicks = isNews ? 0 : KICK_MOVES;
      [current, lastSeen, failures] = [incumbent, incumbent.objective, 0];
    }
    if (current) {
      if (failures >= REPEATS) move = random.pick(MOVES);
      const neighbour = neighbourOf(context, rounder, current.x, move);
      const found: Incumbent | null = neighbour && rounder.evaluate(neighbour);
      failures = found && improves(found.objective, current.objective) ? 0 : failures + 1;
      if (found && (kicks-- > 0 || found.objective <= current.objective)) current = found;
      context.offer(current.x);
    }
    yield current ? 'worked' : 'idle';
  }
}

export const exchange: ModelLane = {
  method: 'exchange',
  description:
    'Iterated local search that adds, drops and swaps integers, and solves the reduced problem after each move.',
  role: 'heuristic',
  parameters: { patience: PATIENCE, kickMoves: KICK_MOVES },
  applies: (problem) => problem.integer.includes(1),
  needs: () => 'lp',
  open: (context) => exchangeLane(context, context.rounder),
};
