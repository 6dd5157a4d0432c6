// Proofs of convexity by the composition rules of disciplined convex programming (Grant, Boyd and Ye, 2006), with signs
// from interval arithmetic, and rules for monomials, norms and perspectives (Boyd and Vandenberghe, 2004, chapter 3).
import { elementaryOf, firstNodeOf, hasTwoOperands, type Nodes, Op, type Ranges } from '@nint/model';

/** Bits: an affine function has both, and `Unknown` says only that no rule applies. */
export enum Curvature {
  Unknown = 0,
  Convex = 1,
  Concave = 2,
  Affine = 3,
}

/** A constant times a product of powers. Each base is a node. */
export interface Monomial {
  coefficient: number;
  readonly factors: { readonly base: number; readonly exponent: number }[];
}

/** A sum of exponents that is meant to be 1 may miss it by this. */
const EXPONENT_ROUNDING = 4 * Number.EPSILON;

export function scaledCurvature(curvature: Curvature, factor: number): Curvature {
  return factor >= 0 ? curvature : ((curvature & 1) << 1) | (curvature >> 1);
}

const bySign = (low: number, high: number): Curvature =>
  low >= 0 ? Curvature.Convex : high <= 0 ? Curvature.Concave : Curvature.Unknown;

/** The curvature of u^p on [low, high], and whether it rises (1), falls (−1) or does both (0). */
function shapeOfPower(p: number, low: number, high: number): [Curvature, number] {
  if (low >= 0 || !Number.isInteger(p)) return [p > 0 && p < 1 ? Curvature.Concave : Curvature.Convex, Math.sign(p)];
  if (high <= 0) return p % 2 === 0 ? [Curvature.Convex, -Math.sign(p)] : [Curvature.Concave, Math.sign(p)];
  return [p > 0 && p % 2 === 0 ? Curvature.Convex : Curvature.Unknown, 0];
}

/** The same for a node with one operand, on that operand's range. */
function shapeOfNode({ expressions, low, high }: Ranges, k: number): [Curvature, number] {
  const [op, from, to] = [expressions.op[k] as Op, low[k - 1], high[k - 1]];
  switch (op) {
    case Op.Negate:
      return [Curvature.Affine, -1];
    case Op.Raise:
      return shapeOfPower(expressions.constant[k], from, to);
    case Op.Sqrt:
    case Op.Log:
      return [Curvature.Concave, 1];
    case Op.Exp:
      return [Curvature.Convex, 1];
    case Op.Abs:
    case Op.Cosh:
      return [Curvature.Convex, from >= 0 ? 1 : to <= 0 ? -1 : 0];
    case Op.Sin:
    case Op.Cos:
      return [bySign(-high[k], -low[k]), 0];
    case Op.Tan:
      return [bySign(low[k], high[k]), 1];
    case Op.Acosh:
      return [Curvature.Concave, 1];
    default: {
      // The others are monotone, with one point of inflection, at zero.
      const f = elementaryOf(op);
      return f
        ? [scaledCurvature(bySign(from, to), f.curvature(0.5)), Math.sign(f.slope(0.5))]
        : [Curvature.Unknown, 0];
    }
  }
}

function composed([outer, trend]: [Curvature, number], inner: Curvature): Curvature {
  if (inner === Curvature.Affine) return outer;
  return trend === 0 ? Curvature.Unknown : outer & scaledCurvature(inner, trend);
}

/** Looks through products, quotients and, where a base is not itself one of those, powers. */
export function monomialAt({ op, link, constant }: Nodes, root: number): Monomial {
  const monomial: Monomial = { coefficient: 1, factors: [] };
  const pending = [[root, 1]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [k, sign] = next;
    if (op[k] === Op.Constant) monomial.coefficient *= constant[k] ** sign;
    else if (op[k] === Op.Multiply || op[k] === Op.Divide)
      pending.push([k - link[k], sign], [k - 1, op[k] === Op.Divide ? -sign : sign]);
    else if (op[k] === Op.Raise || op[k] === Op.Sqrt)
      monomial.factors.push({ base: k - 1, exponent: sign * (op[k] === Op.Sqrt ? 0.5 : constant[k]) });
    else monomial.factors.push({ base: k, exponent: sign });
  }
  return monomial;
}

function areEqual(nodes: Nodes, a: number, b: number): boolean {
  const { op, link, constant } = nodes;
  const length = a - firstNodeOf(nodes, a);
  if (length !== b - firstNodeOf(nodes, b)) return false;
  for (let k = 0; k <= length; k++) {
    if (op[a - k] !== op[b - k] || link[a - k] !== link[b - k] || constant[a - k] !== constant[b - k]) return false;
  }
  return true;
}

/** The curvature of each node of a term, on the box on which the term was last enclosed. */
export class Curvatures {
  private readonly known: Uint8Array;
  private readonly inPerspective: Uint8Array;

