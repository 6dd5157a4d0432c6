import type { Body } from './body';
import { checkSides, type Variable } from './variable';

/** A row of a model, by which it is changed and its dual is read. */
export class Constraint {
  private low = 0;
  private high = 0;

  /** A model makes its constraints. With a `trigger`, the row need hold only where that binary has that value. */
  constructor(
    readonly name: string,
    readonly body: Body,
    sides: { readonly lower: number; readonly upper: number },
    readonly trigger?: { readonly variable: Variable; readonly value: 0 | 1 },
  ) {
    this.setBounds(sides.lower, sides.upper);
  }

  get lower(): number {
    return this.low;
  }

  get upper(): number {
    return this.high;
  }

  /** The bounds of the expression as it was written. In `a.le(b)` with an expression b, that is a − b. */
  setBounds(lower: number, upper: number): void {
    checkSides(this.name, lower, upper);
    [this.low, this.high] = [lower, upper];
  }

  /** Replaces a variable's linear coefficient. */
  setCoefficient(variable: Variable, coefficient: number): void {
    this.body.setCoefficient(variable, coefficient);
  }
}
