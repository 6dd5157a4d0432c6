import type { Expressions } from './expressions';
import { elementaryOf, hasTwoOperands, needsNonnegative, Op, raised } from './operations';

/** At the edge of its domain, where its slope is infinite, a root has the slope that it has this far inside. */
const NEAREST_EDGE = 1e-16;

/**
 * Values and derivatives of a problem's terms. A forward sweep records each node's partial derivatives, a reverse
 * sweep gives the gradient, and one more of each the Hessian times a vector.
 *
 * With a smoothing μ, kinks and edges are rounded off: |u| becomes √(u² + μ²), and so do min and max, which are made of
 * it. A root or a logarithm takes the rounded max(u, 0), so that it is defined everywhere and has a finite slope.
 */
export class Tape {
  private readonly value: Float64Array;
  /** ∂term/∂node, as of the last `reverse`. */
  readonly adjoint: Float64Array;
  /** Each node's μ. */
  readonly smoothing: Float64Array;
  /** A node's partial derivatives in its first operand a and its last b. A single operand is b. */
  private readonly da: Float64Array;
  private readonly db: Float64Array;
  private readonly daa: Float64Array;
  private readonly dab: Float64Array;
  private readonly dbb: Float64Array;
  private readonly tangent: Float64Array;
  private readonly adjointTangent: Float64Array;

  constructor(readonly expressions: Expressions) {
    const { length } = expressions.op;
    // One allocation, since a tape is made for each reduced problem.
    const memory = new Float64Array(10 * length);
    const part = (k: number): Float64Array => memory.subarray(k * length, (k + 1) * length);
    [this.value, this.adjoint, this.smoothing, this.tangent, this.adjointTangent] = [0, 1, 2, 3, 4].map(part);
    [this.da, this.db, this.daa, this.dab, this.dbb] = [5, 6, 7, 8, 9].map(part);
  }

  /** The value of a term without its weight, or NaN where it is undefined. */
  forward(term: number, x: Float64Array): number {
    const { op, link, constant, nodeStart } = this.expressions;
    const { value } = this;
    const end = nodeStart[term + 1];
    for (let k = nodeStart[term]; k < end; k++) {
      const kind: Op = op[k];
      if (kind === Op.Variable) value[k] = x[link[k]];
      else if (kind === Op.Constant) value[k] = constant[k];
      else if (hasTwoOperands(kind)) this.combine(k, kind, value[k - link[k]], value[k - 1]);
      else if (needsNonnegative(kind, constant[k])) this.transformAtEdge(k, kind, value[k - 1]);
      else this.transform(k, kind, value[k - 1]);
      if (!Number.isFinite(value[k])) return NaN;
    }
    return value[end - 1];
  }

  /** Fills `adjoint` for a term whose last `forward` was defined. */
  reverse(term: number): void {
    const { op, link, nodeStart } = this.expressions;
    const { adjoint, da, db } = this;
    const root = nodeStart[term + 1] - 1;
    adjoint[root] = 1;
    // Every node has one parent, so an adjoint is set and never summed.
    for (let k = root, first = nodeStart[term]; k > first; k--) {
      if (op[k] <= Op.Variable) continue;
      adjoint[k - 1] = adjoint[k] * db[k];
      if (op[k] <= Op.Max) adjoint[k - link[k]] = adjoint[k] * da[k];
    }
  }

  /** Adds `factor` times the gradient of a row's terms to `gradient`. A term that is undefined adds nothing. */
  addGradient(row: number, x: Float64Array, factor: number, gradient: Float64Array): void {
    const { op, link, termStart, nodeStart, weight } = this.expressions;
    for (let t = termStart[row + 1]; t < termStart[row + 2]; t++) {
      if (Number.isNaN(this.forward(t, x))) continue;
      this.reverse(t);
      for (let k = nodeStart[t]; k < nodeStart[t + 1]; k++) {
        const slope = factor * weight[t] * this.adjoint[k];
        if (op[k] === Op.Variable && Number.isFinite(slope)) gradient[link[k]] += slope;
      }
    }
  }

  /** Adds `factor` times the Hessian of a term, as of its last `reverse`, times v to `product`. */
  multiplyHessian(term: number, v: Float64Array, factor: number, product: Float64Array): void {
    const { op, link, nodeStart } = this.expressions;
    const { tangent, adjoint, adjointTangent, da, db, daa, dab, dbb } = this;
    const first = nodeStart[term];
    const root = nodeStart[term + 1] - 1;
    for (let k = first; k < root; k++) {
      if (op[k] <= Op.Variable) tangent[k] = op[k] === Op.Variable ? v[link[k]] : 0;
      else tangent[k] = db[k] * tangent[k - 1] + (op[k] <= Op.Max ? da[k] * tangent[k - link[k]] : 0);
    }
    adjointTangent[root] = 0;
    for (let k = root; k >= first; k--) {
      const change = adjointTangent[k];
      if (op[k] > Op.Max) {
        adjointTangent[k - 1] = change * db[k] + adjoint[k] * dbb[k] * tangent[k - 1];
      } else if (op[k] > Op.Variable) {
        const a = k - link[k];
        adjointTangent[a] = change * da[k] + adjoint[k] * (daa[k] * tangent[a] + dab[k] * tangent[k - 1]);
        adjointTangent[k - 1] = change * db[k] + adjoint[k] * (dab[k] * tangent[a] + dbb[k] * tangent[k - 1]);
      } else if (op[k] === Op.Variable) {
        product[link[k]] += factor * change;
      }
    }
  }

