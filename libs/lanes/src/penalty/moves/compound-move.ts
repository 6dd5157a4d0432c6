import { denseCouplings, suitsDenseCouplings } from '@nint/numerics';
import { findEntry } from './jacobian';
import type { SearchPoint } from './search-point';

export const LONGEST_MOVE = 64;

/**
 * A trial move of several variables. Its objective change is known as each is added. The rows, which cost more,
 * follow only when asked, and the gradient only when the move is accepted.
 */
export class CompoundMove {
  length = 0;
  objectiveChange = 0;
  /** The change of Σ weight·violation, as of the last `followRows`. */
  penaltyChange = 0;
  private followed = 0;
  private readonly variables = new Int32Array(LONGEST_MOVE);
  private readonly steps = new Float64Array(LONGEST_MOVE);
  private readonly isMoved: Uint8Array;
  private touched = 0;
  private readonly touchedRows: Int32Array;
  private readonly isTouched: Uint8Array;
  private readonly activityBefore: Float64Array;
  /** A stack of rows that the move has made worse. */
  private worsened = 0;
  private readonly worsenedRows: Int32Array;
  private readonly dense: Float64Array | null;

  constructor(
    private readonly point: SearchPoint,
    private readonly weight: Float64Array,
  ) {
    const { variableCount, rowCount } = point.problem;
    this.isMoved = new Uint8Array(variableCount);
    this.touchedRows = new Int32Array(rowCount);
    this.isTouched = new Uint8Array(rowCount);
    this.activityBefore = new Float64Array(rowCount);
    this.worsenedRows = new Int32Array(2 * rowCount + LONGEST_MOVE);
    this.dense = rowCount > 0 && suitsDenseCouplings(point.problem) ? denseCouplings(point.problem) : null;
  }

  has(variable: number): boolean {
    return this.isMoved[variable] === 1;
  }

  variableAt(position: number): number {
    return this.variables[position];
  }

  /** What a further step would add to the objective change. */
  objectiveChangeWith(variable: number, step: number): number {
    const { dense, variables, steps, point } = this;
    const { couplings, variableCount } = point.problem;
    let cross = 0;
    if (dense !== null) {
      for (let k = 0; k < this.length; k++) cross += dense[variables[k] * variableCount + variable] * steps[k];
    } else if (couplings.start[variable] < couplings.start[variable + 1]) {
      for (let k = 0; k < this.length; k++) {
        const at = findEntry(couplings, variable, variables[k]);
        if (at < couplings.start[variable + 1] && couplings.index[at] === variables[k])
          cross += couplings.value[at] * steps[k];
      }
    }
    point.operations += this.length + 3;
    return point.objectiveChange(variable, step) + step * cross;
  }

  add(variable: number, step: number): void {
    this.objectiveChange += this.objectiveChangeWith(variable, step);
    this.isMoved[variable] = 1;
    this.variables[this.length] = variable;
    this.steps[this.length++] = step;
  }

  followRows(): void {
    const { point, weight, isTouched } = this;
    const { activity, jacobian } = point;
    const { start, index } = jacobian.columns;
    for (; this.followed < this.length; this.followed++) {
      const variable = this.variables[this.followed];
      const step = this.steps[this.followed];
      for (let k = start[variable], end = start[variable + 1]; k < end; k++) {
        const i = index[k];
        const before = activity[i];
        if (isTouched[i] === 0) {
          isTouched[i] = 1;
          this.touchedRows[this.touched++] = i;
          this.activityBefore[i] = before;
        }
        activity[i] = before + point.rowChange(k, step);
        const rise = point.violation(i, activity[i]) - point.violation(i, before);
        this.penaltyChange += weight[i] * rise;
        if (rise > 0) this.markWorsened(i);
      }
      point.operations += 4 * (start[variable + 1] - start[variable]);
      if (jacobian.varies) point.operations += 2 * jacobian.shift(variable, step);
    }
  }

  markWorsened(row: number): void {
    if (this.worsened < this.worsenedRows.length) this.worsenedRows[this.worsened++] = row;
  }

  /** A row that the move made worse and that is still broken, or −1. `draw`, in [0, 1), picks among several. */
  worsenedRow(draw: number): number {
    const { point, worsenedRows } = this;
    while (this.worsened > 0) {
      const at = (draw * this.worsened) | 0;
      const row = worsenedRows[at];
      if (point.violation(row, point.activity[row]) > 0) return row;
      worsenedRows[at] = worsenedRows[--this.worsened];
    }
    return -1;
  }

  accept(): void {
    const { point } = this;
    this.followRows();
    for (let k = 0; k < this.length; k++) point.moveInObjective(this.variables[k], this.steps[k]);
    for (let k = 0; k < this.touched; k++) {
      const i = this.touchedRows[k];
      point.broken.include(i, point.violation(i, point.activity[i]) > 0);
    }
    this.clear();
  }

  reject(): void {
    const { activity, jacobian } = this.point;
    for (let k = 0; k < this.touched; k++) activity[this.touchedRows[k]] = this.activityBefore[this.touchedRows[k]];
    if (jacobian.varies) for (let k = 0; k < this.followed; k++) jacobian.shift(this.variables[k], -this.steps[k]);
    this.clear();
  }

  private clear(): void {
    for (let k = 0; k < this.length; k++) this.isMoved[this.variables[k]] = 0;
    for (let k = 0; k < this.touched; k++) this.isTouched[this.touchedRows[k]] = 0;
    this.length = this.followed = this.touched = this.worsened = 0;
    this.objectiveChange = this.penaltyChange = 0;
  }
}
