import { ExpressionList, type Expressions, type Nodes } from './expression/expressions';
import { isLinearRow, type Problem } from './problem';
import { TermList } from './term-list';

/** Stands for the objective where a row's number is expected. */
export const OBJECTIVE = -1;

const plainSum = (a: number, b: number): number => a + b;

/** Collects a problem term by term, in any order. Repeated terms add up. The bounds may be changed until `build`. */
export class ProblemBuilder {
  offset = 0;
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly integer: boolean[] = [];
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  private readonly cost: number[] = [];
  private readonly linearTerms = new TermList(false);
  private readonly objectiveProducts = new TermList();
  private readonly rowProducts = new TermList();
  private readonly expressions = new ExpressionList();
  private readonly writtenConstants = new Map<number, number>();

  /** `sum` adds repeated terms and constants. */
  constructor(private readonly sum = plainSum) {}

  addVariable(lower = 0, upper = Infinity, integer = false): number {
    this.lower.push(lower);
    this.upper.push(upper);
    this.integer.push(integer);
    return this.cost.push(0) - 1;
  }

  addRow(lower = -Infinity, upper = Infinity): number {
    this.rowLower.push(lower);
    return this.rowUpper.push(upper) - 1;
  }

  /** Adds a constant to the objective, or to a row's body by moving the bounds that the row has now. */
  addConstant(row: number, value: number): void {
    if (row === OBJECTIVE) {
      this.offset = this.sum(this.offset, value);
    } else {
      this.rowLower[row] = this.sum(this.rowLower[row], -value);
      this.rowUpper[row] = this.sum(this.rowUpper[row], -value);
    }
  }

  /** The same for the constant of an expression, where the row's tolerance stays that of its sides as written. */
  addWrittenConstant(row: number, value: number): void {
    this.addConstant(row, value);
    if (row !== OBJECTIVE && value !== 0) this.writtenConstants.set(row, value);
  }

  addLinear(row: number, variable: number, coefficient: number): void {
    if (row === OBJECTIVE) this.cost[variable] = this.sum(this.cost[variable], coefficient);
    else this.linearTerms.add(row, variable, 0, coefficient);
  }

  /** Adds `coefficient · x[a] · x[b]`, with no factor of ½. */
  addProduct(row: number, a: number, b: number, coefficient: number): void {
    const list = row === OBJECTIVE ? this.objectiveProducts : this.rowProducts;
    list.add(Math.max(row, 0), Math.min(a, b), Math.max(a, b), coefficient);
  }

  /** Adds `weight` times the operand that ends at the node `root`, as it is. A `FormulaSplitter` simplifies first. */
  addTerm(row: number, weight: number, nodes: Nodes, root: number): void {
    this.expressions.add(row, weight, nodes, root);
  }

  /** With `negateObjective`, the collected objective is one to maximise. */
  build(negateObjective = false): Problem {
    const variableCount = this.cost.length;
    const rowCount = this.rowLower.length;
    const linear = this.linearTerms.compress(rowCount, variableCount, this.sum);
    const { first, second, value } = this.objectiveProducts.compress(1, variableCount, this.sum);
    const signed = (c: number): number => (negateObjective ? 0 - c : c);
    const expressions = this.expressions.compress(rowCount, negateObjective);
    return {
      variableCount,
      rowCount,
      lower: new Float64Array(this.lower),
      upper: new Float64Array(this.upper),
      integer: new Uint8Array(variableCount).map((_, j) => Number(this.integer[j])),
      offset: signed(this.offset),
      cost: negateObjective ? new Float64Array(this.cost).map(signed) : new Float64Array(this.cost),
      products: { first, second, value: value.map(signed) },
      rows: { start: linear.start, index: linear.first, value: linear.value },
      rowProducts: this.rowProducts.compress(rowCount, variableCount, this.sum),
      rowLower: new Float64Array(this.rowLower),
      rowUpper: new Float64Array(this.rowUpper),
      ...(expressions && { expressions }),
      ...(this.writtenConstants.size > 0 && {
        rowConstant: new Float64Array(rowCount).map((_, row) => this.writtenConstants.get(row) ?? 0),
      }),
    };
  }
}

/** Receives the terms of the objective or of a row. */
export interface TermVisitor {
  linear(variable: number, coefficient: number): void;
  product(a: number, b: number, coefficient: number): void;
  /** `weight` times the operand that ends at the node `root`. Without this, meeting an expression is a fault. */
  expression?(weight: number, nodes: Expressions, root: number): void;
}

function visitExpressions(expressions: Expressions, row: number, visitor: TermVisitor): void {
  const { termStart, nodeStart, weight } = expressions;
  for (let t = termStart[row + 1]; t < termStart[row + 2]; t++) {
    if (!visitor.expression) throw new Error('a step for linear and quadratic models met an expression');
    visitor.expression(weight[t], expressions, nodeStart[t + 1] - 1);
  }
}

/** Walks the terms of a row, or of the objective without its constant. */
export function visitTerms(problem: Problem, row: number, visitor: TermVisitor): void {
  if (problem.expressions) visitExpressions(problem.expressions, row, visitor);
  if (row === OBJECTIVE) {
    const { cost, products } = problem;
    for (let j = 0; j < cost.length; j++) if (cost[j] !== 0) visitor.linear(j, cost[j]);
    for (let k = 0; k < products.value.length; k++) {
      visitor.product(products.first[k], products.second[k], products.value[k]);
    }
    return;
  }
  const { rows, rowProducts } = problem;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) visitor.linear(rows.index[k], rows.value[k]);
  for (let k = rowProducts.start[row]; k < rowProducts.start[row + 1]; k++) {
    visitor.product(rowProducts.first[k], rowProducts.second[k], rowProducts.value[k]);
  }
}

/** A builder with a problem's variables, and nothing else. */
export function builderWithVariables({
  lower,
  upper,
  integer,
}: Pick<Problem, 'lower' | 'upper' | 'integer'>): ProblemBuilder {
  const builder = new ProblemBuilder();
  lower.forEach((bound, j) => builder.addVariable(bound, upper[j], integer[j] === 1));
  return builder;
}

/** The linear rows, bounds and costs of a problem. Its other terms, and the rows that have any, are left out. */
export function linearPart(problem: Problem): Problem {
  const { rowLower, rowUpper } = problem;
  const none = { first: new Int32Array(0), second: new Int32Array(0), value: new Float64Array(0) };
  return {
    ...problem,
    ...(problem.expressions && { expressions: undefined }),
    products: none,
    rowProducts: { ...none, start: new Int32Array(problem.rowCount + 1) },
    rowLower: rowLower.map((side, row) => (isLinearRow(problem, row) ? side : -Infinity)),
    rowUpper: rowUpper.map((side, row) => (isLinearRow(problem, row) ? side : Infinity)),
  };
}
