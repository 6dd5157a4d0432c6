// Large neighbourhood search by propagation (Shaw, 1998). No smaller problem is built: one solver holds the whole
// problem, the kept decisions are required in it, and a checkpoint takes them back. A neighbourhood thus takes about a
// millisecond. A neighbour that is as good is accepted too, so the search crosses the plateaus of a timetable.
import type { ProblemSearch } from '@nint/learning';
import { clamp, entryCount, improves, objectiveValue } from '@nint/model';
import { type Incumbent, rewardByRate, StrideScheduler } from '@nint/numerics';
import type { Lane } from '@nint/rounding';
import type { ModelContext } from '../../model-lane';
import { handOver } from '../../trees/learning/hand-over';
import { encode, exhaust } from '../../trees/learning/learning-lane';
import { type Decisions, decisionsOf } from './decisions';
import { Selection, type Selector, SELECTORS } from './selections';

export const PROPAGATION_PARAMETERS = {
  /** The conflicts of one neighbourhood. */
  conflicts: 200,
  /** The share of the decisions that a first neighbourhood frees. */
  firstShare: 0.1,
  /** A neighbourhood grows by this factor when it was searched to the end, and otherwise shrinks; at first by more. */
  resizing: 1.1,
  /** The share of the searches that accept a neighbour that is only as good. */
  sidewaysShare: 0.5,
  /** The share of them in which whatever has a cost first tries its cheap bound. */
  optimisticShare: 0.5,
  /** The operator that gains the fastest gets this many times the work of one that gains nothing. */
  greatestBoost: 20,
} as const;

/** The part of an operator's record that outlasts one more of its runs. */
const MEMORY = 0.98;
/** However few its conflicts, a search ends after so many passes over the problem, which has at least so many entries. */
const MAX_PASSES = 200;
const MIN_ENTRIES = 1e4;
const MIN_SHARE = 1e-4;

/** Until there is a solution it seeks one, and begins with another rule for phases than `learning` does. */
const OPENING_RULE = 2;

interface Operator {
  readonly decisions: Decisions;
  readonly select: Selector;
  /** The share of the decisions that it frees. */
  share: number;
  runs: number;
}

function resize(operator: Operator, grows: boolean): void {
  const factor = Math.max(PROPAGATION_PARAMETERS.resizing, 1 + 1 / Math.sqrt(++operator.runs));
  operator.share = clamp(grows ? operator.share * factor : operator.share / factor, MIN_SHARE, 1);
}

class NeighbourhoodSearch {
  private readonly rollBack: () => void;

  constructor(
    private readonly context: ModelContext,
    private readonly search: ProblemSearch,
  ) {
    this.rollBack = search.checkpoint();
  }

  /** The best neighbour that it finds, and whether there is no better one. */
  explore(centre: Incumbent, operator: Operator): { found: Incumbent | null; isClosed: boolean } {
    const { search, context } = this;
    const { problem, random } = context;
    const { solver } = search;
    const lastConflict = solver.conflicts + PROPAGATION_PARAMETERS.conflicts;
    const lastOperation = solver.operations + MAX_PASSES * Math.max(MIN_ENTRIES, entryCount(problem));
    const isSideways = random.next() < PROPAGATION_PARAMETERS.sidewaysShare;
    this.rollBack();
    this.keepDecisions(centre.x, operator);
    if (isSideways) search.requireAsGoodAs(centre.objective);
    else search.requireBetterThan(centre.objective);
    search.guide(centre.x);
    if (isSideways) this.scatterPhases(operator.decisions);
    if (random.next() < PROPAGATION_PARAMETERS.optimisticShare) search.guideObjective();
    for (let found: Incumbent | null = null; ;) {
      const outcome = search.solve({
        conflicts: lastConflict - solver.conflicts,
        operations: lastOperation - solver.operations,
      });
      if (outcome !== 'solution') return { found, isClosed: outcome !== 'stopped' };
      const x = search.point();
      found = { x, objective: objectiveValue(problem, x) };
      search.requireBetterThan(found.objective);
      solver.restart();
      search.guideObjective();
    }
  }

  private keepDecisions(x: Float64Array, { decisions, select, share }: Operator): void {
    const { problem, random } = this.context;
    const candidates = decisions.keepsOnlyOnes ? decisions.variables.filter((j) => x[j] === 1) : decisions.variables;
    if (candidates.length === 0) return;
    const selection = new Selection(problem, x, candidates, Math.max(2, Math.round(share * candidates.length)));
    select(selection, random);
    for (let k = 0; k < candidates.length; k++) {
      if (selection.isKept[candidates[k]]) this.search.fix(candidates[k], x[candidates[k]]);
    }
  }

  private scatterPhases({ variables }: Decisions): void {
    const { solver } = this.search;
    const { problem, random } = this.context;
    if (!solver.propagateRoot()) return;
    for (let k = 0; k < variables.length; k++) {
      const j = variables[k];
      const range = solver.upper(j) - solver.lower(j);
      if (range > 0 && problem.cost[j] === 0) solver.branching.phases[j] = solver.lower(j) + random.below(range + 1);
    }
  }
}

export function* propagationLane(context: ModelContext): Lane {
  const { problem, clock } = context;
  const { firstShare, greatestBoost } = PROPAGATION_PARAMETERS;
  const search = encode(context);
  const opening = exhaust(context, search, OPENING_RULE);
  while (!context.incumbent()) {
    if (opening.next().done) return;
    yield 'worked';
  }
  let centre = context.incumbent() as Incumbent;
  const neighbourhoods = new NeighbourhoodSearch(context, search);
  const operators = new StrideScheduler<Operator>(rewardByRate(greatestBoost, MEMORY));
  for (const decisions of decisionsOf(problem, (j) => search.isBranchedOn(j))) {
    for (const select of Object.values(SELECTORS))
      operators.add({ decisions, select, share: firstShare, runs: 0 }, () => 1);
  }
  for (let account = operators.next(); account; account = operators.next()) {
    yield 'worked';
    const best = context.incumbent() ?? centre;
    if (improves(best.objective, centre.objective)) centre = best;
    const operator = account.client;
    const before = search.solver.operations;
    const { found, isClosed } = neighbourhoods.explore(centre, operator);
    const work = search.solver.operations - before + 20 * problem.variableCount;
    const gain = found && improves(found.objective, centre.objective) ? centre.objective - found.objective : 0;
    clock.spend(work);
    operators.charge(account, work, gain);
    if (isClosed || gain === 0) resize(operator, isClosed);
    if (found && (gain === 0 || handOver(context, found.x))) centre = found;
  }
}
