import { type IndexedProblem, type Problem, toleranceAt } from '@nint/model';
import { type Clock, IndexSet, type Ranges } from '@nint/numerics';
import type { Centre } from './centre';

const NO_PRODUCTS = { first: new Int32Array(0), second: new Int32Array(0), value: new Float64Array(0) };
/** A side this close to a whole number is that number, but for the drift of the centre's running sums. */
const DRIFT = 1e-9;

const snapped = (side: number): number => (Math.abs(side - Math.round(side)) < DRIFT ? Math.round(side) + 0 : side);

/** Cuts neighbourhoods out of a linear problem, in time proportional to the entries of their free columns. */
export class Cutter {
  private readonly touched: IndexSet;
  /** By touched row, over the free variables: their number, their sum at the centre, and its least and greatest value. */
  private readonly length: Int32Array;
  private readonly own: Float64Array;
  private readonly least: Float64Array;
  private readonly most: Float64Array;
  private readonly hasContinuous: Uint8Array;
  /** Where the row's next entry goes, or −1 if the row always holds. */
  private readonly next: Int32Array;

  constructor(
    private readonly problem: IndexedProblem,
    private readonly clock: Clock,
  ) {
    const { rowCount } = problem;
    this.touched = new IndexSet(rowCount);
    this.length = new Int32Array(rowCount);
    this.own = new Float64Array(rowCount);
    this.least = new Float64Array(rowCount);
    this.most = new Float64Array(rowCount);
    this.hasContinuous = new Uint8Array(rowCount);
    this.next = new Int32Array(rowCount);
  }

  /** The problem in the free variables, in their order. `learned` narrows them as far as the centre stays inside. */
  cut(centre: Centre, free: Int32Array, learned: Ranges | null): Problem {
    const { problem, touched, next } = this;
    const { columns } = problem;
    const { x } = centre;
    const count = free.length;
    const [lower, upper, cost] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
    const integer = new Uint8Array(count);
    let offset = centre.objective;
    for (let place = 0; place < count; place++) {
      const j = free[place];
      const narrows = learned !== null && problem.integer[j] === 1;
      lower[place] = narrows
        ? Math.max(problem.lower[j], Math.min(x[j], Math.floor(learned.lower[j])))
        : problem.lower[j];
      upper[place] = narrows
        ? Math.min(problem.upper[j], Math.max(x[j], Math.ceil(learned.upper[j])))
        : problem.upper[j];
      cost[place] = problem.cost[j];
      integer[place] = problem.integer[j];
      offset -= problem.cost[j] * x[j];
      this.addColumn(j, x[j], lower[place], upper[place]);
    }

    const { start, rowLower, rowUpper } = this.bindingRows(centre);
    const rowCount = rowLower.length;
    const rows = { start, index: new Int32Array(start[rowCount]), value: new Float64Array(start[rowCount]) };
    for (let place = 0; place < count; place++) {
      for (let k = columns.start[free[place]]; k < columns.start[free[place] + 1]; k++) {
        const i = columns.index[k];
        if (next[i] < 0) continue;
        rows.index[next[i]] = place;
        rows.value[next[i]++] = columns.value[k];
      }
    }
    touched.clear();
    const rowProducts = { ...NO_PRODUCTS, start: new Int32Array(rowCount + 1) };
    const variables = { variableCount: count, lower, upper, integer, cost };
    return { ...variables, offset, products: NO_PRODUCTS, rowCount, rows, rowProducts, rowLower, rowUpper };
  }

  private addColumn(j: number, value: number, lower: number, upper: number): void {
    const { touched, length, own, least, most, hasContinuous } = this;
    const { columns, integer } = this.problem;
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      const i = columns.index[k];
      const a = columns.value[k];
      if (!touched.has(i)) {
        touched.add(i);
        length[i] = own[i] = least[i] = most[i] = hasContinuous[i] = 0;
      }
      length[i]++;
      own[i] += a * value;
      least[i] += a * (a > 0 ? lower : upper);
      most[i] += a * (a > 0 ? upper : lower);
      if (!integer[j]) hasContinuous[i] = 1;
    }
    this.clock.spend(10 * (columns.start[j + 1] - columns.start[j]) + 10);
  }

  /** The touched rows that the free variables could break, with the fixed variables moved to their sides. */
  private bindingRows({ activity }: Centre): { start: Int32Array; rowLower: Float64Array; rowUpper: Float64Array } {
    const { problem, touched, length, own, least, most, hasContinuous, next } = this;
    const start = new Int32Array(touched.size + 1);
    const [rowLower, rowUpper] = [new Float64Array(touched.size), new Float64Array(touched.size)];
    let count = 0;
    for (let k = 0; k < touched.size; k++) {
      const i = touched.items[k];
      const fixed = activity[i] - own[i];
      let low = snapped(problem.rowLower[i] - fixed);
      let high = snapped(problem.rowUpper[i] - fixed);
      // The centre may use a row's tolerance, and integers alone could not make up for that.
      if (!hasContinuous[i] && own[i] < low && own[i] >= low - toleranceAt(problem.rowLower[i])) low = own[i];
      if (!hasContinuous[i] && own[i] > high && own[i] <= high + toleranceAt(problem.rowUpper[i])) high = own[i];
      next[i] = least[i] >= low && most[i] <= high ? -1 : start[count];
      if (next[i] < 0) continue;
      rowLower[count] = low;
      rowUpper[count] = high;
      start[count + 1] = start[count++] + length[i];
    }
    return {
      start: start.subarray(0, count + 1),
      rowLower: rowLower.subarray(0, count),
      rowUpper: rowUpper.subarray(0, count),
    };
  }
}
