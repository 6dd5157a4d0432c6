// From handles to the sparse model. `max`, `and` and `piecewise` each get a variable and linear rows. Binaries are added
// only on a side where the model could gain by cheating, as in disciplined convex programming.
import {
  Formula,
  FormulaSplitter,
  type Indicator,
  InputError,
  logicOrNone,
  type Model,
  OBJECTIVE,
  Op,
  type OrderedSet,
  ProblemBuilder,
  type SemiVariable,
  type Sense,
  times,
} from '@nint/model';
import type { Body } from './body';
import type { Constraint } from './constraint';
import { Call, Conjunction, type Expression, Maximum, Piecewise, visitSummands } from './expression';
import { indexIn, Variable } from './variable';

/** Bits: the ways in which the model may gain from a term's value being off. */
const [TOO_LOW, TOO_HIGH, EITHER] = [1, 2, 3];
/** Products of sums are multiplied out into at most this many products, in all. */
const MAX_EXPANDED_PAIRS = 1e6;
/** The names of the variables and rows that the compiler adds begin with this. */
export const ADDED_PREFIX = '_nint';

const scaled = (errors: number, weight: number): number =>
  weight >= 0 ? errors : ((errors & TOO_LOW) << 1) | (errors >> 1);

export interface ModelParts {
  readonly name: string;
  readonly variables: readonly Variable[];
  readonly constraints: Iterable<Constraint>;
  readonly sets: readonly OrderedSet[];
  readonly objective: { readonly sense: Sense; readonly body: Body };
}

class Compiler {
  private readonly builder = new ProblemBuilder();
  private readonly splitter = new FormulaSplitter(this.builder, MAX_EXPANDED_PAIRS);
  private readonly semis: SemiVariable[] = [];
  private readonly sets: OrderedSet[];
  private readonly indicators: Indicator[] = [];
  /** The variable that stands for each helper, and the errors that its rows already rule out. */
  private readonly helpers = new Map<Expression, { variable: number; ruledOut: number; weights?: number[] }>();

  constructor(private readonly parts: ModelParts) {
    this.sets = [...parts.sets];
  }

  compile(): Model {
    const { builder, semis, sets, indicators } = this;
    const { name, variables, objective } = this.parts;
    const constraints = [...this.parts.constraints];
    for (const variable of variables) this.addVariable(variable);
    constraints.forEach(() => builder.addRow());
    constraints.forEach(({ body, lower, upper, trigger }, row) =>
      this.fillRow(
        row,
        lower,
        upper,
        (errors) => this.addBody(row, body, errors),
        trigger && { variable: trigger.variable.index, value: trigger.value },
      ),
    );
    builder.addConstant(
      OBJECTIVE,
      this.addBody(OBJECTIVE, objective.body, objective.sense === 'min' ? TOO_LOW : TOO_HIGH),
    );
    const logic = logicOrNone({ semis, sets, indicators });
    return {
      name,
      sense: objective.sense,
      variableNames: builder.lower.map((_, j) => variables[j]?.name ?? `${ADDED_PREFIX}_x${j - variables.length + 1}`),
      rowNames: builder.rowLower.map(
        (_, i) => constraints[i]?.name ?? `${ADDED_PREFIX}_r${i - constraints.length + 1}`,
      ),
      problem: { ...builder.build(objective.sense === 'max'), ...(logic && { logic }) },
      warnings: [],
    };
  }

  private addVariable({ type, lower, upper }: Variable): void {
    const isSemi = (lower > 0 || upper < 0) && type.startsWith('semi');
    const isInteger = type === 'integer' || type === 'binary' || type === 'semi-integer';
    const variable = this.builder.addVariable(
      isSemi ? Math.min(lower, 0) : lower,
      isSemi ? Math.max(upper, 0) : upper,
      isInteger,
    );
    if (isSemi) this.semis.push({ variable, lower, upper });
  }

  /** `addTerms` returns their constant. */
  private fillRow(
    row: number,
    lower: number,
    upper: number,
    addTerms: (errors: number) => number,
    trigger?: Pick<Indicator, 'variable' | 'value'>,
  ): void {
    const { builder } = this;
    const constant = addTerms((upper < Infinity ? TOO_LOW : 0) | (lower > -Infinity ? TOO_HIGH : 0));
    if (!trigger) [builder.rowLower[row], builder.rowUpper[row]] = [lower, upper];
    else this.indicators.push({ row, ...trigger, lower: lower - constant, upper: upper - constant });
    builder.addWrittenConstant(row, constant);
  }

  /** lower ≤ expression + Σ coefficient·variable ≤ upper */
  private addRow(
    lower: number,
    upper: number,
    expression: Expression | null,
    linear: readonly (readonly [number, number])[],
    trigger?: number,
  ): void {
    const row = this.builder.addRow();
    for (const [j, coefficient] of linear) this.builder.addLinear(row, j, coefficient);
    const addTerms = (errors: number): number => {
      let inner = 0;
      return expression
        ? visitSummands(expression, (term, weight) => (inner += this.addTerm(row, term, weight, errors))) + inner
        : 0;
    };
    this.fillRow(row, lower, upper, addTerms, trigger === undefined ? undefined : { variable: trigger, value: 1 });
  }

  private addBody(row: number, body: Body, errors: number): number {
    let { constant } = body;
    body.visit(
      (j, coefficient) => this.builder.addLinear(row, j, coefficient),
      (term, weight) => (constant += this.addTerm(row, term, weight, errors)),
    );
    return constant;
  }

