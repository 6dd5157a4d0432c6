// A roster or a commitment problem, behind the few operations that the pipeline needs of either.
import type { Model } from '@nint/model';
import type { Clock } from '@nint/numerics';
import {
  type Commitment,
  CommitmentProgram,
  dispatchAtPoint,
  dispatchCost,
  dispatchFor,
  dispatchOf,
  dispatchPointSize,
  explainDispatch,
  COMMITMENT_LANES,
} from '@nint/problems/commitment';
import type { ScheduleSearch, ScheduleVerdict } from '@nint/problems/common';
import {
  choiceCount,
  compileRoster,
  explainRoster,
  gridOf,
  linesAt,
  ROSTER_LANES,
  pointOfGrid,
  type Roster,
  rosterCost,
} from '@nint/problems/roster';
import type { Highs } from 'highs';

/** Plain data. A schedule for it travels as a *point*, whose layout is this library's own. */
export type Scheduling =
  | { readonly kind: 'roster'; readonly roster: Roster }
  | { readonly kind: 'commitment'; readonly commitment: Commitment };

/** A plain linear model with the same least cost. */
export interface Compiled {
  readonly model: Model;
  /** The schedule, as a point, at a solution of the model. */
  decode(x: Float64Array, highs: Highs, clock: Clock): Float64Array | null;
}

export interface Operations extends ScheduleSearch<unknown> {
  readonly name: string;
  readonly pointSize: number;
  /** The roster or the commitment problem, as its lanes take it. */
  readonly problem: unknown;
  /** Why the lanes search as they do. */
  readonly reason: string;
  explain(x: Float64Array): ScheduleVerdict;
  compile(): Compiled;
}

function rosterOperations(roster: Roster): Operations {
  const isChoice = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < choiceCount(roster);
  return {
    name: roster.name,
    pointSize: roster.employees.length * roster.period.days,
    problem: roster,
    lanes: ROSTER_LANES,
    sharesFirstSolution: true,
    reason:
      "Each employee's own rules stay in X, where a path search keeps them; cover, fairness and integrality move into the objective.",
    costOf: (x) => (x.every(isChoice) ? rosterCost(roster, gridOf(roster, x)) : Infinity),
    explain: (x) => explainRoster(roster, gridOf(roster, x)),
    completed: (x) => x,
    compile() {
      const program = compileRoster(roster);
      return { model: program.model(roster.name), decode: (x) => pointOfGrid(roster, linesAt(program, x)) };
    },
  };
}

function commitmentOperations(problem: Commitment): Operations {
  return {
    name: problem.name,
    pointSize: dispatchPointSize(problem),
    problem,
    lanes: COMMITMENT_LANES,
    sharesFirstSolution: false,
    reason:
      "Each unit's own limits stay in X; demand, reserve and integrality move into the objective. The rounded commitments are dispatched by an LP.",
    costOf(x) {
      const dispatch = dispatchOf(problem, x);
      const isWhole = dispatch.thermals.every(({ on }) => Array.from(on).every((value) => value === 0 || value === 1));
      return isWhole ? dispatchCost(problem, dispatch) : Infinity;
    },
    explain(x) {
      const dispatch = dispatchOf(problem, x);
      return explainDispatch(problem, dispatch, dispatch.prices);
    },
    completed: (x, highs, clock) =>
      dispatchFor(
        problem,
        dispatchOf(problem, x).thermals.map(({ on }) => on),
        highs,
        clock,
      ),
    compile() {
      const program = new CommitmentProgram(problem);
      return {
        model: program.model(problem.name),
        decode: (x, highs, clock) => dispatchAtPoint(program, x, highs, clock),
      };
    },
  };
}

export function operationsOf(scheduling: Scheduling): Operations {
  return scheduling.kind === 'roster'
    ? rosterOperations(scheduling.roster)
    : commitmentOperations(scheduling.commitment);
}
