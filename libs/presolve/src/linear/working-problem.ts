import { type Problem, type SparseMatrix, transpose } from '@nint/model';
import { StepRecorder } from '../postsolve-stack';
import { IndexQueue } from './index-queue';
import { LinkedMatrix } from './linked-matrix';
import { ACCURACY, EXACT_LIMIT, ROW_TOLERANCE, SUM_ERROR, sumError } from './precision';

/** Longer rows wait until the short ones have settled, so that a chain of deductions does not scan them at each link. */
const LONG_ROW = 100;

/** Row i is two inequalities, its halves: 2i is a·x ≤ upper, and 2i + 1 is −a·x ≤ −lower. */
export const signOf = (half: number): number => 1 - 2 * (half & 1);
/** The half of a row in which a term with this coefficient is positive. */
export const halfOf = (row: number, coefficient: number): number => 2 * row + (coefficient > 0 ? 0 : 1);

/** The matrix in compressed form, with ascending indices. Removed lines are empty. */
export interface Snapshot {
  readonly rows: SparseMatrix;
  readonly columns: SparseMatrix;
}

/**
 * A linear problem under reduction, in its original numbering. Every derived side and bound carries a bound on its
 * rounding error, so that no reduction concludes anything from noise.
 */
export class WorkingProblem {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly matrix: LinkedMatrix;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly boundError: Float64Array;
  readonly integer: Uint8Array;
  readonly cost: Float64Array;
  offset: number;
  /** The least magnitude of a cost of the original, other than zero. */
  readonly leastCost: number;
  readonly isRemoved: Uint8Array;
  /** The values of removed variables. */
  readonly fixed: Float64Array;
  readonly steps = new StepRecorder();

  /** By half: its right-hand side, which is Infinity if the half is absent, and the error of that. */
  readonly side: Float64Array;
  readonly sideError: Float64Array;
  /** By half, after `measure`: the finite part of its least activity, the error of that, and its unbounded terms. */
  readonly least: Float64Array;
  readonly leastError: Float64Array;
  readonly unbounded: Int32Array;
  /** By row, after `measure`: the most that one variable can change it, and the violation that it forgives. */
  readonly widestTerm: Float64Array;
  readonly tolerance: Float64Array;
  readonly isMeasured: Uint8Array;

  /** What has changed since the reductions last saw it. */
  readonly shortRows: IndexQueue;
  readonly longRows: IndexQueue;
  readonly columns: IndexQueue;
  readonly newlyFixed: IndexQueue;

  isInfeasible = false;
  /** Entries visited, which is the measure of work, and reductions made. */
  operations = 0;
  changes = 0;
  private cached: (Snapshot & { revision: number }) | null = null;

  /** The bounds of the problem's integers are whole. */
  constructor(problem: Problem) {
    const n = (this.variableCount = problem.variableCount);
    const m = (this.rowCount = problem.rowCount);
    this.matrix = new LinkedMatrix(problem.rows, n);
    this.lower = new Float64Array(problem.lower);
    this.upper = new Float64Array(problem.upper);
    this.boundError = new Float64Array(n);
    this.integer = new Uint8Array(problem.integer);
    this.cost = new Float64Array(problem.cost);
    this.offset = problem.offset;
    this.isRemoved = new Uint8Array(n);
    this.fixed = new Float64Array(n);
    this.side = new Float64Array(2 * m);
    this.sideError = new Float64Array(2 * m);
    this.least = new Float64Array(2 * m);
    this.leastError = new Float64Array(2 * m);
    this.unbounded = new Int32Array(2 * m);
    this.widestTerm = new Float64Array(m);
    this.tolerance = new Float64Array(m).fill(ROW_TOLERANCE);
    this.isMeasured = new Uint8Array(m);
    this.shortRows = new IndexQueue(m);
    this.longRows = new IndexQueue(m);
    this.columns = new IndexQueue(n);
    this.newlyFixed = new IndexQueue(n);
    let leastCost = Infinity;
    for (let j = 0; j < n; j++) {
      if (this.cost[j] !== 0) leastCost = Math.min(leastCost, Math.abs(this.cost[j]));
      (this.isFixed(j) ? this.newlyFixed : this.columns).push(j);
    }
    this.leastCost = leastCost;
    for (let i = 0; i < m; i++) {
      this.side[2 * i] = problem.rowUpper[i];
      this.side[2 * i + 1] = -problem.rowLower[i];
      if (this.hasRow(i)) this.touchRow(i);
      else this.removeRow(i);
    }
  }

