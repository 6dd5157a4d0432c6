// The value that each variable tries first. A search that stalls under one rule often succeeds at once under another,
// so the rules take turns (rephasing: Biere and Fleury, 2020). The clauses that were learnt stay.
import type { ProblemSearch } from '@nint/learning';
import { clamp, isBinary } from '@nint/model';
import type { ModelContext } from '../../model-lane';

export type PhaseRule = (search: ProblemSearch, context: ModelContext) => void;

/** A first order of the variables gives way to any conflict. */
const FIRST_ACTIVITY = 1e-3;
/** A relaxed point is rounded up from a fraction in this range. */
const THRESHOLDS = [0.4, 0.6] as const;

const cheap: PhaseRule = (search) => search.guideByCosts();

/** Cheap values, in the order of the file: modellers tend to write the main decisions first. */
const written: PhaseRule = (search, { problem: { variableCount } }) => {
  const { activities } = search.solver.branching;
  search.guideByCosts();
  for (let j = 0; j < variableCount; j++) activities.set(j, FIRST_ACTIVITY * (1 - j / variableCount));
  search.solver.branching.followsTarget = true;
};

/** In a row that chooses one of many, a one settles far more than a zero. */
const ones: PhaseRule = (search, { problem }) => {
  search.guideByCosts();
  problem.cost.forEach((cost, j) => {
    if (cost <= 0 && isBinary(problem, j)) search.solver.branching.phases[j] = 1;
  });
};

/** The variables that the relaxed point raises come first. */
export const relaxed: PhaseRule = (search, context) => {
  const { problem, rounder, random } = context;
  const { branching } = search.solver;
  const threshold = random.between(...THRESHOLDS);
  const { x } = rounder.root.point ?? {};
  if (!x) return cheap(search, context);
  search.guide(x.map((value, j) => (problem.integer[j] ? Math.floor(value + 1 - threshold) : value)));
  x.forEach((value, j) => branching.activities.set(j, FIRST_ACTIVITY * clamp(value - problem.lower[j], 0, 1)));
  branching.followsTarget = true;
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

export const BEFORE_A_SOLUTION: readonly PhaseRule[] = [
  cheap,
  relaxed,
  written,
  longest,
  ones,
  longest,
  relaxed,
  longest,
];
export const AFTER_A_SOLUTION: readonly PhaseRule[] = [
  optimistic,
  objectiveFirst,
  incumbent,
  optimistic,
  relaxed,
  longest,
];
