import { type Clock, lowest, range, sumOver } from '@nint/numerics';
import { Axis } from './axis';
import { Beam } from './beam';
import { CostTable } from './cost-table';
import type { WindowResource, LineWindow } from './line-window';
import { PathKernel } from './path-kernel';
import { SideResource, SideLayout } from './side-resource';

/** What the lowest effort allows. Each level of effort doubles the first three, and takes the last two times four. */
const EFFORT = {
  resolution: 16,
  /** A corridor's half width, in shifts and in weekends. Five days on and two off stray by less than two shifts. */
  innerReach: 2,
  outerReach: 1.5,
  /** A table with no more entries than this for a state and a day needs no corridor. */
  plane: 150,
  beamWidth: 12,
};
const PROVING_EFFORTS = [1, 2, 3];
/** 128 MiB of floats. */
const LARGEST_TABLE = 2 ** 25;
/** The relative error of one addition in the table, with a factor of two to spare. */
const FLOAT_ERROR = 2 ** -23;
/** A line must be cheaper by this much, relative to the costs along it, to count as cheaper. */
const TOLERANCE = 4 * FLOAT_ERROR;
/** The share of Polyak's step that a side resource's multiplier takes. */
const MULTIPLIER_STEP = 0.7;

/** Counted operations for each cell of a search, outside the table. */
const CELL_COST = 60;

/** What the path searches of one thread share. */
export class PathTools {
  readonly kernel = new PathKernel();
  readonly beam = new Beam();

  constructor(readonly clock: Clock) {}
}

export interface Found {
  /** The cheapest stretch that was found below the cutoff. */
  readonly stretch: Int16Array | null;
  /** No stretch is cheaper than this. It is infinite where there is provably none, and −∞ where nothing is proved. */
  readonly bound: number;
}

/** The resources that the table tracks: the weekends, which no multiplier could, and those that span the most. */
function trackedResources({
  resources,
  days,
}: LineWindow): [inner: WindowResource | null, outer: WindowResource | null] {
  const whole = resources.filter(
    ({ counter: { consumption } }) => consumption.from <= days.from && consumption.to >= days.to,
  );
  const plain = whole.filter(({ joins }) => joins === null);
  const inner = lowest(plain, ({ remaining }) => -remaining[0]) ?? null;
  const counts = plain.filter((resource) => resource !== inner && resource.remaining[0] <= days.to - days.from);
  return [inner, whole.find(({ joins }) => joins !== null) ?? counts[0] ?? null];
}

/**
 * The cheapest legal stretch of one line under changing prices: a shortest path with resources. A table, worked
 * backwards, is exact for the rules of sequence and for two totals. The other totals enter it by multipliers, and a
 * forward search then keeps them exactly.
 */
export class PathSearch {
  private readonly table: CostTable;
  private readonly sides: SideResource[];
  private readonly layout: SideLayout;
  private readonly costs: Float64Array;

  constructor(
    readonly window: LineWindow,
    private readonly tools: PathTools,
    private readonly effort = 0,
  ) {
    const [inner, outer] = trackedResources(window);
    const axis = (resource: WindowResource | null, reach: number): Axis =>
      new Axis(resource, window, {
        resolution: EFFORT.resolution * 2 ** effort,
        reach: reach * 2 ** effort,
        mayRound: effort === 0,
      });
    let axes = [axis(inner, Infinity), axis(outer, Infinity)];
    const entries = sumOver(range(0, window.length), (k) => axes[0].size(k) * axes[1].size(k));
    if (entries > window.length * EFFORT.plane * 4 ** effort)
      axes = [axis(inner, EFFORT.innerReach), axis(outer, EFFORT.outerReach)];
    this.table = new CostTable(window, axes[0], axes[1], tools.kernel);
    this.sides = window.resources
      .filter((resource) => resource !== inner && resource !== outer)
      .map((resource) => new SideResource(resource));
    this.layout = new SideLayout(this.sides, window.length);
    this.costs = new Float64Array(window.length * window.space.choices);
    tools.clock.spend((100 + 4 * window.resources.length) * this.costs.length);
  }

  isAffordable(): boolean {
    return this.table.size <= LARGEST_TABLE;
  }

  /** The counted operations of a search, without its beam. */
  work(): number {
    return this.table.work + CELL_COST * this.costs.length;
  }

  /** Whether a search can prove a bound. */
  isExact(): boolean {
    return this.table.inner.isExact && this.table.outer.isExact && this.isAffordable();
  }

