import { sumOver } from '@nint/numerics';
import type { PricedLimit } from '@nint/problems/column-generation';
import type { Days } from '../lines/line-window';
import { choiceCount, type Grid, type Line, type Roster } from '../roster';
import { allowanceOf, type Budget, MONEY_ROUNDING, payOf, payScaleOf } from '../rules/pay';
import { measured } from '../rules/resources';

/** A budget as a row of the master problem. It counts in the pay of an average shift, so that it is scaled like cover. */
export class BudgetRow {
  private readonly unit: number;
  private readonly allowance: number;
  private readonly members: ReadonlySet<number>;

  constructor(
    private readonly rule: Budget,
    private readonly roster: Roster,
  ) {
    const paid = rule.employees.flatMap((employee) => {
      const { wages, premiums } = payScaleOf(roster, employee);
      return [...wages.map((wage, cell) => wage + premiums[cell])].filter(Boolean);
    });
    this.unit = sumOver(paid, (amount) => amount) / paid.length || 1;
    this.allowance = allowanceOf(rule, roster);
    this.members = new Set(rule.employees);
  }

  limit(penalty: number): PricedLimit {
    const { weight } = this.rule;
    return { side: 'most', limit: this.allowance / this.unit, weight: weight === null ? penalty : weight * this.unit };
  }

  amountOf(employee: number, line: Line): number {
    return this.members.has(employee) ? payOf(this.roster, employee, line) / this.unit : 0;
  }

  isBrokenBy(lines: Grid): boolean {
    return this.rule.weight === null && this.costOf(lines, 1) > 0;
  }

  /** A hard budget that is passed at all costs a whole penalty more. */
  costOf(lines: Grid, penalty: number): number {
    const { rule, roster } = this;
    const excess = sumOver(rule.employees, (employee) => payOf(roster, employee, lines[employee])) - this.allowance;
    if (excess <= MONEY_ROUNDING) return 0;
    return rule.weight === null ? penalty * (1 + excess / this.unit) : rule.weight * excess;
  }

  /**
   * Adds the row's price to the cells of some days. Overtime is convex, so it enters by its slope at a line; with no
   * line it is left out, which never overstates the pay.
   */
  addPrices(prices: Float64Array, employee: number, { from, to }: Days, price: number, line: Line | null): void {
    if (price === 0 || !this.members.has(employee)) return;
    const [{ wages, premiums, overtime }, choices] = [payScaleOf(this.roster, employee), choiceCount(this.roster)];
    const [first, rate] = [from * choices, price / this.unit];
    for (let cell = 0; cell < prices.length; cell++)
      prices[cell] += rate * (wages[first + cell] + premiums[first + cell]);
    for (const { resource, threshold, perMinute } of overtime) {
      if (!line || measured(resource, line) < threshold) continue;
      for (let day = Math.max(from, resource.from); day < Math.min(to, resource.to); day++)
        for (let choice = 1; choice < choices; choice++)
          prices[day * choices + choice - first] += rate * perMinute * resource.amount(day, choice);
    }
  }
}
