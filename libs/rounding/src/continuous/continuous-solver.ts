import { HighsLp, isConvex, type LpEngines } from '@nint/lp';
import {
  entryCount,
  hasExpressions,
  hasQuadraticRows,
  isFeasible,
  isLinear,
  type LinearProgram,
  type Problem,
} from '@nint/model';
import type { Clock } from '@nint/numerics';
import { solveNonlinear } from '../nonlinear/local-solve';
import { provesUnbounded } from './descent-rays';
import { solveQpWithHighs } from './highs-qp';
import { findLocalOptimum, type LocalOptimum } from './local-solve';
import { meetsKkt } from './optimality';
import { withLargerRows } from './small-rows';

/** `unbounded` has a verified point and a checked ray. The others prove nothing: `ConvexRelaxation` checks them. */
export type ContinuousStatus = 'optimal' | 'local' | 'infeasible' | 'unbounded' | 'failed';

export interface ContinuousResult {
  readonly status: ContinuousStatus;
  /** Present when the status is `optimal`, `local` or `unbounded`. */
  readonly point: Float64Array | null;
  /** The rows' multipliers at the point of a problem that is not linear. */
  readonly duals?: Float64Array;
}

/** HiGHS's share of the time budget of a convex QP. The rest is for the local solve, should HiGHS not finish. */
const HIGHS_SHARE = 0.5;

/** Past this many variables HiGHS is asked second: on 900 it took over 500 ms, where the local solve took 16. */
const LARGEST_FOR_ACTIVE_SET = 40;

/** The terms of a row such as (x − 200)² ≤ 1 nearly cancel. The slower solve on a tape keeps more digits there. */
const LARGEST_FOR_TAPE = 2000;
/** The same holds for a square in a row where its variable's range is wider than this, or further from zero. */
const WIDE_RANGE = 10;

/** A local solve that ends this far out has probably followed a ray. */
const RUNAWAY = 1e6;

function mayCancel(problem: Problem): boolean {
  const { rowProducts, lower, upper } = problem;
  if (problem.rowConstant) return hasQuadraticRows(problem);
  return rowProducts.first.some(
    (j, k) => j === rowProducts.second[k] && Math.max(upper[j] - lower[j], upper[j], -lower[j]) > WIDE_RANGE,
  );
}

/** Solves the problem that is left when the integers are fixed. Integrality is ignored. */
export class ContinuousSolver {
  private readonly clock: Clock;

  constructor(private readonly engines: LpEngines) {
    this.clock = engines.clock;
  }

  /** `start` guides a local solve, and need not be feasible. */
  solve(problem: Problem, start: Float64Array, timeBudget: number): ContinuousResult {
    const deadline = this.clock.now() + timeBudget;
    if (isLinear(problem)) return this.solveLinearOrFindRay(problem, deadline);
    if (!hasQuadraticRows(problem) && !hasExpressions(problem)) return this.solveQuadratic(problem, start, deadline);
    const found = this.descend(problem, start, deadline);
    return found ? { status: 'local', ...found } : { status: 'failed', point: null };
  }

  private solveLinearOrFindRay(problem: Problem, deadline: number): ContinuousResult {
    const result = this.solveLinear(problem, deadline);
    if (result.status !== 'unbounded') return result;
    const { point } = this.solveLinear({ ...problem, cost: new Float64Array(problem.variableCount) }, deadline);
    return point
      ? { status: this.hasRay(problem, point, deadline) ? 'unbounded' : 'local', point }
      : { status: 'failed', point };
  }

  private hasRay(problem: Problem, point: Float64Array, deadline: number): boolean {
    const solveRays = (rays: Problem): Float64Array | null => this.solveLinear(rays, deadline).point;
    return isFeasible(problem, point) && provesUnbounded(problem, point, solveRays);
  }

  private solveLinear(problem: Problem, deadline: number): ContinuousResult {
    const { engines, clock } = this;
    const program = engines.openOnce(problem);
    const result = this.finish(program, deadline);
    const secondOpinion =
      result.status === 'failed' && engines.choice === 'auto' && engines.hasHighs && !(program instanceof HighsLp);
    return secondOpinion ? this.finish(new HighsLp(engines.highs, problem, clock), deadline) : result;
  }

  private finish(program: LinearProgram, deadline: number): ContinuousResult {
    const status = program.solve(deadline - this.clock.now());
    const point = status === 'optimal' ? program.point() : null;
    program.dispose();
    return { status: status === 'stopped' ? 'failed' : status, point };
  }

  /** A quadratic objective under linear rows. No claim of the active-set solver is taken on trust. */
  private solveQuadratic(problem: Problem, start: Float64Array, deadline: number): ContinuousResult {
    const { engines, clock } = this;
    const convex = isConvex(problem);
    const byHighs = (): LocalOptimum | null => {
      const claim = solveQpWithHighs(engines.highs, problem, clock, HIGHS_SHARE * (deadline - clock.now()));
      return claim && meetsKkt(problem, claim.point, claim.duals) ? claim : null;
    };
    const isSmall = problem.variableCount <= LARGEST_FOR_ACTIVE_SET;
    const optimum = convex && isSmall && byHighs();
    if (optimum) return { status: 'optimal', ...optimum };

    let found = this.descend(problem, start, deadline);
    if (!found) {
      const vertex = this.solveLinear({ ...problem, cost: new Float64Array(problem.variableCount) }, deadline);
      if (!vertex.point) return vertex;
      found = this.descend(problem, vertex.point, deadline);
      if (!found) return { status: 'local', point: vertex.point };
    }
    const { point, duals } = found;
    if (convex && meetsKkt(problem, point, duals)) return { status: 'optimal', ...found };
    const secondOpinion = convex && !isSmall && byHighs();
    if (secondOpinion) return { status: 'optimal', ...secondOpinion };
    const mayHaveRay = convex || point.some((value) => Math.abs(value) > RUNAWAY);
    return { status: mayHaveRay && this.hasRay(problem, point, deadline) ? 'unbounded' : 'local', ...found };
  }

  private descend(problem: Problem, start: Float64Array, deadline: number): LocalOptimum | null {
    const needsDigits = entryCount(problem) <= LARGEST_FOR_TAPE && mayCancel(problem);
    const solve = hasExpressions(problem) || needsDigits ? solveNonlinear : findLocalOptimum;
    const scaled = hasExpressions(problem) ? null : withLargerRows(problem);
    const found = solve(scaled?.problem ?? problem, start, this.clock, deadline - this.clock.now());
    return found && scaled ? { ...found, duals: found.duals.map((y, i) => y * scaled.factors[i]) } : found;
  }
}
