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
import type { ReduceContext } from '../context';
import { ContinuousSolver } from '../continuous/continuous-solver';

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

  constructor(private readonly context: ReduceContext) {
    this.isEmpty = context.problem.integer.every((whole) => whole === 1);
    this.solver = new ContinuousSolver(context.engines);
  }

  /** A feasible point with the integers of x, which are whole; or null. */
  solve(x: Float64Array, span: number): Float64Array | null {
    const { problem, clock } = this.context;
    const verified = (point: Float64Array | null): Float64Array | null => {
      clock.spend(2 * entryCount(problem));
      return point && isFeasible(problem, point) ? point : null;
    };
    if (this.isEmpty) return verified(x);
    const lower = problem.lower.map((bound, j) => (problem.integer[j] ? x[j] : bound));
    const upper = problem.upper.map((bound, j) => (problem.integer[j] ? x[j] : bound));
    if (isLinear(problem) && ++this.solves > COLD_SOLVES) {
      this.program ??= this.context.engines.openRepeated(problem);
      this.program.setBounds(lower, upper);
      const status = this.program.solve(span);
      if (status === 'infeasible') return null;
      const point = status === 'optimal' ? this.program.point().map((v, j) => clamp(v, lower[j], upper[j])) : null;
      if (verified(point)) return point;
    }
    return verified(this.solveRestricted(x, lower, upper, span)) ?? verified(x);
  }

  dispose(): void {
    this.program?.dispose();
  }

  private solveRestricted(
    x: Float64Array,
    lower: Float64Array,
    upper: Float64Array,
    span: number,
  ): Float64Array | null {
    const { problem, clock } = this.context;
    clock.spend(RESTRICT_COST * entryCount(problem));
    closeSwitchedOff(this.context, lower, upper);
    const restriction = restrict(problem, lower, upper);
    if (restriction === null) return null;
    const { status, point } = this.solver.solve(restriction.problem, projectPoint(restriction, x), span);
    if (status === 'unbounded') this.context.conclude('unbounded');
    return point && expandPoint(restriction, point).map((value, j) => clamp(value, lower[j], upper[j]) + 0);
  }
}

/** A variable whose switch is off is at most zero. As a bound, that takes it out of the reduced problem. */
function closeSwitchedOff({ structure }: ReduceContext, lower: Float64Array, upper: Float64Array): void {
  const { bounded, switches } = structure.variableBounds;
  bounded.forEach((j, k) => {
    if (upper[switches[k]] === 0 && lower[j] === 0) upper[j] = 0;
  });
}
