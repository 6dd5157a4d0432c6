// The factorable reformulation (McCormick, 1976; Smith and Pantelides, 1999): each nonlinear operation gets a variable
// of its own, so that the rows and the objective become linear. A term that is proved convex stays whole.
import {
  builderWithVariables,
  type Expressions,
  firstNodeOf,
  Formula,
  hasTwoOperands,
  type Nodes,
  OBJECTIVE,
  Op,
  type Problem,
  type ProblemBuilder,
  Ranges,
  visitTerms,
} from '@nint/model';
import { Curvature, Curvatures, monomialAt, scaledCurvature } from '@nint/numerics';
import { convexQuadratic } from './convex-quadratic';

/** A convex monomial with this many factors is cut far better as the exponential of a sum of logarithms. */
const LONG_MONOMIAL = 4;

/** A row that ties `result` to one nonlinear term: equal to it, or for a whole term only on its convex side. */
export interface Definition {
  readonly row: number;
  readonly result: number;
  readonly kind: 'product' | 'function' | 'convex' | 'concave' | 'other';
  readonly operands: readonly number[];
}

export interface Lifting {
  /** The source's variables and rows come first. Every other row defines a variable. */
  readonly problem: Problem;
  readonly definitions: readonly Definition[];
  /** For each new variable in turn, its value from those before it. */
  readonly formulas: readonly Formula[];
}

interface Affine {
  readonly coefficients: Map<number, number>;
  constant: number;
}

const single = (j: number, coefficient = 1): Affine => ({ coefficients: new Map([[j, coefficient]]), constant: 0 });
const number = (constant: number): Affine => ({ coefficients: new Map(), constant });

/** Adds `factor` times b to a, in place. */
function addTo(a: Affine, factor: number, b: Affine): Affine {
  for (const [j, c] of b.coefficients) a.coefficients.set(j, (a.coefficients.get(j) ?? 0) + factor * c);
  a.constant += factor * b.constant;
  return a;
}

function formulaOf(op: Op, a: number, b?: number): Formula {
  const formula = new Formula().pushVariable(a);
  if (op === Op.Raise) return formula.pushConstant(b ?? 1).apply(Op.Power);
  return (b === undefined ? formula : formula.pushVariable(b)).apply(op);
}

class Lifter {
  readonly builder: ProblemBuilder;
  readonly definitions: Definition[] = [];
  readonly formulas: Formula[] = [];
  /** Common subexpressions share a variable. */
  private readonly variables = new Map<string, number>();

  constructor(private readonly source: Problem) {
    this.builder = builderWithVariables(source);
    this.builder.offset = source.offset;
    source.rowLower.forEach((lower, i) => this.builder.addRow(lower, source.rowUpper[i]));
  }

  /** Returns false once there are more than `maxVariables`. */
  liftRows(maxVariables: number): boolean {
    const { source, builder } = this;
    const ranges = source.expressions && new Ranges(source.expressions);
    const curvatures = ranges && new Curvatures(ranges);
    for (let row = OBJECTIVE, term = 0; row < source.rowCount && builder.lower.length <= maxVariables; row++) {
      // What the row needs of a term, with its weight, to describe a convex set.
      const needed =
        row === OBJECTIVE
          ? Curvature.Convex
          : (source.rowUpper[row] < Infinity ? Curvature.Convex : 0) |
            (source.rowLower[row] > -Infinity ? Curvature.Concave : 0);
      const sum = number(0);
      const quadratic = convexQuadratic(source, row, needed);
      if (quadratic) addTo(sum, 1, this.whole(quadratic, quadratic.root, needed));
      visitTerms(source, row, {
        linear: (j, c) => addTo(sum, c, single(j)),
        product: (a, b, c) => quadratic ?? addTo(sum, c, this.product(single(a), single(b))),
        expression: (weight, nodes, root) => {
          ranges?.enclose(term, source.lower, source.upper);
          const side = scaledCurvature(needed, weight);
          const isWhole = side !== Curvature.Unknown && ((curvatures?.ofTerm(term) ?? 0) & side) === side;
          term++;
          if (builder.lower.length > maxVariables) return;
          addTo(
            sum,
            weight,
            isWhole && side !== Curvature.Affine
              ? (this.logarithmic(nodes, root) ?? this.whole(nodes, root, side))
              : this.factored(nodes, root),
          );
        },
      });
      for (const [j, c] of sum.coefficients) builder.addLinear(row, j, c);
      builder.addConstant(row, sum.constant);
    }
    return builder.lower.length <= maxVariables;
  }

  private factored(nodes: Expressions, root: number): Affine {
    const stack: Affine[] = [];
    for (let k = firstNodeOf(nodes, root); k <= root; k++) {
      const op: Op = nodes.op[k];
      if (op === Op.Constant) stack.push(number(nodes.constant[k]));
      else if (op === Op.Variable) stack.push(single(nodes.link[k]));
      else {
        const [a, b] = stack.splice(hasTwoOperands(op) ? -2 : -1);
        stack.push(b ? this.combined(op, a, b) : this.transformed(op, a, nodes.constant[k]));
      }
    }
    return stack[0];
  }

