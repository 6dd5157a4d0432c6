// A node's quadratic program, solved in floating point and bounded by the certificate of its convex Lagrangian.
import {
  convexBound,
  ExactRelaxation,
  exactSize,
  fractionalSplits,
  isConvex,
  type LpEngines,
  MAX_EXACT_SIZE,
  NO_BOUND,
  type NodeBox,
  type NodeResult,
  type ProvedBound,
  resultWithoutPoint,
  type SafeRelaxation,
  solveChecked,
} from '@nint/lp';
import {
  builderWithVariables,
  copyTerms,
  hasQuadraticRows,
  isQuadraticRow,
  OBJECTIVE,
  objectiveValue,
  OPTIMALITY_GAP,
  type Problem,
  relativeGap,
} from '@nint/model';
import { ContinuousSolver } from './continuous-solver';
import { solveQpWithHighs } from './highs-qp';

/** A bound this near to the point's objective, relative, needs no further attempt. */
const CLOSE_GAP = OPTIMALITY_GAP / 10;
/** Quadratic rows count as infeasible only if they must be broken by this much. */
const LEAST_VIOLATION = 1e-6;

/** Minimises the most by which a quadratic row is broken. That is the last variable. */
function leastViolation(problem: Problem): Problem {
  const builder = builderWithVariables({ ...problem, integer: new Uint8Array(problem.variableCount) });
  const violation = builder.addVariable();
  builder.addLinear(OBJECTIVE, violation, 1);
  const copy = (i: number, lower: number, upper: number, give: number): void => {
    const row = builder.addRow(lower, upper);
    copyTerms(problem, i, builder, row);
    builder.addLinear(row, violation, give);
  };
  problem.rowLower.forEach((lower, i) => {
    const upper = problem.rowUpper[i];
    if (!isQuadraticRow(problem, i)) return copy(i, lower, upper, 0);
    if (lower > -Infinity) copy(i, lower, Infinity, 1);
    if (upper < Infinity) copy(i, -Infinity, upper, -1);
  });
  return builder.build();
}

/** Where the problem is not convex it still finds points, rays and infeasible linear rows. */
export class ConvexRelaxation implements SafeRelaxation {
  private readonly solver: ContinuousSolver;
  private readonly isConvexQp: boolean;
  private start: Float64Array;
  private exact: ExactRelaxation | undefined;

  constructor(
    private readonly engines: LpEngines,
    private readonly problem: Problem,
    private readonly timeBudget: number,
  ) {
    this.solver = new ContinuousSolver(engines);
    this.isConvexQp = isConvex(problem);
    this.start = new Float64Array(problem.variableCount);
  }

  *solve(box: NodeBox, implied: NodeBox): Generator<void, NodeResult> {
    const { problem, engines } = this;
    const node = { ...problem, ...box, logic: undefined, integer: new Uint8Array(problem.variableCount) };
    const { status, point: x, duals } = this.solver.solve(node, this.start, this.timeBudget);
    yield;
    if (!x) return yield* this.refute(node, box);
    this.start = x;
    const found = { x, hasRay: status === 'unbounded', splits: fractionalSplits(problem, box, x) };
    const isClose = ({ bound }: ProvedBound): boolean => relativeGap(objectiveValue(problem, x), bound) <= CLOSE_GAP;
    const reach = { ...node, lower: implied.lower, upper: implied.upper };
    let proved = duals && !found.hasRay ? convexBound(reach, x, duals) : NO_BOUND;
    // A node that will be split needs no more than some bound.
    const isEnough = (): boolean => isClose(proved) || (found.splits.length > 0 && proved.bound > -Infinity);
    if (this.isConvexQp && !found.hasRay && !isEnough()) {
      const second = solveQpWithHighs(engines.highs, node, engines.clock, this.timeBudget);
      const other = second ? convexBound(reach, second.point, second.duals) : NO_BOUND;
      if (other.bound > proved.bound) proved = other;
    }
    if (!isEnough() && this.canBeExact()) return yield* this.solveExactly(box);
    return { ...found, ...proved, ...(found.hasRay && { kind: 'floating-point' }) };
  }

  dispose(): void {
    // Each solve frees its own engine.
  }

  private canBeExact(): boolean {
    return this.isConvexQp && exactSize(this.problem) <= MAX_EXACT_SIZE;
  }

  private solveExactly(box: NodeBox): Generator<void, NodeResult> {
    return (this.exact ??= new ExactRelaxation(this.problem, this.engines.clock)).solve(box);
  }

  private *refute(node: Problem, box: NodeBox): Generator<void, NodeResult> {
    const { highs, clock } = this.engines;
    const rows = yield* solveChecked(highs, { ...node, cost: new Float64Array(node.variableCount) }, clock);
    if (rows.bound === Infinity) return resultWithoutPoint(Infinity, rows.kind);
    if (this.canBeExact()) return yield* this.solveExactly(box);
    if (!hasQuadraticRows(node)) return resultWithoutPoint(-Infinity, 'checked');
    const elastic = leastViolation(node);
    const { point, duals } = this.solver.solve(elastic, Float64Array.from([...this.start, 1]), this.timeBudget);
    // Only a violation up to twice the least need be ruled out, which gives the last variable a bound.
    const capped = { ...elastic, upper: elastic.upper.with(-1, 2 * (point?.at(-1) ?? 0) + LEAST_VIOLATION) };
    const { bound, kind } = point && duals ? convexBound(capped, point, duals) : NO_BOUND;
    return resultWithoutPoint(bound > LEAST_VIOLATION ? Infinity : -Infinity, kind);
  }
}
