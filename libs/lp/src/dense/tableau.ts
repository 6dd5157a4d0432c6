import { clamp } from '@nint/model';
import type { ScaledProgram } from './scaled-program';
import type { TableauArrays, TableauMemory } from './tableau-memory';

/** Counted operations for a block of the kernel. */
const BLOCK_COST = 2;

/**
 * A basis in dictionary form, held densely: basic[i] = Σ entries[i·stride + k] · nonbasic[k]. Variables are the
 * problem's own, and then one for each row's activity. The nonbasic ones sit where the reduced costs want them.
 */
export class Tableau {
  readonly height: number;
  readonly variableCount: number;
  readonly stride: number;
  /** The columns in use. An equality's activity can never move, so its column is dropped. */
  width = 0;
  objective = 0;
  /** Entries visited since the caller last cleared it. */
  operations = 0;
  readonly entries: Float64Array;
  readonly reducedCosts: Float64Array;
  /** The squared length of each row, by which violations are compared. */
  readonly norms: Float64Array;
  readonly basic: Int32Array;
  readonly nonbasic: Int32Array;
  /** A basic variable's row, or the complement of a nonbasic one's column. */
  readonly place: Int32Array;
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly arrays: TableauArrays;

  constructor(
    private readonly program: ScaledProgram,
    memory: TableauMemory,
  ) {
    const { rowCount, variableCount } = program.problem;
    this.height = rowCount;
    this.variableCount = variableCount;
    // The reduced costs are one more row.
    this.arrays = memory.take(rowCount + 1, variableCount);
    this.stride = this.arrays.stride;
    this.entries = this.arrays.entries;
    this.norms = this.arrays.norms;
    this.reducedCosts = this.entries.subarray(rowCount * this.stride);
    this.basic = new Int32Array(rowCount);
    this.nonbasic = new Int32Array(variableCount);
    this.place = new Int32Array(variableCount + rowCount);
    this.value = new Float64Array(variableCount + rowCount);
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.reset();
  }

  /** Goes back to the basis of the rows' activities, which sheds all rounding error. */
  reset(): void {
    const { entries, stride, variableCount, value, program } = this;
    const { start, index } = program.problem.rows;
    this.width = variableCount;
    this.objective = 0;
    entries.fill(0);
    this.reducedCosts.set(program.cost);
    for (let j = 0; j < variableCount; j++) {
      this.nonbasic[j] = j;
      this.place[j] = ~j;
      value[j] = this.restingValue(j, program.cost[j]);
      this.objective += program.cost[j] * value[j];
    }
    for (let i = 0; i < this.height; i++) {
      let activity = 0;
      this.norms[i] = 1;
      for (let k = start[i]; k < start[i + 1]; k++) {
        entries[i * stride + index[k]] = program.entries[k];
        activity += program.entries[k] * value[index[k]];
        this.norms[i] += program.entries[k] ** 2;
      }
      this.basic[i] = variableCount + i;
      this.place[variableCount + i] = i;
      value[variableCount + i] = activity;
    }
    this.operations += entries.length >> 2;
  }

  setBounds(variable: number, lower: number, upper: number): void {
    if (lower === this.lower[variable] && upper === this.upper[variable]) return;
    this.lower[variable] = lower;
    this.upper[variable] = upper;
    const column = ~this.place[variable];
    if (column >= 0) this.moveTo(column, this.restingValue(variable, this.reducedCosts[column]));
  }

  /** Moves a nonbasic variable, and the basic ones with it. */
  moveTo(column: number, target: number): void {
    const { entries, stride, value, basic, height } = this;
    const step = target - value[this.nonbasic[column]];
    if (step === 0) return;
    value[this.nonbasic[column]] = target;
    this.objective += step * this.reducedCosts[column];
    for (let i = 0, at = column; i < height; i++, at += stride) value[basic[i]] += step * entries[at];
    this.operations += 2 * height;
  }

  /** Exchanges the row's variable, which comes to rest at `bound`, for the column's. */
  pivot(row: number, column: number, bound: number): void {
    const { entries, stride, value } = this;
    const [leaving, entering] = [this.basic[row], this.nonbasic[column]];
    this.moveTo(column, value[entering] + (bound - value[leaving]) / entries[row * stride + column]);
    value[leaving] = bound;

    this.operations += BLOCK_COST * this.arrays.eliminate(this.width, row, column);

    this.basic[row] = entering;
    this.place[entering] = row;
    this.nonbasic[column] = leaving;
    this.place[leaving] = ~column;
    if (leaving >= this.variableCount && this.lower[leaving] === this.upper[leaving]) this.dropColumn(column);
    this.operations += 4 * this.height + 6 * this.width;
  }

  private dropColumn(column: number): void {
    const { entries, stride, norms } = this;
    const last = --this.width;
    for (let i = 0, first = 0; i <= this.height; i++, first += stride) {
      norms[i] = Math.max(1, norms[i] - entries[first + column] ** 2);
      entries[first + column] = entries[first + last];
      entries[first + last] = 0;
    }
    this.nonbasic[column] = this.nonbasic[last];
    this.place[this.nonbasic[column]] = ~column;
  }

  private restingValue(variable: number, reducedCost: number): number {
    const [lower, upper] = [this.lower[variable], this.upper[variable]];
    const wanted = reducedCost >= 0 ? lower : upper;
    return Number.isFinite(wanted) ? wanted : clamp(0, lower, upper);
  }
}
