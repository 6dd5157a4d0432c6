// Branch and price over the places of the fairness bands. Fairness costs the least over all floors f of the loads outside
// [f, f + spread]. For floors within [low, high], the wider band [low, high + spread] costs no more, and is a limit on
// each employee's own line, so the Lagrangian bound of column generation holds for all of those floors at once.
import { lowest } from '@nint/numerics';
import type { Work } from '@nint/problems/common';
import type { Floors } from './bands';
import { wholeRegion } from './construct';
import { Relaxation } from './relaxation';
import type { SearchState } from './search-state';

/** A node is bounded so many times, and a leaf that is still the least this many times more often. */
const PASSES = { first: 2, growth: 3, most: 200 };
/** The rounds of column generation before each of those bounds. */
const ROUNDS = 8;
/** From one pass to the next, y falls by `cooling`, between these shares of the cost of one person too few. */
const WEIGHT = { first: 0.03, last: 0.005, cooling: 0.6 };

interface Node {
  /** For each band. */
  readonly floors: readonly Floors[];
  readonly bound: number;
  readonly passes: number;
  readonly multipliers: Float64Array | null;
}

/** Raises the bound until the deadline, the node with the least bound first. */
export function* boundWithFairness(state: SearchState, lines: readonly Int16Array[], deadline: number): Work {
  const { bands, context } = state;
  const relaxation = new Relaxation(wholeRegion(state, lines));
  const { rows } = relaxation.region;
  const open = new Set<Node>([
    { floors: bands.map((band) => band.floors()), bound: 0, passes: PASSES.first, multipliers: null },
  ]);
  const target = (): number => context.incumbent()?.objective ?? Infinity;
  for (;;) {
    const node = lowest(open, ({ bound }) => bound) as Node;
    context.raiseBound(Math.min(node.bound, target()));
    if (context.clock.now() > deadline || context.isOver() || node.passes > PASSES.most) return;

    bands.forEach((band, k) => band.widen(node.floors[k], state.penalty));
    relaxation.recost();
    if (node.multipliers) rows.multiplier.set(node.multipliers);
    rows.weight = WEIGHT.first * state.scale;
    rows.updateMultipliers(0);
    // The exact searches of a bound also bring the columns that the quick ones miss.
    let found = -Infinity;
    for (let pass = 0; pass < node.passes && found < target(); pass++) {
      yield* relaxation.settle(ROUNDS, 1, deadline);
      found = Math.max(found, yield* relaxation.bound(deadline));
      rows.weight = Math.max(WEIGHT.last * state.scale, rows.weight * WEIGHT.cooling);
      if (found === -Infinity || context.clock.now() > deadline) break;
    }
    if (found === -Infinity) return;

    const solved = { ...node, bound: Math.max(node.bound, found), multipliers: rows.multiplier.slice() };
    const widest = lowest(bands.keys(), (k) => -bands[k].doubtOf(node.floors[k])) as number;
    const halves = bands[widest].split(node.floors[widest]);
    open.delete(node);
    if (halves) for (const half of halves) open.add({ ...solved, floors: node.floors.with(widest, half) });
    else open.add({ ...solved, passes: PASSES.growth * node.passes });
  }
}
