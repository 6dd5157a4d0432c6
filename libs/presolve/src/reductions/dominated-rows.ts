// Pairs of rows in which the variables of one are among those of the other. An inequality p·x ≤ c makes q·x ≤ d
// redundant if c + max (q − p)·x ≤ d on the box. An equation that the longer row holds a multiple of is subtracted
// from it, which cancels nonzeros.
import { lineLength } from '@nint/model';
import { isSameNumber, isWhole, ratioOf, SAME_NUMBER, sumError } from '../linear/precision';
import type { SweepReduction } from '../linear/reduction';
import { signOf, type Snapshot, type WorkingProblem } from '../linear/working-problem';

/** A larger multiple of an equation would magnify what its tolerance lets through. */
const LARGEST_MULTIPLE = 1e3;

class RowPairs {
  private readonly rows: Snapshot['rows'];
  private readonly columns: Snapshot['columns'];
  /** A bit for each variable of a row, modulo 32. */
  private readonly signature: Int32Array;
  /** Rows that no longer equal the snapshot. */
  private readonly isChanged: Uint8Array;
  /** The coefficients of the shorter row, by variable. */
  private readonly inner: Float64Array;

  constructor(private readonly work: WorkingProblem) {
    ({ rows: this.rows, columns: this.columns } = work.snapshot());
    const { start, index } = this.rows;
    this.signature = new Int32Array(work.rowCount);
    this.isChanged = new Uint8Array(work.rowCount);
    this.inner = new Float64Array(work.variableCount);
    for (let i = 0; i < work.rowCount; i++)
      for (let k = start[i]; k < start[i + 1]; k++) this.signature[i] |= 1 << (Math.imul(index[k], 0x9e3779b1) >>> 27);
    work.operations += index.length;
  }

  /** Compares a row with all that contain it. They all have its rarest variable. */
  visit(row: number): void {
    const { work, rows, columns, signature, inner, isChanged } = this;
    const length = lineLength(rows, row);
    if (length < 2 || isChanged[row] || !work.hasRow(row)) return;
    let rarest = rows.index[rows.start[row]];
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      inner[rows.index[k]] = rows.value[k];
      if (lineLength(columns, rows.index[k]) < lineLength(columns, rarest)) rarest = rows.index[k];
    }
    work.operations += 2 * length + lineLength(columns, rarest);
    for (let k = columns.start[rarest]; k < columns.start[rarest + 1]; k++) {
      const outer = columns.index[k];
      if ((signature[row] & ~signature[outer]) !== 0 || outer === row || lineLength(rows, outer) < length) continue;
      if (isChanged[outer] || !work.hasRow(outer) || !this.contains(outer, row)) continue;
      if (work.isEquation(row) && this.cancel(row, outer, ratioOf(columns.value[k], inner[rarest]))) continue;
      this.compare(row, outer, columns.value[k] * inner[rarest] > 0 ? 0 : 1);
      if (!work.hasRow(row)) break;
    }
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) inner[rows.index[k]] = 0;
  }

  /** By binary search, since the outer row may be far longer. */
  private contains(outer: number, row: number): boolean {
    const { start, index } = this.rows;
    let low = start[outer];
    for (let k = start[row]; k < start[row + 1]; k++, low++) {
      this.work.operations += 4;
      if (low < start[outer + 1] && index[low] === index[k]) continue;
      for (let high = start[outer + 1]; low < high;) {
        const middle = (low + high) >> 1;
        if (index[middle] < index[k]) low = middle + 1;
        else high = middle;
      }
      if (low >= start[outer + 1] || index[low] !== index[k]) return false;
    }
    return true;
  }

  private cancel(equation: number, outer: number, multiple: number): boolean {
    const { work, inner } = this;
    const { matrix } = work;
    if (Math.abs(multiple) > LARGEST_MULTIPLE) return false;
    work.operations += 2 * matrix.rowLength[outer];
    for (let entry = matrix.rowHead[outer]; entry >= 0; entry = matrix.nextInRow[entry]) {
      const a = inner[matrix.column[entry]];
      if (a !== 0 && !isSameNumber(matrix.value[entry], multiple * a)) return false;
    }
    work.touchColumnsOf(equation);
    for (let entry = matrix.rowHead[outer]; entry >= 0; entry = matrix.nextInRow[entry])
      if (inner[matrix.column[entry]] !== 0) matrix.remove(entry);
    work.addConstant(outer, multiple * work.side[2 * equation], Math.abs(multiple) * work.sideError[2 * equation]);
    work.changes++;
    this.isChanged[outer] = 1;
    return true;
  }

  /** `flip` is 1 where the rows have opposite signs, so that each half meets the other row's opposite one. */
  private compare(row: number, outer: number, flip: number): void {
    const { work, rows, inner } = this;
    const { lower, upper, side } = work;
    for (let k = 0; k < 2; k++) {
      const half = 2 * row + k;
      const outerHalf = 2 * outer + (k ^ flip);
      if (side[half] === Infinity || side[outerHalf] === Infinity) continue;
      // The range of the outer half's activity less the inner's, beyond the difference of their sides.
      let least = side[half] - side[outerHalf];
      let most = least;
      let error = work.sideError[half] + work.sideError[outerHalf] + sumError(side[half], side[outerHalf]);
      for (let at = rows.start[outer]; at < rows.start[outer + 1] && (most < Infinity || least > -Infinity); at++) {
        const j = rows.index[at];
        const a = signOf(outerHalf) * rows.value[at] - signOf(half) * inner[j];
        if (a === 0) continue;
        const low = a * (a > 0 ? lower[j] : upper[j]);
        const high = a * (a > 0 ? upper[j] : lower[j]);
        if (least + low > -Infinity) error += sumError(least, low);
        if (most + high < Infinity) error += sumError(most, high);
        if (!isWhole(a)) error += SAME_NUMBER * Math.abs(rows.value[at]);
        least += low;
        most += high;
      }
      work.operations += 4 * lineLength(rows, outer);
      if (!work.isEquation(outer) && work.isNegligible(outer, most, error)) work.removeHalf(outerHalf);
      else if (!work.isEquation(row) && work.isNegligible(row, -least, error)) work.removeHalf(half);
    }
  }
}

export const dominatedRows: SweepReduction = {
  name: 'dominated-rows',
  scope: 'problem',
  share: 0.1,
  apply(work, limit) {
    const pairs = new RowPairs(work);
    for (let row = 0; row < work.rowCount && work.operations < limit; row++) pairs.visit(row);
  },
};
