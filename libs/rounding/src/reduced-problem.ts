import { fitsClosely, isConvex, isInSafeRange } from '@nint/lp';
import {
  clamp,
  entryCount,
  expandPoint,
  isFeasible,
  isLinear,
  type LinearProgram,
  projectPoint,
  restrict,
} from '@nint/model';
import type { ReduceContext } from './context';
import { ContinuousSolver } from './continuous/continuous-solver';
import type { FixAndPropagate } from './fix-and-propagate';

/** The first few reduced LPs are solved afresh and small. More than these, and one warm LP serves them all. */
const COLD_SOLVES = 3;
/** Counted operations to restrict a problem, for each entry. */
const RESTRICT_COST = 60;

/** Remark 1: with the integers fixed, solves for the continuous variables. */
export class ReducedProblem {
  readonly isEmpty: boolean;
  private readonly solver: ContinuousSolver;
  private program: LinearProgram | null = null;
  private solves = 0;

  constructor(
    private readonly context: ReduceContext,
    private readonly fixer: FixAndPropagate,
  ) {
    this.isEmpty = context.problem.integer.every((whole) => whole === 1);
    this.solver = new ContinuousSolver(context.engines);
  }

  /** A feasible point with the integers of x, which are whole; or null. */
  solve(x: Float64Array, timeBudget: number): Float64Array | null {
    const { problem, clock } = this.context;
    const verified = (point: Float64Array | null): Float64Array | null => {
      clock.spend(2 * entryCount(problem));
      return point && isFeasible(problem, point) ? point : null;
    };
    if (this.isEmpty) return verified(x);
    if (isLinear(problem) && ++this.solves > COLD_SOLVES) {
      const lower = problem.lower.map((bound, j) => (problem.integer[j] ? x[j] : bound));
      const upper = problem.upper.map((bound, j) => (problem.integer[j] ? x[j] : bound));
      this.program ??= this.context.engines.openRepeated(problem);
      this.program.setBounds(lower, upper);
      const status = this.program.solve(timeBudget);
      if (status === 'infeasible') return null;
      const point = status === 'optimal' ? this.program.point().map((v, j) => clamp(v, lower[j], upper[j])) : null;
      if (verified(point)) return point;
    }
    return verified(this.solveRestricted(x, timeBudget)) ?? verified(x);
  }

  dispose(): void {
    this.program?.dispose();
  }

  /** Propagation first turns the rows that the integers have left with one variable into bounds. */
  private solveRestricted(x: Float64Array, timeBudget: number): Float64Array | null {
    const { problem, clock } = this.context;
    const { domain, integers } = this.fixer;
    const mark = domain.mark();
    const isInside = integers.every((j) => x[j] >= domain.lower[j] && x[j] <= domain.upper[j]);
    if (isInside) for (const j of integers) domain.narrow(j, x[j], x[j]);
    const restriction = isInside && domain.propagate() ? restrict(problem, domain.lower, domain.upper) : null;
    this.fixer.undoTo(mark);
    clock.spend(RESTRICT_COST * entryCount(problem));
    if (restriction === null) return null;
    const { status, point } = this.solver.solve(restriction.problem, projectPoint(restriction, x), timeBudget);
    if (!point) return null;
    const full = expandPoint(restriction, point).map(
      (value, j) => clamp(value, problem.lower[j], problem.upper[j]) + 0,
    );
    // The proving lane has a stronger proof for a convex problem, and no tolerance is believed outside the safe range.
    if (status === 'unbounded' && !isConvex(problem) && isInSafeRange(problem) && fitsClosely(problem, problem, full))
      this.context.conclude('unbounded');
    return full;
  }
}
