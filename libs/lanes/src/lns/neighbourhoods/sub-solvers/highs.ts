import { objectiveFactor, runMip } from '@nint/lp';
import { entryCount } from '@nint/model';
import { REDUCTIONS } from '@nint/presolve';
import type { SubSolver } from './sub-solver';

/** What pays in one long search is overhead in many short ones. */
const QUICK_OPTIONS = {
  mip_rel_gap: 1e-6,
  mip_detect_symmetry: false,
  mip_allow_restart: false,
  mip_pscost_minreliable: 0,
  mip_heuristic_run_feasibility_jump: false,
};
/** A search that ends before its root node does finds next to nothing. */
const ROOT_TIME_PER_ENTRY = 4e-5;
const LONGEST_SHARE = 0.1;

/** Few searches, wide, with cuts. */
export const highsSubSolver: SubSolver = {
  name: 'HiGHS',
  shortestSearch: 0.25,
  longestShare: LONGEST_SHARE,
  firstSize: 300,
  presolve: { reductions: REDUCTIONS, passes: 60 },
  weightOn: () => 0.7,
  firstTurnAfter: ({ context }) => ROOT_TIME_PER_ENTRY * entryCount(context.problem),
  open:
    ({ engines, clock, timeBudget, isOver }) =>
    ({ problem, start, isStartFeasible, cutoff, seconds, onSolution }) => {
      const limit = Math.max(seconds, Math.min(ROOT_TIME_PER_ENTRY * entryCount(problem), LONGEST_SHARE * timeBudget));
      const deadline = clock.now() + limit;
      const starts = isStartFeasible ? [start] : [];
      const { status } = runMip(engines.highs, problem, clock, {
        options: {
          ...QUICK_OPTIONS,
          ...(!clock.counted && { time_limit: limit }),
          ...(!isStartFeasible && cutoff < Infinity && { objective_bound: objectiveFactor(problem) * cutoff }),
        },
        nextStart: () => starts.pop() ?? null,
        onSolution,
        goOn: () => clock.now() < deadline && !isOver(),
      });
      return status === 'closed' || status === 'infeasible' ? 'closed' : 'stopped';
    },
};
