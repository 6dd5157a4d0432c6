import { RestrictedMaster } from '@nint/problems/column-generation';
import type { StageRecord, Work } from '@nint/problems/common';
import { exactSearches } from '../lines/path-search';
import type { Region } from './region';

/** Sweeps over the columns between two rounds of path searches. */
const SWEEPS = 15;
/** The first z of a dive, as a share of the cost of one person too few, and the share at which it surely ends. */
const FIRST_Z = 0.0005;
const LAST_Z = 1;
/** The LP counts as solved after so many rounds in which a member's reduced cost is below this share, on average. */
const CALM_ROUNDS = 3;
const NEGLIGIBLE_GAIN = 1e-4;
/** A member for whom no better stretch was found sits out so many rounds of path searches. */
const RESTING_ROUNDS = 1;
/** A member whose heaviest stretch has this share counts as decided. */
const DECIDED = 0.99;

/**
 * The relaxation of a region. Each member holds a convex combination of legal stretches, so their own rules always hold;
 * the cover rows are in the objective under the weight y; and z·Σ x(1 − x) over the cells drives each to one stretch.
 */
export class Relaxation {
  readonly master: RestrictedMaster<Int16Array>;
  private z = 0;
  /** One member's x, by cell. */
  private readonly shares: Float64Array;
  private readonly order: Int32Array;
  private readonly rests: Int32Array;

  /** What the roster costs outside the region. */
  private readonly outside: number;

  /** `cost` is that of the region's lines, where the region is only a part of them. */
  constructor(
    readonly region: Region,
    cost?: number,
  ) {
    const first = region.stretches().map((stretch, member) => region.columnOf(member, stretch));
    this.master = new RestrictedMaster(region.rows, first, region.state.context.clock);
    this.shares = new Float64Array(region.prices.length);
    this.order = Int32Array.from(first.keys());
    this.rests = new Int32Array(first.length);
    this.outside = cost === undefined ? 0 : cost - this.value();
  }

  /** Looks for a new stretch for each member, and then re-solves. Returns the sum of the reduced costs that it found. */
  *round(): Work<number> {
    const { master, region } = this;
    let gain = 0;
    for (const member of region.state.context.random.shuffle(this.order)) {
      gain += this.price(member);
      yield 'worked';
    }
    master.sweep(SWEEPS);
    master.prune();
    region.state.context.record(() => this.stage());
    return gain;
  }

  /**
   * Runs rounds until new stretches promise little, or `mostRounds` have passed. Over those, y falls to `cooling` of itself.
   * Returns how many it ran.
   */
  *settle(mostRounds: number, cooling = 1, deadline = Infinity): Work<number> {
    const { state, employees } = this.region;
    let round = 0;
    for (let calm = 0; round < mostRounds && calm < CALM_ROUNDS && state.context.clock.now() < deadline; round++) {
      const gain = yield* this.round();
      this.region.rows.weight *= cooling ** (1 / mostRounds);
      calm = gain < NEGLIGIBLE_GAIN * state.scale * employees.length ? calm + 1 : 0;
    }
    return round;
  }

  /** Raises z by a factor each round, until every member is decided. Returns their stretches, which the levels then hold. */
  *dive(growth: number): Work<Int16Array[]> {
    const { master, region } = this;
    const { scale } = region.state;
    for (this.z = FIRST_Z * scale; this.z < LAST_Z * scale && this.fractionality() > 1 - DECIDED; this.z *= growth) {
      yield* this.round();
    }
    return master.blocks.map((_, member) => {
      master.replace(member, master.heaviest(member));
      return master.heaviest(member).plan;
    });
  }

  /** The cost of the convex combinations and of the rows, without any smoothing or z. */
  value(): number {
    return this.master.ownCost() + this.region.rows.cost();
  }

  /**
   * The Lagrangian bound at the present prices, for a region that is the whole roster: the rows' least cost plus
   * each employee's. It is −∞ unless the path searches can be exact. Until the deadline, one that leaves a
   * doubt is repeated with more effort.
   */
  *bound(deadline: number): Work<number> {
    const { region, master } = this;
    const rowPrices = region.rows.price.slice();
    let bound = region.rows.boundAt(rowPrices);
    for (const [member, employee] of region.employees.entries()) {
      const prices = region.setPrices(employee, rowPrices);
      let own = -Infinity;
      for (const search of exactSearches(region.searchOf(member).window, region.state.tools)) {
        const isSettled = (): boolean => master.leastPricedCost(member) - own < NEGLIGIBLE_GAIN * region.state.scale;
        own = Math.max(own, search.unpricedBound(prices, master.leastPricedCost(member)));
        if (isSettled()) break;
        const found = search.cheapest(prices, master.leastPricedCost(member));
        if (found.stretch) master.blocks[member].push(region.columnOf(member, found.stretch));
        own = Math.max(own, found.bound);
        if (isSettled() || region.state.context.clock.now() > deadline) break;
      }
      if ((bound += own) === -Infinity) break;
      yield 'worked';
    }
    return bound;
  }

  /** Takes up costs that have changed, as they do when a band moves. */
  recost(): void {
    this.region.forgetSearches();
    this.master.blocks.forEach((columns, member) => {
      for (const column of columns) column.cost = this.region.searchOf(member).window.costOf(column.plan);
    });
  }

  private price(member: number): number {
    const { region, master, shares, z, rests } = this;
    const columns = master.blocks[member];
    if (z > 0) {
      shares.fill(0);
      for (const { plan, share } of columns)
        for (let k = 0; k < plan.length; k++) shares[k * region.choices + plan[k]] += share;
      for (const column of columns) column.bias = this.biasOf(column.plan);
    }
    if (rests[member]-- > 0) return 0;
    const prices = region.setPrices(region.employees[member], region.rows.price, master.heaviest(member).plan);
    if (z > 0) for (let cell = 0; cell < prices.length; cell++) prices[cell] -= 2 * z * shares[cell];
    const cutoff = master.leastPricedCost(member);
    const { stretch } = region.searchOf(member).cheapest(prices, cutoff);
    if (!stretch) {
      rests[member] = RESTING_ROUNDS;
      return 0;
    }
    const column = region.columnOf(member, stretch);
    column.bias = this.biasOf(stretch);
    const gain = cutoff - master.pricedCost(column);
    master.add(member, column);
    return gain;
  }

  /** The slope of z·Σ x(1 − x) towards a stretch, without its constant. */
  private biasOf(stretch: Int16Array): number {
    let agreement = 0;
    for (let k = 0; k < stretch.length; k++) agreement += this.shares[k * this.region.choices + stretch[k]];
    return -2 * this.z * agreement;
  }

  private fractionality(): number {
    return this.master.blocks.reduce((most, _, member) => Math.max(most, 1 - this.master.heaviest(member).share), 0);
  }

  private stage(): StageRecord {
    const { rows } = this.region;
    return {
      y: rows.weight,
      z: this.z,
      value: this.outside + this.value(),
      violation: rows.largestResidual(),
      fractionality: Math.min(0.5, this.fractionality()),
    };
  }
}
