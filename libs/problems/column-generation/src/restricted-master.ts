import type { Clock } from '@nint/numerics';
import type { PricedRows } from './priced-rows';

/** One legal plan of one block: an employee's line, or a unit's schedule. */
export interface Column<Plan> {
  readonly plan: Plan;
  /** The rows to which it adds, ascending, and how much. */
  readonly rows: ArrayLike<number>;
  readonly amounts: ArrayLike<number>;
  cost: number;
  /** The integrality penalty, linearised at the last point. */
  bias: number;
  /** Its part of the block's convex combination. */
  share: number;
}

/** A multiplier moves this share of the way to its price after each sweep. */
const MULTIPLIER_STEP = 0.2;
/** A block keeps this many unused columns, the cheapest. */
const SPARE_COLUMNS = 3;
/** Counted operations for each entry of a column that a visit reads. */
const ENTRY_COST = 4;

/**
 * The LP over plans: each block holds a convex combination of its columns, and the priced rows couple the blocks.
 * It is solved by pairwise Frank-Wolfe steps inside the method of multipliers, whose prices move far more calmly
 * than the duals of a simplex method, so that few rounds of new columns are needed.
 */
export class RestrictedMaster<Plan> {
  readonly blocks: Column<Plan>[][];
  private readonly differingRows: Int32Array;
  private readonly differences: Float64Array;

  /** The rows' levels must not yet hold the first columns. */
  constructor(
    readonly rows: PricedRows,
    first: readonly Column<Plan>[],
    private readonly clock: Clock,
  ) {
    this.blocks = first.map((column) => [column]);
    this.differingRows = new Int32Array(rows.level.length);
    this.differences = new Float64Array(rows.level.length);
    for (const column of first) this.setShare(column, 1);
  }

  pricedCost({ rows, amounts, cost, bias }: Column<Plan>): number {
    const { price } = this.rows;
    let value = cost + bias;
    for (let k = 0; k < rows.length; k++) value += price[rows[k]] * amounts[k];
    return value;
  }

  /** The least priced cost that a block has now. A new column is of use only below it. */
  leastPricedCost(block: number): number {
    return this.blocks[block].reduce((least, column) => Math.min(least, this.pricedCost(column)), Infinity);
  }

  add(block: number, column: Column<Plan>): void {
    this.blocks[block].push(column);
    this.visit(this.blocks[block]);
  }

  sweep(count: number): void {
    for (let sweep = 0; sweep < count; sweep++) {
      for (const columns of this.blocks) if (columns.length > 1) this.visit(columns);
      this.rows.updateMultipliers(MULTIPLIER_STEP);
      this.clock.spend(ENTRY_COST * this.differences.length);
    }
  }

  prune(): void {
    this.blocks.forEach((columns, block) => {
      const unused = columns.filter(({ share }) => share === 0);
      if (unused.length <= SPARE_COLUMNS) return;
      const spare = unused.map((column) => ({ column, cost: this.pricedCost(column) })).sort((a, b) => a.cost - b.cost);
      this.blocks[block] = [
        ...columns.filter(({ share }) => share > 0),
        ...spare.slice(0, SPARE_COLUMNS).map(({ column }) => column),
      ];
    });
  }

  heaviest(block: number): Column<Plan> {
    return this.blocks[block].reduce((best, column) => (column.share > best.share ? column : best));
  }

  /** Gives a block one column and no other. */
  replace(block: number, column: Column<Plan>): void {
    for (const other of this.blocks[block]) this.setShare(other, 0);
    this.setShare(column, 1);
    this.blocks[block] = [column];
  }

  setShare(column: Column<Plan>, share: number): void {
    const change = share - column.share;
    if (change !== 0)
      for (let k = 0; k < column.rows.length; k++) this.rows.move(column.rows[k], change * column.amounts[k]);
    column.share = share;
  }

  /** The cost of the columns alone, without the rows'. */
  ownCost(): number {
    let cost = 0;
    for (const columns of this.blocks) for (const column of columns) cost += column.share * column.cost;
    return cost;
  }

  /** Moves share from each column of a block to its cheapest. */
  private visit(columns: readonly Column<Plan>[]): void {
    let best = columns[0];
    let least = Infinity;
    for (const column of columns) {
      const cost = this.pricedCost(column);
      if (cost < least) {
        least = cost;
        best = column;
      }
    }
    for (const column of columns) if (column.share > 0 && column !== best) this.transfer(column, best);
    this.clock.spend(3 * ENTRY_COST * columns.length * (best.rows.length + 1));
  }

  /** The step that is best if every row curves by its full weight, which none exceeds. */
  private transfer(from: Column<Plan>, to: Column<Plan>): void {
    const { rows, differingRows, differences } = this;
    const { price } = rows;
    const end = price.length;
    let slope = to.cost + to.bias - from.cost - from.bias;
    let curvature = 0;
    let count = 0;
    for (let i = 0, j = 0; i < from.rows.length || j < to.rows.length;) {
      const leaving = i < from.rows.length ? from.rows[i] : end;
      const entering = j < to.rows.length ? to.rows[j] : end;
      const row = leaving < entering ? leaving : entering;
      const difference = (entering === row ? to.amounts[j++] : 0) - (leaving === row ? from.amounts[i++] : 0);
      if (difference === 0) continue;
      slope += price[row] * difference;
      curvature += difference * difference;
      differingRows[count] = row;
      differences[count++] = difference;
    }
    if (slope >= 0) return;
    const step = Math.min(from.share, -slope / (rows.weight * curvature));
    from.share -= step;
    to.share += step;
    for (let k = 0; k < count; k++) rows.move(differingRows[k], step * differences[k]);
  }
}
