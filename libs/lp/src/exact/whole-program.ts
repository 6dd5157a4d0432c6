import { type Problem, statedBounds } from '@nint/model';
import { Fraction, gcd } from '@nint/numerics';
import { dataErrors } from '../certificates/data-error';
import type { NodeBox } from '../relaxation';

/** Null stands for a missing bound. */
export type Bound = bigint | null;

const leastMultiple = (a: bigint, b: bigint): bigint => (a / gcd(a, b)) * b;

/** Coprime whole numbers in the ratios of some decimals, and the factor that leads to them. */
function inWholeNumbers(values: readonly number[]): { whole: bigint[]; factor: Fraction } {
  const fractions = values.map(Fraction.written);
  const multiple = fractions.reduce((common, { denominator }) => leastMultiple(common, denominator), 1n);
  const scaled = fractions.map(({ numerator, denominator }) => numerator * (multiple / denominator));
  const divisor = scaled.reduce(gcd, 0n) || 1n;
  return { whole: scaled.map((value) => value / divisor), factor: new Fraction(multiple, divisor) };
}

/**
 * The linear rows and the quadratic objective of a problem in whole numbers, each double being read as the decimal that
 * it is written as. The rows' activities are variables too, after the problem's own. All count in steps of 1/`unit`.
 */
export class WholeProgram {
  readonly rows: bigint[][] = [];
  /** The objective less its offset, times `costFactor`, is cost·x + ½ xᵀ·hessian·x. */
  readonly cost: bigint[];
  readonly hessian: bigint[][];
  readonly costFactor: Fraction;
  readonly unit: bigint;
  /** Whether each variable, or activity, is whole in every solution. */
  readonly isWhole: boolean[];
  readonly hasDataErrors: boolean;
  readonly lower: Bound[] = [];
  readonly upper: Bound[] = [];
  private readonly factors: Fraction[];
  private readonly errors: Fraction[];
  private readonly known: Map<number, bigint>[] = [];

  constructor(readonly problem: Problem) {
    const { variableCount, rowCount, rows, products, integer } = problem;
    this.factors = Array.from(integer, () => Fraction.ONE);
    this.isWhole = Array.from(integer, Boolean);
    for (let i = 0; i < rowCount; i++) {
      const variables = rows.index.subarray(rows.start[i], rows.start[i + 1]);
      const { whole, factor } = inWholeNumbers([...rows.value.subarray(rows.start[i], rows.start[i + 1])]);
      const row = new Array<bigint>(variableCount).fill(0n);
      variables.forEach((j, k) => (row[j] = whole[k]));
      this.rows.push(row);
      this.factors.push(factor);
      this.isWhole.push(variables.every((j) => integer[j] === 1));
    }
    const objective = inWholeNumbers([...problem.cost, ...products.value]);
    this.costFactor = objective.factor;
    this.cost = objective.whole.slice(0, variableCount);
    this.hessian = products.value.length > 0 ? this.cost.map(() => this.cost.map(() => 0n)) : [];
    products.first.forEach((a, k) => {
      this.hessian[a][products.second[k]] += objective.whole[variableCount + k];
      this.hessian[products.second[k]][a] += objective.whole[variableCount + k];
    });
    const errors = dataErrors(problem);
    this.hasDataErrors = errors.some((error) => error > 0);
    this.errors = [...problem.cost.map(() => 0), ...errors].map(Fraction.written);
    this.unit = this.commonDenominator();
  }

  /** Takes a node's bounds, with the rows widened by their data errors or not. False if some cross. */
  setBox(box: NodeBox, isWidened: boolean): boolean {
    const count = this.problem.variableCount;
    let isOrdered = true;
    for (let v = 0; v < this.factors.length; v++) {
      const lower = v < count ? box.lower[v] : box.rowLower[v - count];
      const upper = v < count ? box.upper[v] : box.rowUpper[v - count];
      if (lower === Infinity || upper === -Infinity) return false;
      const least = (this.lower[v] = this.inSteps(v, lower, -1, isWidened));
      const most = (this.upper[v] = this.inSteps(v, upper, 1, isWidened));
      if (least !== null && most !== null && least > most) isOrdered = false;
    }
    return isOrdered;
  }

  isFixed(variable: number): boolean {
    return this.lower[variable] !== null && this.lower[variable] === this.upper[variable];
  }

  /** The bound of a whole activity is rounded inward, once its data error is allowed for. */
  private inSteps(v: number, bound: number, outward: number, isWidened: boolean): Bound {
    if (!Number.isFinite(bound)) return null;
    const known = (this.known[4 * v + outward + 1 + Number(isWidened)] ??= new Map());
    let steps = known.get(bound);
    if (steps === undefined) {
      const error = isWidened || this.isWhole[v] ? this.errors[v].times(BigInt(outward)) : Fraction.ZERO;
      const value = Fraction.written(bound).plus(error).times(this.factors[v]);
      if (this.isWhole[v]) steps = (outward > 0 ? value.floor() : value.ceil()) * this.unit;
      else steps = outward > 0 ? value.times(this.unit).ceil() : value.times(this.unit).floor();
      known.set(bound, steps);
    }
    return steps;
  }

  /** Of every bound that a node can have. */
  private commonDenominator(): bigint {
    const { problem, factors, isWhole } = this;
    let unit = 1n;
    const admit = (v: number, value: Fraction): void => {
      if (!isWhole[v]) unit = leastMultiple(unit, value.times(factors[v]).denominator);
    };
    const admitAll = (values: Float64Array, first: number): void =>
      values.forEach((value, k) => Number.isFinite(value) && admit(first + k, Fraction.written(value)));
    for (const box of new Set([problem, statedBounds(problem)])) {
      for (const bounds of [box.lower, box.upper]) admitAll(bounds, 0);
      for (const sides of [box.rowLower, box.rowUpper]) admitAll(sides, problem.variableCount);
    }
    this.errors.forEach((error, v) => admit(v, error));
    return unit;
  }
}
