import { clamp, FEASIBILITY_TOLERANCE, type IndexedProblem, lineDot, objectiveValue } from '@nint/model';
import { IndexSet } from '@nint/numerics';
import { type SoftRow, softRowsOf } from './soft-rows';

const TOLERANCE = FEASIBILITY_TOLERANCE / 2;
/** Each row's numbers lie side by side, since a move reads them together. A soft row costs max(0, price·(side − activity)). */
const [ACTIVITY, LOWER, UPPER, WEIGHT, MULTIPLIER, SOFT_SIDE, PRICE, STRIDE] = [0, 1, 2, 3, 4, 5, 6, 8];

/**
 * A point of a linear problem, with  w·(objective + Σ multiplierᵢ·shortfallᵢ) + Σ weightᵢ·|shortfallᵢ|  as its measure.
 * The slack of a soft row is not searched: it rests in `x`, and the objective has the price of the room that is needed.
 */
export class WeightedPoint {
  readonly x: Float64Array;
  readonly violated: IndexSet;
  /** The soft rows that cost something. */
  readonly costly: IndexSet;
  /** The variables that can move so as to lower the objective. */
  readonly improvers: IndexSet;
  /** The variables that the search may move. */
  readonly isMovable: Uint8Array;
  objective = 0;
  operations = 0;
  private readonly rows: Float64Array;
  private readonly softRows: readonly SoftRow[];

  constructor(readonly problem: IndexedProblem) {
    const { variableCount, rowCount, cost, lower, upper } = problem;
    this.x = new Float64Array(variableCount);
    this.isMovable = new Uint8Array(variableCount);
    this.violated = new IndexSet(rowCount);
    this.costly = new IndexSet(rowCount);
    this.improvers = new IndexSet(variableCount);
    const rows = (this.rows = new Float64Array(STRIDE * rowCount));
    for (let i = 0; i < rowCount; i++) {
      rows[STRIDE * i + LOWER] = problem.rowLower[i];
      rows[STRIDE * i + UPPER] = problem.rowUpper[i];
    }
    this.softRows = softRowsOf(problem);
    for (const { row, slack, coefficient } of this.softRows) {
      const price = cost[slack] / coefficient;
      const side = STRIDE * row + (price > 0 ? LOWER : UPPER);
      rows[STRIDE * row + PRICE] = price;
      rows[STRIDE * row + SOFT_SIDE] = rows[side];
      rows[side] -= Math.sign(price) * Math.abs(coefficient) * (upper[slack] - lower[slack]);
    }
  }

  /** Goes to a point, from which only some variables may move. */
  startAt(x: Float64Array, isMovable: (j: number) => boolean): void {
    this.x.set(x);
    for (let j = 0; j < x.length; j++) this.isMovable[j] = Number(isMovable(j));
    for (const { slack, rest } of this.softRows) [this.x[slack], this.isMovable[slack]] = [rest, 0];
    this.refresh();
  }

  /** Writes the point, with the slacks that its soft rows need. */
  copyTo(x: Float64Array): Float64Array {
    const { cost, lower, upper, integer } = this.problem;
    x.set(this.x);
    for (const { row, slack, rest } of this.softRows) {
      const value = rest + this.softCost(row) / cost[slack];
      x[slack] = clamp(integer[slack] ? Math.round(value) : value, lower[slack], upper[slack]);
    }
    this.operations += (x.length >> 2) + 4 * this.softRows.length;
    return x;
  }

  /** Sums everything afresh from x. */
  refresh(): void {
    const { problem, x, rows } = this;
    this.objective = objectiveValue(problem, x);
    for (let i = 0; i < problem.rowCount; i++) {
      rows[STRIDE * i + ACTIVITY] = lineDot(problem.rows, i, x);
      this.violated.include(i, this.shortfall(i) !== 0);
      this.costly.include(i, this.softShortfall(i) !== 0);
      this.objective += this.softCost(i);
    }
    for (let j = 0; j < x.length; j++) this.noteImprover(j);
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

  /** What must be added to a soft row's activity for it to cost nothing. */
  softShortfall(row: number): number {
    const { rows } = this;
    const miss = rows[STRIDE * row + SOFT_SIDE] - rows[STRIDE * row + ACTIVITY];
    return miss * rows[STRIDE * row + PRICE] > 0 && Math.abs(miss) > TOLERANCE ? miss : 0;
  }

  softCost(row: number): number {
    const { rows } = this;
    const at = STRIDE * row;
    return Math.max(0, rows[at + PRICE] * (rows[at + SOFT_SIDE] - rows[at + ACTIVITY]));
  }

  weight(row: number): number {
    return this.rows[STRIDE * row + WEIGHT];
  }

  setWeight(row: number, weight: number): void {
    this.rows[STRIDE * row + WEIGHT] = weight;
  }

  /** A multiplier is positive where a row's lower side binds. Null sets them all to 0. A soft row has its price instead. */
  setMultipliers(multipliers: Float64Array | null): void {
    for (let i = 0; i < this.problem.rowCount; i++) this.rows[STRIDE * i + MULTIPLIER] = multipliers?.[i] ?? 0;
    for (const { row } of this.softRows) this.rows[STRIDE * row + MULTIPLIER] = 0;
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
      const price = rows[at + PRICE];
      if (price === 0) continue;
      const side = rows[at + SOFT_SIDE];
      lagrangian += Math.max(0, price * (side - after)) - Math.max(0, price * (side - before));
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
      const isSoft = rows[STRIDE * i + PRICE] !== 0;
      if (isSoft) this.objective -= this.softCost(i);
      rows[STRIDE * i + ACTIVITY] += change;
      let shortfall = this.shortfall(i);
      if (shortfall === 0) violated.delete(i);
      else violated.add(i);
      if (isSoft) {
        this.objective += this.softCost(i);
        shortfall = this.softShortfall(i);
        this.costly.include(i, shortfall !== 0);
      }
      if (shortfall === 0) worsened?.delete(i);
      else if (shortfall * change < 0) worsened?.add(i);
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
