import type { ProblemBuilder } from '../problem-builder';
import type { Formula } from './formula';
import { Op } from './operations';

/** Multiplied out, (x − c)² is a difference of numbers near c². Beyond this, their rounding nears the tolerance. */
const LARGEST_CANCELLING = 1e7;
/** The same where every number and variable is whole, so that nothing is rounded. */
const LARGEST_CANCELLING_WHOLE = 1e15;
/** A product of sums with up to this many pairs is about as long multiplied out. */
const SHORT_EXPANSION = 16;

interface Affine {
  constant: number;
  readonly coefficients: Map<number, number>;
}

/** Calls `visit` with each summand of a node and its weight, looking through sums and constant factors. */
function visitSummands(formula: Formula, root: number, visit: (node: number, weight: number) => void): void {
  const { op, link, constant, degree } = formula;
  const pending: [node: number, weight: number][] = [[root, 1]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, weight] = next;
    const [left, right] = [node - link[node], node - 1];
    const isProduct = op[node] === Op.Multiply;
    if (op[node] === Op.Add) pending.push([right, weight], [left, weight]);
    else if (op[node] === Op.Subtract) pending.push([right, -weight], [left, weight]);
    else if (op[node] === Op.Negate) pending.push([right, -weight]);
    else if (isProduct && degree[left] === 0) pending.push([right, weight * constant[left]]);
    else if (isProduct && degree[right] === 0) pending.push([left, weight * constant[right]]);
    else if (op[node] === Op.Divide && degree[right] === 0 && constant[right] !== 0) {
      pending.push([left, weight / constant[right]]);
    } else visit(node, weight);
  }
}

function affineOf(formula: Formula, root: number): Affine {
  const affine: Affine = { constant: 0, coefficients: new Map() };
  visitSummands(formula, root, (node, weight) => {
    const j = formula.link[node];
    if (formula.op[node] === Op.Constant) affine.constant += weight * formula.constant[node];
    else affine.coefficients.set(j, (affine.coefficients.get(j) ?? 0) + weight);
  });
  return affine;
}

/** Adds formulas to a problem. What is linear or quadratic in them becomes plain terms, and only the rest a tape. */
export class FormulaSplitter {
  /** The greatest magnitude of any coefficient added so far. */
  largestCoefficient = 0;

  /** `pairsLeft` is how many products long sums may be multiplied out into, in all. */
  constructor(
    private readonly builder: ProblemBuilder,
    private pairsLeft: number,
  ) {}

  /** Adds `factor` times a formula to a row or the objective, but for its constant, which it returns. */
  add(row: number, formula: Formula, factor = 1): number {
    const { builder } = this;
    let constant = 0;
    visitSummands(formula, formula.root, (node, share) => {
      const weight = this.noted(factor * share);
      const degree = formula.degree[node];
      if (degree === 0) constant += weight * formula.constant[node];
      else if (degree === 1) builder.addLinear(row, formula.link[node], weight);
      else {
        const left = degree === 2 ? this.multiplyOut(row, formula, node, weight) : null;
        if (left === null) builder.addTerm(row, weight, formula, node);
        else constant += left;
      }
    });
    return constant;
  }

  /** Adds a product of two affine factors, and returns its constant; or null, if it is better left as it is. */
  private multiplyOut(row: number, formula: Formula, node: number, weight: number): number | null {
    const { builder } = this;
    const b = affineOf(formula, node - 1);
    const a = formula.op[node] === Op.Raise ? b : affineOf(formula, node - formula.link[node]);
    const constant = weight * a.constant * b.constant;
    const isExact = Number.isInteger(weight) && this.isWhole(a) && this.isWhole(b);
    if (Math.abs(constant) > (isExact ? LARGEST_CANCELLING_WHOLE : LARGEST_CANCELLING)) return null;
    const pairs = a.coefficients.size * b.coefficients.size;
    if (pairs > SHORT_EXPANSION) {
      if (pairs > this.pairsLeft) return null;
      this.pairsLeft -= pairs;
    }
    for (const [i, p] of a.coefficients) {
      builder.addLinear(row, i, this.noted(weight * p * b.constant));
      for (const [j, q] of b.coefficients) builder.addProduct(row, i, j, this.noted(weight * p * q));
    }
    for (const [j, q] of b.coefficients) builder.addLinear(row, j, this.noted(weight * q * a.constant));
    return constant;
  }

  private noted(coefficient: number): number {
    this.largestCoefficient = Math.max(this.largestCoefficient, Math.abs(coefficient));
    return coefficient;
  }

  private isWhole({ constant, coefficients }: Affine): boolean {
    const { integer } = this.builder;
    return Number.isInteger(constant) && [...coefficients].every(([j, c]) => integer[j] && Number.isInteger(c));
  }
}
