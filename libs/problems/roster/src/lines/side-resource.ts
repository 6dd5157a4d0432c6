import { range } from '@nint/numerics';
import type { WindowResource } from './line-window';

/** A resource that the cost table does not track. It enters the table by a multiplier λ on what each cell adds. */
export class SideResource {
  /** The first offset at which anything can be added. */
  readonly opensAt: number;
  /** The first offset from which nothing more can be added. */
  readonly closesAt: number;
  /** The most that one day adds. */
  readonly unit: number;
  /** The totals at which cost(total) − λ·total is least. */
  private bestLow = 0;
  private bestHigh = 0;
  private price = 0;

  constructor(readonly resource: WindowResource) {
    this.opensAt = resource.remaining.lastIndexOf(resource.remaining[0]);
    this.closesAt = resource.remaining.indexOf(0);
    this.unit = resource.remaining.reduce(
      (most, after, k, all) => (k > 0 ? Math.max(most, all[k - 1] - after) : most),
      1,
    );
  }

  /** Takes up the counter's multiplier, and returns it. */
  reprice(): number {
    const { counter, outside, remaining } = this.resource;
    this.price = counter.multiplier;
    let least = Infinity;
    // The cost is convex, so the least lies at a limit or at an end.
    for (let k = -2; k < counter.limits.length; k++) {
      const total =
        k < 0 ? (k + 2) * remaining[0] : Math.min(Math.max(0, counter.limits[k].limit - outside), remaining[0]);
      const value = this.resource.costAt(total) - this.price * total;
      if (value > least) continue;
      this.bestLow = value < least ? total : Math.min(this.bestLow, total);
      this.bestHigh = value < least ? total : Math.max(this.bestHigh, total);
      least = value;
    }
    return this.price;
  }

  /** The least of cost(total) − λ·total, over the totals that a path can still end with. */
  leastRest(offset: number, used: number): number {
    const total = Math.min(Math.max(this.bestLow, used), used + this.resource.remaining[offset]);
    return this.resource.costAt(total) - this.price * total;
  }

  /** The slope of the Lagrangian bound in λ, at a cheapest path with this total. */
  subgradient(total: number): number {
    return total - Math.min(Math.max(total, this.bestLow), this.bestHigh);
  }

  /** Stops at zero on the way to the other sign, and never passes the cost's own slopes. */
  adjust(change: number): void {
    const { counter } = this.resource;
    const steepest = { least: 0, most: 0 };
    for (const { side, weight } of counter.limits) steepest[side] += weight ?? Infinity;
    const moved = (this.price + change) * this.price < 0 ? 0 : this.price + change;
    counter.multiplier = Math.min(Math.max(moved, -steepest.least), steepest.most);
  }
}

/** Which side resources are open at each offset. Those that are never open together, as weeks are, share a place in a label. */
export class SideLayout {
  readonly places: number;
  /** By offset, and then by place. */
  readonly open: (SideResource | undefined)[][];

  constructor(
    readonly sides: readonly SideResource[],
    length: number,
  ) {
    const freeFrom: number[] = [];
    this.open = range(0, length).map(() => []);
    for (const side of sides.toSorted((a, b) => a.opensAt - b.opensAt)) {
      if (side.closesAt === 0) continue;
      const free = freeFrom.findIndex((offset) => offset <= side.opensAt);
      const place = free < 0 ? freeFrom.length : free;
      freeFrom[place] = side.closesAt;
      for (let offset = side.opensAt; offset < side.closesAt; offset++) this.open[offset][place] = side;
    }
    this.places = freeFrom.length;
  }
}
