// A simplex dictionary in whole numbers: Edmonds's and Bareiss's fraction-free elimination. Every entry is a minor of
// the first dictionary, so each division is exact and no greatest common divisor is needed.

/** Counted operations of one entry's update: a fixed part, and parts for the 64-bit words of its numbers. */
const ENTRY_COST = { fixed: 40, perWord: 12, perSquaredWord: 2 };
/** Two numbers are cut to this many hexadecimal digits where they are too long for a double. */
const KEPT_DIGITS = 200;

export const signOf = (value: bigint): number => (value > 0n ? 1 : value < 0n ? -1 : 0);

/** A quotient to within two units of the last place. */
export function roughQuotient(numerator: bigint, denominator: bigint): number {
  const [top, bottom] = [Number(numerator), Number(denominator)];
  if (Number.isFinite(top) && Number.isFinite(bottom)) return top / bottom;
  const digits = Math.max(numerator.toString(16).length, denominator.toString(16).length);
  const shift = BigInt(4 * (digits - KEPT_DIGITS));
  return Number(numerator >> shift) / Number(denominator >> shift);
}

/**
 * Row i says: denominators[i] · basic[i] = rows[i][width] + Σ rows[i][k] · (nonbasic[k] − resting[k]).
 * A row that a pivot does not touch keeps its old denominator. Rows past the basic ones hold objectives.
 */
export class IntegerTableau {
  readonly width: number;
  readonly denominators: bigint[];
  /** The value of each column's variable. */
  readonly resting: bigint[];
  /** A basic variable's row, or the complement of a nonbasic one's column. */
  readonly place: Int32Array;
  /** Counted since the caller last cleared it. */
  operations = 0;
  /** A common denominator of all rows. */
  determinant = 1n;

  constructor(
    readonly rows: bigint[][],
    readonly basic: number[],
    readonly nonbasic: number[],
  ) {
    this.width = nonbasic.length;
    this.denominators = rows.map(() => 1n);
    this.resting = nonbasic.map(() => 0n);
    this.place = new Int32Array(basic.length + nonbasic.length);
    basic.forEach((variable, row) => (this.place[variable] = row));
    nonbasic.forEach((variable, column) => (this.place[variable] = ~column));
  }

  valueOf(variable: number): [numerator: bigint, denominator: bigint] {
    const row = this.place[variable];
    return row < 0 ? [this.resting[~row], 1n] : [this.rows[row][this.width], this.denominators[row]];
  }

  /** The numerator of a row's value less a whole number. */
  excess(row: number, value: bigint): bigint {
    return this.rows[row][this.width] - value * this.denominators[row];
  }

  /** Adds an objective with these whole rates in the present columns, and returns its row. */
  pushObjective(rates: readonly number[]): number {
    this.denominators.push(this.determinant);
    return this.rows.push([...rates.map((rate) => BigInt(rate) * this.determinant), 0n]) - 1;
  }

  popObjective(): void {
    this.rows.pop();
    this.denominators.pop();
  }

  moveTo(column: number, target: bigint): void {
    const step = target - this.resting[column];
    if (step === 0n) return;
    this.resting[column] = target;
    for (const row of this.rows) if (row[column] !== 0n) row[this.width] += row[column] * step;
    this.operations += ENTRY_COST.fixed * this.rows.length;
  }

  /** Exchanges the row's variable, which comes to rest at `target`, for the column's. */
  pivot(at: number, column: number, target: bigint): void {
    const { rows, denominators, determinant, width } = this;
    const line = rows[at];
    line[width] = this.excess(at, target);
    if (denominators[at] !== determinant) {
      for (let k = 0; k <= width; k++) if (line[k] !== 0n) line[k] = (line[k] * determinant) / denominators[at];
    }
    const isPositive = line[column] > 0n;
    const pivot = isPositive ? line[column] : -line[column];
    if (isPositive) for (let k = 0; k <= width; k++) line[k] = -line[k];
    line[column] = isPositive ? determinant : -determinant;

    let updates = width;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const factor = row[column];
      if (i === at || factor === 0n) continue;
      const divisor = denominators[i];
      const keepsScale = divisor === pivot;
      row[column] = 0n;
      for (let k = 0; k <= width; k++) {
        if (line[k] !== 0n) row[k] = (row[k] * pivot + factor * line[k]) / divisor;
        else if (row[k] !== 0n && !keepsScale) row[k] = (row[k] * pivot) / divisor;
        else continue;
        updates++;
      }
      denominators[i] = pivot;
    }
    line[width] += this.resting[column] * pivot;
    this.determinant = denominators[at] = pivot;
    this.resting[column] = target;
    [this.basic[at], this.nonbasic[column]] = [this.nonbasic[column], this.basic[at]];
    this.place[this.basic[at]] = at;
    this.place[this.nonbasic[column]] = ~column;
    const words = pivot.toString(16).length / 16;
    this.operations += updates * (ENTRY_COST.fixed + words * (ENTRY_COST.perWord + words * ENTRY_COST.perSquaredWord));
  }
}
