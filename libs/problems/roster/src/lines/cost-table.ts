import type { Axis } from './axis';
import type { LineWindow } from './line-window';
import { FLOAT_BYTES, type PathKernel } from './path-kernel';

/** The kernel may pass the end of a row by this many floats. */
const ROW_PADDING = 3;
/** Counted operations of an arc, and of each vector that it relaxes. */
const ARC_COST = 8;
const VECTOR_COST = 2;

/**
 * A *move* stands for the choices of one day that act alike. It is these numbers: its arcs, and the block of the table
 * in which they act, in bytes. A year has thousands of moves, so they are kept flat.
 */
const [ARCS, ARC_COUNT, TODAY, TOMORROW, ROWS, WIDTH, MOVE_SIZE] = [0, 1, 2, 3, 4, 5, 6];

/**
 * The least cost from each day on, by state and by two totals. The table of one day has a plane for each state, a
 * row for each total of the outer axis, and an entry for each total of the inner.
 */
export class CostTable {
  /** In floats. */
  readonly size: number;
  /** The counted operations of one `fill`. */
  readonly work: number = 0;
  private readonly start: Float64Array;
  private readonly rowLength: Int32Array;
  private readonly planeLength: Int32Array;
  /** Day k has the moves from `firstMove[k]` to `firstMove[k + 1] - 1`. */
  private readonly firstMove: Int32Array;
  private readonly moves: Int32Array;
  /** Pairs of a move and one of its cells. A move costs what its cheapest cell does. */
  private readonly members: Int32Array;
  private readonly moveCosts: Float64Array;
  private readonly finalCosts: Float32Array;
  private values: Float32Array = new Float32Array(0);

  constructor(
    private readonly window: LineWindow,
    readonly inner: Axis,
    readonly outer: Axis,
    private readonly kernel: PathKernel,
  ) {
    const { length, space, days, exitCost } = window;
    this.rowLength = inner.low.map((_, k) => inner.size(k) + ROW_PADDING);
    this.planeLength = this.rowLength.map((row, k) => row * outer.size(k));
    this.start = new Float64Array(length + 1);
    this.firstMove = new Int32Array(length + 1);
    const [moves, members]: number[][] = [[], []];
    for (let k = 0; k < length; k++) {
      this.start[k + 1] = this.start[k] + space.steps[days.from + k].sourceCount * this.planeLength[k];
      this.addMoves(k, moves, members);
    }
    [this.moves, this.members] = [new Int32Array(moves), new Int32Array(members)];
    this.moveCosts = new Float64Array(this.firstMove[length]);
    for (let m = 0; m < moves.length; m += MOVE_SIZE)
      this.work += moves[m + ARC_COUNT] * (ARC_COST + VECTOR_COST * moves[m + ROWS] * Math.ceil(moves[m + WIDTH] / 16));
    this.size = this.start[length] + exitCost.length * this.planeLength[length];
    this.work += this.size / 2;
    this.finalCosts = new Float32Array(this.planeLength[length]).fill(Infinity);
    for (let i = 0; i < inner.size(length); i++) {
      const innerCost = inner.finalCost(inner.low[length] + i);
      for (let o = 0; o < outer.size(length); o++)
        this.finalCosts[o * this.rowLength[length] + i] = innerCost + outer.finalCost(outer.low[length] + o);
    }
  }

