import {
  builderWithVariables,
  isBinary,
  largestMagnitude,
  linearPart,
  type LinearProgram,
  type LpStatus,
  type Problem,
  variablesWhere,
} from '@nint/model';
import type { SearchContext } from '../engine';

export interface Region {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Adds x − above + below = target for each general integer, so that an LP can price |x − target|. */
function withDistanceRows(problem: Problem, general: Int32Array): Problem {
  if (general.length === 0) return problem;
  const { rows } = problem;
  const builder = builderWithVariables(problem);
  for (let i = 0; i < problem.rowCount; i++) {
    builder.addRow(problem.rowLower[i], problem.rowUpper[i]);
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) builder.addLinear(i, rows.index[k], rows.value[k]);
  }
  for (const j of general) {
    const row = builder.addRow(0, 0);
    builder.addLinear(row, j, 1);
    builder.addLinear(row, builder.addVariable(), -1);
    builder.addLinear(row, builder.addVariable(), 1);
  }
  return builder.build();
}

/** The linear rows in a warm LP that minimises slope·x + Σ pull·|x − target| over them. */
export class Polytope {
  private readonly general: Int32Array;
  private readonly binaries: Int32Array;
  private readonly extended: Problem;
  private readonly program: LinearProgram;
  private readonly cost: Float64Array;
  private readonly rowLower: Float64Array;
  private readonly rowUpper: Float64Array;
  private isBoxed = false;

  constructor(private readonly context: SearchContext) {
    const { problem } = context;
    this.binaries = variablesWhere(problem, (j) => isBinary(problem, j));
    this.general = variablesWhere(problem, (j) => problem.integer[j] === 1 && !isBinary(problem, j));
    this.extended = withDistanceRows(linearPart(problem), this.general);
    this.program = context.engines.openRepeated(this.extended);
    this.cost = new Float64Array(this.extended.variableCount);
    this.rowLower = this.extended.rowLower.slice();
    this.rowUpper = this.extended.rowUpper.slice();
  }

  aim(slope: Float64Array, target: Float64Array, pull: Float64Array): void {
    const { cost, rowLower, rowUpper } = this;
    const { problem, scaling } = this.context;
    cost.set(slope);
    for (const j of this.binaries) cost[j] += target[j] === 0 ? pull[j] : -pull[j];
    this.general.forEach((j, k) => {
      cost.fill(pull[j], problem.variableCount + 2 * k, problem.variableCount + 2 * k + 2);
      rowLower[problem.rowCount + k] = rowUpper[problem.rowCount + k] = target[j];
    });
    // The LP's tolerances are absolute, so the costs are kept near one.
    const unit = Math.max(scaling.objectiveScale, largestMagnitude(cost) * 1e-6);
    this.program.setCosts(cost.map((c) => c / unit));
    if (this.general.length > 0) this.program.setRowBounds(rowLower, rowUpper);
  }

  solve(timeBudget: number): LpStatus {
    const status = this.program.solve(timeBudget);
    if (status !== 'unbounded' || this.isBoxed) return status;
    this.isBoxed = true;
    this.confine(null);
    return this.program.solve(timeBudget);
  }

  /** Keeps the vertices in a region; with null, in the bounds, or in the search's box once those have proved too few. */
  confine(region: Region | null): void {
    const { boxLower, boxUpper } = this.context.scaling;
    const [lower, upper] = [this.extended.lower.slice(), this.extended.upper.slice()];
    if (region || this.isBoxed) {
      lower.set(region?.lower ?? boxLower);
      upper.set(region?.upper ?? boxUpper);
    }
    this.program.setBounds(lower, upper);
  }

  vertex(): Float64Array {
    return this.program.point().subarray(0, this.context.problem.variableCount);
  }

  dispose(): void {
    this.program.dispose();
  }
}
