import { type ScheduleContext, proveByBranching } from '@nint/problems/common';
import type { Lane } from '@nint/rounding';
import { compileRoster, linesAt } from '../compile';
import { judge, sharedConflict } from '../conflict';
import { pointOfGrid } from '../point';
import { assignmentCount, type Roster } from '../roster';
import { isFairness, ownerOf } from '../rules';
import { boundWithFairness } from './fairness-bound';
import { SearchState, type WorkingSolution } from './search-state';

/** With more employees × days × shifts, branch-and-cut proves nothing in seconds that column generation has not. */
const MAX_CELLS_TO_BRANCH = 1000;
/** The search has this long for each of those cells before anything is tried here, up to a share of the time budget. */
const HEAD_START = { perCell: 3e-4, greatestShare: 0.1 };
/** The share of the time budget for finding out whether there is any legal roster. */
const JUDGING_SHARE = 0.4;

/** The bound with fairness is sought for at most so many employees × days, beside the search, for this share of the time. */
const FAIRNESS = { mostDays: 1500, share: 0.8, headStart: 0.5 };

function isSmallEnoughToBranch(roster: Roster): boolean {
  return assignmentCount(roster) <= MAX_CELLS_TO_BRANCH;
}

/** The search's own bound leaves fairness out. This one does not, where the whole roster's LP is quick. */
function* fairnessProof(roster: Roster, context: ScheduleContext): Lane {
  if (
    !roster.rules.some(isFairness) ||
    roster.published ||
    roster.employees.length * roster.period.days > FAIRNESS.mostDays
  )
    return;
  // On one thread, the search first has it alone.
  const start = context.clock.now() + (context.threads > 1 ? 0 : FAIRNESS.headStart * context.timeBudget);
  while (!context.incumbent() || context.clock.now() < start) yield 'idle';
  const state = new SearchState(roster, context);
  const { lines } = state.current() as WorkingSolution;
  yield* boundWithFairness(state, lines, context.clock.now() + FAIRNESS.share * context.timeBudget);
}

/** Proves that no legal roster exists, where the search finds none; and that one is best, where the roster is small. */
export function* proofLane(roster: Roster, context: ScheduleContext): Lane {
  const { clock, timeBudget } = context;
  const start =
    clock.now() + Math.min(HEAD_START.perCell * assignmentCount(roster), HEAD_START.greatestShare * timeBudget);
  while (clock.now() < start) yield 'idle';

  const hard = roster.rules.filter(({ weight }) => weight === null);
  if (!context.incumbent() && hard.some((rule) => ownerOf(rule) === null)) {
    const verdict = yield* judge({ ...roster, rules: hard }, context, clock.now() + JUDGING_SHARE * timeBudget);
    if (Array.isArray(verdict)) context.offer(pointOfGrid(roster, verdict));
    const conflict = context.incumbent()
      ? null
      : yield* sharedConflict({ ...roster, rules: hard }, context, verdict === 'impossible');
    if (conflict) return context.refute(conflict);
  }
  if (!context.mayBranch) return;
  if (!isSmallEnoughToBranch(roster)) return yield* fairnessProof(roster, context);
  const program = compileRoster(roster);
  const problem = program.problem();
  if (problem.variableCount > 0)
    yield* proveByBranching(context, problem, (x) => context.offer(pointOfGrid(roster, linesAt(program, x))));
}
