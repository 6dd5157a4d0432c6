// The adaptive part of ALNS (Ropke and Pisinger, 2006; Hendel, 2022): which sub-solver and operator run next, on how
// many decisions, and for how long.
import { clamp, isLinear } from '@nint/model';
import { type Account, rewardByRecentRate, StrideScheduler } from '@nint/numerics';
import type { Operator } from './operators/operator';
import type { SearchSpace } from './search-space';
import type { SearchEnd, SubSearch, SubSolver } from './sub-solvers/sub-solver';

export const ALNS_PARAMETERS = {
  /** The sub-solver, and the operator, that gains fastest gets this many times its weight. */
  solverBoost: 10,
  operatorBoost: 10,
  /** Gains fade by a factor of e in this share of the time so far. */
  fadingShare: 0.25,
  /** A size shrinks by this after a search that ran out of time with no gain. */
  shrinkage: 0.7,
  /** It grows by at most the first until a search has run out of time, and by the second from then on. */
  openingGrowth: 3,
  settledGrowth: 1.3,
} as const;

const MIN_SIZE = 4;
const MIN_FADING_TIME = 0.2;
const MIN_FITNESS = 0.01;
/** A search that closes in this share of its time would have been easy for any sub-solver. */
const TRIVIAL_SHARE = 0.1;
/** Products make each free integer far dearer, so a first neighbourhood then has no more than these. */
const FIRST_QUADRATIC_SIZE = 20;
/** A search may take this share of the time since the last gain. */
const STALL_SHARE = 0.15;
/** A search counts as at least this share of its time, so that trivial ones do not crowd out the rest. */
const MIN_CHARGE = 0.1;

/** An operator under one sub-solver, with the size that suits the two. */
export interface SizedOperator {
  readonly operator: Operator;
  size: number;
  hasRunOut: boolean;
  /** Falls while its smallest neighbourhoods are too hard, or its largest hold nothing. */
  fitness: number;
}

interface OpenSolver {
  readonly solver: SubSolver;
  readonly search: (search: SubSearch) => SearchEnd;
  readonly operators: StrideScheduler<SizedOperator>;
}

export interface Turn {
  readonly solver: Account<OpenSolver>;
  readonly operator: Account<SizedOperator>;
  readonly seconds: number;
}

export interface Outcome {
  /** `skipped`: the operator had nothing to go by. */
  readonly end: SearchEnd | 'skipped';
  /** The fall of the objective, relative. */
  readonly gain: number;
  /** All the time that the turn took, and the share of its time limit that the search used. */
  readonly seconds: number;
  readonly usedShare: number;
}

export class Portfolio {
  private readonly solvers: StrideScheduler<OpenSolver>;
  private spent = 0;
  private stalledFor = 0;

  constructor(
    private readonly space: SearchSpace,
    solvers: readonly SubSolver[],
    operators: readonly Operator[],
  ) {
    const { context, decisions } = space;
    const largest = Math.min(isLinear(context.problem) ? Infinity : FIRST_QUADRATIC_SIZE, decisions.length / 2);
    const { solverBoost, operatorBoost, fadingShare } = ALNS_PARAMETERS;
    const fadingTime = (): number => MIN_FADING_TIME + fadingShare * this.spent;
    this.solvers = new StrideScheduler(rewardByRecentRate(solverBoost, fadingTime));
    for (const solver of solvers.filter(({ applies }) => applies(context.problem))) {
      const strides = new StrideScheduler<SizedOperator>(rewardByRecentRate(operatorBoost, fadingTime));
      for (const operator of operators.filter(({ applies }) => applies(space))) {
        const sized = { operator, size: Math.min(solver.firstSize, largest), hasRunOut: false, fitness: 1 };
        strides.add(sized, () => operator.weight * sized.fitness, solver.shortestSearch / operator.weight);
      }
      this.solvers.add(
        { solver, search: solver.open(context), operators: strides },
        () => solver.weight,
        solver.shortestSearch / 2,
      );
    }
  }

  next(hasSolution: boolean): Turn | null {
    const solver = this.solvers.next();
    const operator = solver?.client.operators.next(({ operator }) => hasSolution || operator.needsNoSolution === true);
    if (!solver || !operator) return null;
    const { shortestSearch, longestShare } = solver.client.solver;
    const longest = longestShare * this.space.context.timeBudget;
    return {
      solver,
      operator,
      seconds: Math.min(longest, shortestSearch * (1 + (STALL_SHARE * this.stalledFor) / 0.1)),
    };
  }

  record({ solver, operator, seconds: allowed }: Turn, outcome: Outcome): void {
    const { end, gain, seconds } = outcome;
    this.stalledFor = gain > 0 ? this.stalledFor / 2 : this.stalledFor + seconds;
    this.spent += seconds;
    this.solvers.charge(solver, seconds, gain);
    solver.client.operators.charge(operator, seconds + (end === 'skipped' ? 1 : MIN_CHARGE) * allowed, gain);
    if (end !== 'skipped') this.resize(operator.client, outcome);
    if (end === 'closed') this.passOnSize(solver.client.solver, operator.client, outcome.usedShare < TRIVIAL_SHARE);
  }

  /** A size that one sub-solver has closed is one that a slower sub-solver need not work its way up to. */
  private passOnSize(source: SubSolver, { operator, size }: SizedOperator, wasTrivial: boolean): void {
    for (const { client } of this.solvers.accounts) {
      const isSlower = client.solver.shortestSearch > source.shortestSearch;
      for (const { client: other } of client.operators.accounts)
        if (other.operator === operator && !other.hasRunOut && (isSlower || wasTrivial))
          other.size = Math.max(other.size, size);
    }
  }

  /** Aims at searches that close in half their time. */
  private resize(sized: SizedOperator, { end, gain, usedShare }: Outcome): void {
    const { shrinkage, openingGrowth, settledGrowth } = ALNS_PARAMETERS;
    sized.hasRunOut ||= end !== 'closed';
    const growth = clamp(Math.sqrt(0.5 / usedShare), 1, sized.hasRunOut ? settledGrowth : openingGrowth);
    const wanted = sized.size * (end === 'closed' ? growth : gain > 0 ? 1 : shrinkage);
    sized.size = clamp(wanted, Math.min(MIN_SIZE, this.space.decisions.length), this.space.decisions.length);
    sized.fitness = gain > 0 || wanted === sized.size ? 1 : Math.max(MIN_FITNESS, sized.fitness / 3);
  }
}
