// Lazy clause generation on the whole problem. Each solution, from any lane, lowers a limit on the objective. When no
// point is left under that limit, the best solution is optimal, or with no solution the problem is infeasible.
import { ProblemSearch, type SearchOutcome } from '@nint/learning';
import { entryCount, objectiveValue, OPTIMALITY_GAP, relativeGap } from '@nint/model';
import type { Lane, LaneStep } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import { handOver } from './hand-over';
import { AFTER_A_SOLUTION, BEFORE_A_SOLUTION } from './phases';

export const LEARNING_PARAMETERS = {
  /** The conflicts under the first rule for phases. Each later turn has so many more than the one before. */
  firstTurn: 500,
  turnGrowth: 100,
  /** Continuous variables get up to so many more decimal places where their grid has no solution. */
  refinements: 2,
} as const;

/** The solver gives way to the other lanes after about ten milliseconds. */
const STEP_OPERATIONS = 5e6;
const ENCODING_COST_PER_ENTRY = 200;

export function encode({ problem, clock }: ModelContext, refinement = 0): ProblemSearch {
  clock.spend(ENCODING_COST_PER_ENTRY * entryCount(problem));
  return new ProblemSearch(problem, refinement);
}

function* takeTurn(
  context: ModelContext,
  search: ProblemSearch,
  conflicts: number,
): Generator<LaneStep, SearchOutcome> {
  const { solver } = search;
  const last = solver.conflicts + conflicts;
  for (;;) {
    const before = solver.operations;
    const best = context.incumbent();
    if (best) search.requireBetterThan(best.objective);
    const outcome = search.solve({ conflicts: last - solver.conflicts, operations: STEP_OPERATIONS });
    context.clock.spend(solver.operations - before);
    yield 'worked';
    if (outcome !== 'stopped' || solver.conflicts >= last) return outcome;
  }
}

/** Searches until the grid has no better point. It limits the objective only in steps that begin with a solution. */
export function* exhaust(context: ModelContext, search: ProblemSearch, firstRule = 0): Lane {
  const { firstTurn, turnGrowth } = LEARNING_PARAMETERS;
  const { branching, restarts } = search.solver;
  for (let turn = 0; ; turn++) {
    const rules = context.incumbent() ? AFTER_A_SOLUTION : BEFORE_A_SOLUTION;
    branching.followsTarget = false;
    branching.forgetTarget();
    rules[(firstRule + turn) % rules.length](search, context);
    restarts.policy = turn > 0 && context.random.next() < 0.5 ? 'glue' : 'luby';
    const outcome = yield* takeTurn(context, search, firstTurn + turnGrowth * turn);
    if (outcome === 'infeasible') return;
    if (outcome === 'solution') {
      const x = search.point();
      const isTaken = handOver(context, x);
      yield 'worked';
      // A rule that has found a solution goes on.
      if (isTaken) turn--;
      if (isTaken || search.isSound) search.requireBetterThan(objectiveValue(context.problem, x));
      else search.excludeIntegers(x);
    } else if (search.isSound) context.raiseBound(search.bound(), 'exact');
  }
}

export function* learningLane(context: ModelContext): Lane {
  for (let refinement = 0; refinement <= LEARNING_PARAMETERS.refinements; refinement++) {
    const search = encode(context, refinement);
    yield* exhaust(context, search);
    if (search.isSound) return claim(context, search.bound());
    if (!search.needsCompletion || context.incumbent()) return;
  }
}

function claim(context: ModelContext, bound: number): void {
  const best = context.incumbent();
  if (bound < Infinity) context.raiseBound(bound, 'exact');
  else if (!best) context.conclude('infeasible', 'exact');
  if (best && relativeGap(best.objective, bound) <= OPTIMALITY_GAP) context.conclude('optimal');
}
