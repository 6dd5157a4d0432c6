import { currentLimits, decimalSum, OBJECTIVE, pastLimit, ProblemBuilder } from '@nint/model';

/** Refuses the first variable, row or term past the limits. `place` says where the reader is. */
export class LimitedBuilder extends ProblemBuilder {
  private readonly limits = currentLimits();
  private nonzeros = 0;

  constructor(private readonly place: () => string) {
    // An exact export takes each number as a decimal, so a sum must be the decimal that the author meant.
    super(decimalSum);
  }

  override addVariable(lower?: number, upper?: number, integer?: boolean): number {
    if (this.lower.length >= this.limits.variables) throw pastLimit('variables', this.place());
    return super.addVariable(lower, upper, integer);
  }

  override addRow(lower?: number, upper?: number): number {
    this.checkRows(this.rowLower.length + 1);
    return super.addRow(lower, upper);
  }

  override addLinear(row: number, variable: number, coefficient: number): void {
    if (row !== OBJECTIVE) this.countNonzero();
    super.addLinear(row, variable, coefficient);
  }

  override addProduct(row: number, a: number, b: number, coefficient: number): void {
    this.countNonzero();
    super.addProduct(row, a, b, coefficient);
  }

  checkRows(count: number): void {
    if (count > this.limits.rows) throw pastLimit('rows', this.place());
  }

  /** For terms that a reader holds back until it knows their factor. */
  checkWaiting(count: number): void {
    if (this.nonzeros + count > this.limits.nonzeros) throw pastLimit('nonzeros', this.place());
  }

  countNonzero(): void {
    if (++this.nonzeros > this.limits.nonzeros) throw pastLimit('nonzeros', this.place());
  }
}
