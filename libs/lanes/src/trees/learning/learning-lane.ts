// Lazy clause generation on the whole problem. Each solution, from any lane, lowers a limit on the objective. When no
// point is left under that limit, the best solution is optimal, or with no solution the problem is infeasible.
import { ProblemSearch } from '@nint/learning';
import { entryCount, objectiveValue, OPTIMALITY_GAP, relativeGap } from '@nint/model';
import type { Incumbent } from '@nint/numerics';
import type { Lane, LaneStep } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import { handOver } from './hand-over';
import { AFTER_A_SOLUTION, BEFORE_A_SOLUTION, type PhaseRule, relaxed } from './phases';

export const LEARNING_PARAMETERS = {
  /** The work of a turn under one rule for phases, in passes over the problem. Each later turn has this share more. */
  firstTurn: 400,
  turnGrowth: 0.1,
  /** Continuous variables get up to so many more decimal places where their grid has no solution. */
  refinements: 2,
} as const;

/** The solver gives way to the other lanes after about ten milliseconds. */
const STEP_OPERATIONS = 5e6;
const ENCODING_COST_PER_ENTRY = 200;
/** The very first turn is short: it settles the easy models, and the others need the relaxed point. */
const OPENING_SHARE = 0.25;
const SOLUTION_COST_PER_ENTRY = 20;
/** A small problem's turns are as long as those of one with so many entries. */
const MIN_ENTRIES = 2e4;

export function encode({ problem, clock }: ModelContext, refinement = 0): ProblemSearch {
  clock.spend(ENCODING_COST_PER_ENTRY * entryCount(problem));
  return new ProblemSearch(problem, refinement);
}

/** Hands a solution over, and makes sure that the search does not find it again. */
function* takeSolution(context: ModelContext, search: ProblemSearch): Lane {
  const x = search.point();
  const isTaken = handOver(context, x);
  search.solver.spend(SOLUTION_COST_PER_ENTRY * entryCount(context.problem));
  yield 'worked';
  if (isTaken || search.isSound) search.requireBetterThan(objectiveValue(context.problem, x));
  else search.excludeIntegers(x);
}

/** Searches under one rule for phases, for about so many operations. Returns false if no point is left. */
function* takeTurn(
  context: ModelContext,
  search: ProblemSearch,
  rule: PhaseRule,
  operations: number,
): Generator<LaneStep, boolean> {
  const { solver } = search;
  const end = solver.operations + operations;
  for (let guide: Incumbent | null | undefined; solver.operations < end;) {
    const before = solver.operations;
    const best = context.incumbent();
    if (best) search.requireBetterThan(best.objective);
    if (best !== guide) rule(search, context);
    guide = best;
    const outcome = search.solve({ operations: STEP_OPERATIONS });
    context.clock.spend(solver.operations - before);
    if (outcome === 'infeasible') return false;
    if (outcome === 'solution') yield* takeSolution(context, search);
    else yield 'worked';
  }
  return true;
}

/** Passes on what is proved with no decision. */
function publish(context: ModelContext, search: ProblemSearch): void {
  const bound = search.bound();
  if (bound === Infinity) return;
  context.raiseBound(bound, 'exact');
  context.pool?.narrow(search.ranges());
}

/** Searches until the grid has no better point. It limits the objective only in steps that begin with a solution. */
export function* exhaust(context: ModelContext, search: ProblemSearch, firstRule = 0): Lane {
  const { firstTurn, turnGrowth } = LEARNING_PARAMETERS;
  const { branching, restarts } = search.solver;
  const unit = firstTurn * Math.max(MIN_ENTRIES, entryCount(context.problem));
  for (let turn = 0; ; turn++) {
    const rules = context.incumbent() ? AFTER_A_SOLUTION : BEFORE_A_SOLUTION;
    branching.followsTarget = false;
    branching.savesPhases = true;
    branching.forgetTarget();
    restarts.policy = turn > 0 && context.random.next() < 0.5 ? 'glue' : 'luby';
    const rule = rules[(firstRule + turn) % rules.length];
    if (rule === relaxed && !context.rounder.root.point) yield* context.rounder.root.estimate();
    if (!(yield* takeTurn(context, search, rule, unit * (turn === 0 ? OPENING_SHARE : 1 + turnGrowth * turn)))) return;
    if (search.isSound) publish(context, search);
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
