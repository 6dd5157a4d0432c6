import { type Column, PricedRows } from '@nint/problems/column-generation';
import type { Work } from '@nint/problems/common';
import { type Days, LineWindow } from '../lines/line-window';
import { PathSearch } from '../lines/path-search';
import { choiceCount } from '../roster';
import type { Supply } from './supply';
import type { SearchState } from './search-state';

/** The weight y of a cover row, as a share of the cost of one person too few. */
const ROW_WEIGHT = 0.1;
/** Noise on a price, as such a share: it breaks ties, so that a descent drifts over a plateau. */
const TIE_NOISE = 1e-4;
const SMOOTHED_NOISE = 1e-3;

/** Some employees on some days, free to change while the rest of the lines stay. A *member* is one of those employees. */
export class Region {
  /** The coupling rows of those days, numbered from 0, and then the budgets. Their levels hold all but the members' days. */
  readonly rows: PricedRows;
  readonly choices: number;
  /** For each cell of the days, as the last `setPrices` left it. */
  readonly prices: Float64Array;
  private readonly searches: (PathSearch | undefined)[] = [];
  private readonly firstRow: number;
  /** The number of the first budget's row. */
  private readonly rowCount: number;
  private readonly marginalCosts: Float64Array;

  /** `lines` lacks a line only where the days are the whole period. */
  constructor(
    readonly state: SearchState,
    readonly lines: readonly (Int16Array | undefined)[],
    readonly employees: readonly number[],
    readonly days: Days,
  ) {
    const { coupling, budgets, penalty, multipliers, scale } = state;
    const { first, end } = coupling.spanOf(days);
    [this.firstRow, this.rowCount] = [first, end - first];
    this.choices = choiceCount(state.roster);
    this.prices = new Float64Array((days.to - days.from) * this.choices);
    this.marginalCosts = new Float64Array(end - first + budgets.length);
    const limits = [...coupling.pricedLimits(days, penalty), ...budgets.map((budget) => [budget.limit(penalty)])];
    const own = Float64Array.from(limits, (_, row) => multipliers[this.placeOf(row)]);
    this.rows = new PricedRows(limits, own, ROW_WEIGHT * scale);
    const members = new Set(employees);
    lines.forEach((line, employee) => line && this.countFixed(employee, line, members.has(employee)));
    state.context.clock.spend(100 * (end - first) + 20 * lines.length * (days.to - days.from));
  }

