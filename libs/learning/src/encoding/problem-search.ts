import { FEASIBILITY_TOLERANCE, integerVariables, isLinear, type Problem } from '@nint/model';
import { atLeast, atMost, type Literal, MAX_BOUND, minus, plus } from '../literals';
import type { SearchOutcome } from '../search/search';
import { type Budget, LearningSolver, type LimitedSum } from '../solver';
import { Choices } from './choices';
import { type Grid, gridOf } from './grid';
import { WholeSum } from './whole-sum';

/** A continuous variable with more values than this is branched on only after all others. */
const MAX_ACTIVE_VALUES = 128;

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
  private readonly choices: Choices;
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
      solver.addVariable(lower[j], upper[j], this.isBranchedOn(j) ? 'active' : 'last');
    }
    const sum = new WholeSum(problem, this.grid);
    const choices = (this.choices = new Choices(problem, solver));
    for (let i = 0; i < problem.rowCount; i++) {
      this.addRow(choices.rewrite(sum.setToRow(i)), problem.rowLower[i], problem.rowUpper[i]);
    }
    this.objective = choices.rewrite(sum.setToObjective());
    this.objectiveSum = solver.addLimitedSum(sum.variables.subarray(0, sum.length), sum.coefficients);
    this.guideByCosts();
  }

  /** The others are set only once all of these are fixed. */
  isBranchedOn(variable: number): boolean {
    const { lower, upper } = this.grid;
    return this.problem.integer[variable] === 1 || upper[variable] - lower[variable] < MAX_ACTIVE_VALUES;
  }

  /** Each term of the objective will first try its cheaper bound. Other phases stay. */
  guideObjective(): void {
    const { variables, coefficients, length } = this.objective;
    const { phases } = this.solver.branching;
    this.solver.restart();
    for (let k = 0; k < length; k++) phases[variables[k]] = coefficients[k] > 0 ? -MAX_BOUND : MAX_BOUND;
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
    for (const { variable, members, values } of this.choices.elements) {
      let best = 0;
      for (let k = 1; k < members.length; k++) if (x[members[k]] > x[members[best]]) best = k;
      phases[variable] = values[best];
    }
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
    this.lowerLimit(this.limitBelow(objective));
  }

  requireAsGoodAs(objective: number): void {
    this.lowerLimit(this.limitBelow(objective) + 1 + Math.floor(2 * this.objective.error));
  }

  /** From now on, some integer differs from its value in this point. */
  excludeIntegers(x: Float64Array): void {
    const differences = Array.from(integerVariables(this.problem), (j): Literal[] => [
      atMost(j, this.onGrid(j, x[j]) - 1),
      atLeast(j, this.onGrid(j, x[j]) + 1),
    ]);
    this.solver.addClause(differences.flat());
  }

  /** Requires the grid's value that is nearest to this one. */
  fix(variable: number, value: number): void {
    const nearest = this.onGrid(variable, value);
    this.solver.require(plus(variable), nearest);
    this.solver.require(minus(variable), 0 - nearest);
  }

  /** Remembers the root. The returned function goes back to it, and forgets all that was required or learnt since. */
  checkpoint(): () => void {
    const { limit } = this;
    const rollBack = this.solver.checkpoint();
    return () => {
      rollBack();
      this.limit = limit;
    };
  }

  solve(budget?: Budget): SearchOutcome {
    return this.solver.solve(budget);
  }

  /** After `solution`: the point, in a new array. */
  point(): Float64Array {
    const { origin, density } = this.grid;
    const x = new Float64Array(origin.length);
    for (let j = 0; j < x.length; j++) x[j] = origin[j] + this.solver.lower(j) / density[j];
    this.solver.spend(4 * x.length);
    return x;
  }

  /** The present bounds, which after `bound` hold for every point of the grid within the limit on the objective. */
  ranges(): { lower: Float64Array; upper: Float64Array } {
    const { origin, density } = this.grid;
    return { lower: this.point(), upper: origin.map((base, j) => base + this.solver.upper(j) / density[j]) };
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

  private lowerLimit(limit: number): void {
    this.limit = Math.min(this.limit, limit);
    this.objectiveSum.limit(this.limit);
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
