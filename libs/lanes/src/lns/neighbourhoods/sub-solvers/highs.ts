import { objectiveFactor, runMip } from '@nint/lp';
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

/** Few searches, wide, with cuts. */
export const highsSubSolver: SubSolver = {
  name: 'HiGHS',
  weight: 1,
  shortestSearch: 0.25,
  longestShare: 0.1,
  firstSize: 300,
  presolve: { reductions: REDUCTIONS, passes: 60 },
  applies: () => true,
  open:
    ({ engines, clock, isOver }) =>
    ({ problem, start, isStartFeasible, cutoff, seconds, onSolution }) => {
      const deadline = clock.now() + seconds;
      const starts = isStartFeasible ? [start] : [];
      const { status } = runMip(engines.highs, problem, clock, {
        options: {
          ...QUICK_OPTIONS,
          ...(!clock.counted && { time_limit: seconds }),
          ...(!isStartFeasible && cutoff < Infinity && { objective_bound: objectiveFactor(problem) * cutoff }),
        },
        nextStart: () => starts.pop() ?? null,
        onSolution,
        goOn: () => clock.now() < deadline && !isOver(),
      });
      return status === 'closed' || status === 'infeasible' ? 'closed' : 'stopped';
    },
};