  /** Returns the term's constant. */
  private addTerm(row: number, term: Expression, weight: number, errors: number): number {
    if (!(term instanceof Call)) {
      this.builder.addLinear(row, this.variableOf(term, scaled(errors, weight)), weight);
      return 0;
    }
    return this.splitter.add(row, this.pushTerm(new Formula(), term), weight);
  }

  private pushTerm(formula: Formula, term: Expression): Formula {
    if (!(term instanceof Call)) return formula.pushVariable(this.variableOf(term, EITHER));
    for (const operand of term.operands) {
      let count = 0;
      const constant = visitSummands(operand, (summand, weight) => {
        this.pushTerm(formula, summand);
        if (weight !== 1) formula.pushConstant(weight).apply(Op.Multiply);
        if (count++ > 0) formula.apply(Op.Add);
      });
      if (count === 0 || constant !== 0) formula.pushConstant(constant);
      if (count > 0 && constant !== 0) formula.apply(Op.Add);
    }
    if (formula.apply(term.op).isNeverDefined())
      throw new InputError('an expression is defined nowhere, as log(0) and x/0 are');
    return formula;
  }

  private variableOf(term: Expression, errors: number): number {
    if (term instanceof Variable) return indexIn(this.parts.variables, term);
    let helper = this.helpers.get(term);
    if (!helper) {
      helper = {
        variable: this.builder.addVariable(...this.rangeOfTerm(term), term instanceof Conjunction),
        ruledOut: 0,
      };
      this.helpers.set(term, helper);
      if (term instanceof Conjunction) this.defineConjunction(term, helper.variable);
      if (term instanceof Piecewise) helper.weights = this.definePiecewise(term, helper.variable);
    }
    const fresh = errors & ~helper.ruledOut;
    helper.ruledOut |= errors;
    if (term instanceof Maximum) this.defineMaximum(term, helper.variable, fresh);
    if (term instanceof Piecewise && helper.weights && fresh & ~impossibleErrors(term)) {
      helper.ruledOut = EITHER;
      this.sets.push({
        name: `${ADDED_PREFIX}_s${this.sets.length + 1}`,
        type: 2,
        variables: helper.weights,
        weights: term.points.map(([x]) => x),
      });
    }
    return helper.variable;
  }

  private defineMaximum({ operands }: Maximum, own: number, errors: number): void {
    if (errors & TOO_LOW) for (const operand of operands) this.addRow(-Infinity, 0, operand, [[own, -1]]);
    if (!(errors & TOO_HIGH)) return;
    const choices = operands.map(() => this.builder.addVariable(0, 1, true));
    this.addRow(
      1,
      1,
      null,
      choices.map((choice) => [choice, 1]),
    );
    operands.forEach((operand, k) => this.addRow(0, Infinity, operand, [[own, -1]], choices[k]));
  }

  private defineConjunction({ operands }: Conjunction, own: number): void {
    for (const operand of operands) this.addRow(0, Infinity, operand, [[own, -1]]);
    this.addRow(
      -Infinity,
      operands.length - 1,
      operands.reduce((total, operand) => total.plus(operand)),
      [[own, -1]],
    );
  }

  /** The operand and the value are the same convex combination of the points. Returns its weights. */
  private definePiecewise({ operand, points }: Piecewise, own: number): number[] {
    const weights = points.map(() => this.builder.addVariable(0, 1));
    this.addRow(
      1,
      1,
      null,
      weights.map((j) => [j, 1]),
    );
    this.addRow(
      0,
      0,
      operand,
      weights.map((j, k) => [j, -points[k][0]]),
    );
    this.addRow(0, 0, null, [[own, 1], ...weights.map((j, k) => [j, -points[k][1]] as const)]);
    return weights;
  }

  /** Bounds give the indicator rows a big M. */
  private rangeOfTerm(term: Expression): [number, number] {
    const { lower, upper } = this.builder;
    const largest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));
    if (term instanceof Variable) return [lower[term.index], upper[term.index]];
    if (term instanceof Call) return [-Infinity, Infinity];
    if (term instanceof Piecewise)
      return [-largest(term.points.map(([, y]) => -y)), largest(term.points.map(([, y]) => y))];
    if (term instanceof Conjunction) return [0, 1];
    const ranges = (term as Maximum).operands.map((operand) => {
      const range = [0, 0];
      const constant = visitSummands(operand, (summand, weight) => {
        this.rangeOfTerm(summand).forEach((end, k) => (range[weight > 0 ? k : 1 - k] += times(weight, end)));
      });
      return range.map((end) => end + constant);
    });
    return [largest(ranges.map(([low]) => low)), largest(ranges.map(([, high]) => high))];
  }
}

/** No combination of a convex function's points lies below it, and none of a concave one's above. */
function impossibleErrors({ points }: Piecewise): number {
  const slopes = points.slice(1).map(([x, y], k) => (y - points[k][1]) / (x - points[k][0]));
  const bends = slopes.slice(1).map((slope, k) => slope - slopes[k]);
  return (bends.every((bend) => bend >= 0) ? TOO_LOW : 0) | (bends.every((bend) => bend <= 0) ? TOO_HIGH : 0);
}

export function compileParts(parts: ModelParts): Model {
  return new Compiler(parts).compile();
}