  /** Works back from the last day, under a cost for each of the window's cells. It overwrites any other table. */
  fill(costs: Float64Array): void {
    const { window, kernel, start, planeLength, rowLength, finalCosts, moves, firstMove, members, moveCosts } = this;
    const values = (this.values = kernel.room(this.size));
    let at = start[window.length];
    for (const exit of window.exitCost) for (let k = 0; k < finalCosts.length; k++) values[at++] = exit + finalCosts[k];
    moveCosts.fill(Infinity);
    for (let k = 0; k < members.length; k += 2)
      moveCosts[members[k]] = Math.min(moveCosts[members[k]], costs[members[k + 1]]);
    for (let k = window.length - 1; k >= 0; k--) {
      const today = values.byteOffset + FLOAT_BYTES * start[k];
      const tomorrow = values.byteOffset + FLOAT_BYTES * start[k + 1];
      kernel.clear(today, tomorrow);
      for (let move = firstMove[k], m = MOVE_SIZE * move; move < firstMove[k + 1]; move++, m += MOVE_SIZE) {
        // prettier-ignore
        kernel.relax(
          moves[m + ARCS], moves[m + ARC_COUNT], moveCosts[move],
          today + moves[m + TODAY], FLOAT_BYTES * planeLength[k], FLOAT_BYTES * rowLength[k],
          tomorrow + moves[m + TOMORROW], FLOAT_BYTES * planeLength[k + 1], FLOAT_BYTES * rowLength[k + 1],
          moves[m + ROWS], moves[m + WIDTH],
        );
      }
    }
  }

  /** The least cost of the days from an offset on. The totals are in their axes' units. */
  at(offset: number, state: number, innerTotal: number, outerTotal: number): number {
    const i = innerTotal - this.inner.low[offset];
    const o = outerTotal - this.outer.low[offset];
    const row = this.rowLength[offset];
    if (i < 0 || i >= row || o < 0 || outerTotal > this.outer.high[offset]) return Infinity;
    return this.values[this.start[offset] + state * this.planeLength[offset] + o * row + i];
  }

  private addMoves(offset: number, moves: number[], members: number[]): void {
    const { inner, outer, kernel } = this;
    const { steps, choices, cellCost } = this.window.space;
    const day = this.window.days.from + offset;
    const step = steps[day];
    const splits = outer.resource?.joins?.[day] === 1;
    const keys: number[] = [];
    for (let choice = 0; choice < choices; choice++) {
      const cell = day * choices + choice;
      for (let worked = 0; worked <= Number(splits) && cellCost[cell] < Infinity; worked++) {
        const innerStep = inner.added(day, cell, worked);
        const outerStep = outer.added(day, cell, worked);
        const firstEntry = firstSource(inner, offset, innerStep);
        const firstRow = firstSource(outer, offset, outerStep);
        const width = lastSource(inner, offset, innerStep) - firstEntry + 1;
        const rows = lastSource(outer, offset, outerStep) - firstRow + 1;
        if (width <= 0 || rows <= 0) continue;
        const key =
          ((innerStep * (outer.high[offset + 1] + 1) + outerStep) * choices + step.classOf[choice]) * 2 + worked;
        if (!keys.includes(key)) {
          const { addresses, counts } = kernel.arcsOf(step, step.classOf[choice]);
          const today = this.bytesInPlane(offset, firstEntry, firstRow);
          const tomorrow = this.bytesInPlane(offset + 1, firstEntry + innerStep, firstRow + outerStep);
          keys.push(key);
          moves.push(
            addresses[worked],
            splits ? counts[worked] : counts[0] + counts[1],
            today,
            tomorrow,
            rows,
            FLOAT_BYTES * width,
          );
        }
        members.push(this.firstMove[offset] + keys.indexOf(key), offset * choices + choice);
      }
    }
    this.firstMove[offset + 1] = moves.length / MOVE_SIZE;
  }

  private bytesInPlane(offset: number, innerTotal: number, outerTotal: number): number {
    return (
      FLOAT_BYTES *
      ((outerTotal - this.outer.low[offset]) * this.rowLength[offset] + innerTotal - this.inner.low[offset])
    );
  }
}

/** The first and the last total before a day from which a step lands on the axis. */
function firstSource({ low }: Axis, offset: number, step: number): number {
  return Math.max(low[offset], low[offset + 1] - step);
}

function lastSource({ high }: Axis, offset: number, step: number): number {
  return Math.min(high[offset], high[offset + 1] - step);
}
