import {
  clamp,
  elementaryOf,
  entryCount,
  objectiveValue,
  Op,
  raised,
  rangeAboutZero,
  Regularity,
  rowActivity,
  times,
} from '@nint/model';
import type { Contractor } from '@nint/numerics';

/** A bound on the relative rounding error of the sums here. */
const SUM_ERROR = 1e-12;
/** Counted operations for each entry. */
const COST = 25;

type Interval = readonly [low: number, high: number];

const ANY: Interval = [-Infinity, Infinity];

function product([a, b]: Interval, [c, d]: Interval): Interval {
  const [p, q, r, s] = [times(a, c), times(a, d), times(b, c), times(b, d)];
  return [Math.min(p, q, r, s), Math.max(p, q, r, s)];
}

/** The range of u^p, which is monotone on either side of zero. */
function power([a, b]: Interval, p: number): Interval {
  if (p < 0 && a < 0 && b >= 0) return ANY;
  const ends = [raised(a + 0, p), raised(b + 0, p), ...(a < 0 && b > 0 ? [raised(0, p)] : [])];
  return ends.some(Number.isNaN) ? ANY : [Math.min(...ends), Math.max(...ends)];
}

/** The range of a sine or a cosine, from its value at the middle, since its own slope is at most 1. */
function wave(f: (u: number) => number, [a, b]: Interval): Interval {
  const [middle, radius] = [f((a + b) / 2), (b - a) / 2];
  return radius < 2 ? [Math.max(-1, middle - radius), Math.min(1, middle + radius)] : [-1, 1];
}

/**
 * The mean-value bound of the Lagrangian L = f + Σ λ_i·(c_i − side_i) on a box: L(x) ≥ L(m) + Σ [∂L/∂x_j]·(x_j − m_j),
 * with the slopes in interval arithmetic. Its error falls with the square of the box's width, which a plain range's
 * does not, and any multipliers give a true bound (Proposition 2).
 */
export class SlopeBound {
  operations = 0;
  private readonly adjoint: Interval[] = [];
  private readonly least: Float64Array;
  private readonly most: Float64Array;

  constructor(private readonly contractor: Contractor) {
    this.least = new Float64Array(contractor.problem.variableCount);
    this.most = new Float64Array(contractor.problem.variableCount);
  }