  private combined(op: Op, a: Affine, b: Affine): Affine {
    switch (op) {
      case Op.Add:
      case Op.Subtract:
        return addTo(a, op === Op.Add ? 1 : -1, b);
      case Op.Multiply:
        return this.product(a, b);
      case Op.Divide:
        if (b.coefficients.size === 0) return addTo(number(0), 1 / b.constant, a);
        return a.coefficients.size === 0 ? this.product(a, this.transformed(Op.Raise, b, -1)) : this.quotient(a, b);
      case Op.Power: {
        const base = this.variableFor(a);
        const isPositive = a.coefficients.size === 0 ? a.constant > 0 : this.builder.lower[base] > 0;
        const logarithm = (): Affine =>
          a.coefficients.size === 0 ? number(Math.log(a.constant)) : this.transformed(Op.Log, a);
        if (isPositive) return this.transformed(Op.Exp, this.product(b, logarithm()));
        const exponent = this.variableFor(b);
        return single(this.defined('other', formulaOf(op, base, exponent), [base, exponent]));
      }
      default: {
        // max(a, b) = (a + b + |a − b|)/2, and min the same with a minus.
        const distance = this.transformed(Op.Abs, addTo(addTo(number(0), 1, a), -1, b));
        return addTo(addTo(addTo(number(0), 0.5, a), 0.5, b), op === Op.Max ? 0.5 : -0.5, distance);
      }
    }
  }

  private transformed(op: Op, a: Affine, exponent?: number): Affine {
    if (op === Op.Negate) return addTo(number(0), -1, a);
    const [operand, factor] =
      op === Op.Raise && Number.isInteger(exponent) ? this.scaledVariableFor(a) : [this.variableFor(a), 1];
    const formula = formulaOf(op, operand, op === Op.Raise ? exponent : undefined);
    return single(this.defined('function', formula, [operand]), op === Op.Raise ? factor ** (exponent ?? 1) : 1);
  }

  private product(a: Affine, b: Affine): Affine {
    if (a.coefficients.size === 0) return addTo(number(0), a.constant, b);
    if (b.coefficients.size === 0) return addTo(number(0), b.constant, a);
    const [[i, p], [j, q]] = [this.scaledVariableFor(a), this.scaledVariableFor(b)];
    if (i === j) return addTo(number(0), p * q, this.transformed(Op.Raise, single(i), 2));
    const operands = [Math.min(i, j), Math.max(i, j)] as const;
    return single(this.defined('product', formulaOf(Op.Multiply, ...operands), operands), p * q);
  }

  /** w = a/b is held as w·b = a, which has no pole. */
  private quotient(a: Affine, b: Affine): Affine {
    const [[i, p], [j, q]] = [this.scaledVariableFor(a), this.scaledVariableFor(b)];
    if (i === j) return number(p / q);
    const w = this.variable(formulaOf(Op.Divide, i, j), (own) =>
      this.tie('product', formulaOf(Op.Multiply, own, j), [own, j], i),
    );
    return single(w, p / q);
  }

  private whole(nodes: Nodes, root: number, side: Curvature): Affine {
    const formula = new Formula().pushCopy(nodes, root);
    const operands = new Set(formula.link.filter((_, k) => formula.op[k] === Op.Variable));
    return single(this.defined(side === Curvature.Convex ? 'convex' : 'concave', formula, [...operands]));
  }

  private logarithmic(nodes: Expressions, root: number): Affine | null {
    const { coefficient, factors } = monomialAt(nodes, root);
    const suits = factors.every(
      ({ base, exponent }) => exponent < 0 && nodes.op[base] === Op.Variable && this.source.lower[nodes.link[base]] > 0,
    );
    if (!suits || factors.length < LONG_MONOMIAL || coefficient === 0) return null;
    const sum = number(Math.log(Math.abs(coefficient)));
    for (const { base, exponent } of factors) addTo(sum, exponent, this.transformed(Op.Log, single(nodes.link[base])));
    return addTo(number(0), Math.sign(coefficient), this.transformed(Op.Exp, sum));
  }

  private scaledVariableFor(a: Affine): [variable: number, factor: number] {
    const [first] = a.coefficients;
    return a.coefficients.size === 1 && a.constant === 0 && first[1] !== 0 ? first : [this.variableFor(a), 1];
  }

  private variableFor({ coefficients, constant }: Affine): number {
    const terms = [...coefficients].sort((a, b) => a[0] - b[0]);
    if (terms.length === 1 && terms[0][1] === 1 && constant === 0) return terms[0][0];
    const formula = new Formula().pushConstant(constant);
    for (const [j, c] of terms) formula.pushConstant(c).pushVariable(j).apply(Op.Multiply).apply(Op.Add);
    return this.variable(formula, (own) => {
      const row = this.builder.addRow(-constant, -constant);
      for (const [j, c] of [...terms, [own, -1]]) this.builder.addLinear(row, j, c);
    });
  }

  private defined(kind: Definition['kind'], formula: Formula, operands: readonly number[]): number {
    return this.variable(formula, (own) => this.tie(kind, formula, operands, own), kind);
  }

  private variable(formula: Formula, define: (own: number) => void, kind = ''): number {
    const key = `${kind} ${formula.op.join()} ${formula.link.join()} ${formula.constant.join()}`;
    let own = this.variables.get(key);
    if (own !== undefined) return own;
    this.variables.set(key, (own = this.builder.addVariable(-Infinity)));
    this.formulas.push(formula);
    define(own);
    return own;
  }

  private tie(kind: Definition['kind'], formula: Formula, operands: readonly number[], result: number): void {
    // A whole term's variable can always equal it, so propagation may use the equation too.
    const row = this.builder.addRow(0, 0);
    this.builder.addTerm(row, 1, formula, formula.root);
    this.builder.addLinear(row, result, -1);
    this.definitions.push({ row, result, kind, operands });
  }
}

/** Null if that takes more than `maxVariables`. */
export function lift(source: Problem, maxVariables: number): Lifting | null {
  const lifter = new Lifter(source);
  const { builder, definitions, formulas } = lifter;
  return lifter.liftRows(maxVariables) ? { problem: builder.build(), definitions, formulas } : null;
}
