import type { CostTable } from './cost-table';
import type { LineWindow } from './line-window';
import type { SideLayout } from './side-resource';

/** A label's numbers: these, and then the total of each open side resource. */
const STATE = 0;
const INNER = 1;
const OUTER = 2;
const SIDES = 3;
const HASH_FACTOR = 0x9e3779b1;

/** The beginnings of lines, all of one length. */
class Labels {
  count = 0;
  numbers = new Int32Array(0);
  /** The priced cost so far, and the least that the open side resources will add. */
  cost = new Float64Array(0);
  rest = new Float64Array(0);

  reserve(width: number, stride: number): void {
    if (this.numbers.length < (width + 1) * stride) this.numbers = new Int32Array((width + 1) * stride);
    if (this.cost.length <= width) [this.cost, this.rest] = [new Float64Array(width + 1), new Float64Array(width + 1)];
  }
}

export interface BeamTask {
  readonly window: LineWindow;
  /** Filled under `costs`. */
  readonly table: CostTable;
  readonly layout: SideLayout;
  readonly costs: Float64Array;
  readonly width: number;
  /** Only cheaper lines are of interest. */
  readonly cutoff: number;
}

export interface BeamResult {
  readonly stretch: Int16Array | null;
  /** The least estimate of any label that was dropped for want of room; infinite if the search was complete. */
  readonly leastDropped: number;
  readonly work: number;
}

/** Label setting, day by day, with every total exact. The cost table ranks the labels and prunes them. */
export class Beam {
  private labels = new Labels();
  private next = new Labels();
  /** A binary heap of moves, each label × choices + choice, by the estimate of the whole line's cost. */
  private moves = new Int32Array(0);
  private estimates = new Float64Array(0);
  private moveCount = 0;
  /** By offset × width + label, the move that made it. */
  private origins = new Int32Array(0);
  /** By offset, the least that the side resources which open then or later will add. */
  private unopened = new Float64Array(0);
  /** Open addressing over the next labels, each as its number plus one. */
  private slots = new Int32Array(0);

  search(task: BeamTask): BeamResult {
    const { window, width } = task;
    let leastDropped = Infinity;
    let work = 0;
    this.begin(task);
    for (let offset = 0; offset < window.length && this.labels.count > 0; offset++) {
      this.gatherMoves(task, offset);
      work += 8 * this.labels.count * window.space.choices;
      this.next.count = 0;
      this.slots.fill(0, 0, slotCount(width));
      for (; this.moveCount > 0 && this.next.count < width; work += 40 + 10 * task.layout.places)
        this.extend(task, offset, this.pop());
      if (this.moveCount > 0) leastDropped = Math.min(leastDropped, this.estimates[0]);
      [this.labels, this.next] = [this.next, this.labels];
    }
    return { stretch: this.bestStretch(task), leastDropped, work };
  }

  private begin({ window, layout, width }: BeamTask): void {
    const { labels } = this;
    const stride = SIDES + layout.places;
    const mostMoves = width * window.space.choices;
    for (const side of [labels, this.next]) side.reserve(width, stride);
    if (this.moves.length < mostMoves)
      [this.moves, this.estimates] = [new Int32Array(mostMoves), new Float64Array(mostMoves)];
    if (this.origins.length < width * window.length) this.origins = new Int32Array(width * window.length);
    if (this.slots.length < slotCount(width)) this.slots = new Int32Array(slotCount(width));
    labels.count = 1;
    labels.numbers.fill(0, 0, stride)[STATE] = window.entryState;
    labels.cost[0] = 0;
    const unopened = (this.unopened = new Float64Array(window.length + 1));
    for (const side of layout.sides) {
      if (side.closesAt === 0) labels.cost[0] += side.leastRest(0, 0);
      else unopened[side.opensAt] += side.leastRest(0, 0);
    }
    for (let offset = window.length - 1; offset >= 0; offset--) unopened[offset] += unopened[offset + 1];
    labels.rest[0] = unopened[0];
  }

  private gatherMoves({ window, table, layout, costs, cutoff }: BeamTask, offset: number): void {
    const { labels, moves, estimates } = this;
    const { inner, outer } = table;
    const { steps, choices } = window.space;
    const day = window.days.from + offset;
    const { target, cost, worked } = steps[day];
    let count = 0;
    for (let label = 0; label < labels.count; label++) {
      const at = label * (SIDES + layout.places);
      const state = labels.numbers[at + STATE];
      const sofar = labels.cost[label] + labels.rest[label];
      for (let choice = 0; choice < choices; choice++) {
        const step = costs[offset * choices + choice] + cost[state * choices + choice];
        if (step === Infinity) continue;
        const cell = day * choices + choice;
        const innerTotal = inner.unitsOf(labels.numbers[at + INNER] + inner.amount(day, cell, worked[state]));
        const outerTotal = outer.unitsOf(labels.numbers[at + OUTER] + outer.amount(day, cell, worked[state]));
        const estimate = sofar + step + table.at(offset + 1, target[state * choices + choice], innerTotal, outerTotal);
        if (estimate >= cutoff) continue;
        moves[count] = label * choices + choice;
        estimates[count++] = estimate;
      }
    }
    this.moveCount = count;
    for (let k = (count >> 1) - 1; k >= 0; k--) this.sink(k, moves[k], estimates[k]);
  }