  /** `duals` are y in ∇f = Σ y_i·∇c_i, for the first rows. −∞ where nothing can be said. */
  on(lower: Float64Array, upper: Float64Array, duals: Float64Array): number {
    const { least, most } = this;
    const { problem } = this.contractor;
    const { rows, rowLower, rowUpper } = problem;
    const sideOf = (i: number): number => (duals[i] > 0 ? rowLower[i] : rowUpper[i]);
    const priced = [...duals.keys()].filter((i) => duals[i] !== 0 && Number.isFinite(sideOf(i)));
    this.operations += COST * entryCount(problem);
    least.set(problem.cost);
    most.set(problem.cost);
    if (!this.addSlopes(0, 1, lower, upper)) return -Infinity;
    for (const i of priced) {
      for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
        least[rows.index[k]] -= duals[i] * rows.value[k];
        most[rows.index[k]] -= duals[i] * rows.value[k];
      }
      if (!this.addSlopes(i + 1, -duals[i], lower, upper)) return -Infinity;
    }
    // The centre from which the two ends fall equally far gives the best bound (Baumann).
    const centre = lower.map((low, j) => {
      const balanced = (most[j] * low - least[j] * upper[j]) / (most[j] - least[j]);
      return least[j] >= 0 ? low : most[j] <= 0 ? upper[j] : clamp(balanced || 0, low, upper[j]);
    });
    let bound = objectiveValue(problem, centre);
    let magnitude = Math.abs(bound) + Math.abs(problem.offset);
    const add = (value: number): void => {
      bound += value;
      magnitude += Math.abs(value);
    };
    for (const i of priced) [-rowActivity(problem, i, centre), sideOf(i)].forEach((value) => add(duals[i] * value));
    centre.forEach((m, j) => {
      add(product([least[j], most[j]], [lower[j] - m, upper[j] - m])[0]);
      magnitude += Math.abs(problem.cost[j] * m);
    });
    bound -= SUM_ERROR * magnitude;
    return Number.isFinite(bound) && least.every((low, j) => low <= most[j]) ? bound : -Infinity;
  }

  /** Returns false if a term is not continuous on the whole box. */
  private addSlopes(line: number, factor: number, lower: Float64Array, upper: Float64Array): boolean {
    const { adjoint } = this;
    const { ranges } = this.contractor;
    const { op, link, termStart, nodeStart, weight } = ranges.expressions;
    for (let t = termStart[line]; t < termStart[line + 1]; t++) {
      if (ranges.enclose(t, lower, upper) < Regularity.Continuous) return false;
      adjoint[nodeStart[t + 1] - 1] = [factor * weight[t], factor * weight[t]];
      for (let k = nodeStart[t + 1] - 1; k >= nodeStart[t]; k--) {
        if (op[k] === Op.Variable) {
          this.least[link[k]] += adjoint[k][0];
          this.most[link[k]] += adjoint[k][1];
        } else if (op[k] !== Op.Constant) {
          const [last, first] = this.partials(k);
          adjoint[k - 1] = product(adjoint[k], last);
          if (first) adjoint[k - link[k]] = product(adjoint[k], first);
        }
      }
    }
    return true;
  }

  /** The range of a node's slope in its last operand, and in its first if it has two. */
  private partials(k: number): [last: Interval, first?: Interval] {
    const { low, high, expressions } = this.contractor.ranges;
    const rangeOf = (node: number): Interval => [low[node], high[node]];
    const exactly = (value: number): Interval => [value, value];
    const [a, b, own] = [rangeOf(k - expressions.link[k]), rangeOf(k - 1), rangeOf(k)];
    const raisedSlope = (base: Interval, p: number): Interval => product(exactly(p), power(base, p - 1));
    /** 1 where the first is surely the greater, and 0 where it is surely not. */
    const leads = (p: Interval, q: Interval): Interval => [Number(p[0] > q[1]), Number(p[1] >= q[0])];
    switch (expressions.op[k]) {
      case Op.Add:
        return [exactly(1), exactly(1)];
      case Op.Subtract:
        return [exactly(-1), exactly(1)];
      case Op.Multiply:
        return [a, b];
      case Op.Divide:
        return [product(a, raisedSlope(b, -1)), power(b, -1)];
      case Op.Power:
        if (a[0] <= 0) return [ANY, b[0] === b[1] ? raisedSlope(a, b[0]) : ANY];
        return [product(own, [Math.log(a[0]), Math.log(a[1])]), product(product(own, b), power(a, -1))];
      case Op.Min:
        return [leads(a, b), leads(b, a)];
      case Op.Max:
        return [leads(b, a), leads(a, b)];
      case Op.Negate:
        return [exactly(-1)];
      case Op.Raise:
        return [raisedSlope(b, expressions.constant[k])];
      case Op.Sqrt:
        return [raisedSlope(b, 0.5)];
      case Op.Exp:
        return [own];
      case Op.Log:
        return [power(b, -1)];
      case Op.Abs:
        return [b[0] >= 0 ? exactly(1) : [-1, b[1] <= 0 ? -1 : 1]];
      case Op.Tan:
        return [rangeAboutZero((tangent) => 1 + tangent * tangent, ...own)];
      default: {
        const f = elementaryOf(expressions.op[k]);
        if (f) return [rangeAboutZero(f.slope, ...b)];
        return [wave(expressions.op[k] === Op.Sin ? Math.cos : (u) => -Math.sin(u), b)];
      }
    }
  }
}
