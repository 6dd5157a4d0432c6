import { type Model, OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import type { Limit } from './limit';

/** A constant plus multiples of variables. */
export interface Sum {
  readonly constant: number;
  readonly terms: readonly (readonly [variable: number, coefficient: number])[];
}

const NO_TERMS: Sum['terms'] = [];

export function constant(value: number): Sum {
  return { constant: value, terms: NO_TERMS };
}

export function times(factor: number, sum: Sum): Sum {
  const terms = factor === 0 ? NO_TERMS : sum.terms.map(([variable, c]) => [variable, factor * c] as const);
  return { constant: factor * sum.constant, terms };
}

export function total(sums: readonly Sum[]): Sum {
  const terms: Sum['terms'][number][] = [];
  let value = 0;
  for (const sum of sums) {
    value += sum.constant;
    for (const term of sum.terms) terms.push(term);
  }
  return { constant: value, terms };
}

export function minus(sum: Sum, ...others: Sum[]): Sum {
  return total([sum, times(-1, total(others))]);
}

export function valueOf(sum: Sum, x: ArrayLike<number>): number {
  return sum.terms.reduce((value, [variable, c]) => value + c * x[variable], sum.constant);
}

/** A row that could be broken by no more than this is left out. */
const NEGLIGIBLE = 1e-9;

/** A linear model under construction. What is already decided stands in its sums as a constant, and costs no row. */
export class Program {
  private readonly builder = new ProblemBuilder();
  private readonly variableNames: string[] = [];
  private readonly rowNames: string[] = [];

  variable(name: string, upper = Infinity, integer = false): Sum {
    if (upper === 0) return constant(0);
    this.variableNames.push(name);
    return { constant: 0, terms: [[this.builder.addVariable(0, upper, integer), 1]] };
  }

  binary(name: string): Sum {
    return this.variable(name, 1, true);
  }

  charge(weight: number, sum: Sum): void {
    this.write(OBJECTIVE, times(weight, sum));
  }

  /** Returns the row's number. */
  row(name: string, lower: number, sum: Sum, upper: number): number {
    const row = this.builder.addRow(lower, upper);
    this.rowNames.push(name);
    this.write(row, sum);
    return row;
  }

  atMost(name: string, sum: Sum, limit: number): void {
    this.limit(name, sum, { side: 'most', limit, weight: null });
  }

  /** A soft limit gets a variable for its breach. */
  limit(name: string, sum: Sum, { side, limit, weight }: Limit): void {
    const excess = times(side === 'most' ? 1 : -1, minus(sum, constant(limit)));
    const largest = this.largest(excess);
    if (largest <= NEGLIGIBLE || weight === 0) return;
    const breach = weight === null ? constant(0) : this.variable(`${name}.breach`, largest);
    this.charge(weight ?? 0, breach);
    this.row(name, -Infinity, minus(excess, breach), 0);
  }

  problem(): Problem {
    return this.builder.build();
  }

  model(name: string): Model {
    const { variableNames, rowNames } = this;
    return { name, sense: 'min', variableNames, rowNames, problem: this.problem(), warnings: [] };
  }

  private largest(sum: Sum): number {
    return sum.terms.reduce((value, [j, c]) => (c > 0 ? value + c * this.builder.upper[j] : value), sum.constant);
  }

  private write(row: number, sum: Sum): void {
    this.builder.addConstant(row, sum.constant);
    for (const [variable, coefficient] of sum.terms) this.builder.addLinear(row, variable, coefficient);
  }
}