  /** Makes the label of a move, unless it is hopeless or a cheaper one has the same state and totals. */
  private extend({ window, table, layout, costs, cutoff, width }: BeamTask, offset: number, move: number): void {
    const { labels, next } = this;
    const { steps, choices } = window.space;
    const stride = SIDES + layout.places;
    const day = window.days.from + offset;
    const parent = (move / choices) | 0;
    const choice = move - parent * choices;
    const cell = day * choices + choice;
    const from = parent * stride;
    const at = next.count * stride;
    const state = labels.numbers[from + STATE];
    const worked = steps[day].worked[state];
    const { numbers } = next;
    numbers[at + STATE] = steps[day].target[state * choices + choice];
    numbers[at + INNER] = labels.numbers[from + INNER] + table.inner.amount(day, cell, worked);
    numbers[at + OUTER] = labels.numbers[from + OUTER] + table.outer.amount(day, cell, worked);
    let cost = labels.cost[parent] + costs[offset * choices + choice] + steps[day].cost[state * choices + choice];
    let rest = this.unopened[offset + 1];
    for (let k = 0, open = layout.open[offset]; k < layout.places; k++) {
      const side = open[k];
      // A resource that has closed is settled and forgotten, so that it keeps no labels apart.
      numbers[at + SIDES + k] = 0;
      if (!side) continue;
      const used = labels.numbers[from + SIDES + k] + side.resource.amount[cell];
      if (offset + 1 === side.closesAt) cost += side.leastRest(offset + 1, used);
      else rest += side.leastRest(offset + 1, (numbers[at + SIDES + k] = used));
    }
    const toGo = table.at(
      offset + 1,
      numbers[at + STATE],
      table.inner.unitsOf(numbers[at + INNER]),
      table.outer.unitsOf(numbers[at + OUTER]),
    );
    if (cost + rest + toGo >= cutoff) return;
    const label = this.labelLike(at, stride, slotCount(width) - 1);
    if (label < next.count && next.cost[label] <= cost) return;
    if (label === next.count) next.count++;
    next.cost[label] = cost;
    next.rest[label] = rest;
    this.origins[offset * width + label] = move;
  }

  /** The next label that has the numbers at `at`; a new number if there is none. */
  private labelLike(at: number, stride: number, mask: number): number {
    const { numbers, count } = this.next;
    let hash = 0;
    for (let k = 0; k < stride; k++) hash = Math.imul(hash + numbers[at + k], HASH_FACTOR) ^ (hash >>> 15);
    for (let slot = (hash >>> 10) & mask; ; slot = (slot + 1) & mask) {
      const label = (this.slots[slot] ||= count + 1) - 1;
      let k = 0;
      while (k < stride && numbers[label * stride + k] === numbers[at + k]) k++;
      if (k === stride) return label;
    }
  }

  private bestStretch({ window, table, layout, width, cutoff }: BeamTask): Int16Array | null {
    const { numbers, cost, count } = this.labels;
    const { choices } = window.space;
    let best = -1;
    for (let label = 0, least = cutoff; label < count; label++) {
      const at = label * (SIDES + layout.places);
      const totals =
        (table.inner.resource?.costAt(numbers[at + INNER]) ?? 0) +
        (table.outer.resource?.costAt(numbers[at + OUTER]) ?? 0);
      const whole = cost[label] + totals + window.exitCost[numbers[at + STATE]];
      if (whole < least) [least, best] = [whole, label];
    }
    if (best < 0) return null;
    const stretch = new Int16Array(window.length);
    for (let offset = window.length - 1; offset >= 0; offset--) {
      const move = this.origins[offset * width + best];
      stretch[offset] = move % choices;
      best = (move / choices) | 0;
    }
    return stretch;
  }

  private pop(): number {
    const move = this.moves[0];
    const last = --this.moveCount;
    this.sink(0, this.moves[last], this.estimates[last]);
    return move;
  }

  private sink(from: number, move: number, estimate: number): void {
    const { moves, estimates, moveCount } = this;
    let at = from;
    for (let child = 2 * at + 1; child < moveCount; at = child, child = 2 * at + 1) {
      if (child + 1 < moveCount && estimates[child + 1] < estimates[child]) child++;
      if (estimates[child] >= estimate) break;
      moves[at] = moves[child];
      estimates[at] = estimates[child];
    }
    moves[at] = move;
    estimates[at] = estimate;
  }
}

/** A power of two, at least twice the width. */
function slotCount(width: number): number {
  return 1 << (33 - Math.clz32(width));
}
