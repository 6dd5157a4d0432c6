import { clamp, integerVariables, isFeasible, objectiveValue, type Problem } from '@nint/model';
import { type Clock, Contractor, type Incumbent, InteriorPoint } from '@nint/numerics';

export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Propagation widens each row by this share of its side, and a range this much wider than that is a single value. */
const ROW_SLACK = 1e-11;
const SINGLE_VALUE = 1e-9;
/** The barrier at which a relaxation is accurate enough to branch on. */
const ROUGH_BARRIER = 1e-4;
const CENTRAL_BARRIER = 1e-3;
/** The violation, in the rows' units, up to which a rough answer counts as feasible. */
const ROUGH_VIOLATION = 1e-2;

/** The continuous relaxation of a nonlinear problem on any box, by bound propagation and the interior-point method. */
export class NlpRelaxation {
  readonly integers: Int32Array;
  private readonly contractor: Contractor;

  /** Null where the problem is too dense to factorise. */
  static open(problem: Problem, clock: Clock, timePerSolve: number): NlpRelaxation | null {
    const method = InteriorPoint.open(problem, clock);
    return method && new NlpRelaxation(problem, method, clock, timePerSolve);
  }

  private constructor(
    private readonly problem: Problem,
    private readonly method: InteriorPoint,
    private readonly clock: Clock,
    private readonly timePerSolve: number,
  ) {
    this.integers = integerVariables(problem);
    this.contractor = new Contractor(problem, (_, side) => ROW_SLACK * Math.max(1, Math.abs(side)));
  }

  /** The problem's own box, propagated; or null if nothing is left of it. */
  rootBox(): Box | null {
    return this.propagated({ lower: this.problem.lower.slice(), upper: this.problem.upper.slice() });
  }

  /** A new box with one variable narrowed, and propagated; or null if nothing is left of it. */
  narrowed({ lower, upper }: Box, j: number, from: number, to: number): Box | null {
    const [low, high] = [Math.max(from, lower[j]), Math.min(to, upper[j])];
    return low <= high ? this.propagated({ lower: lower.with(j, low), upper: upper.with(j, high) }, [j]) : null;
  }

  /** A new box with the integers fixed at the nearest to x, and propagated; or null. */
  fixedAt(x: Float64Array): Box | null {
    const box = { lower: this.problem.lower.slice(), upper: this.problem.upper.slice() };
    for (const j of this.integers)
      box.lower[j] = box.upper[j] = clamp(Math.round(x[j]), box.lower[j], box.upper[j]) + 0;
    return this.propagated(box);
  }

  /** A rough local minimum below the cutoff, or null. Neither answer is a proof. */
  estimate(box: Box, start: Float64Array, barrier: number, cutoff: number): Incumbent | null {
    const { method } = this;
    const status = method.solve({
      ...this.runOn(box),
      start,
      barrier,
      cutoff,
      lastBarrier: ROUGH_BARRIER,
      isRough: true,
    });
    const isUsable = status === 'converged' && method.violation() <= ROUGH_VIOLATION;
    return isUsable ? { x: method.x.slice(), objective: method.objective } : null;
  }

  /** A solution that is locally optimal in a box that fixes the integers, or null. */
  solve(box: Box, start: Float64Array, barrier: number, cutoff: number): Incumbent | null {
    const { method, problem } = this;
    const status = method.solve({ ...this.runOn(box), start, barrier, cutoff });
    if (status === 'cutoff' || status === 'infeasible') return null;
    // At a degenerate optimum the rows may not be met. A point further from its bounds has room to meet them.
    if (status === 'failed')
      method.solve({
        ...this.runOn(box),
        start: method.x.slice(),
        barrier: CENTRAL_BARRIER,
        lastBarrier: CENTRAL_BARRIER,
      });
    if (!isFeasible(problem, method.x)) return null;
    return { x: method.x.slice(), objective: objectiveValue(problem, method.x) };
  }

  private propagated(box: Box, changed?: readonly number[]): Box | null {
    const { contractor } = this;
    const isLeft = contractor.contract(box.lower, box.upper, Infinity, changed);
    this.clock.spend(contractor.operations);
    contractor.operations = 0;
    return isLeft ? box : null;
  }

  /** A barrier has no room in a range that only the rows' slack keeps open, so such a variable is fixed. */
  private runOn(box: Box): Box & { deadline: number } {
    const { problem } = this;
    const [lower, upper] = [box.lower.slice(), box.upper.slice()];
    for (let j = 0; j < lower.length; j++) {
      const [low, high] = [lower[j], upper[j]];
      if (!(high - low < SINGLE_VALUE * Math.max(1, Math.min(Math.abs(low), Math.abs(high))))) continue;
      const isAtZero = low <= 0 && high >= 0;
      lower[j] = upper[j] = isAtZero
        ? 0
        : low === problem.lower[j]
          ? low
          : high === problem.upper[j]
            ? high
            : (low + high) / 2;
    }
    return { lower, upper, deadline: this.clock.now() + this.timePerSolve };
  }
}
