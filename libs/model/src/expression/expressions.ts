import { hasTwoOperands, needsNonnegative, Op, operate } from './operations';

/** Nodes in postfix order. The last operand of a node is the node before it. */
export interface Nodes {
  readonly op: ArrayLike<Op>;
  /** A variable's number; or, for a node with two operands, how far back its first one stands. */
  readonly link: ArrayLike<number>;
  /** A constant's value, or the exponent of `Raise`. */
  readonly constant: ArrayLike<number>;
}

/**
 * What is neither linear nor quadratic in a problem: for the objective and for each row, a weighted sum of terms.
 * A term is undefined, and a point is no solution, wherever any of its nodes has no finite value.
 */
export interface Expressions extends Nodes {
  readonly op: Uint8Array;
  readonly link: Int32Array;
  readonly constant: Float64Array;
  /** Row i has the terms from `termStart[i + 1]` up to `termStart[i + 2]`. The objective, as row −1, comes first. */
  readonly termStart: Int32Array;
  /** Term t has the nodes from `nodeStart[t]` up to `nodeStart[t + 1]`. The last is its value. */
  readonly nodeStart: Int32Array;
  readonly weight: Float64Array;
  /** Takes a negative operand of a root or a logarithm as the least positive number. Never set for a solution. */
  readonly isExtended?: boolean;
}

let values = new Float64Array(256);

/** The value of a term without its weight, or NaN where it is undefined. */
export function termValue(expressions: Expressions, term: number, x: Float64Array): number {
  const { op, link, constant, nodeStart, isExtended } = expressions;
  const first = nodeStart[term];
  const count = nodeStart[term + 1] - first;
  if (values.length < count) values = new Float64Array(2 * count);
  const stack = values;
  let value = 0;
  for (let at = 0, k = first; at < count; at++, k++) {
    const kind: Op = op[k];
    if (kind === Op.Variable) value = x[link[k]];
    else if (kind === Op.Constant) value = constant[k];
    else if (hasTwoOperands(kind)) value = operate(kind, stack[at - link[k]], value);
    else {
      const isMoved = isExtended && value <= 0 && needsNonnegative(kind, constant[k]);
      value = operate(kind, isMoved ? Number.MIN_VALUE : value, constant[k]);
    }
    if (!Number.isFinite(value)) return NaN;
    stack[at] = value;
  }
  return value;
}

/** The sum of the terms of a row or of the objective, or NaN where one is undefined. */
export function expressionValue(expressions: Expressions, row: number, x: Float64Array): number {
  const { termStart, weight } = expressions;
  let sum = 0;
  for (let t = termStart[row + 1]; t < termStart[row + 2]; t++) sum += weight[t] * termValue(expressions, t, x);
  return sum;
}

/** Calls `visit` for each place at which a variable stands in a term. */
export function visitVariables({ op, link, nodeStart }: Expressions, term: number, visit: (j: number) => void): void {
  for (let k = nodeStart[term]; k < nodeStart[term + 1]; k++) if (op[k] === Op.Variable) visit(link[k]);
}

/** Where the operand that ends at `root` begins. */
export function firstNodeOf({ op, link }: Nodes, root: number): number {
  let k = root;
  while (op[k] !== Op.Constant && op[k] !== Op.Variable) k -= hasTwoOperands(op[k]) ? link[k] : 1;
  return k;
}

/** Terms of numbered rows, collected in any order. */
export class ExpressionList {
  private readonly terms: { row: number; weight: number; from: number; to: number }[] = [];
  private readonly op: Op[] = [];
  private readonly link: number[] = [];
  private readonly constant: number[] = [];

  /** Copies the operand that ends at `root`. */
  add(row: number, weight: number, nodes: Nodes, root: number): void {
    const from = this.op.length;
    for (let k = firstNodeOf(nodes, root); k <= root; k++) {
      this.op.push(nodes.op[k]);
      this.link.push(nodes.link[k]);
      this.constant.push(nodes.constant[k]);
    }
    this.terms.push({ row, weight, from, to: this.op.length });
  }

  /** Null if there is no term. */
  compress(rowCount: number, negateObjective: boolean): Expressions | null {
    if (this.terms.length === 0) return null;
    const terms = this.terms.toSorted((a, b) => a.row - b.row);
    const termStart = new Int32Array(rowCount + 2);
    const nodeStart = new Int32Array(terms.length + 1);
    const weight = new Float64Array(terms.length);
    const { length } = this.op;
    const [op, link, constant] = [new Uint8Array(length), new Int32Array(length), new Float64Array(length)];
    let at = 0;
    terms.forEach((term, t) => {
      for (let k = term.from; k < term.to; k++, at++) {
        op[at] = this.op[k];
        link[at] = this.link[k];
        constant[at] = this.constant[k];
      }
      termStart[term.row + 2]++;
      nodeStart[t + 1] = at;
      weight[t] = negateObjective && term.row < 0 ? 0 - term.weight : term.weight;
    });
    for (let line = 0; line <= rowCount; line++) termStart[line + 1] += termStart[line];
    return { termStart, nodeStart, weight, op, link, constant };
  }
}
