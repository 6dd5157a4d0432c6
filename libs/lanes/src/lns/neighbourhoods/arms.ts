import type { MipStatus } from '@nint/lp';
import { type Kind, KINDS } from './kinds';
import type { SubSolver } from './sub-solvers';

/** A search that closes in its whole span keeps its size. One that takes 1/k of it grows by k to this power. */
const GROWTH_POWER = 0.5;
/** It grows by at most the first until a search has run out of time, and by the second from then on. */
const GREATEST_GROWTH = { opening: 2.5, settled: 1.3 };
/** A core is much the same each time, so one that has closed is worth searching again only if it is this much wider. */
const LEAST_CORE_GROWTH = 1.5;
/** The size shrinks after a search that ran out of time. */
const SHRINKAGE = 0.7;
const LEAST_SIZE = 5;
/** An arm's record fades by this with each of its searches. */
const MEMORY = 0.7;
/** An arm that gains nothing still gets this share of the time of the best. */
const LEAST_SHARE = 0.25;
/** A neighbourhood is taken to be worth its size to this power. */
const REACH_POWER = 3;
const LEAST_APTITUDE = 0.1;
/** A search counts as at least this share of the span, so that trivial ones do not crowd out the rest. */
const LEAST_CHARGE = 0.05;

/** One kind of neighbourhood under one solver, with the size that suits them and its record. */
export interface Arm {
  readonly kind: Kind;
  readonly solver: SubSolver;
  /** The integers that it leaves free. */
  size: number;
  isTried: boolean;
  hasRunOut: boolean;
  /** Its recent gain for each unit of time. */
  rate: number;
  /** The time that it has taken, each part divided by its share at that time. */
  pass: number;
}

export function nextArm(arms: readonly Arm[]): Arm {
  return arms.reduce((a, b) => (b.pass < a.pass ? b : a));
}

/** Sets the arm's solver against the others on this problem, by the sizes that each can search in its span. */
function aptitude({ solver }: Arm, arms: readonly Arm[]): number {
  const reach = (one: SubSolver): number =>
    arms.reduce((sum, arm) => sum + (arm.solver === one ? arm.size ** REACH_POWER / one.span : 0), 0);
  return Math.max(LEAST_APTITUDE, reach(solver) / Math.max(...arms.map((arm) => reach(arm.solver))));
}

export function charge(arm: Arm, arms: readonly Arm[], gain: number, time: number): void {
  const charged = time + LEAST_CHARGE * arm.solver.span;
  arm.rate = MEMORY * arm.rate + ((1 - MEMORY) * gain) / charged;
  const best = Math.max(...arms.map(({ rate }) => rate));
  arm.pass += charged / Math.max(LEAST_SHARE * aptitude(arm, arms), best > 0 ? arm.rate / best : 0);
}

/** The solver's arms that have not been tried yet begin no smaller. */
export function resize(arm: Arm, arms: readonly Arm[], status: MipStatus, searchTime: number, largest: number): void {
  const isComplete = status === 'closed' || status === 'infeasible';
  arm.hasRunOut ||= !isComplete;
  const greatest = arm.hasRunOut ? GREATEST_GROWTH.settled : GREATEST_GROWTH.opening;
  const least = arm.kind === KINDS.core ? LEAST_CORE_GROWTH : 1;
  const growth = Math.max(least, Math.min((arm.solver.span / (2 * searchTime)) ** GROWTH_POWER, greatest));
  arm.size = Math.min(Math.max(arm.size * (isComplete ? growth : SHRINKAGE), LEAST_SIZE), largest);
  arm.isTried = true;
  for (const other of arms)
    if (!other.isTried && other.solver === arm.solver) other.size = Math.max(other.size, arm.size);
}