  /** `prices` adds to the cost of each of the window's cells. */
  cheapest(prices: Float64Array, cutoff: number): Found {
    const { window, table, sides, layout, costs, tools } = this;
    if (!this.isAffordable()) return { stretch: null, bound: -Infinity };
    const magnitude = this.setCosts(prices);
    table.fill(costs);
    tools.clock.spend(this.work());
    const relaxed = table.at(0, window.entryState, 0, 0) + sumOver(sides, (side) => side.leastRest(0, 0));
    if (relaxed === Infinity) return { stretch: null, bound: this.isExact() ? Infinity : -Infinity };
    const scale = magnitude + Math.abs(relaxed);
    let limit = cutoff - TOLERANCE * scale;
    let stretch: Int16Array | null = null;
    let bound = relaxed;
    const consider = (candidate: Int16Array | null): void => {
      const cost = candidate ? this.pricedCost(candidate, prices) : Infinity;
      if (cost < limit) [stretch, limit] = [candidate, cost - TOLERANCE * scale];
    };
    const path = relaxed < limit ? this.cheapestPath() : null;
    consider(path);
    if (relaxed < limit) {
      const result = tools.beam.search({
        window,
        table,
        layout,
        costs,
        width: EFFORT.beamWidth * 4 ** this.effort,
        cutoff: limit,
      });
      tools.clock.spend(result.work);
      bound = Math.max(relaxed, Math.min(limit, result.leastDropped));
      consider(result.stretch);
      bound = Math.min(bound, Math.max(relaxed, limit));
      if (path) this.adjustMultipliers(path, limit < Infinity ? limit - relaxed : 1 + scale / window.length);
    }
    return { stretch, bound: this.isExact() ? bound - (window.length + 2) * FLOAT_ERROR * scale : -Infinity };
  }

  /** The bound with the side resources unpriced. Where none of them binds, it is exact, and their multipliers only blur it. */
  unpricedBound(prices: Float64Array, cutoff: number): number {
    const counters = this.sides.map(({ resource }) => resource.counter);
    const multipliers = counters.map(({ multiplier }) => multiplier);
    if (multipliers.every((multiplier) => multiplier === 0)) return -Infinity;
    for (const counter of counters) counter.multiplier = 0;
    const { bound } = this.cheapest(prices, cutoff);
    counters.forEach((counter, k) => (counter.multiplier = multipliers[k]));
    return bound;
  }

  pricedCost(stretch: Int16Array, prices: Float64Array): number {
    const { choices } = this.window.space;
    let cost = this.window.costOf(stretch);
    for (let offset = 0; offset < stretch.length; offset++) cost += prices[offset * choices + stretch[offset]];
    return cost;
  }

  /** Returns the most that the cells of one stretch can add up to, in magnitude. */
  private setCosts(prices: Float64Array): number {
    const { costs, window } = this;
    const { choices, cellCost } = window.space;
    const first = window.days.from * choices;
    for (let cell = 0; cell < costs.length; cell++) costs[cell] = cellCost[first + cell] + prices[cell];
    for (const side of this.sides) {
      const multiplier = side.reprice();
      const { amount } = side.resource;
      if (multiplier === 0) continue;
      for (let cell = side.opensAt * choices; cell < side.closesAt * choices; cell++)
        costs[cell] += multiplier * amount[first + cell];
    }
    let magnitude = 0;
    for (let cell = 0; cell < costs.length;) {
      let largest = 0;
      for (const end = cell + choices; cell < end; cell++)
        if (costs[cell] < Infinity) largest = Math.max(largest, Math.abs(costs[cell]));
      magnitude += largest;
    }
    return magnitude;
  }

  /** The table's own best path, which may break a side resource. */
  private cheapestPath(): Int16Array | null {
    const { window, table, costs } = this;
    const { steps, choices } = window.space;
    const path = new Int16Array(window.length);
    for (let offset = 0, state = window.entryState, inner = 0, outer = 0; offset < window.length; offset++) {
      const day = window.days.from + offset;
      const { target, cost, worked } = steps[day];
      let least = Infinity;
      for (let choice = 0; choice < choices; choice++) {
        const step = costs[offset * choices + choice] + cost[state * choices + choice];
        if (step === Infinity) continue;
        const cell = day * choices + choice;
        const innerTotal = inner + table.inner.added(day, cell, worked[state]);
        const outerTotal = outer + table.outer.added(day, cell, worked[state]);
        const value = step + table.at(offset + 1, target[state * choices + choice], innerTotal, outerTotal);
        if (value >= least) continue;
        least = value;
        path[offset] = choice;
      }
      if (least === Infinity) return null;
      inner += table.inner.added(day, day * choices + path[offset], worked[state]);
      outer += table.outer.added(day, day * choices + path[offset], worked[state]);
      state = target[state * choices + path[offset]];
    }
    return path;
  }

  /** One subgradient step, towards closing a gap. Each resource is measured in its own largest daily amount. */
  private adjustMultipliers(path: Int16Array, gap: number): void {
    const slopes = this.sides.map((side) => side.subgradient(this.window.totalOf(side.resource, path)) / side.unit);
    const step =
      (MULTIPLIER_STEP * Math.max(0, gap)) /
      Math.max(
        1,
        sumOver(slopes, (slope) => slope * slope),
      );
    this.sides.forEach((side, k) => side.adjust((step * slopes[k]) / side.unit));
  }
}

/** The searches that can prove a bound, by rising effort; none where that would take too great an effort. */
export function* exactSearches(window: LineWindow, tools: PathTools): Generator<PathSearch> {
  for (const effort of PROVING_EFFORTS) {
    const search = new PathSearch(window, tools, effort);
    if (search.isExact()) yield search;
  }
}