  isFixed(j: number): boolean {
    return this.lower[j] === this.upper[j];
  }

  /** Whether a variable is still to be decided. */
  isActive(j: number): boolean {
    return !this.isRemoved[j] && !this.isFixed(j);
  }

  isBinary(j: number): boolean {
    return this.integer[j] === 1 && this.lower[j] === 0 && this.upper[j] === 1;
  }

  isEquation(row: number): boolean {
    return this.side[2 * row] === -this.side[2 * row + 1];
  }

  hasRow(row: number): boolean {
    return this.side[2 * row] < Infinity || this.side[2 * row + 1] < Infinity;
  }

  /** Brings the row's activities up to date. */
  measure(row: number): void {
    if (this.isMeasured[row]) return;
    const { lower, upper, boundError } = this;
    const { nextInRow, column, value, rowHead, rowLength } = this.matrix;
    let least = 0;
    let most = 0;
    let leastMagnitude = 0;
    let mostMagnitude = 0;
    let below = 0;
    let above = 0;
    let inherited = 0;
    let widest = 0;
    let largest = 0;
    let isExact = true;
    for (let entry = rowHead[row]; entry >= 0; entry = nextInRow[entry]) {
      const j = column[entry];
      const a = value[entry];
      const low = a * (a > 0 ? lower[j] : upper[j]);
      const high = a * (a > 0 ? upper[j] : lower[j]);
      if (low > -Infinity) {
        least += low;
        leastMagnitude += Math.abs(low);
      } else below++;
      if (high < Infinity) {
        most += high;
        mostMagnitude += Math.abs(high);
      } else above++;
      if (Math.floor(low) !== low || Math.floor(high) !== high) isExact = false;
      if (high - low > widest) widest = high - low;
      if (Math.abs(a) > largest) largest = Math.abs(a);
      inherited += Math.abs(a) * boundError[j];
    }
    const half = 2 * row;
    this.least[half] = least;
    this.least[half + 1] = -most;
    this.unbounded[half] = below;
    this.unbounded[half + 1] = above;
    this.leastError[half] = inherited + (isExact && leastMagnitude < EXACT_LIMIT ? 0 : SUM_ERROR * leastMagnitude);
    this.leastError[half + 1] = inherited + (isExact && mostMagnitude < EXACT_LIMIT ? 0 : SUM_ERROR * mostMagnitude);
    this.widestTerm[row] = widest;
    if (largest > 0) this.tolerance[row] = ROW_TOLERANCE * Math.min(1, largest);
    this.isMeasured[row] = 1;
    this.operations += 2 * rowLength[row] + 4;
  }

  /** The side of a measured half less the finite part of its least activity. */
  slack(half: number): number {
    return this.side[half] - this.least[half];
  }

  slackError(half: number): number {
    return this.sideError[half] + this.leastError[half] + sumError(this.side[half], this.least[half]);
  }

  /** The most by which a measured half can be violated. */
  excess(half: number): number {
    return this.unbounded[half ^ 1] > 0 ? Infinity : -this.least[half ^ 1] - this.side[half];
  }

  excessError(half: number): number {
    return this.sideError[half] + this.leastError[half ^ 1] + sumError(this.side[half], this.least[half ^ 1]);
  }

  /** Whether a row that is violated by this amount, give or take the error, may count as satisfied. */
  isNegligible(row: number, violation: number, error: number): boolean {
    return violation <= (error <= this.tolerance[row] / 10 ? error : -error);
  }

