import { awaitHighs } from '@nint/lanes';
import { range } from '@nint/numerics';
import {
  type ScheduleContext,
  type ScheduleLane,
  Portfolio,
  proveByBranching,
  solveSmallMip,
  type Operator,
  type Work,
} from '@nint/problems/common';
import type { Lane } from '@nint/rounding';
import type { Highs } from 'highs';
import type { Commitment } from './commitment';
import { CommitmentProgram } from './compile';
import { plainConflict, TANGLED_CONFLICT } from './conflict';
import { dispatchAtPoint, dispatchFor } from './dispatch-lp';
import { UnitRelaxation } from './relaxation';
import { dispatchOf } from './point';
import { UnitPath } from './unit-path';

/** Rounds of the relaxation before each dive. */
const SETTLING_ROUNDS = 20;
/** How often a dive whose commitments cannot be dispatched is tightened. */
const MAX_TIGHTENINGS = 6;
/** A neighbourhood's branch-and-cut gets this share of the time budget. */
const NEIGHBOURHOOD_SHARE = 0.08;
/** The commitments that a first neighbourhood frees, and the factor by which that follows success and failure. */
const FIRST_FREED = 120;
const FREED_GROWTH = 1.3;
/**
 * The doubt in a commitment is the root of its distance from the relaxed one, plus so much at a start or a stop, and so
 * much by chance for each unit. Across the whole horizon from a neighbourhood's centre, it fades by the last factor.
 */
const DOUBT = { edge: 0.4, luck: 0.5, fading: 6 };
/** Neighbourhoods get this many times the time of dives, while neither gains. */
const NEIGHBOURHOOD_TIME = 2;
/** HiGHS's own heuristics and strong branching solve the whole dispatch over and over, and halve the gain. */
const LEAN_BRANCHING = {
  mip_rel_gap: 1e-4,
  mip_allow_restart: false,
  mip_heuristic_effort: 0,
  mip_heuristic_run_feasibility_jump: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_pscost_minreliable: 0,
};
/** With more units × periods, branch-and-cut runs only where no schedule has been found by a share of the time budget. */
const MAX_CELLS_TO_BRANCH = 600;
const LATE_SHARE = 0.4;

/** Solves the dispatch LP of some commitments, and offers its schedule. Returns whether there was one. */
function* dispatch(problem: Commitment, on: readonly ArrayLike<number>[], context: ScheduleContext): Work<boolean> {
  const x = dispatchFor(problem, on, (yield* awaitHighs(context)).highs, context.clock);
  if (x) context.offer(x);
  return x !== null;
}

function dispatchPoint(program: CommitmentProgram, x: Float64Array, highs: Highs, context: ScheduleContext): void {
  const point = dispatchAtPoint(program, x, highs, context.clock);
  if (point) context.offer(point);
}

/** The operators of one thread. */
class UnitSearch {
  /** The commitments of the relaxation, before any rounding. */
  private relaxed: Float64Array[] = [];
  private freed = FIRST_FREED;

  constructor(
    private readonly problem: Commitment,
    private readonly relaxation: UnitRelaxation,
    private readonly context: ScheduleContext,
  ) {}

  operators(): Operator[] {
    const measured = (work: () => Work): Operator['run'] => {
      const cost = (): number => this.context.incumbent()?.objective ?? 0;
      return function* () {
        const before = cost();
        yield* work();
        return Math.max(0, before - cost());
      };
    };
    const dive = { share: 1, run: measured(() => this.dive()) };
    const neighbourhood = {
      share: NEIGHBOURHOOD_TIME,
      run: measured(() => (this.context.incumbent() ? this.searchNeighbourhood() : this.dive())),
    };
    return this.context.mayBranch ? [dive, neighbourhood] : [dive];
  }

  /** Remark 1: relax, round the commitments, and solve the dispatch LP. */
  private *dive(): Work {
    const { relaxation, context } = this;
    relaxation.release();
    yield* relaxation.settle(SETTLING_ROUNDS);
    context.raiseBound(relaxation.bound());
    this.relaxed = relaxation.commitments.map((unit) => unit.slice());
    for (
      let tries = 0;
      tries <= MAX_TIGHTENINGS && !(yield* dispatch(this.problem, yield* relaxation.dive(), context));
      tries++
    )
      yield* relaxation.tighten();
  }