  searchOf(member: number): PathSearch {
    const employee = this.employees[member];
    return (this.searches[member] ??= new PathSearch(
      new LineWindow(this.state.spaces[employee], this.days, this.lines[employee] ?? null),
      this.state.tools,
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
    return {
      plan: stretch,
      ...this.entriesOf(this.employees[member], stretch),
      cost: this.searchOf(member).window.costOf(stretch),
      bias: 0,
      share: 0,
    };
  }

  /**
   * Prices each cell by the rows to which the employee would add by it. `rowsLeft` prices the rows against which they
   * count, and overtime is priced as in `stretch`, if there is one.
   */
  setPrices(employee: number, rowPrices: Float64Array, stretch?: Int16Array, rowsLeft = rowPrices): Float64Array {
    const { prices, firstRow } = this;
    const { start, row, sign } = this.state.coupling.incidences[employee];
    const first = this.days.from * this.choices;
    for (let cell = 0; cell < prices.length; cell++) {
      let price = 0;
      for (let k = start[first + cell]; k < start[first + cell + 1]; k++)
        price += sign[k] > 0 ? rowPrices[row[k] - firstRow] : -rowsLeft[row[k] - firstRow];
      prices[cell] = price;
    }
    this.state.budgets.forEach((budget, k) =>
      budget.addPrices(
        prices,
        employee,
        this.days,
        rowPrices[this.rowCount + k],
        stretch ? this.lineWith(employee, stretch) : null,
      ),
    );
    return prices;
  }

  /** Prices each cell at what one more person there would truly cost, with the levels as they are. */
  setMarginalPrices(employee: number, supply?: Supply, stretch?: Int16Array): Float64Array {
    const { rows, marginalCosts, state, rowCount } = this;
    const { random, clock } = state.context;
    for (let row = 0; row < rowCount; row++) {
      const level = Math.round(rows.level[row]);
      const cost = rows.slopeAbove(row, level) * (supply?.urgency(row, level) ?? 1);
      marginalCosts[row] = cost + TIE_NOISE * state.scale * (random.next() - 0.5);
    }
    // A budget is felt by whole lines, so it has the smoothed price that it would have with the stretch put back.
    state.budgets.forEach((budget, k) => {
      const amount = stretch ? budget.amountOf(employee, this.lineWith(employee, stretch)) : 0;
      rows.move(rowCount + k, amount);
      const [price, slope] = [rows.price[rowCount + k], rows.slopeAbove(rowCount + k, rows.level[rowCount + k])];
      marginalCosts[rowCount + k] = price + (slope - price) * random.next() ** 4;
      rows.move(rowCount + k, -amount);
    });
    const { countsAgainst } = state.coupling.incidences[employee];
    const below = countsAgainst
      ? marginalCosts.map((_, row) => rows.slopeAbove(row, Math.round(rows.level[row]) - 1))
      : undefined;
    clock.spend(20 * marginalCosts.length);
    return this.setPrices(employee, marginalCosts, stretch, below);
  }

  /** Takes a stretch out of the levels, and prices each cell by the smoothed rows, half way to one more person. */
  withdraw(employee: number, stretch: Int16Array): Float64Array {
    const { rows, marginalCosts, state, rowCount } = this;
    const { random, clock } = state.context;
    marginalCosts.set(rows.price);
    this.count(employee, stretch, -1);
    for (let row = 0; row < rowCount; row++)
      marginalCosts[row] =
        rows.priceAt(row, rows.level[row] + 0.5) + SMOOTHED_NOISE * state.scale * (random.next() - 0.5);
    const { countsAgainst } = state.coupling.incidences[employee];
    const below = countsAgainst ? marginalCosts.map((_, row) => rows.priceAt(row, rows.level[row] - 0.5)) : undefined;
    clock.spend(30 * marginalCosts.length);
    return this.setPrices(employee, marginalCosts, stretch, below);
  }

  /** Adds a stretch to the levels, or with −1 takes it out. */
  count(employee: number, stretch: Int16Array, sign: 1 | -1): void {
    const { rows, amounts } = this.entriesOf(employee, stretch);
    for (let k = 0; k < rows.length; k++) this.rows.move(rows[k], sign * amounts[k]);
  }

  /** Gives each member in turn the best stretch beside the others', until none gains. The levels must hold them all. */
  *descend(stretches: Int16Array[], mostPasses: number): Work {
    const order = Int32Array.from(this.employees.keys());
    for (let pass = 0, gain = Infinity; pass < mostPasses && gain > 10 * TIE_NOISE * this.state.scale; pass++) {
      gain = 0;
      for (const member of this.state.context.random.shuffle(order)) {
        const [employee, search] = [this.employees[member], this.searchOf(member)];
        this.count(employee, stretches[member], -1);
        const held = stretches[member];
        const prices = this.setMarginalPrices(employee, undefined, held);
        const before = search.pricedCost(held, prices);
        const found = search.cheapest(prices, before).stretch;
        const isPricedExactly = this.state.budgets.length === 0;
        if (found && (isPricedExactly || this.trueCost(member, found) <= this.trueCost(member, held)))
          stretches[member] = found;
        gain = Math.max(gain, before - search.pricedCost(stretches[member], prices));
        this.count(employee, stretches[member], 1);
        yield 'worked';
      }
    }
  }

  /** Leaves the rows' multipliers for later regions to begin from. */
  keepMultipliers(): void {
    this.rows.multiplier.forEach((multiplier, row) => (this.state.multipliers[this.placeOf(row)] = multiplier));
  }

  /** A row's place among those of the whole roster. */
  private placeOf(row: number): number {
    return row < this.rowCount ? this.firstRow + row : this.state.coupling.rows.length + row - this.rowCount;
  }

  private lineWith(employee: number, stretch: Int16Array): Int16Array {
    const line = this.lines[employee]?.slice() ?? stretch;
    line.set(stretch, this.days.from);
    return line;
  }

  /** Of a member's stretch, and of the rows with it. */
  private trueCost(member: number, stretch: Int16Array): number {
    this.count(this.employees[member], stretch, 1);
    const cost = this.searchOf(member).window.costOf(stretch) + this.rows.cost();
    this.count(this.employees[member], stretch, -1);
    return cost;
  }

  /** Adds what cannot change of a line to the levels. A member's stretch brings all of their pay with it. */
  private countFixed(employee: number, line: Int16Array, isMember: boolean): void {
    const { coupling, budgets } = this.state;
    const { start, row, sign } = coupling.incidences[employee];
    const { from, to } = this.days;
    for (let day = Math.max(0, from - coupling.reach); day < Math.min(line.length, to + coupling.reach); day++) {
      if (isMember && day >= from && day < to) continue;
      const cell = day * this.choices + line[day];
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        const own = row[k] - this.firstRow;
        if (own >= 0 && own < this.rowCount) this.rows.move(own, sign[k]);
      }
    }
    if (!isMember) budgets.forEach((budget, k) => this.rows.move(this.rowCount + k, budget.amountOf(employee, line)));
  }

  /** Ascending by row. */
  private entriesOf(employee: number, stretch: Int16Array): Pick<Column<Int16Array>, 'rows' | 'amounts'> {
    const { start, row, sign } = this.state.coupling.incidences[employee];
    const [rows, amounts]: number[][] = [[], []];
    for (let offset = 0; offset < stretch.length; offset++) {
      const cell = (this.days.from + offset) * this.choices + stretch[offset];
      for (let k = start[cell]; k < start[cell + 1]; k++) {
        const own = row[k] - this.firstRow;
        // Only a row that spans days can come out of order, or twice.
        let at = rows.length;
        while (at > 0 && rows[at - 1] >= own) at--;
        if (at === rows.length) {
          rows.push(own);
          amounts.push(sign[k]);
        } else if (rows[at] === own) amounts[at] += sign[k];
        else {
          rows.splice(at, 0, own);
          amounts.splice(at, 0, sign[k]);
        }
      }
    }
    this.state.budgets.forEach((budget, k) => {
      rows.push(this.rowCount + k);
      amounts.push(budget.amountOf(employee, this.lineWith(employee, stretch)));
    });
    return { rows, amounts };
  }
}
