// Dominated columns (Gamrath, Koch, Martin, Miltenberger and Weninger, 2015). x dominates y if it costs no more and
// loads no inequality more. Value can then pass from y to x until y is at its lower bound or x at its upper one. So y
// is fixed if x has no upper bound, or if y is impossible or useless once x is there.
import { lineLength } from '@nint/model';
import type { SweepReduction } from '../linear/reduction';
import { halfOf, type Snapshot, type WorkingProblem } from '../linear/working-problem';
import { StepKind } from '../postsolve-stack';

/** The sweep gives up after this share of its work without a success. */
const PATIENCE = 0.25;

const bitOf = (half: number): number => 1 << (Math.imul(half, 0x9e3779b1) >>> 27);

class ColumnPairs {
  private readonly rows: Snapshot['rows'];
  private readonly columns: Snapshot['columns'];
  /** Signatures of the halves that a rise of the variable loads, and of those that it relieves. */
  private readonly loads: Int32Array;
  private readonly relieves: Int32Array;

  constructor(private readonly work: WorkingProblem) {
    ({ rows: this.rows, columns: this.columns } = work.snapshot());
    const { start, index, value } = this.columns;
    this.loads = new Int32Array(work.variableCount);
    this.relieves = new Int32Array(work.variableCount);
    // Fixings only narrow these activities, so they stay valid through the sweep.
    for (let row = 0; row < work.rowCount; row++) work.measure(row);
    for (let j = 0; j < work.variableCount; j++) {
      for (let k = start[j]; k < start[j + 1]; k++) {
        const half = halfOf(index[k], value[k]);
        if (work.side[half] < Infinity) this.loads[j] |= bitOf(half);
        if (work.side[half ^ 1] < Infinity) this.relieves[j] |= bitOf(half ^ 1);
      }
    }
    work.operations += 2 * index.length;
  }

  /** Looks for a variable that replaces y, in the shortest row that y relieves, or else in its shortest row. */
  visit(y: number): boolean {
    const { work, rows, columns, loads, relieves } = this;
    const { cost } = work;
    if (!work.isActive(y) || work.lower[y] === -Infinity || lineLength(columns, y) === 0) return false;
    let row = -1;
    for (let k = columns.start[y]; k < columns.start[y + 1]; k++) {
      const i = columns.index[k];
      if (relieves[y] !== 0 && work.side[halfOf(i, -columns.value[k])] === Infinity) continue;
      if (row < 0 || lineLength(rows, i) < lineLength(rows, row)) row = i;
    }
    work.operations += lineLength(columns, y) + (lineLength(rows, row) >> 1);
    const { index } = rows;
    const needed = relieves[y];
    const barred = ~loads[y];
    for (let k = rows.start[row], end = rows.start[row + 1]; k < end; k++) {
      const x = index[k];
      if (((needed & ~relieves[x]) | (loads[x] & barred)) !== 0 || cost[x] > cost[y] || x === y) continue;
      if (!work.isActive(x) || !this.replaces(x, y)) continue;
      work.steps.push(StepKind.Exchange, x, work.upper[x], work.lower[y]);
      work.steps.addTerm(y, 1);
      work.fix(y, work.lower[y]);
      return true;
    }
    return false;
  }

  private replaces(x: number, y: number): boolean {
    const { work } = this;
    const { side, integer } = work;
    const { start, index, value } = this.columns;
    const isUnbounded = work.upper[x] === Infinity;
    if (isUnbounded ? integer[x] > integer[y] : !work.isBinary(x) || !work.isBinary(y)) return false;
    let excludes = isUnbounded;
    let isUseless = work.cost[y] >= 0;
    for (let p = start[x], q = start[y]; p < start[x + 1] || q < start[y + 1];) {
      const row = Math.min(p < start[x + 1] ? index[p] : work.rowCount, q < start[y + 1] ? index[q] : work.rowCount);
      const a = p < start[x + 1] && index[p] === row ? value[p++] : 0;
      const b = q < start[y + 1] && index[q] === row ? value[q++] : 0;
      work.operations += 3;
      if (a !== b && side[halfOf(row, a - b)] < Infinity) return false;
      if (b === 0 || excludes) continue;
      const half = halfOf(row, b);
      if (a * b > 0 && side[half] < Infinity && work.unbounded[half] === 0)
        excludes = Math.abs(a + b) > work.slack(half) + work.slackError(half) + work.tolerance[row];
      // The half that y relieves must hold by x alone.
      if (side[half ^ 1] < Infinity && Math.abs(a) < work.excess(half ^ 1) + work.excessError(half ^ 1))
        isUseless = false;
    }
    return excludes || isUseless;
  }
}

export const dominatedColumns: SweepReduction = {
  name: 'dominated-columns',
  scope: 'problem',
  keepsForm: true,
  share: 0.2,
  apply(work, limit) {
    const pairs = new ColumnPairs(work);
    const patience = PATIENCE * (limit - work.operations);
    for (
      let y = 0, end = work.operations + patience;
      y < work.variableCount && work.operations < Math.min(limit, end);
      y++
    )
      if (pairs.visit(y)) end = work.operations + patience;
  },
};