  /** Frees the commitments that are most in doubt near one period, and solves the small MILP that is left. */
  private *searchNeighbourhood(): Work {
    const { problem, context } = this;
    const { random, timeBudget } = context;
    const { x, objective } = context.incumbent() ?? { x: new Float64Array(0), objective: 0 };
    const on = dispatchOf(problem, x).thermals.map((unit) => unit.on);
    const centre = random.below(problem.periods);
    const doubts = on.flatMap((run, unit) => {
      const luck = random.next();
      return range(0, problem.thermals[unit].mustRun ? 0 : problem.periods).map((t) => {
        const isEdge = run[t] !== (run[t - 1] ?? run[t]) || run[t] !== (run[t + 1] ?? run[t]);
        const doubt =
          Math.sqrt(Math.abs(run[t] - this.relaxed[unit][t])) + DOUBT.edge * Number(isEdge) + DOUBT.luck * luck;
        return {
          cell: unit * problem.periods + t,
          doubt: doubt / (1 + (DOUBT.fading * Math.abs(t - centre)) / problem.periods),
        };
      });
    });
    const free = new Set(
      doubts
        .sort((a, b) => b.doubt - a.doubt)
        .slice(0, this.freed)
        .map(({ cell }) => cell),
    );
    const program = new CommitmentProgram(problem, (unit, t) =>
      free.has(unit * problem.periods + t) ? null : on[unit][t],
    );
    const options = { ...LEAN_BRANCHING, objective_bound: objective };
    const outcome = yield* solveSmallMip(context, program.problem(), NEIGHBOURHOOD_SHARE * timeBudget, options);
    this.freed = Math.min(
      doubts.length,
      Math.ceil(this.freed * FREED_GROWTH ** (outcome.status === 'stopped' ? -1 : 1)),
    );
    if (outcome.x) dispatchPoint(program, outcome.x, (yield* awaitHighs(context)).highs, context);
    yield 'worked';
  }
}

/** Prices demand and reserve, lets each unit answer by a path search, rounds, and dispatches. */
function* unitsLane(problem: Commitment, context: ScheduleContext): Work {
  const conflict = plainConflict(problem);
  if (conflict) return context.refute(conflict);
  const paths = problem.thermals.map((unit) => new UnitPath(unit, problem.periods));
  const first = paths.map((path) =>
    path.cheapest(new Float64Array(2 * problem.periods), new Float64Array(problem.periods)),
  );
  if (!first.every((plan) => plan !== null)) return;
  const search = new UnitSearch(problem, new UnitRelaxation(problem, paths, first, context), context);
  const portfolio = new Portfolio(search.operators(), context.clock);
  for (;;) yield* portfolio.runNext();
}

/** Branch-and-cut on the whole model: for a small one, and for one on which the search has failed. */
function* unitsProofLane(problem: Commitment, context: ScheduleContext): Lane {
  const { clock } = context;
  if (!context.mayBranch) return;
  if (problem.thermals.length * problem.periods > MAX_CELLS_TO_BRANCH) {
    for (const late = clock.now() + LATE_SHARE * context.timeBudget; clock.now() < late; yield 'idle')
      if (context.incumbent()) return;
  }
  const program = new CommitmentProgram(problem);
  // HiGHS takes no MILP without an integer.
  program.binary('unused');
  const { highs } = yield* awaitHighs(context);
  const status = yield* proveByBranching(context, program.problem(), (x) => dispatchPoint(program, x, highs, context));
  if (status === 'infeasible' && !context.incumbent()) context.refute(plainConflict(problem) ?? TANGLED_CONFLICT);
}

export const COMMITMENT_LANES: readonly ScheduleLane<Commitment>[] = [
  {
    method: 'units',
    description: 'Column generation over the schedules of single units, with dives and small MILP neighbourhoods.',
    role: 'penalty',
    parameters: { settlingRounds: SETTLING_ROUNDS, neighbourhoodShare: NEIGHBOURHOOD_SHARE },
    applies: () => true,
    open: (context) => unitsLane(context.problem, context),
  },
  {
    method: 'proof',
    description: 'Branch-and-cut in HiGHS on the compiled model, where it is small or the search has failed.',
    role: 'proof',
    parameters: { maxCells: MAX_CELLS_TO_BRANCH },
    applies: () => true,
    open: (context) => unitsProofLane(context.problem, context),
  },
];
