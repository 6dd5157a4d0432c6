// Neighbourhood search for a first solution, after the alternating criteria search of Munguía et al. (2018). The rows
// that a point violates get slacks, and neighbourhoods minimise Σ weight·slack. What stays violated weighs more next time.
import { entryCount, improves, isLinear, objectiveValue } from '@nint/model';
import type { Incumbent, RelaxedPoint } from '@nint/numerics';
import { detectStructure, scale } from '@nint/presolve';
import { type Lane, type ReduceContext, Rounder } from '@nint/rounding';
import type { ModelContext, ModelLane } from '../../model-lane';
import { ChainSearch } from '../../penalty/linear-chains/chain-search';
import { NeighbourhoodSearch } from '../neighbourhoods/neighbourhood-search';
import { SearchSpace } from '../neighbourhoods/search-space';
import { type ElasticProblem, elasticProblem } from './elastic';

const PARAMETERS = {
  /** The local search that opens a round may visit the problem's entries this many times. */
  walkPasses: 60,
  /** It may end with so many more violated rows than it began with. */
  walkSetback: 10,
  /** A round ends once this share of the time budget, and as long as its gains took, have brought no more. */
  patience: 0.04,
} as const;

const MIN_WALK_STEPS = 200;
/** Counted operations, for each entry, of making an elastic problem and its search. */
const SET_UP_COST = 200;
/** A violation below this, in units of the rows' scales, is rounding. */
const NO_VIOLATION = 1e-7;

/**
 * Takes the local search to the point with the fewest violated rows that a short walk from x meets. A walk may end a
 * little worse than it began, so that a round need not begin where the last one stalled.
 */
function walk({ problem, clock }: ModelContext, chains: ChainSearch, x: Float64Array): void {
  const { point } = chains;
  const best = x.slice();
  const limit = PARAMETERS.walkPasses * entryCount(problem);
  chains.moveTo(x);
  let fewest = point.violated.size + PARAMETERS.walkSetback;
  for (let steps = 0; point.violated.size > 0 && point.operations < limit; steps++) {
    chains.step();
    if (point.violated.size >= fewest || (point.violated.size > 0 && steps < MIN_WALK_STEPS)) continue;
    fewest = point.violated.size;
    best.set(point.x);
    point.operations += x.length >> 3;
  }
  chains.moveTo(best);
  clock.spend(point.operations);
  point.operations = 0;
}

/** Searches neighbourhoods until no violation is left, or they stop gaining. */
function* minimiseViolation(
  outer: ModelContext,
  { problem, lift }: ElasticProblem,
  x: Float64Array,
  relaxed: RelaxedPoint,
): Generator<'worked', Incumbent> {
  const { clock } = outer;
  const start = lift(x);
  let best: Incumbent = { x: start, objective: objectiveValue(problem, start) };
  let [spent, gainedAt] = [0, 0];
  const context: ReduceContext = {
    ...outer,
    ...{ problem, structure: detectStructure(problem), scaling: scale(problem), pool: undefined },
    incumbent: () => best,
    offer(point) {
      const objective = objectiveValue(problem, point);
      if (improves(objective, best.objective)) best = { x: point, objective };
    },
    conclude: () => undefined,
  };
  const reducedCosts = new Float64Array(problem.variableCount);
  reducedCosts.set(relaxed.reducedCosts);
  const rounder = new Rounder(context, () => null);
  try {
    const search = new NeighbourhoodSearch(
      new SearchSpace(context, rounder, { x: lift(relaxed.x), reducedCosts }),
      start,
    );
    clock.spend(SET_UP_COST * entryCount(problem));
    while (
      best.objective > NO_VIOLATION &&
      spent < 2 * gainedAt + PARAMETERS.patience * outer.timeBudget &&
      !outer.incumbent()
    ) {
      const [began, before] = [clock.now(), best];
      search.step();
      spent += clock.now() - began;
      if (best !== before) gainedAt = spent;
      yield 'worked';
    }
    return best;
  } finally {
    rounder.dispose();
  }
}

function* repairByNeighbourhoods(context: ModelContext): Lane {
  const { problem, scaling, rounder } = context;
  // The quicker searches go first, and mostly leave nothing to do.
  yield 'idle';
  const estimate = context.incumbent() ? null : yield* rounder.root.estimate();
  if (!estimate || context.incumbent()) return;
  const chains = new ChainSearch(problem, scaling, context.random);
  chains.resetWeights();
  const weights = new Float64Array(problem.rowCount);
  for (let x = rounder.construct(estimate.x).x; !context.incumbent(); yield 'worked') {
    walk(context, chains, x);
    const { violated } = chains.point;
    for (const i of violated.items.subarray(0, violated.size)) weights[i] = 2 * weights[i] + 1 / scaling.rowScale[i];
    const least = yield* minimiseViolation(
      context,
      elasticProblem(problem, weights),
      chains.point.copyTo(x),
      rounder.root.point ?? estimate,
    );
    x = least.x.slice(0, problem.variableCount);
    if (least.objective <= NO_VIOLATION) rounder.take({ x });
  }
}

export const repairNeighbourhoods: ModelLane = {
  method: 'repair-neighbourhoods',
  description:
    'Large neighbourhood search for a first solution (after Munguía et al.): minimises the slack that the violated rows need.',
  role: 'heuristic',
  // It runs on one thread only, and needs some seconds where the quicker searches have failed.
  firstSolutionBoost: 12,
  parameters: PARAMETERS,
  applies: (problem) => isLinear(problem) && problem.integer.includes(1),
  needs: () => 'lp',
  open: repairByNeighbourhoods,
};
