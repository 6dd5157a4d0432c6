import type { Tableau } from './tableau';

const FEASIBILITY = 1e-7;
const LEAST_PIVOT = 1e-7;
/** Harris's slack in the ratio test: within it, the largest pivot wins. */
const RATIO_SLACK = 1e-9;
/** The tableau is made afresh after this many pivots for each row, before its error matters. */
const PIVOTS_PER_RESET = 100;
/** One solve gives up after this many pivots for each row. */
const PIVOTS_PER_SOLVE = 20;
const LEAST_HEIGHT = 20;

/** The dual simplex method with bound flips. Its answers guide a search, and are never taken as proof. */
export class DualSimplex {
  private readonly columns: Int32Array;
  private readonly ratios: Float64Array;
  private readonly sizes: Float64Array;
  private pivots = 0;

  constructor(private readonly tableau: Tableau) {
    this.columns = new Int32Array(tableau.stride);
    this.ratios = new Float64Array(tableau.stride);
    this.sizes = new Float64Array(tableau.stride);
  }

  /** Says whether it reached an optimum below the cutoff. */
  solve(cutoff: number): boolean {
    const { tableau } = this;
    const height = Math.max(tableau.height, LEAST_HEIGHT);
    if (this.pivots > PIVOTS_PER_RESET * height) {
      tableau.reset();
      this.pivots = 0;
    }
    for (const limit = this.pivots + PIVOTS_PER_SOLVE * height; this.pivots < limit; this.pivots++) {
      if (!(tableau.objective < cutoff)) return false;
      const row = this.mostBrokenRow();
      if (row < 0) return true;
      if (!this.mend(row, cutoff)) return false;
    }
    return false;
  }

  /** The least rise of the objective for each unit that the row's variable moves down, and up. */
  ratesOfRise(row: number, rates: Float64Array): void {
    const { entries, reducedCosts, nonbasic, value, lower, upper, width, stride } = this.tableau;
    let down = Infinity;
    let up = Infinity;
    for (let k = 0, at = row * stride; k < width; k++, at++) {
      const entry = entries[at];
      if (Math.abs(entry) < LEAST_PIVOT) continue;
      const j = nonbasic[k];
      const ratio = Math.abs(reducedCosts[k] / entry);
      const canRise = value[j] < upper[j];
      const canFall = value[j] > lower[j];
      if (ratio < up && (entry > 0 ? canRise : canFall)) up = ratio;
      if (ratio < down && (entry > 0 ? canFall : canRise)) down = ratio;
    }
    rates[0] = down;
    rates[1] = up;
    this.tableau.operations += 2 * width;
  }

  private mostBrokenRow(): number {
    const { basic, value, lower, upper, norms, height } = this.tableau;
    let chosen = -1;
    let greatest = 0;
    for (let i = 0; i < height; i++) {
      const j = basic[i];
      const violation = Math.max(lower[j] - value[j], value[j] - upper[j]);
      if (violation > FEASIBILITY && violation * violation > greatest * norms[i]) {
        greatest = (violation * violation) / norms[i];
        chosen = i;
      }
    }
    return chosen;
  }

  /** Brings the row's variable to its bound by the cheapest columns. False if they cannot, or not below the cutoff. */
  private mend(row: number, cutoff: number): boolean {
    const { tableau, columns, ratios, sizes } = this;
    const { value, lower, upper } = tableau;
    const leaving = tableau.basic[row];
    const bound = value[leaving] < lower[leaving] ? lower[leaving] : upper[leaving];
    const total = this.listColumns(row, Math.sign(bound - value[leaving]));
    let missing = Math.abs(bound - value[leaving]);
    let objective = tableau.objective;
    // The columns that go all the way to their other bound gather at the end of the list.
    for (let count = total; count > 0;) {
      const at = this.cheapest(count);
      const [column, ratio, size] = [columns[at], ratios[at], sizes[at]];
      const reach = size * (upper[tableau.nonbasic[column]] - lower[tableau.nonbasic[column]]);
      objective += ratio * Math.min(reach, missing);
      if (objective >= cutoff) return false;
      if (reach >= missing - FEASIBILITY) {
        for (let k = count; k < total; k++) this.flip(columns[k]);
        tableau.pivot(row, column, bound);
        return true;
      }
      missing -= reach;
      count--;
      columns[at] = columns[count];
      ratios[at] = ratios[count];
      sizes[at] = sizes[count];
      columns[count] = column;
    }
    return false;
  }

  /** Lists the columns that can move the row's variable in the direction. Returns their number. */
  private listColumns(row: number, direction: number): number {
    const { entries, reducedCosts, nonbasic, value, lower, upper, width, stride } = this.tableau;
    let count = 0;
    for (let k = 0, at = row * stride; k < width; k++, at++) {
      const entry = direction * entries[at];
      if (Math.abs(entry) < LEAST_PIVOT) continue;
      const j = nonbasic[k];
      if (entry > 0 ? value[j] >= upper[j] : value[j] <= lower[j]) continue;
      this.columns[count] = k;
      this.ratios[count] = Math.max(0, reducedCosts[k] / entry);
      this.sizes[count++] = Math.abs(entry);
    }
    return count;
  }

  private cheapest(count: number): number {
    const { ratios, sizes } = this;
    let limit = Infinity;
    for (let k = 0; k < count; k++) if (ratios[k] < limit) limit = Math.min(limit, ratios[k] + RATIO_SLACK / sizes[k]);
    let chosen = -1;
    for (let k = 0; k < count; k++) if (ratios[k] <= limit && (chosen < 0 || sizes[k] > sizes[chosen])) chosen = k;
    this.tableau.operations += 2 * count;
    return Math.max(0, chosen);
  }

  private flip(column: number): void {
    const { nonbasic, value, lower, upper } = this.tableau;
    const j = nonbasic[column];
    this.tableau.moveTo(column, value[j] === lower[j] ? upper[j] : lower[j]);
  }
}
