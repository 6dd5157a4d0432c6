import { FEASIBILITY_TOLERANCE, type IndexedProblem, lineDot, objectiveValue } from '@nint/model';
import { IndexSet } from '@nint/numerics';

const TOLERANCE = FEASIBILITY_TOLERANCE / 2;
/** Each row's numbers lie side by side, since a move reads them together: activity, sides, weight and multiplier. */
const [ACTIVITY, LOWER, UPPER, WEIGHT, MULTIPLIER, STRIDE] = [0, 1, 2, 3, 4, 5];

/** A point of a linear problem, with  w·(objective + Σ multiplierᵢ·shortfallᵢ) + Σ weightᵢ·|shortfallᵢ|  as its measure. */
export class WeightedPoint {
  readonly x: Float64Array;
  readonly violated: IndexSet;
  /** The variables that can move so as to lower the objective. */
  readonly improvers: IndexSet;
  /** The variables that the search may move. */
  readonly isMovable: Uint8Array;
  objective = 0;
  operations = 0;
  private readonly rows: Float64Array;

  constructor(readonly problem: IndexedProblem) {
    this.x = new Float64Array(problem.variableCount);
    this.isMovable = new Uint8Array(problem.variableCount).fill(1);
    this.violated = new IndexSet(problem.rowCount);
    this.improvers = new IndexSet(problem.variableCount);
    this.rows = new Float64Array(STRIDE * problem.rowCount);
    for (let i = 0; i < problem.rowCount; i++) {
      this.rows[STRIDE * i + LOWER] = problem.rowLower[i];
      this.rows[STRIDE * i + UPPER] = problem.rowUpper[i];
    }
  }

  /** Sums everything afresh from x. */
  refresh(): void {
    const { problem, x, rows } = this;
    for (let i = 0; i < problem.rowCount; i++) {
      rows[STRIDE * i + ACTIVITY] = lineDot(problem.rows, i, x);
      this.violated.include(i, this.shortfall(i) !== 0);
    }
    for (let j = 0; j < x.length; j++) this.noteImprover(j);
    this.objective = objectiveValue(problem, x);
    this.operations += problem.rows.value.length + x.length;
  }

  /** What must be added to a row's activity for it to hold; 0 if it does. */
  shortfall(row: number): number {
    const { rows } = this;
    const activity = rows[STRIDE * row + ACTIVITY];
    const below = rows[STRIDE * row + LOWER] - activity;
    if (below > TOLERANCE) return below;
    const above = rows[STRIDE * row + UPPER] - activity;
    return above < -TOLERANCE ? above : 0;
  }

  weight(row: number): number {
    return this.rows[STRIDE * row + WEIGHT];
  }

  setWeight(row: number, weight: number): void {
    this.rows[STRIDE * row + WEIGHT] = weight;
  }

  /** A multiplier is positive where a row's lower side binds. Null sets them all to 0. */
  setMultipliers(multipliers: Float64Array | null): void {
    for (let i = 0; i < this.problem.rowCount; i++) this.rows[STRIDE * i + MULTIPLIER] = multipliers?.[i] ?? 0;
  }

  /** What a step of one variable would add to the measure. */
  changeBy(j: number, step: number, objectiveWeight: number): number {
    const { rows } = this;
    const { start, index, value } = this.problem.columns;
    const end = start[j + 1];
    let penalty = 0;
    let lagrangian = this.problem.cost[j] * step;
    for (let k = start[j]; k < end; k++) {
      const at = STRIDE * index[k];
      const before = rows[at + ACTIVITY];
      const after = before + value[k] * step;
      const lower = rows[at + LOWER];
      const upper = rows[at + UPPER];
      const shortBefore = before > upper ? upper - before : before < lower ? lower - before : 0;
      const shortAfter = after > upper ? upper - after : after < lower ? lower - after : 0;
      penalty += rows[at + WEIGHT] * (Math.abs(shortAfter) - Math.abs(shortBefore));
      lagrangian += rows[at + MULTIPLIER] * (shortAfter - shortBefore);
    }
    this.operations += 2 * (end - start[j]) + 4;
    return penalty + objectiveWeight * lagrangian;
  }

  /** Sets a variable, and adds each row that this makes worse to `worsened`. */
  moveTo(j: number, target: number, worsened: IndexSet | null): void {
    const { rows, violated, x } = this;
    const { start, index, value } = this.problem.columns;
    const step = target - x[j];
    x[j] = target;
    this.objective += this.problem.cost[j] * step;
    for (let k = start[j]; k < start[j + 1]; k++) {
      const i = index[k];
      const change = value[k] * step;
      rows[STRIDE * i + ACTIVITY] += change;
      const shortfall = this.shortfall(i);
      if (shortfall === 0) {
        violated.delete(i);
        worsened?.delete(i);
      } else {
        violated.add(i);
        if (shortfall * change < 0) worsened?.add(i);
      }
    }
    this.noteImprover(j);
    this.operations += 4 * (start[j + 1] - start[j]) + 8;
  }

  private noteImprover(j: number): void {
    const { cost, lower, upper } = this.problem;
    if (cost[j] === 0) return;
    this.improvers.include(j, this.isMovable[j] === 1 && (cost[j] > 0 ? this.x[j] > lower[j] : this.x[j] < upper[j]));
  }
}