  constructor(private readonly ranges: Ranges) {
    this.known = new Uint8Array(ranges.low.length);
    this.inPerspective = this.known.slice();
  }

  ofTerm(term: number): Curvature {
    const { nodeStart, op } = this.ranges.expressions;
    const root = nodeStart[term + 1] - 1;
    for (let k = nodeStart[term]; k <= root; k++) {
      this.known[k] = op[k] === Op.Variable ? Curvature.Affine : this.byComposition(k, this.known);
      if (this.known[k] === Curvature.Unknown && op[k] === Op.Sqrt) this.known[k] = this.asNorm(k - 1);
    }
    const isProduct = op[root] === Op.Multiply || op[root] === Op.Divide;
    return this.known[root] || (isProduct ? this.asMonomial(root) || this.asPerspective(root) : Curvature.Unknown);
  }

  private byComposition(k: number, known: Uint8Array): Curvature {
    const { low, high, expressions } = this.ranges;
    const { op, link, constant } = expressions;
    if (op[k] === Op.Constant) return Curvature.Affine;
    if (!hasTwoOperands(op[k])) return composed(shapeOfNode(this.ranges, k), known[k - 1]);
    const [a, b] = [k - link[k], k - 1];
    const [isFirstConstant, isSecondConstant] = [op[a] === Op.Constant, op[b] === Op.Constant];
    switch (op[k]) {
      case Op.Add:
        return known[a] & known[b];
      case Op.Subtract:
        return known[a] & scaledCurvature(known[b], -1);
      case Op.Max:
        return known[a] & known[b] & Curvature.Convex;
      case Op.Min:
        return known[a] & known[b] & Curvature.Concave;
      case Op.Power:
        return isFirstConstant && constant[a] > 0
          ? composed([Curvature.Convex, Math.sign(constant[a] - 1)], known[b])
          : Curvature.Unknown;
      default:
        if (isSecondConstant) return scaledCurvature(known[a], constant[b]);
        if (!isFirstConstant) return Curvature.Unknown;
        return scaledCurvature(
          op[k] === Op.Multiply ? known[b] : composed(shapeOfPower(-1, low[b], high[b]), known[b]),
          constant[a],
        );
    }
  }

  /** The root of a sum of squares of affine functions, and of constants, all with positive weights. */
  private asNorm(root: number): Curvature {
    const { op, link, constant } = this.ranges.expressions;
    const pending = [root];
    for (let k = pending.pop(); k !== undefined; k = pending.pop()) {
      const isSquare = op[k] === Op.Raise && constant[k] === 2 && this.known[k - 1] === Curvature.Affine;
      const isWeighted = op[k] === Op.Multiply && (op[k - 1] === Op.Constant || op[k - link[k]] === Op.Constant);
      if (op[k] === Op.Add || isWeighted) pending.push(k - link[k], k - 1);
      else if (!isSquare && !(op[k] === Op.Constant && constant[k] >= 0)) return Curvature.Unknown;
    }
    return Curvature.Convex;
  }

  /** Π u^a over affine u ≥ 0 is concave if every a > 0 and Σ a ≤ 1; convex if every a < 0, or all but one and Σ a ≥ 1. */
  private asMonomial(root: number): Curvature {
    const { coefficient, factors } = monomialAt(this.ranges.expressions, root);
    if (!factors.every(({ base }) => this.known[base] === Curvature.Affine && this.ranges.low[base] >= 0))
      return Curvature.Unknown;
    const rising = factors.filter(({ exponent }) => exponent > 0).length;
    const degree = factors.reduce((sum, { exponent }) => sum + exponent, 0);
    if (rising === 0 || (rising === 1 && degree >= 1 - EXPONENT_ROUNDING))
      return scaledCurvature(Curvature.Convex, coefficient);
    return rising === factors.length && degree <= 1 + EXPONENT_ROUNDING
      ? scaledCurvature(Curvature.Concave, coefficient)
      : Curvature.Unknown;
  }

  /** t·g(u/t), with t > 0 and u affine, has the curvature of g. */
  private asPerspective(root: number): Curvature {
    const { inPerspective, known, ranges } = this;
    const { op, link } = ranges.expressions;
    if (op[root] !== Op.Multiply) return Curvature.Unknown;
    const [t, g] = known[root - 1] === Curvature.Affine ? [root - 1, root - link[root]] : [root - link[root], root - 1];
    if (known[t] !== Curvature.Affine || !(ranges.low[t] > 0)) return Curvature.Unknown;
    for (let k = firstNodeOf(ranges.expressions, g); k <= g; k++) {
      const isArgument =
        op[k] === Op.Divide && known[k - link[k]] === Curvature.Affine && areEqual(ranges.expressions, k - 1, t);
      inPerspective[k] = isArgument
        ? Curvature.Affine
        : op[k] === Op.Variable
          ? Curvature.Unknown
          : this.byComposition(k, inPerspective);
    }
    return inPerspective[g];
  }
}
