import { clamp, improves, type Incumbent, integerVariables } from '@nint/model';
import type { Lane, ReduceContext } from '../context';
import type { Rounder } from '../rounding/rounder';

/** A walk that has not gained in this many moves for each integer starts again near the incumbent. */
const PATIENCE = 5;
const MOST_PATIENCE = 400;
/** It then begins with this many moves taken whatever they cost. */
const KICK_MOVES = 3;
/** Tries to find two integers whose values differ. */
const PAIR_TRIES = 20;

/** A step of one integer, or an exchange of the values of two, with the rest mended by propagation. */
function neighbourOf(
  context: ReduceContext,
  rounder: Rounder,
  integers: Int32Array,
  x: Float64Array,
): Float64Array | null {
  const { problem, random } = context;
  const { fixer } = rounder;
  const next = x.slice();
  const nonzeros = integers.filter((j) => x[j] !== 0);
  const a = random.pick(nonzeros.length > 0 && random.next() < 0.7 ? nonzeros : integers);
  const isUp = x[a] === problem.lower[a] || (x[a] < problem.upper[a] && random.next() < 0.5);
  next[a] += isUp ? 1 : -1;
  let b = a;
  if (random.next() < 0.7) for (let k = 0; k < PAIR_TRIES && x[b] === x[a]; k++) b = random.pick(integers);
  if (x[b] !== x[a]) next[b] = clamp(x[b] + (isUp ? -1 : 1), problem.lower[b], problem.upper[b]);
  const mark = fixer.domain.mark();
  const fixing = fixer.tryFix(a, next[a]) && fixer.tryFix(b, next[b]) ? fixer.round(next, 'nearest') : null;
  fixer.undoTo(mark);
  return fixing?.consistent ? fixing.x : null;
}

/** A local search over the integers of a mixed model, which values each move by solving its reduced problem. */
export function* exchangeLane(context: ReduceContext, rounder: Rounder): Lane {
  const integers = integerVariables(context.problem);
  const patience = Math.min(MOST_PATIENCE, PATIENCE * integers.length);
  let current: Incumbent | null = null;
  let lastSeen = Infinity;
  let failures = 0;
  let kicks = 0;
  for (;;) {
    const incumbent = context.incumbent();
    if (incumbent && (incumbent.objective < lastSeen || failures > patience)) {
      kicks = failures > patience ? KICK_MOVES : 0;
      [current, lastSeen, failures] = [incumbent, incumbent.objective, 0];
    }
    if (current) {
      const neighbour = neighbourOf(context, rounder, integers, current.x);
      const found: Incumbent | null = neighbour && rounder.evaluate(neighbour);
      failures = found && improves(found.objective, current.objective) ? 0 : failures + 1;
      if (found && (kicks-- > 0 || found.objective <= current.objective)) current = found;
      if (found) context.offer(found.x);
    }
    yield current ? 'worked' : 'idle';
  }
}
