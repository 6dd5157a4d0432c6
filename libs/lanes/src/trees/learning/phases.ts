// The value that each variable tries first. A search that stalls under one rule often succeeds at once under another,
// so the rules take turns (rephasing: Biere and Fleury, 2020). The clauses that were learnt stay.
import type { ProblemSearch } from '@nint/learning';
import { isBinary } from '@nint/model';
import type { ModelContext } from '../../model-lane';

export type PhaseRule = (search: ProblemSearch, context: ModelContext) => void;

const cheap: PhaseRule = (search) => search.guideByCosts();

/** In a row that chooses one of many, a one settles far more than a zero. */
const ones: PhaseRule = (search, { problem }) => {
  search.guideByCosts();
  problem.cost.forEach((cost, j) => {
    if (cost <= 0 && isBinary(problem, j)) search.solver.branching.phases[j] = 1;
  });
};

/** The variables that the relaxed point raises come first, and are rounded at random. */
const relaxed: PhaseRule = (search, context) => {
  const { problem, rounder, random } = context;
  const { x } = rounder.root.point ?? {};
  if (!x) return cheap(search, context);
  search.guide(x.map((value, j) => (problem.integer[j] ? Math.floor(value + random.next()) : value)));
  x.forEach((value, j) => {
    if (isBinary(problem, j)) search.solver.branching.activities.set(j, value);
  });
};

/** Goes on from the longest assignment that has had no conflict. */
const longest: PhaseRule = (search) => {
  search.solver.branching.followsTarget = true;
};

/** Solution-guided search (Demirović, Chu and Stuckey, 2018): the phases stay those of the incumbent. */
const incumbent: PhaseRule = (search, context) => {
  const best = context.incumbent();
  if (best) search.guide(best.x);
  search.solver.branching.savesPhases = false;
};

/** The incumbent's values, but the cheap bound for whatever has a cost (Nadel, 2019). */
const optimistic: PhaseRule = (search, context) => {
  incumbent(search, context);
  search.guideObjective();
};

/** Far above what recent conflicts give a variable. */
const LEADING_ACTIVITY = 20;

/** The same, and the objective's terms are decided first, so that a solution pays only for those that conflicts force. */
const objectiveFirst: PhaseRule = (search, context) => {
  const { variables, length } = search.objective;
  optimistic(search, context);
  for (let k = 0; k < length; k++) {
    search.solver.branching.activities.set(variables[k], LEADING_ACTIVITY * context.random.between(1, 2));
  }
};

export const BEFORE_A_SOLUTION: readonly PhaseRule[] = [cheap, longest, ones, longest, relaxed, longest];
export const AFTER_A_SOLUTION: readonly PhaseRule[] = [
  optimistic,
  objectiveFirst,
  incumbent,
  optimistic,
  relaxed,
  longest,
];
