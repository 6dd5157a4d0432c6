// Branch and bound on the whole shop by lazy clause generation, guided by the best schedule (Demirović, Chu and Stuckey
// 2018). It raises the bound, closes small shops, finds schedules where the rules are tight, and proves that there is none.
import type { ScheduleContext } from '@nint/problems/common';
import type { Lane } from '@nint/rounding';
import { boundKind, costBound } from '../bounds';
import { searchContext } from '../search-context';
import type { Shop } from '../shop';
import { conflictOf, isRefuted } from './conflict';
import { pairCount, ShopTree } from './shop-tree';

/** A tree is built only up to this many pairs of tasks on machines, and this many tasks. */
export const MAX_PAIRS = 60_000;
const MAX_TASKS = 2000;
/** The other searches have this part of the time budget, and at most so long, to find a first schedule. */
const PATIENCE = { share: 0.05, longest: 1 };
/** A conflict is made smaller for this part of the time that is left. */
const CONFLICT_SHARE = 0.5;
/** Beyond this many pairs, a tree would close nothing, and serves only to find a first schedule. */
const MAX_PAIRS_TO_CLOSE = 6000;

export function* proofLane(context: ScheduleContext<Shop>): Lane {
  const { problem: shop, clock, timeBudget } = context;
  const [search, began, kind] = [searchContext(context), clock.now(), boundKind(shop)];
  function* refute(): Lane {
    context.refute(
      yield* conflictOf(shop, clock, CONFLICT_SHARE * Math.max(0.1 * timeBudget, began + timeBudget - clock.now())),
      'exact',
    );
  }
  while (!context.incumbent() && clock.now() < began + Math.min(PATIENCE.longest, PATIENCE.share * timeBudget))
    yield 'idle';
  if (!context.incumbent() && (yield* isRefuted(shop, clock))) return yield* refute();
  if (context.incumbent()) context.raiseBound(costBound(shop), kind);
  const pairs = pairCount(shop);
  const isHopeless = (): boolean => pairs > MAX_PAIRS_TO_CLOSE && context.incumbent() !== null;
  if (!context.mayBranch || pairs > MAX_PAIRS || shop.tasks.length > MAX_TASKS || isHopeless()) return;
  const tree = new ShopTree(shop, 'optimise');
  const { model, cost } = tree;
  for (let guide = Infinity; cost && !isHopeless(); yield 'worked') {
    const best = search.bestCost() < guide ? search.incumbent() : null;
    if (best) {
      model.guide(best);
      cost.requireBelow((guide = best.cost));
      if (model.solver.propagateRoot()) context.raiseBound(cost.bound(false), kind);
    }
    const outcome = tree.advance(clock);
    if (outcome === 'solution') {
      search.offer(model.placement());
      if (!context.incumbent()) throw new Error('the tree has found a schedule that the rules refuse');
      cost.requireBetter();
    } else if (outcome === 'infeasible')
      return context.incumbent()
        ? context.raiseBound(Math.min(search.bestCost(), cost.bound(true)), kind)
        : yield* refute();
  }
}
