import { type Column, PricedRows } from '@nint/problems/column-generation';
import type { Work } from '@nint/problems/common';
import { type Days, LineWindow } from '../lines/line-window';
import { PathSearch } from '../lines/path-search';
import { choiceCount } from '../roster';
import type { Supply } from './supply';
import type { Workshop } from './workshop';

/** The weight y of a cover row, as a share of the cost of one person too few. */
const ROW_WEIGHT = 0.1;
/** Noise on a price, as such a share: it breaks ties, so that a descent drifts over a plateau. */
const TIE_NOISE = 1e-4;

/** Some employees on some days, free to change while the rest of the lines stay. A *member* is one of those employees. */
export class Region {
  /** The posts of those days, numbered from 0. Their levels hold everyone but the members. */
  readonly rows: PricedRows;
  readonly choices: number;
  /** For each cell of the days, as the last `setPrices` left it. */
  readonly prices: Float64Array;
  private readonly searches: (PathSearch | undefined)[] = [];
  private readonly firstPost: number;
  private readonly ones: Float64Array;
  private readonly marginalCosts: Float64Array;

  /** `lines` lacks a line only where the days are the whole period. */
  constructor(
    readonly shop: Workshop,
    readonly lines: readonly (Int16Array | undefined)[],
    readonly employees: readonly number[],
    readonly days: Days,
  ) {
    const { posts, penalty, multipliers, scale } = shop;
    const { first, end } = posts.spanOf(days);
    this.firstPost = first;
    this.choices = choiceCount(shop.roster);
    this.prices = new Float64Array((days.to - days.from) * this.choices);
    this.ones = new Float64Array(end - first).fill(1);
    this.marginalCosts = new Float64Array(end - first);
    this.rows = new PricedRows(posts.pricedLimits(days, penalty), multipliers.slice(first, end), ROW_WEIGHT * scale);
    const members = new Set(employees);
    lines.forEach((line, employee) => {
      if (line && !members.has(employee)) this.count(employee, line.subarray(days.from, days.to), 1);
    });
    shop.context.clock.spend(100 * (end - first) + 20 * lines.length * (days.to - days.from));
  }

  searchOf(member: number): PathSearch {
    const employee = this.employees[member];
    return (this.searches[member] ??= new PathSearch(
      new LineWindow(this.shop.spaces[employee], this.days, this.lines[employee] ?? null),
      this.shop.tools,
    ));
  }

  /** After a band has moved, the searches hold stale costs. */
  forgetSearches(): void {
    this.searches.length = 0;
  }

  /** The members' days as they stand in the lines. */
  stretches(): Int16Array[] {
    return this.employees.map((employee) => (this.lines[employee] as Int16Array).slice(this.days.from, this.days.to));
  }

  /** The lines with other stretches for the members. */
  linesWith(stretches: readonly Int16Array[], lines = this.lines as readonly Int16Array[]): Int16Array[] {
    const changed = [...lines];
    this.employees.forEach((employee, member) =>
      (changed[employee] = lines[employee].slice()).set(stretches[member], this.days.from),
    );
    return changed;
  }

  columnOf(member: number, stretch: Int16Array): Column<Int16Array> {
    const rows = this.rowsOf(this.employees[member], stretch);
    return {
      plan: stretch,
      rows,
      amounts: this.ones,
      cost: this.searchOf(member).window.costOf(stretch),
      bias: 0,
      share: 0,
    };
  }

  /** Prices each cell at the sum over the rows that the employee would fill by it. */
  setPrices(employee: number, rowPrices: Float64Array): Float64Array {
    const { prices, firstPost } = this;
    const { start, post } = this.shop.posts.fillings[employee];
    const first = this.days.from * this.choices;
    for (let cell = 0; cell < prices.length; cell++) {
      let price = 0;
      for (let k = start[first + cell]; k < start[first + cell + 1]; k++) price += rowPrices[post[k] - firstPost];
      prices[cell] = price;
    }
    return prices;
  }

  /** Prices each cell at what one more person there would truly cost, with the levels as they are. */
  setMarginalPrices(employee: number, supply?: Supply): Float64Array {
    const { rows, marginalCosts, shop } = this;
    for (let row = 0; row < marginalCosts.length; row++) {
      const level = Math.round(rows.level[row]);
      const cost = rows.slopeAbove(row, level) * (supply?.urgency(row, level) ?? 1);
      marginalCosts[row] = cost + TIE_NOISE * shop.scale * (shop.context.random.next() - 0.5);
    }
    shop.context.clock.spend(20 * marginalCosts.length);
    return this.setPrices(employee, marginalCosts);
  }

  /** Adds a stretch to the levels, or with −1 takes it out. */
  count(employee: number, stretch: Int16Array, sign: 1 | -1): void {
    for (const row of this.rowsOf(employee, stretch)) this.rows.move(row, sign);
  }

  /** Gives each member in turn the best stretch beside the others', until none gains. The levels must hold them all. */
  *descend(stretches: Int16Array[], mostPasses: number): Work {
    const order = Int32Array.from(this.employees.keys());
    for (let pass = 0, gain = Infinity; pass < mostPasses && gain > 10 * TIE_NOISE * this.shop.scale; pass++) {
      gain = 0;
      for (const member of this.shop.context.random.shuffle(order)) {
        const [employee, search] = [this.employees[member], this.searchOf(member)];
        this.count(employee, stretches[member], -1);
        const prices = this.setMarginalPrices(employee);
        const before = search.pricedCost(stretches[member], prices);
        stretches[member] = search.cheapest(prices, before).stretch ?? stretches[member];
        gain = Math.max(gain, before - search.pricedCost(stretches[member], prices));
        this.count(employee, stretches[member], 1);
        yield 'worked';
      }
    }
  }

  /** Leaves the rows' multipliers for later regions to begin from. */
  keepMultipliers(): void {
    this.shop.multipliers.set(this.rows.multiplier, this.firstPost);
  }

  private rowsOf(employee: number, stretch: Int16Array): Int32Array {
    const { start, post } = this.shop.posts.fillings[employee];
    const rows: number[] = [];
    for (let offset = 0; offset < stretch.length; offset++) {
      const cell = (this.days.from + offset) * this.choices + stretch[offset];
      for (let k = start[cell]; k < start[cell + 1]; k++) rows.push(post[k] - this.firstPost);
    }
    return new Int32Array(rows);
  }
}
