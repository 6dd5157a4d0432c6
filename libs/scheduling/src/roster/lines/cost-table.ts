import type { Axis } from './axis';
import type { LineWindow } from './line-window';
import { FLOAT_BYTES, type PathKernel } from './path-kernel';

/** The kernel may pass the end of a row by this many floats. */
const ROW_PADDING = 3;
/** Counted operations of an arc, and of each vector that it relaxes. */
const ARC_COST = 8;
const VECTOR_COST = 2;

/** The choices of one day that move alike, with the block of the table in which they do. Sizes are in bytes. */
interface Move {
  readonly cells: number[];
  readonly arcs: number;
  readonly arcCount: number;
  readonly today: number;
  readonly tomorrow: number;
  readonly rows: number;
  readonly width: number;
}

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
  private readonly moves: Move[][] = [];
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
    for (let k = 0; k < length; k++) {
      this.start[k + 1] = this.start[k] + space.steps[days.from + k].sourceCount * this.planeLength[k];
      this.moves.push(this.movesOf(k));
      for (const { arcCount, rows, width } of this.moves[k])
        this.work += arcCount * (ARC_COST + VECTOR_COST * rows * Math.ceil(width / 16));
    }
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
    const { window, kernel, start, planeLength, rowLength, finalCosts } = this;
    const values = (this.values = kernel.room(this.size).fill(Infinity));
    let at = start[window.length];
    for (const exit of window.exitCost) for (let k = 0; k < finalCosts.length; k++) values[at++] = exit + finalCosts[k];
    for (let k = window.length - 1; k >= 0; k--) {
      const today = values.byteOffset + FLOAT_BYTES * start[k];
      const tomorrow = values.byteOffset + FLOAT_BYTES * start[k + 1];
      for (const move of this.moves[k]) {
        let cost = Infinity;
        for (const cell of move.cells) if (costs[cell] < cost) cost = costs[cell];
        if (cost === Infinity) continue;
        // prettier-ignore
        kernel.relax(
          move.arcs, move.arcCount, cost,
          today + move.today, FLOAT_BYTES * planeLength[k], FLOAT_BYTES * rowLength[k],
          tomorrow + move.tomorrow, FLOAT_BYTES * planeLength[k + 1], FLOAT_BYTES * rowLength[k + 1],
          move.rows, move.width,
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

  private movesOf(offset: number): Move[] {
    const { inner, outer, kernel } = this;
    const { steps, choices, cellCost } = this.window.space;
    const day = this.window.days.from + offset;
    const step = steps[day];
    const splits = outer.budget?.joins?.[day] === 1;
    const moves: Move[] = [];
    const keys: number[] = [];
    for (let choice = 0; choice < choices; choice++) {
      const cell = day * choices + choice;
      for (let worked = 0; worked <= Number(splits) && cellCost[cell] < Infinity; worked++) {
        const [innerStep, outerStep] = [inner.added(day, cell, worked), outer.added(day, cell, worked)];
        const [firstEntry, firstRow] = [firstSource(inner, offset, innerStep), firstSource(outer, offset, outerStep)];
        const width = lastSource(inner, offset, innerStep) - firstEntry + 1;
        const rows = lastSource(outer, offset, outerStep) - firstRow + 1;
        if (width <= 0 || rows <= 0) continue;
        const key =
          ((innerStep * (outer.high[offset + 1] + 1) + outerStep) * choices + step.classOf[choice]) * 2 + worked;
        if (!keys.includes(key)) {
          const { addresses, counts } = kernel.arcsOf(step, step.classOf[choice]);
          keys.push(key);
          moves.push({
            cells: [],
            arcs: addresses[worked],
            arcCount: splits ? counts[worked] : counts[0] + counts[1],
            today: this.bytesInPlane(offset, firstEntry, firstRow),
            tomorrow: this.bytesInPlane(offset + 1, firstEntry + innerStep, firstRow + outerStep),
            rows,
            width: FLOAT_BYTES * width,
          });
        }
        moves[keys.indexOf(key)].cells.push(offset * choices + choice);
      }
    }
    return moves;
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
