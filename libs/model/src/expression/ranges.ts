import { type Elementary, rangeAboutZero } from './elementary';
import type { Expressions } from './expressions';
import { elementaryOf, hasTwoOperands, needsNonnegative, Op, operate, raised } from './operations';

/** What a term is on a box. Each level includes those after it. */
export enum Regularity {
  /** No point of the box is in its domain. */
  Nowhere,
  /** It may have a pole, or an open edge such as a logarithm's. */
  Singular,
  /** It is continuous on a closed part of the box, as a root is. */
  Closed,
  /** It is continuous on the whole box. */
  Continuous,
  /** Its gradient is Lipschitz on the whole box. */
  Smooth,
}

/** 0·∞ is 0 here: the zero is exact, and the infinity only a missing bound. */
export function times(a: number, b: number): number {
  return a * b || 0;
}

/** Whether some point `phase + 2πk` lies in an interval. */
function passes(low: number, high: number, phase: number): boolean {
  const turn = 2 * Math.PI;
  const slack = 1e-12 * (1 + Math.abs(low) + Math.abs(high));
  return !(phase + turn * Math.ceil((low - slack - phase) / turn) > high + slack);
}

/** Interval arithmetic. Rounding is monotone, so a node's range holds every value that evaluation can give it. */
export class Ranges {
  readonly low: Float64Array;
  readonly high: Float64Array;

  constructor(readonly expressions: Expressions) {
    this.low = new Float64Array(expressions.op.length);
    this.high = new Float64Array(expressions.op.length);
  }

  /** Bounds each node of a term, over the points of a box at which it is defined. */
  enclose(term: number, lower: Float64Array, upper: Float64Array): Regularity {
    const { op, link, constant, nodeStart } = this.expressions;
    let least = Regularity.Smooth;
    for (let k = nodeStart[term]; k < nodeStart[term + 1] && least !== Regularity.Nowhere; k++) {
      if (op[k] === Op.Variable) this.set(k, lower[link[k]], upper[link[k]]);
      else if (hasTwoOperands(op[k])) least = Math.min(least, this.combine(k, k - link[k], k - 1));
      else if (op[k] !== Op.Constant) least = Math.min(least, this.transform(k));
      else if (Number.isNaN(constant[k])) least = Math.min(least, this.setUnknown(k));
      else this.set(k, constant[k], constant[k]);
    }
    return least;
  }

  /** The least and greatest value of a term with its weight, as of its last `enclose`. */
  weighted(term: number): [number, number] {
    const root = this.expressions.nodeStart[term + 1] - 1;
    const weight = this.expressions.weight[term];
    const [a, b] = [times(weight, this.low[root]), times(weight, this.high[root])];
    return weight < 0 ? [b, a] : [a, b];
  }

  private combine(k: number, left: number, right: number): Regularity {
    const op: Op = this.expressions.op[k];
    const [a, b, c, d] = [this.low[left], this.high[left], this.low[right], this.high[right]];
    switch (op) {
      case Op.Add:
        return this.set(k, a + c, b + d);
      case Op.Subtract:
        return this.set(k, a - d, b - c);
      case Op.Multiply:
        return this.span(k, times(a, c), times(a, d), times(b, c), times(b, d));
      case Op.Divide:
        return this.divide(k, a, b, c, d);
      case Op.Power:
        if (c === d) return this.raise(k, a, b, c);
        if (a < 0) return this.setUnknown(k);
        // From −0 an odd negative power would be −∞.
        this.span(k, (a + 0) ** c, (a + 0) ** d, (b + 0) ** c, (b + 0) ** d);
        return a > 0 ? Regularity.Smooth : c > 0 ? Regularity.Continuous : Regularity.Singular;
      default:
        this.set(k, operate(op, a, c), operate(op, b, d));
        return b <= c || d <= a ? Regularity.Smooth : Regularity.Continuous;
    }
  }

  private divide(k: number, a: number, b: number, c: number, d: number): Regularity {
    if (c === 0 && d === 0) return Regularity.Nowhere;
    if (c < 0 && d > 0) return this.setUnknown(k);
    // A zero at either end takes the sign of the side from which it is approached.
    const [near, far] = [c === 0 ? 0 : c, d === 0 ? -0 : d];
    this.span(k, a / near || 0, a / far || 0, b / near || 0, b / far || 0);
    return c === 0 || d === 0 ? Regularity.Singular : Regularity.Smooth;
  }

