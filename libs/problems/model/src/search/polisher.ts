// An answer never spends the tolerance: a point that needs it is solved again with its choices fixed, or is refused.
import { boxOfChoices, exactRelaxationOf, spendsNoTolerance } from '@nint/lanes';
import {
  CheckedRelaxation,
  ExactRelaxation,
  exactSize,
  finishWithin,
  fitsItsScale,
  isInSafeRange,
  type LpEngines,
  type NodeResult,
  type SafeRelaxation,
  simplexWork,
} from '@nint/lp';
import {
  hasExpressions,
  hasQuadraticRows,
  isFeasible,
  isLinear,
  largestViolation,
  objectiveRounding,
  objectiveValue,
  type Problem,
  roundedPoint,
} from '@nint/model';
import { Clock } from '@nint/numerics';

/** Up to this tableau every solution is compared with the exact one, which also shows up nearly parallel rows. */
const ALWAYS_EXACT = { inRange: 150, outside: 2500 };
/** One exact solve may take so many units of work, and one LP this share of the time budget. */
const EXACT_BUDGET = 0.05;
const LP_SHARE = 0.1;
/** The LP is not begun if, with no choice fixed, it would be expected to take so many times the whole budget. */
const HOPELESS_LP = 5;
/** On a model in the safe range that is too large to solve exactly, a violation below this is an LP's rounding. */
const LP_ROUNDING = 1e-9;

export class Polisher {
  private readonly applies: boolean;
  private readonly hasContinuous: boolean;
  private readonly exactClock = new Clock(true);
  private comparesAlways: boolean;
  /** Set where an LP would run out of time, as it will once one has. */
  private isLpSlow: boolean;
  private isSafe: boolean | undefined;
  private exact: ExactRelaxation | null | undefined;
  private checked: SafeRelaxation | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly engines: LpEngines,
    private readonly timeBudget: number,
  ) {
    const size = exactSize(problem);
    this.isLpSlow = simplexWork(problem) > engines.clock.operationsIn(HOPELESS_LP * timeBudget);
    this.hasContinuous = problem.integer.includes(0);
    // A local solve keeps curved rows to a hundredth of the tolerance by itself.
    this.applies = !hasExpressions(problem) && !hasQuadraticRows(problem);
    this.comparesAlways =
      this.hasContinuous && (size <= ALWAYS_EXACT.inRange || (size <= ALWAYS_EXACT.outside && !isInSafeRange(problem)));
  }

  /** For a verified solution: itself, one that needs no tolerance, or null where its choices allow none. */
  polish(x: Float64Array): Float64Array | null {
    const { problem } = this;
    if (hasQuadraticRows(problem) && !hasExpressions(problem)) return fitsItsScale(problem, x) ? x : null;
    const isClean = !this.applies || spendsNoTolerance(problem, x);
    if (isClean && !this.comparesAlways) return x;
    if (!this.hasContinuous) return null;
    if (!isClean && this.isOnlyRounded(x)) return x;
    const result = this.solveChoicesOf(x);
    if (result?.bound === Infinity) return null;
    const isPossible = result && objectiveValue(problem, x) >= result.bound - objectiveRounding(problem, x);
    return isClean && isPossible ? x : (this.solutionOf(result) ?? x);
  }

  /** The best solution with the choices of any point, if one is found. */
  complete(point: Float64Array): Float64Array | null {
    return this.applies && this.hasContinuous ? this.solutionOf(this.solveChoicesOf(point)) : null;
  }

  dispose(): void {
    this.checked?.dispose();
  }

  private isOnlyRounded(x: Float64Array): boolean {
    const { problem } = this;
    if (this.exactRelaxation() || largestViolation(problem, x) > LP_ROUNDING) return false;
    return (this.isSafe ??= isInSafeRange(problem));
  }

  private exactRelaxation(): ExactRelaxation | null {
    if (this.exact === undefined) this.exact = exactRelaxationOf(this.problem, this.exactClock);
    return this.exact;
  }

  private solutionOf(result: NodeResult | null): Float64Array | null {
    const x = result?.x && roundedPoint(this.problem, result.x);
    return x && isFeasible(this.problem, x) ? x : null;
  }

  private solveChoicesOf(x: Float64Array): NodeResult | null {
    const { problem, engines, exactClock } = this;
    const { clock } = engines;
    const box = boxOfChoices(problem, x);
    const exact = this.exactRelaxation();
    if (exact) {
      const began = exactClock.now();
      const result = finishWithin(exact.solve(box), exactClock, EXACT_BUDGET);
      clock.spend(exactClock.operationsIn(exactClock.now() - began));
      if (result) return result;
      [this.exact, this.comparesAlways] = [null, false];
    }
    if (!engines.hasHighs || !isLinear(problem) || this.isLpSlow) return null;
    this.checked ??= new CheckedRelaxation(engines.highs, problem, clock);
    const result = finishWithin(this.checked.solve(box, box), clock, LP_SHARE * this.timeBudget);
    this.isLpSlow = !result;
    return result;
  }
}
