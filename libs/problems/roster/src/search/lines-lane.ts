import { type ScheduleContext, Portfolio, type Work } from '@nint/problems/common';
import { ownConflict } from '../conflict';
import type { Roster } from '../roster';
import { construct } from './construct';
import { mend, operatorsFor } from './operators';
import { SearchState } from './search-state';

/** A replan ends once it has gained nothing for this share of the time budget, and for as long as its last gain took to come. */
const REPLAN_PATIENCE = 0.015;
/** The penalty on hard cover rises by this factor after each operator that leaves it broken. */
const PENALTY_GROWTH = 1.5;

/** Builds a first roster line by line, and then improves it region by region. */
export function* linesLane(roster: Roster, context: ScheduleContext): Work {
  const { clock } = context;
  const began = clock.now();
  const state = new SearchState(roster, context);
  const first = yield* construct(state);
  if (!Array.isArray(first)) {
    if (first.isProved) context.refute(yield* ownConflict(state, first.employee));
    else context.warn(`No legal line was found for ${roster.employees[first.employee].name}, though one may exist.`);
    return;
  }
  state.submit(first);
  if (!context.incumbent()) yield* mend(state);

  const { operators, opening } = operatorsFor(state);
  const portfolio = new Portfolio(operators, clock);
  let hasOpened = false;
  for (let best = Infinity, gainedAt = began; best > 0;) {
    if (opening && !hasOpened && context.incumbent()) {
      hasOpened = true;
      yield* opening(context.timeBudget - (clock.now() - began));
    } else yield* portfolio.runNext();
    if (state.isWorkingIllegal()) state.raisePenalty(PENALTY_GROWTH);
    const objective = context.incumbent()?.objective ?? Infinity;
    if (objective < best) [best, gainedAt] = [objective, clock.now()];
    const patience = Math.max(REPLAN_PATIENCE * context.timeBudget, gainedAt - began);
    if (roster.published && best < Infinity && clock.now() > gainedAt + patience) return context.finish();
  }
  // No rule has a negative cost.
  context.raiseBound(0);
}
