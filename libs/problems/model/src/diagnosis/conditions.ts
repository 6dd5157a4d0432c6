// A problem as a list of conditions, any of which can be left out.
import {
  Formula,
  type Indicator,
  logicOrNone,
  NO_LOGIC,
  type OrderedSet,
  type Problem,
  ProblemBuilder,
  type SemiVariable,
  visitTerms,
} from '@nint/model';

interface Sides {
  readonly lower: number;
  readonly upper: number;
}

export type Condition = Sides & { readonly index: number } & (
    | { readonly kind: 'row' | 'bound' | 'integrality' | 'semi' }
    | { readonly kind: 'indicator'; readonly indicator: Indicator }
    | { readonly kind: 'sos'; readonly set: OrderedSet }
  );

/** The rows and the logic. */
export function mainConditions(problem: Problem): Condition[] {
  const { semis, sets, indicators } = problem.logic ?? NO_LOGIC;
  const rows = Array.from(problem.rowLower, (lower, index): Condition => ({
    kind: 'row',
    index,
    lower,
    upper: problem.rowUpper[index],
  }));
  const switched = indicators.map((indicator): Condition => ({
    ...indicator,
    kind: 'indicator',
    index: indicator.row,
    indicator,
  }));
  return [
    ...[...rows, ...switched].filter(({ lower, upper }) => lower > -Infinity || upper < Infinity),
    ...sets.map((set, index): Condition => ({ kind: 'sos', index, lower: -Infinity, upper: set.type, set })),
    ...semis.map(({ variable, lower, upper }): Condition => ({ kind: 'semi', index: variable, lower, upper })),
  ];
}

/** A condition for each finite side of a row or a bound. */
export function bySides(condition: Condition): Condition[] {
  if (condition.kind !== 'row' && condition.kind !== 'bound') return [condition];
  const halves = [
    { ...condition, upper: Infinity },
    { ...condition, lower: -Infinity },
  ];
  return halves.filter(({ lower, upper }) => lower > -Infinity || upper < Infinity);
}

/** The integrality and the bounds of some variables, each side on its own. */
export function variableConditions({ integer, lower, upper }: Problem, variables: readonly number[]): Condition[] {
  return [
    ...variables.flatMap((index): Condition[] =>
      integer[index] ? [{ kind: 'integrality', index, lower: -Infinity, upper: Infinity }] : [],
    ),
    ...variables.flatMap((index) => bySides({ kind: 'bound', index, lower: lower[index], upper: upper[index] })),
  ];
}

/** The problem of some conditions, with no objective, on the variables that they mention. */
export class Subproblem {
  /** By the original's numbers. */
  readonly variables = new Map<number, number>();
  private readonly builder = new ProblemBuilder();
  private readonly logic = { semis: [] as SemiVariable[], sets: [] as OrderedSet[], indicators: [] as Indicator[] };

  /** With `keepsDomains` each variable has its own bounds and type; otherwise it has those among the conditions. */
  constructor(
    private readonly source: Problem,
    conditions: readonly Condition[],
    private readonly keepsDomains: boolean,
  ) {
    for (const condition of conditions) this.add(condition);
  }

  build(): Problem {
    return { ...this.builder.build(), logic: logicOrNone(this.logic) };
  }

  private add(condition: Condition): void {
    const { builder, logic } = this;
    const { index, lower, upper } = condition;
    switch (condition.kind) {
      case 'row':
        return this.copyRow(index, builder.addRow(lower, upper));
      case 'bound':
        return void this.narrow(index, lower, upper);
      case 'integrality':
        builder.integer[this.variable(index)] = true;
        return;
      case 'semi':
        return void logic.semis.push({
          variable: this.narrow(index, Math.min(0, lower), Math.max(0, upper)),
          lower,
          upper,
        });
      case 'sos':
        return void logic.sets.push({
          ...condition.set,
          variables: condition.set.variables.map((j) => this.variable(j)),
        });
      case 'indicator': {
        const [row, variable] = [builder.addRow(), this.narrow(condition.indicator.variable, 0, 1)];
        builder.integer[variable] = true;
        logic.indicators.push({ ...condition.indicator, row, variable });
        return this.copyRow(index, row);
      }
    }
  }

  private copyRow(from: number, to: number): void {
    visitTerms(this.source, from, {
      linear: (j, c) => this.builder.addLinear(to, this.variable(j), c),
      product: (a, b, c) => this.builder.addProduct(to, this.variable(a), this.variable(b), c),
      expression: (weight, nodes, root) => {
        const formula = new Formula();
        formula.pushCopy(nodes, root, (j) => formula.pushVariable(this.variable(j)));
        this.builder.addTerm(to, weight, formula, formula.root);
      },
    });
  }

  private narrow(original: number, lower: number, upper: number): number {
    const { builder } = this;
    const j = this.variable(original);
    [builder.lower[j], builder.upper[j]] = [Math.max(builder.lower[j], lower), Math.min(builder.upper[j], upper)];
    return j;
  }

  private variable(j: number): number {
    const { builder, source } = this;
    let position = this.variables.get(j);
    if (position !== undefined) return position;
    position = this.keepsDomains
      ? builder.addVariable(source.lower[j], source.upper[j], source.integer[j] === 1)
      : builder.addVariable(-Infinity);
    this.variables.set(j, position);
    return position;
  }
}
