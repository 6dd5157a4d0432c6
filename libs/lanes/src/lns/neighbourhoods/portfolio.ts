// The adaptive part of ALNS (Ropke and Pisinger, 2006; Hendel, 2022): which sub-solver and operator run next, on how
// many decisions, and for how long.
import { clamp, isLinear } from '@nint/model';
import { type Account, lowest, rewardByRecentRate, StrideScheduler } from '@nint/numerics';
import type { Operator } from './operators/operator';
import type { SearchSpace } from './search-space';
import type { SearchEnd, SubSearch, SubSolver } from './sub-solvers/sub-solver';

export const ALNS_PARAMETERS = {
  /** The sub-solver, and the operator, that gains fastest gets this many times its weight. */
  solverBoost: 8,
  operatorBoost: 8,
  /** Gains fade by a factor of e in this share of the time so far. */
  fadingShare: 0.25,
  /** A size shrinks by this after a search that ran out of time with no gain. */
  shrinkage: 0.7,
  /** It grows by this after one that ran out of time, but gained. */
  gainingGrowth: 1.2,
  /** It grows by at most the first until a search has run out of time, and by the second from then on. */
  openingGrowth: 3,
  settledGrowth: 1.3,
} as const;

const MIN_SIZE = 4;
/** Most variables of a patch turn out to be stuck, so on a large model a first one has this share of all decisions. */
const FIRST_SHARE = 0.025;
/** Sizes aim at searches that close in this share of their time. */
const TARGET_SHARE = 0.5;
/** About what it costs to cut out and presolve an entry. */
const SET_UP_TIME_PER_ENTRY = 2e-6;
/** A search that was too small to tell anything is charged this share of its time, so that each operator gets a true trial. */
const CALIBRATION_CHARGE = 0.1;
/** A slow sub-solver has too few turns to rank the operators itself, so by this chance any takes the leading one. */
const LEADER_CHANCE = 0.3;
const MIN_FADING_TIME = 0.2;
const MIN_FITNESS = 0.01;
/** A search that closes in this share of its time would have been easy for any sub-solver. */
const TRIVIAL_SHARE = 0.1;
/** Products make each free integer far dearer, so a first neighbourhood then has no more than these. */
const FIRST_QUADRATIC_SIZE = 20;
/** Searches get longer by their first length with each such time that passes without a gain. */
const STALL_TIME = 0.7;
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
  /** The time of all turns so far. */
  spent = 0;
  private stalledFor = 0;

  constructor(
    private readonly space: SearchSpace,
    solvers: readonly SubSolver[],
    operators: readonly Operator[],
  ) {
    const { solverBoost, fadingShare } = ALNS_PARAMETERS;
    const fadingTime = (): number => MIN_FADING_TIME + fadingShare * this.spent;
    const suited = operators.filter(({ applies }) => applies(space));
    this.solvers = new StrideScheduler(rewardByRecentRate(solverBoost, fadingTime));
    for (const solver of solvers) {
      const weight = solver.weightOn(space);
      if (weight === 0) continue;
      const open = {
        solver,
        search: solver.open(space.context),
        operators: this.operatorsUnder(solver, suited, fadingTime),
      };
      // Quick sub-solvers go first, and find the sizes for the slow ones. Chance makes the threads differ.
      const wait = solver.firstTurnAfter?.(space) ?? space.context.random.between(0.1, 1) * solver.shortestSearch;
      this.solvers.add(open, () => weight, wait / weight);
    }
  }

  next(hasSolution: boolean): Turn | null {
    const solver = this.solvers.next();
    const hasBegun = solver?.client.operators.accounts.some(({ time }) => time > 0);
    const leader =
      hasSolution && hasBegun && this.space.context.random.next() < LEADER_CHANCE ? this.leader() : undefined;
    const operator = solver?.client.operators.next(({ operator, fitness }) =>
      leader ? operator === leader && fitness === 1 : hasSolution || operator.needsNoSolution === true,
    );
    if (!solver || !operator) return null;
    const { shortestSearch, longestShare } = solver.client.solver;
    const longest = longestShare * this.space.context.timeBudget;
    return {
      solver,
      operator,
      seconds: Math.min(longest, shortestSearch * (1 + this.stalledFor / STALL_TIME)),
    };
  }

  record({ solver, operator, seconds: allowed }: Turn, outcome: Outcome): void {
    const { end, gain, seconds } = outcome;
    this.stalledFor = gain > 0 ? this.stalledFor / 2 : this.stalledFor + seconds;
    this.spent += seconds;
    const isCalibrating =
      end === 'closed' &&
      !operator.client.hasRunOut &&
      operator.client.fitness === 1 &&
      outcome.usedShare < TARGET_SHARE;
    const charge = isCalibrating ? CALIBRATION_CHARGE : 1;
    this.solvers.charge(solver, charge * seconds, charge * gain);
    solver.client.operators.charge(
      operator,
      charge * (seconds + (end === 'skipped' ? 1 : MIN_CHARGE) * allowed),
      charge * gain,
    );
    if (end !== 'skipped') this.resize(operator.client, outcome);
    if (end === 'closed') this.passOnSize(solver.client.solver, operator.client, outcome.usedShare < TRIVIAL_SHARE);
  }

  /** The operator that has lately gained the most under any sub-solver. */
  private leader(): Operator | undefined {
    const accounts = this.solvers.accounts.flatMap(({ client }) => client.operators.accounts);
    return lowest(
      accounts.filter(({ gain, client }) => gain > 0 && !client.operator.needsNoSolution),
      ({ gain }) => -gain,
    )?.client.operator;
  }

  private operatorsUnder(
    solver: SubSolver,
    operators: readonly Operator[],
    fadingTime: () => number,
  ): StrideScheduler<SizedOperator> {
    const { context, decisions, dependentEntries } = this.space;
    const strides = new StrideScheduler<SizedOperator>(rewardByRecentRate(ALNS_PARAMETERS.operatorBoost, fadingTime));
    const size = Math.min(
      Math.max(solver.firstSize, FIRST_SHARE * decisions.length),
      isLinear(context.problem) ? Infinity : FIRST_QUADRATIC_SIZE,
      decisions.length / 2,
    );
    for (const operator of operators) {
      const setUp = operator.isLocal ? 0 : SET_UP_TIME_PER_ENTRY * dependentEntries;
      const suitability = Math.min(1, solver.shortestSearch / setUp) ** 2;
      const sized = {
        operator,
        size: operator.isGuided ? Math.min(size, solver.firstSize) : size,
        hasRunOut: false,
        fitness: 1,
      };
      const wait =
        operator.opensUnder?.includes(solver.name) && suitability === 1
          ? 0
          : solver.shortestSearch * context.random.between(0.5, 1);
      strides.add(sized, () => operator.weight * suitability * sized.fitness, wait / (operator.weight * suitability));
    }
    return strides;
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

  private resize(sized: SizedOperator, { end, gain, usedShare }: Outcome): void {
    const { shrinkage, gainingGrowth, openingGrowth, settledGrowth } = ALNS_PARAMETERS;
    sized.hasRunOut ||= end !== 'closed';
    const growth = clamp(Math.sqrt(TARGET_SHARE / usedShare), 1, sized.hasRunOut ? settledGrowth : openingGrowth);
    const wanted =
      sized.size *
      (end === 'closed' ? growth : gain > 0 ? gainingGrowth : end === 'oversized' ? shrinkage ** 2 : shrinkage);
    sized.size = clamp(wanted, Math.min(MIN_SIZE, this.space.decisions.length), this.space.decisions.length);
    sized.fitness = gain > 0 || wanted === sized.size ? 1 : Math.max(MIN_FITNESS, sized.fitness / 3);
  }
}
