import { distanceOutside, toleranceAt } from '@nint/model';
import { LocalUnits, type PenalisedFunction } from '@nint/numerics';
import type { SearchContext } from '../engine';

/** Under an absolute penalty, a row's kink is at first rounded over this share of its unit. */
const ROUNDED_SHARE = 0.1;

/** The weights of a search's rows, as they rise: y·violation², or y·|violation| under `--penalty absolute`. */
export class RowPenalties {
  readonly units: LocalUnits;
  readonly isAbsolute: boolean;
  /** Each row's y in scaled units. */
  private readonly strength: Float64Array;

  /** Only these rows are penalised. */
  constructor(
    private readonly context: SearchContext,
    private readonly penalised: PenalisedFunction,
    private readonly rows: Int32Array,
  ) {
    this.units = new LocalUnits(penalised);
    this.isAbsolute = context.penalty === 'absolute';
    this.strength = new Float64Array(rows.length);
  }

  reset(strength: number, x: Float64Array): void {
    this.strength.fill(strength);
    this.measureAt(x);
    this.penalised.shift.fill(0);
  }

  /** Keeps the scaled weights, in the units of another point. */
  measureAt(x: Float64Array): void {
    this.units.measureAt(x);
    this.applyWeights();
  }

  /** The function must have been evaluated last at the stage's point, as for `hold`. */
  raise(growth: number): void {
    this.context.schedule.raise(this.strength, (k) => this.isBroken(this.rows[k]), growth);
    this.applyWeights();
  }

  /** One round of the multipliers that make an absolute penalty sharp. Returns the largest scaled error before it. */
  sharpen(growth: number): number {
    const { penalised } = this;
    let largest = 0;
    for (const i of this.rows) {
      largest = Math.max(largest, penalised.errorOf(i) / this.units.row[i]);
      penalised.updateMultiplier(i, growth * penalised.weight[i]);
    }
    return largest;
  }

  hold(): boolean {
    return !this.rows.some((i) => this.isBroken(i));
  }

  /** The largest y, in the model's units. */
  largest(): number {
    const { cap, weight } = this.penalised;
    return this.rows.reduce((most, i) => Math.max(most, this.isAbsolute ? cap[i] : weight[i] / 2), 0);
  }

  private isBroken(row: number): boolean {
    const { activity, rowLower, rowUpper } = this.penalised;
    return distanceOutside(activity[row], rowLower[row], rowUpper[row]) > toleranceAt(activity[row]);
  }

  private applyWeights(): void {
    const { penalised, units, isAbsolute } = this;
    // The paper's scheme, with a square, has no multipliers.
    const keepsMultipliers = isAbsolute || this.context.schedule.adaptive;
    this.rows.forEach((i, k) => {
      const weight = this.strength[k] * units.weightOf(i);
      if (isAbsolute) penalised.cap[i] = weight * units.row[i];
      penalised.weight[i] = isAbsolute ? weight / ROUNDED_SHARE : weight;
      penalised.shift[i] = keepsMultipliers ? penalised.force[i] / penalised.weight[i] || 0 : 0;
    });
  }
}