  private transform(k: number): Regularity {
    const op: Op = this.expressions.op[k];
    const [a, b] = [this.low[k - 1], this.high[k - 1]];
    switch (op) {
      case Op.Negate:
        return this.set(k, -b, -a);
      case Op.Raise:
        return this.raise(k, a, b, this.expressions.constant[k]);
      case Op.Sqrt:
        if (b < 0) return Regularity.Nowhere;
        this.set(k, Math.sqrt(Math.max(a, 0)), Math.sqrt(b));
        return a < 0 ? Regularity.Closed : a === 0 ? Regularity.Continuous : Regularity.Smooth;
      case Op.Exp:
        return Math.exp(a) === Infinity ? Regularity.Nowhere : this.set(k, Math.exp(a), Math.exp(b));
      case Op.Log:
        if (b <= 0) return Regularity.Nowhere;
        this.set(k, Math.log(Math.max(a, 0)), Math.log(b));
        return a <= 0 ? Regularity.Singular : Regularity.Smooth;
      case Op.Abs:
        this.set(k, Math.max(0, a, -b), Math.max(-a, b));
        return a < 0 && b > 0 ? Regularity.Continuous : Regularity.Smooth;
      case Op.Tan:
        if (a < b && (passes(a, b, Math.PI / 2) || passes(a, b, -Math.PI / 2))) return this.setUnknown(k);
        return this.set(k, Math.tan(a), Math.tan(b));
      default: {
        const f = elementaryOf(op);
        if (f) return this.applyElementary(k, f, a, b);
        const [p, q] = [operate(op, a, 0), operate(op, b, 0)];
        if (a === b) return this.set(k, p, p);
        const peak = op === Op.Sin ? Math.PI / 2 : 0;
        return this.set(k, passes(a, b, peak + Math.PI) ? -1 : Math.min(p, q), passes(a, b, peak) ? 1 : Math.max(p, q));
      }
    }
  }

  private applyElementary(k: number, { domain, value }: Elementary, a: number, b: number): Regularity {
    const [from, to] = [Math.max(a, domain[0]), Math.min(b, domain[1])];
    if (from > to) return Regularity.Nowhere;
    this.set(k, ...rangeAboutZero(value, from, to));
    const edges = domain.filter((edge) => Number.isFinite(edge) && a <= edge && edge <= b);
    if (edges.length === 0) return Regularity.Smooth;
    if (!edges.every((edge) => Number.isFinite(value(edge)))) return Regularity.Singular;
    return from > a || to < b ? Regularity.Closed : Regularity.Continuous;
  }

  private raise(k: number, low: number, high: number, exponent: number): Regularity {
    const isRoot = needsNonnegative(Op.Raise, exponent);
    const a = isRoot ? Math.max(low, 0) : low;
    if (high < a || (exponent < 0 && a === 0 && high === 0)) return Regularity.Nowhere;
    if (exponent < 0 && a < 0 && high > 0) return this.setUnknown(k);
    const [p, q] = [raised(a === 0 ? 0 : a, exponent), raised(high === 0 ? -0 : high, exponent)];
    const atZero = a < 0 && high > 0 ? raised(0, exponent) : p;
    this.span(k, p, q, atZero, atZero);
    if (exponent < 0) return a <= 0 && high >= 0 ? Regularity.Singular : Regularity.Smooth;
    if (isRoot && low < 0) return Regularity.Closed;
    return isRoot && low === 0 && exponent < 2 ? Regularity.Continuous : Regularity.Smooth;
  }

  private span(k: number, p: number, q: number, r: number, s: number): Regularity {
    return this.set(k, Math.min(p, q, r, s), Math.max(p, q, r, s));
  }

  private setUnknown(k: number): Regularity {
    this.set(k, -Infinity, Infinity);
    return Regularity.Singular;
  }

  /** An end that is NaN is not known, and one that has overflowed is only known to be large. */
  private set(k: number, low: number, high: number): Regularity {
    this.low[k] = low > -Infinity ? Math.min(low, Number.MAX_VALUE) : -Infinity;
    this.high[k] = high < Infinity ? Math.max(high, -Number.MAX_VALUE) : Infinity;
    return Regularity.Smooth;
  }
}

const known = new WeakMap<Expressions, Ranges>();

export interface ExpressionRange {
  readonly least: number;
  readonly most: number;
  readonly regularity: Regularity;
}

/** The range of the terms of a row or of the objective, over the points of a box at which they are defined. */
export function expressionRange(
  expressions: Expressions,
  row: number,
  lower: Float64Array,
  upper: Float64Array,
): ExpressionRange {
  const ranges = known.get(expressions) ?? new Ranges(expressions);
  known.set(expressions, ranges);
  const range = { least: 0, most: 0, regularity: Regularity.Smooth };
  for (let t = expressions.termStart[row + 1]; t < expressions.termStart[row + 2]; t++) {
    range.regularity = Math.min(range.regularity, ranges.enclose(t, lower, upper));
    const [least, most] = ranges.weighted(t);
    range.least += least;
    range.most += most;
  }
  return range;
}
