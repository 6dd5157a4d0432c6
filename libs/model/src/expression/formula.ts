import { firstNodeOf, type Nodes } from './expressions';
import { hasTwoOperands, Op, operate } from './operations';

const ALWAYS_DEFINED: readonly Op[] = [Op.Min, Op.Max, Op.Exp, Op.Abs, Op.Sin, Op.Cos, Op.Atan, Op.Tanh];

/** An expression as it is put together on a stack: operands first, then their operation. Constants fold on the way. */
export class Formula implements Nodes {
  readonly op: Op[] = [];
  readonly link: number[] = [];
  readonly constant: number[] = [];
  /** Each node's degree as a polynomial, or Infinity if it is none. */
  readonly degree: number[] = [];
  /** Whether a node is defined at every point, so that it can be dropped without widening the domain. */
  private readonly isTotal: boolean[] = [];
  /** Where each operand on the stack begins. */
  private readonly starts: number[] = [];

  get root(): number {
    return this.op.length - 1;
  }

  pushConstant(value: number): this {
    const isDefined = Number.isFinite(value);
    this.starts.push(this.op.length);
    return this.append(Op.Constant, 0, isDefined ? value : NaN, isDefined ? 0 : Infinity, isDefined);
  }

  pushVariable(variable: number): this {
    this.starts.push(this.op.length);
    return this.append(Op.Variable, variable, 0, 1, true);
  }

  /** Pushes the operand that ends at `root`. `pushVariable` may put something else in a variable's place. */
  pushCopy(nodes: Nodes, root: number, pushVariable: (j: number) => void = (j) => this.pushVariable(j)): this {
    for (let k = firstNodeOf(nodes, root); k <= root; k++) {
      const op = nodes.op[k];
      if (op === Op.Variable) pushVariable(nodes.link[k]);
      else if (op === Op.Constant) this.pushConstant(nodes.constant[k]);
      else if (op === Op.Raise) this.pushConstant(nodes.constant[k]).apply(Op.Power);
      else this.apply(op);
    }
    return this;
  }

  /** Replaces the top one or two operands by an operation on them. */
  apply(op: Op): this {
    return hasTwoOperands(op) ? this.combine(op) : this.transform(op);
  }

  /** Whether the top operand is undefined whatever the variables are, as `log(0)` and `x / 0` are. */
  isNeverDefined(): boolean {
    const { op, constant, root } = this;
    if (op[root] === Op.Divide) return op[root - 1] === Op.Constant && constant[root - 1] === 0;
    return op[root] === Op.Constant && Number.isNaN(constant[root]);
  }

  private transform(op: Op): this {
    const { root } = this;
    if (this.op[root] === Op.Constant) return this.replaceBy(operate(op, this.constant[root], 0));
    if (op === Op.Log10) return this.apply(Op.Log).pushConstant(Math.LN10).apply(Op.Divide);
    if (op === Op.Negate && this.op[root] === Op.Negate) return this.truncate(root);
    if (op === Op.Negate) return this.append(op, 0, 0, this.degree[root], this.isTotal[root]);
    return this.append(op, 0, 0, Infinity, this.isTotal[root] && ALWAYS_DEFINED.includes(op));
  }

  private combine(op: Op): this {
    const { degree, isTotal, constant } = this;
    const right = this.root;
    const left = (this.starts.pop() ?? 0) - 1;
    const isNumber = (k: number): boolean => degree[k] === 0;
    const isZero = (k: number): boolean => isNumber(k) && constant[k] === 0;
    if (isNumber(left) && isNumber(right)) return this.replaceBy(operate(op, constant[left], constant[right]));
    if (op === Op.Power && isNumber(right)) return this.raise(constant[right]);
    const areTotal = isTotal[left] && isTotal[right];
    if (op === Op.Multiply && areTotal && (isZero(left) || isZero(right))) return this.replaceBy(0);

    const link = right + 1 - left;
    if (op === Op.Multiply) return this.append(op, link, 0, degree[left] + degree[right], areTotal);
    if (op === Op.Add || op === Op.Subtract || (op === Op.Divide && isNumber(right) && !isZero(right))) {
      return this.append(op, link, 0, Math.max(degree[left], degree[right]), areTotal);
    }
    return this.append(op, link, 0, Infinity, areTotal && ALWAYS_DEFINED.includes(op));
  }

  /** The exponent is still the last node. */
  private raise(exponent: number): this {
    this.truncate(this.root);
    const { root } = this;
    if (exponent === 1) return this;
    if (exponent === 0 && this.isTotal[root]) return this.replaceBy(1);
    const isWhole = Number.isInteger(exponent) && exponent > 0;
    const degree = isWhole ? exponent * this.degree[root] : Infinity;
    return this.append(Op.Raise, 0, exponent, degree, isWhole && this.isTotal[root]);
  }

  private replaceBy(value: number): this {
    this.truncate(this.starts.pop() ?? 0);
    return this.pushConstant(value);
  }

  private truncate(length: number): this {
    this.op.length = this.link.length = this.constant.length = this.degree.length = this.isTotal.length = length;
    return this;
  }

  private append(op: Op, link: number, constant: number, degree: number, isTotal: boolean): this {
    this.op.push(op);
    this.link.push(link);
    this.constant.push(constant);
    this.degree.push(degree);
    this.isTotal.push(isTotal);
    return this;
  }
}
