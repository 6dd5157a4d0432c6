import { lineLength, type Problem } from '@nint/model';
import { MAX_ACTIVITY, MAX_COEFFICIENT } from '../solver';
import type { Grid } from './grid';

/** A number this close to a whole one, relatively, is taken for it. What that changes is counted as error. */
const NEARLY_WHOLE = 1e-12;

export function isNearlyWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= NEARLY_WHOLE * Math.abs(value);
}

/** The least whole q up to `limit` that makes q·value nearly whole, by continued fractions; or 0. */
function denominatorOf(value: number, limit: number): number {
  let rest = Math.abs(value) % 1;
  for (let before = 0, q = 1; q <= limit;) {
    if (isNearlyWhole(q * value)) return q;
    const quotient = Math.floor(1 / rest);
    rest = 1 / rest - quotient;
    [before, q] = [q, quotient * q + before];
  }
  return 0;
}

function gcd(first: number, second: number): number {
  return second === 0 ? first : gcd(second, first % second);
}

/**
 * A linear function of a problem's variables, rewritten with whole coefficients over the grid's variables X.
 * Within the grid's bounds,  | scale·(function − constant) − Σ coefficient·X |  ≤  error.
 */
export class WholeSum {
  readonly variables: Int32Array;
  readonly coefficients: Float64Array;
  length = 0;
  scale = 1;
  constant = 0;
  error = 0;
  /** The largest coefficient of a continuous variable. */
  continuousStep = 0;

  constructor(
    private readonly problem: Problem,
    private readonly grid: Grid,
  ) {
    this.variables = new Int32Array(problem.variableCount);
    this.coefficients = new Float64Array(problem.variableCount);
  }

  setToRow(row: number): this {
    const { rows } = this.problem;
    this.length = lineLength(rows, row);
    for (let k = 0, at = rows.start[row]; k < this.length; k++, at++) {
      this.variables[k] = rows.index[at];
      this.coefficients[k] = rows.value[at];
    }
    return this.makeWhole(0);
  }

  setToObjective(): this {
    const { cost, offset } = this.problem;
    this.length = 0;
    for (let j = 0; j < cost.length; j++) if (cost[j] !== 0) this.push(j, cost[j]);
    return this.makeWhole(offset);
  }

  push(variable: number, coefficient: number): void {
    this.variables[this.length] = variable;
    this.coefficients[this.length++] = coefficient;
  }

  negate(): void {
    for (let k = 0; k < this.length; k++) this.coefficients[k] = -this.coefficients[k];
    this.constant = -this.constant;
  }

  private makeWhole(offset: number): this {
    const { variables, coefficients, length } = this;
    const { origin, density, lower, upper } = this.grid;
    let largest = 0;
    let activity = 0;
    let shifted = 0;
    this.constant = offset;
    for (let k = 0; k < length; k++) {
      const j = variables[k];
      this.constant += coefficients[k] * origin[j];
      shifted += Math.abs(coefficients[k] * origin[j]);
      coefficients[k] /= density[j];
      largest = Math.max(largest, Math.abs(coefficients[k]));
      activity += Math.abs(coefficients[k]) * Math.max(-lower[j], upper[j]);
    }
    // Half, as rounding a coefficient can double it.
    const scale = this.chooseScale(Math.min(MAX_COEFFICIENT / largest, MAX_ACTIVITY / activity) / 2);
    let error = scale * shifted * length * Number.EPSILON;
    let divisor = 0;
    this.continuousStep = 0;
    for (let k = 0; k < length; k++) {
      const j = variables[k];
      const scaled = scale * coefficients[k];
      const isExact = scale === 1 && Number.isInteger(scaled);
      const whole = (coefficients[k] = Math.round(scaled));
      const missed = isExact ? 0 : Math.abs(scaled - whole) + 2 * Number.EPSILON * Math.abs(scaled);
      error += missed * Math.max(-lower[j], upper[j]);
      if (divisor !== 1) divisor = gcd(Math.abs(whole), divisor);
      if (!this.problem.integer[j]) this.continuousStep = Math.max(this.continuousStep, Math.abs(whole));
    }
    divisor ||= 1;
    for (let k = 0; k < length; k++) coefficients[k] /= divisor;
    this.scale = scale / divisor;
    this.continuousStep /= divisor;
    this.error = error / divisor + (divisor > 1 || scale !== 1 ? this.scale * activity * Number.EPSILON : 0);
    return this;
  }

  /**
   * The least scale that makes all coefficients whole. Failing that, it is as large as is allowed, and keeps at least
   * those of the wide variables whole, as their ranges would multiply any error.
   */
  private chooseScale(limit: number): number {
    const { lower, upper } = this.grid;
    const forWide = this.scaleUp(1, limit, (j) => upper[j] - lower[j] > 1);
    const forAll = this.scaleUp(forWide, limit, () => true);
    const base = forWide || 1;
    return forAll || base * 2 ** Math.floor(Math.log2(limit / base));
  }

  /** The least multiple of a scale that makes some of the coefficients whole, or 0 if none is within the limit. */
  private scaleUp(from: number, limit: number, counts: (variable: number) => boolean): number {
    let scale = from;
    for (let k = 0; k < this.length && scale > 0; k++) {
      const value = scale * this.coefficients[k];
      if (!Number.isInteger(value) && counts(this.variables[k])) scale *= denominatorOf(value, limit / scale);
    }
    return scale <= limit ? scale : 0;
  }
}
