import { ProblemSearch } from '@nint/learning';
import { entryCount, isFeasible, isLinear, objectiveValue, type Problem } from '@nint/model';
import { LINE_REDUCTIONS } from '@nint/presolve';
import type { ReduceContext } from '@nint/rounding';
import type { SearchEnd, SubSearch, SubSolver } from './sub-solver';

/** The search looks at the clock after about a millisecond. */
const TURN_OPERATIONS = 2e5;
const SET_UP_COST = 100;
/** After this many solutions in a row, each next one must gain a multiple of what the last did, lest the search creep. */
const PATIENT_STEPS = 4;
const BOLDNESS = 1.5;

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

/** Looks for ever better points below the cutoff. A bold step that proves too long is taken back by a fresh search. */
function descend(
  context: ReduceContext,
  task: SubSearch,
  deadline: number,
): { best: Float64Array | null; end: SearchEnd } {
  const { clock } = context;
  const { problem, start, cutoff } = task;
  const search = new ProblemSearch(problem);
  clock.spend(SET_UP_COST * entryCount(problem));
  let last = task.isStartFeasible ? objectiveValue(problem, start) : Infinity;
  // Led by the start, a search for a tie would only find the start again.
  if (last >= cutoff) search.guide(start);
  search.guideObjective();
  if (cutoff < Infinity) search.requireBetterThan(cutoff);
  let best: Float64Array | null = null;
  for (let steps = 0; clock.now() < deadline && !context.isOver();) {
    const before = search.solver.operations;
    const outcome = search.solve({ operations: TURN_OPERATIONS });
    clock.spend(search.solver.operations - before);
    if (outcome === 'stopped') continue;
    if (outcome !== 'solution') {
      if (!best || steps <= PATIENT_STEPS) return { best, end: 'closed' };
      const rest = descend(context, { ...task, start: best, isStartFeasible: true, cutoff: last }, deadline);
      return { best: rest.best ?? best, end: rest.end };
    }
    const objective = objectiveValue(problem, (best = search.point()));
    search.requireBetterThan(objective - (++steps > PATIENT_STEPS ? BOLDNESS * (last - objective) : 0));
    last = objective;
  }
  return { best, end: 'stopped' };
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
  open: (context) => (task) => {
    const { problem, seconds } = task;
    const { best, end } = descend(context, task, context.clock.now() + seconds);
    const solution = best && problem.integer.includes(0) ? completed(context, problem, best, seconds) : best;
    if (solution) task.onSolution(solution);
    return end;
  },
};
