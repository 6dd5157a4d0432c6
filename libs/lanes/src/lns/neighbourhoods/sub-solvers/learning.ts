import { ProblemSearch } from '@nint/learning';
import { entryCount, isFeasible, isLinear, objectiveValue, type Problem } from '@nint/model';
import { LINE_REDUCTIONS } from '@nint/presolve';
import type { ReduceContext } from '@nint/rounding';
import type { SubSolver } from './sub-solver';

/** The search looks at the clock after about a millisecond. */
const TURN_OPERATIONS = 2e5;
const SET_UP_COST = 100;
/** After this many solutions in a row, each next one must gain twice what the last did, lest the search creep. */
const PATIENT_STEPS = 4;

/** The best continuous values for a point's integers, or null. */
function completed(
  { engines }: ReduceContext,
  problem: Problem,
  x: Float64Array,
  seconds: number,
): Float64Array | null {
  const lower = problem.lower.map((bound, j) => (problem.integer[j] ? x[j] : bound));
  const upper = problem.upper.map((bound, j) => (problem.integer[j] ? x[j] : bound));
  const program = engines.openOnce({ ...problem, lower, upper });
  const point = program.solve(seconds) === 'optimal' ? program.point() : isFeasible(problem, x) ? x : null;
  program.dispose();
  return point;
}

/** Many searches with no LP, which suits rows that are logic and not arithmetic. */
export const learningSubSolver: SubSolver = {
  name: 'clause learning',
  shortestSearch: 0.02,
  longestShare: 0.02,
  firstSize: 100,
  presolve: { reductions: LINE_REDUCTIONS, passes: 15 },
  weightOn: ({ context: { problem }, dependents }) =>
    !isLinear(problem) ? 0 : dependents.some((j) => !problem.integer[j] && problem.cost[j] !== 0) ? 0.2 : 0.7,
  open:
    (context) =>
    ({ problem, start, isStartFeasible, cutoff, seconds, onSolution }) => {
      const { clock } = context;
      const deadline = clock.now() + seconds;
      const search = new ProblemSearch(problem);
      clock.spend(SET_UP_COST * entryCount(problem));
      let last = isStartFeasible ? objectiveValue(problem, start) : Infinity;
      // Led by the start, a search for a tie would only find the start again.
      if (last >= cutoff || !isStartFeasible) search.guide(start);
      search.guideObjective();
      if (cutoff < Infinity) search.requireBetterThan(cutoff);
      let best: Float64Array | null = null;
      let isOpen = true;
      for (let steps = 0; isOpen && clock.now() < deadline && !context.isOver();) {
        const before = search.solver.operations;
        const outcome = search.solve({ operations: TURN_OPERATIONS });
        clock.spend(search.solver.operations - before);
        isOpen = outcome === 'solution' || outcome === 'stopped';
        if (outcome !== 'solution') continue;
        const objective = objectiveValue(problem, (best = search.point()));
        search.requireBetterThan(objective - (++steps > PATIENT_STEPS ? 1.5 * (last - objective) : 0));
        last = objective;
      }
      const solution = best && search.needsCompletion ? completed(context, problem, best, seconds) : best;
      if (solution) onSolution(solution);
      return isOpen ? 'stopped' : 'closed';
    },
};