  /** Whether an error in a value of a variable is too small to matter to it, to its rows and to the objective. */
  isAccurate(j: number, value: number, error: number): boolean {
    if (error <= ACCURACY * Math.abs(value)) return true;
    const { matrix } = this;
    let largest = Math.max(1, Math.abs(this.cost[j]) / Math.min(1, this.leastCost));
    for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry])
      largest = Math.max(largest, Math.abs(matrix.value[entry]));
    this.operations += matrix.columnLength[j];
    return error * largest <= ACCURACY;
  }

  /** Sets a variable's bounds. One that this fixes stays in the matrix until `removeFixed`. */
  setBounds(j: number, lower: number, upper: number): void {
    const { row, nextInColumn, columnHead, columnLength } = this.matrix;
    this.lower[j] = lower + 0;
    this.upper[j] = upper + 0;
    for (let entry = columnHead[j]; entry >= 0; entry = nextInColumn[entry]) this.touchRow(row[entry]);
    (lower === upper ? this.newlyFixed : this.columns).push(j);
    this.operations += columnLength[j] + 2;
    this.changes++;
  }

  fix(j: number, value: number): void {
    this.setBounds(j, value, value);
  }

  removeFixed(): void {
    const { matrix } = this;
    while (this.newlyFixed.size > 0) {
      const j = this.newlyFixed.pop();
      if (this.isRemoved[j] || !this.isFixed(j)) continue;
      const value = this.lower[j];
      this.operations += 3 * matrix.columnLength[j];
      for (let entry = matrix.columnHead[j]; entry >= 0; entry = matrix.nextInColumn[entry]) {
        const a = matrix.value[entry];
        this.addConstant(matrix.row[entry], a * value, Math.abs(a) * this.boundError[j]);
        matrix.remove(entry);
      }
      this.offset += this.cost[j] * value;
      this.removeColumn(j, value);
    }
  }

  /** Removes a variable that has no entries left. Postsolve begins with it at this value. */
  removeColumn(j: number, value: number): void {
    this.isRemoved[j] = 1;
    this.fixed[j] = value;
    this.cost[j] = 0;
    this.changes++;
  }

  /** Adds a constant to a row's activity, by moving it to the sides. */
  addConstant(row: number, constant: number, error: number): void {
    this.touchRow(row);
    if (constant === 0 && error === 0) return;
    this.lowerSide(2 * row, constant, error);
    this.lowerSide(2 * row + 1, -constant, error);
  }

  lowerSide(half: number, amount: number, error: number): void {
    const { side, sideError } = this;
    if (side[half] === Infinity) return;
    sideError[half] += error + sumError(side[half], amount);
    side[half] -= amount;
    // What cancels but for rounding must not live on as a tiny number.
    if (
      Math.abs(side[half]) <= sideError[half] &&
      sideError[half] <= (ACCURACY * this.tolerance[half >> 1]) / ROW_TOLERANCE
    )
      side[half] = 0;
  }

  /** Drops one inequality, and the row with its last. */
  removeHalf(half: number): void {
    const { matrix } = this;
    const row = half >> 1;
    this.side[half] = Infinity;
    this.sideError[half] = 0;
    this.touchColumnsOf(row);
    this.changes++;
    if (this.hasRow(row)) return this.touchRow(row);
    for (let entry = matrix.rowHead[row]; entry >= 0; entry = matrix.nextInRow[entry]) matrix.remove(entry);
  }

  removeRow(row: number): void {
    this.side[2 * row + 1] = Infinity;
    this.removeHalf(2 * row);
  }

  touchRow(row: number): void {
    this.isMeasured[row] = 0;
    (this.matrix.rowLength[row] > LONG_ROW ? this.longRows : this.shortRows).push(row);
  }

  touchColumnsOf(row: number): void {
    const { rowHead, nextInRow, column, rowLength } = this.matrix;
    for (let entry = rowHead[row]; entry >= 0; entry = nextInRow[entry]) this.columns.push(column[entry]);
    this.operations += 2 * rowLength[row];
  }

  snapshot(): Snapshot {
    const { matrix } = this;
    if (this.cached?.revision !== matrix.revision) {
      const columns = matrix.compressColumns();
      this.cached = { columns, rows: transpose(columns, this.rowCount), revision: matrix.revision };
      this.operations += 3 * matrix.size;
    }
    return this.cached;
  }
}
