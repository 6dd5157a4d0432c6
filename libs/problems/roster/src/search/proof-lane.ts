import { type ScheduleContext, proveByBranching } from '@nint/problems/common';
import type { Lane } from '@nint/rounding';
import { compileRoster, linesAt } from '../compile';
import { judge, sharedConflict } from '../conflict';
import { pointOfGrid } from '../point';
import { assignmentCount, type Roster } from '../roster';
import { ownerOf } from '../rules';

/** With more employees × days × shifts, branch-and-cut proves nothing in seconds that column generation has not. */
const MAX_CELLS_TO_BRANCH = 1000;
/** The search has this long for each of those cells before anything is tried here, up to a share of the time budget. */
const HEAD_START = { perCell: 3e-4, greatestShare: 0.1 };
/** The share of the time budget for finding out whether there is any legal roster. */
const JUDGING_SHARE = 0.4;

function isSmallEnoughToBranch(roster: Roster): boolean {
  return assignmentCount(roster) <= MAX_CELLS_TO_BRANCH;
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
  if (!isSmallEnoughToBranch(roster) || !context.mayBranch) return;
  const program = compileRoster(roster);
  const problem = program.problem();
  if (problem.variableCount > 0)
    yield* proveByBranching(context, problem, (x) => context.offer(pointOfGrid(roster, linesAt(program, x))));
}
