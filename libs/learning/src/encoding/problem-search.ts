import { FEASIBILITY_TOLERANCE, isLinear, type Problem } from '@nint/model';
import type { SearchOutcome } from '../search/search';
import { type Budget, LearningSolver, type LimitedSum } from '../solver';
import { type Grid, gridOf } from './grid';
import { WholeSum } from './whole-sum';

/** A continuous variable with more values than this is branched on only after all others. */
const MAX_ACTIVE_VALUES = 4;

/**
 * A linear problem in a `LearningSolver`, whose variable j is the problem's. Rows are scaled to whole numbers, and any
 * rounding goes to widening them, so no point is lost. Continuous variables lie on a grid, which does lose points.
 * Whatever it finds must still be verified.
 */
export class ProblemSearch {
  readonly solver = new LearningSolver();
  readonly grid: Grid;
  /** Whether `infeasible` and `bound` are proved for the problem itself. */
  readonly isSound: boolean;
  /** Whether a point has continuous variables, which an LP should then solve for. */
  readonly needsCompletion: boolean;
  readonly objective: WholeSum;
  private readonly objectiveSum: LimitedSum;
  private limit = Infinity;

  /** `refinement` gives continuous variables more decimal places than the model's own numbers suggest. */
  constructor(
    readonly problem: Problem,
    refinement = 0,
  ) {
    if (!isLinear(problem)) throw new Error('Lazy clause generation takes only linear problems.');
    const { solver } = this;
    const { lower, upper, isComplete } = (this.grid = gridOf(problem, refinement));
    this.isSound = isComplete;
    this.needsCompletion = problem.integer.includes(0);
    for (let j = 0; j < problem.variableCount; j++) {
      solver.addVariable(
        lower[j],
        upper[j],
        problem.integer[j] || upper[j] - lower[j] < MAX_ACTIVE_VALUES ? 'active' : 'last',
      );
    }
    const sum = new WholeSum(problem, this.grid);
    for (let i = 0; i < problem.rowCount; i++) this.addRow(sum.setToRow(i), problem.rowLower[i], problem.rowUpper[i]);
    this.objective = sum.setToObjective();
    this.objectiveSum = solver.addLimitedSum(sum.variables.subarray(0, sum.length), sum.coefficients);
    this.guideByCosts();
  }

  /** Each variable will first try its cheaper bound, or with no cost the value nearest to zero. */
  guideByCosts(): void {
    const { cost, lower, upper } = this.problem;
    this.guide(
      cost.map((c, j) => (c > 0 && lower[j] > -Infinity ? lower[j] : c < 0 && upper[j] < Infinity ? upper[j] : 0)),
    );
  }

  /** Each variable will first try the value nearest to this point's. */
  guide(x: Float64Array): void {
    const { phases } = this.solver.branching;
    this.solver.restart();
    for (let j = 0; j < x.length; j++) phases[j] = this.onGrid(j, x[j]);
  }

  /** The solver's value that is nearest to a value of the problem's variable. */
  onGrid(variable: number, value: number): number {
    const { origin, density, lower, upper } = this.grid;
    return Math.min(
      upper[variable],
      Math.max(lower[variable], Math.round((value - origin[variable]) * density[variable])),
    );
  }

  /** The largest value of the whole objective that is surely better than a value of the problem's. */
  limitBelow(objective: number): number {
    const { scale, constant, error } = this.objective;
    const noise = 1e-12 * scale * (Math.abs(objective) + Math.abs(constant)) + 1e-9;
    return Math.ceil(scale * (objective - constant) - error - noise) - 1;
  }

  requireBetterThan(objective: number): void {
    this.limit = Math.min(this.limit, this.limitBelow(objective));
    this.objectiveSum.limit(this.limit);
  }

  solve(budget?: Budget): SearchOutcome {
    return this.solver.solve(budget);
  }

  /** After `solution`: the point, in a new array. */
  point(): Float64Array {
    const { origin, density } = this.grid;
    return origin.map((base, j) => base + this.solver.lower(j) / density[j]);
  }

  /** No point of the grid has a lower objective. Infinity if it has no point. It takes the search back to its root. */
  bound(): number {
    const least = this.solver.propagateRoot() ? this.objectiveSum.least() : Infinity;
    return this.boundAt(least);
  }

  /** The problem's bound, given one on the whole objective of the points within the cutoff. */
  boundAt(least: number): number {
    const { scale, constant, error } = this.objective;
    return constant + (Math.min(least, this.limit + 1) - error) / scale;
  }

  private addRow(sum: WholeSum, lower: number, upper: number): void {
    // A narrow range may hold no point of the grid. Half a step at each side lets the coarsest variable meet it.
    const widening = sum.scale * (upper - lower) < sum.continuousStep ? sum.continuousStep / 2 : 0;
    for (const side of [upper, -lower]) {
      if (side < Infinity) {
        const limit = sum.scale * (side - sum.constant);
        const noise =
          sum.scale === 1 && sum.constant === 0
            ? 0
            : 4 * Number.EPSILON * sum.scale * (Math.abs(side) + Math.abs(sum.constant));
        const allowance = widening + sum.error + noise + (sum.scale * FEASIBILITY_TOLERANCE) / 2;
        this.solver.addLinear(sum.variables, sum.coefficients, limit + allowance, sum.length);
      }
      sum.negate();
    }
  }
}