  /** Adds `factor` times the Hessian's diagonal, as if each place at which a variable stands held one of its own. */
  addCurvature(term: number, factor: number, diagonal: Float64Array): void {
    const { op, link, nodeStart } = this.expressions;
    const { adjoint, tangent: second, da, db, daa, dbb } = this;
    const root = nodeStart[term + 1] - 1;
    second[root] = 0;
    for (let k = root, first = nodeStart[term]; k >= first; k--) {
      if (op[k] === Op.Variable) diagonal[link[k]] += factor * second[k];
      if (op[k] <= Op.Variable) continue;
      second[k - 1] = second[k] * db[k] * db[k] + adjoint[k] * dbb[k];
      if (op[k] <= Op.Max) second[k - link[k]] = second[k] * da[k] * da[k] + adjoint[k] * daa[k];
    }
  }

  private combine(k: number, op: Op, a: number, b: number): void {
    switch (op) {
      case Op.Add:
        return this.record(k, a + b, 1, 1, 0, 0, 0);
      case Op.Subtract:
        return this.record(k, a - b, 1, -1, 0, 0, 0);
      case Op.Multiply:
        return this.record(k, a * b, b, a, 0, 1, 0);
      case Op.Divide:
        return this.record(k, a / b, 1 / b, -a / b / b, 0, -1 / b / b, (2 * a) / b / b / b);
      case Op.Power: {
        const base = a === 0 ? NEAREST_EDGE : a;
        // A negative base has a power only at whole exponents, and so no slope in the exponent.
        const log = base > 0 ? Math.log(base) : 0;
        const lower = base ** (b - 1);
        const slope = a ** b * log;
        return this.record(
          k,
          a ** b,
          b * lower,
          slope,
          (b * (b - 1) * lower) / base,
          lower * (1 + b * log),
          slope * log,
        );
      }
      default: {
        // max(a, b) = (a + b + |a − b|)/2, and min the same with a minus.
        const sign = op === Op.Max ? 1 : -1;
        const mu = this.smoothing[k];
        const distance = Math.sqrt((a - b) * (a - b) + mu * mu);
        const lean = distance > 0 ? (sign * (a - b)) / distance : 0;
        const bend = mu > 0 ? (sign * mu * mu) / (2 * distance * distance * distance) : 0;
        const value = (sign > 0 ? Math.max(a, b) : Math.min(a, b)) + (sign * (distance - Math.abs(a - b))) / 2;
        return this.record(k, value, (1 + lean) / 2, (1 - lean) / 2, bend, -bend, bend);
      }
    }
  }

  private transform(k: number, op: Op, u: number): void {
    switch (op) {
      case Op.Negate:
        return this.recordOne(k, -u, -1, 0);
      case Op.Raise: {
        const p = this.expressions.constant[k];
        const lowest = p === 2 || p === 0 ? 1 : p === 3 ? u : raised(u, p - 2);
        return this.recordOne(k, p === 0 ? 1 : lowest * u * u, p * lowest * u, p * (p - 1) * lowest);
      }
      case Op.Exp: {
        const value = Math.exp(u);
        return this.recordOne(k, value, value, value);
      }
      case Op.Abs: {
        const mu = this.smoothing[k];
        const size = Math.sqrt(u * u + mu * mu);
        return this.recordOne(k, size, size > 0 ? u / size : 0, mu > 0 ? (mu * mu) / (size * size * size) : 0);
      }
      default: {
        const f = elementaryOf(op);
        if (f) {
          const inside = Math.min(Math.max(u, f.domain[0] + Number.EPSILON), f.domain[1] - Number.EPSILON);
          return this.recordOne(k, f.value(u), f.slope(inside), f.curvature(inside));
        }
        const value = op === Op.Sin ? Math.sin(u) : Math.cos(u);
        return this.recordOne(k, value, op === Op.Sin ? Math.cos(u) : -Math.sin(u), -value);
      }
    }
  }

  /** A root or a logarithm of s(u), where s is u itself or the rounded max(u, 0). */
  private transformAtEdge(k: number, op: Op, u: number): void {
    const mu = this.smoothing[k];
    let s = u;
    let slope = 1;
    let bend = 0;
    if (mu > 0) {
      const size = Math.sqrt(u * u + mu * mu);
      s = u > 0 ? (u + size) / 2 : (mu * mu) / (2 * (size - u));
      slope = s / size;
      bend = (mu * mu) / (2 * size * size * size);
    }
    const p = op === Op.Log ? 0 : op === Op.Sqrt ? 0.5 : this.expressions.constant[k];
    const value = op === Op.Log ? Math.log(s) : op === Op.Sqrt ? Math.sqrt(s) : s ** p;
    const first = op === Op.Log ? 1 / s : s > 0 ? (p * value) / s : p * NEAREST_EDGE ** (p - 1);
    const second = ((p - 1) * first) / (s || NEAREST_EDGE);
    this.recordOne(k, value, first * slope, second * slope * slope + first * bend);
  }

  private record(k: number, value: number, da: number, db: number, daa: number, dab: number, dbb: number): void {
    this.recordOne(k, value, db, dbb);
    this.da[k] = da;
    this.daa[k] = daa;
    this.dab[k] = dab;
  }

  private recordOne(k: number, value: number, db: number, dbb: number): void {
    this.value[k] = value;
    this.db[k] = db;
    this.dbb[k] = dbb;
  }
}

const tapes = new WeakMap<Expressions, Tape>();

/** This thread's tape for the expressions, with no smoothing. */
export function tapeOf(expressions: Expressions): Tape {
  const tape = tapes.get(expressions) ?? new Tape(expressions);
  tapes.set(expressions, tape);
  return tape;
}
