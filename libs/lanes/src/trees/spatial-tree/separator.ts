// Linear estimators of a lifted problem's terms on a box: tangents on a term's convex side (outer approximation; Duran
// and Grossmann, 1986), the secant on the other side, and McCormick's four planes for a product.
import { clamp, type Expressions, Op, Ranges, Regularity, Tape, termValue } from '@nint/model';
import { Curvature, Curvatures } from '@nint/numerics';
import type { Box } from '@nint/rounding';
import type { Definition, Lifting } from './lifting';

/** Σ value·x ≥ lower. It holds on the box for which it was made, and so on every part of that. */
export interface Cut {
  readonly index: readonly number[];
  readonly value: readonly number[];
  readonly lower: number;
}

/** constant + Σ slope·operand. */
interface Plane {
  readonly slopes: number[];
  readonly constant: number;
}

/** A cut gives way by this share of the size of its terms, which covers the rounding of its numbers. */
const ROUNDING = 1e-13;
/** A cut is kept if the point breaks it by this share of the term's value, and by this much in the LP's own scale. */
const MIN_RELATIVE_VIOLATION = 1e-6;
const MIN_VIOLATION = 3e-8;
/** A cut's coefficients lie within this factor of each other. */
const MAX_DYNAMISM = 1e8;
/** A tangent touches this share of the way towards the box's middle, and then further, as a slope at an edge is vast. */
const INSETS = [1e-9, 1e-4, 1e-2, 0.3, 1];

export class Separator {
  private readonly expressions: Expressions;
  private readonly tape: Tape;
  private readonly ranges: Ranges;
  private readonly curvatures: Curvatures;
  private readonly point: Float64Array;
  private readonly gradient: Float64Array;

  constructor(private readonly lifting: Lifting) {
    this.expressions = lifting.problem.expressions as Expressions;
    this.tape = new Tape(this.expressions);
    this.ranges = new Ranges(this.expressions);
    this.curvatures = new Curvatures(this.ranges);
    this.point = new Float64Array(lifting.problem.variableCount);
    this.gradient = this.point.slice();
  }

  /** The term's value less its variable's, where that counts against the point; NaN where the term is undefined. */
  excess(definition: Definition, x: Float64Array): number {
    const excess = this.valueAt(definition, x) - x[definition.result];
    const { kind } = definition;
    return kind === 'convex' ? Math.max(0, excess) : kind === 'concave' ? Math.min(0, excess) : excess;
  }

  /** For each term, the estimator that cuts the point off, if there is one. */
  separate(box: Box, x: Float64Array): Cut[] {
    return this.lifting.definitions.flatMap((definition) => {
      const excess = this.excess(definition, x);
      const least = MIN_RELATIVE_VIOLATION * Math.abs(x[definition.result]);
      if (Math.abs(excess) <= least) return [];
      const cuts = Number.isNaN(excess)
        ? this.bothSides(definition, box, x)
        : [this.cutAt(definition, box, x, Math.sign(excess))];
      const violationOf = ({ index, value, lower }: Cut): number =>
        index.reduce((rest, j, k) => rest - value[k] * x[j], lower);
      return cuts.filter((cut): cut is Cut => cut !== null && violationOf(cut) > MIN_VIOLATION);
    });
  }

  /** The estimators that touch at a point, whether or not they cut it off. */
  estimatorsAt(box: Box, x: Float64Array): Cut[] {
    return this.lifting.definitions
      .flatMap((definition) => this.bothSides(definition, box, x))
      .filter((cut) => cut !== null);
  }

  private bothSides(definition: Definition, box: Box, x: Float64Array): (Cut | null)[] {
    return [1, -1].map((side) => this.cutAt(definition, box, x, side));
  }

  /** `side` is 1 for an estimator from below, and −1 for one from above. */
  private cutAt(definition: Definition, box: Box, x: Float64Array, side: number): Cut | null {
    const { kind, operands } = definition;
    const asCut = (plane: Plane | null): Cut | null => plane && cutOf(definition, plane, side, box);
    if (kind === 'product') return asCut(mcCormick(operands, box, x, side));
    const curvature = this.curvatureOn(definition, box);
    const [outer, inner] = side > 0 ? [Curvature.Convex, Curvature.Concave] : [Curvature.Concave, Curvature.Convex];
    const [j] = operands;
    if (!(curvature & outer))
      return kind === 'function' && curvature & inner
        ? asCut(this.secant(definition, box.lower[j], box.upper[j]))
        : null;
    if (operands.length === 1 && this.lifting.problem.integer[j] && box.lower[j] < box.upper[j]) {
      // No whole number lies between two neighbours, so their secant holds at all the others.
      const floor = clamp(Math.floor(x[j]), box.lower[j], box.upper[j] - 1);
      const cut = asCut(this.secant(definition, floor, floor + 1));
      if (cut) return cut;
    }
    for (const inset of INSETS) {
      const cut = asCut(this.tangent(definition, box, x, inset));
      if (cut) return cut;
    }
    return null;
  }

  private curvatureOn(definition: Definition, { lower, upper }: Box): Curvature {
    const { kind } = definition;
    if (kind !== 'function')
      return kind === 'convex' ? Curvature.Convex : kind === 'concave' ? Curvature.Concave : Curvature.Unknown;
    const term = this.termOf(definition);
    return this.ranges.enclose(term, lower, upper) === Regularity.Nowhere
      ? Curvature.Unknown
      : this.curvatures.ofTerm(term);
  }

  private secant(definition: Definition, from: number, to: number): Plane | null {
    const [atFrom, atTo] = [from, to].map((value) => {
      this.point[definition.operands[0]] = value;
      return this.valueAt(definition, this.point);
    });
    const slope = (atTo - atFrom) / (to - from);
    return Number.isFinite(slope)
      ? { slopes: [slope], constant: Math.abs(from) < Math.abs(to) ? atFrom - slope * from : atTo - slope * to }
      : null;
  }

  private tangent(definition: Definition, { lower, upper }: Box, x: Float64Array, inset: number): Plane | null {
    const { point, gradient, tape } = this;
    const { op, link, nodeStart } = this.expressions;
    const { operands } = definition;
    for (const j of operands) {
      const at = clamp(x[j], lower[j], upper[j]);
      const reach = 1 + Math.abs(at);
      point[j] = at + inset * ((Math.max(lower[j], at - reach) + Math.min(upper[j], at + reach)) / 2 - at);
      gradient[j] = 0;
    }
    const term = this.termOf(definition);
    let constant = this.valueAt(definition, point);
    if (Number.isNaN(constant + tape.forward(term, point))) return null;
    tape.reverse(term);
    for (let k = nodeStart[term]; k < nodeStart[term + 1]; k++) {
      if (op[k] === Op.Variable && lower[link[k]] < upper[link[k]]) gradient[link[k]] += tape.adjoint[k];
    }
    for (const j of operands) constant -= gradient[j] * point[j];
    return { slopes: operands.map((j) => gradient[j]), constant };
  }

  private termOf({ row }: Definition): number {
    return this.expressions.termStart[row + 1];
  }

  private valueAt(definition: Definition, x: Float64Array): number {
    return termValue(this.expressions, this.termOf(definition), x);
  }
}

/** (a − p)(b − q) has a known sign at each corner (p, q) of the box. Of the two planes of a side, the tighter at x. */
function mcCormick([a, b]: readonly number[], { lower, upper }: Box, x: Float64Array, side: number): Plane | null {
  const corners =
    side > 0
      ? [
          [lower[a], lower[b]],
          [upper[a], upper[b]],
        ]
      : [
          [lower[a], upper[b]],
          [upper[a], lower[b]],
        ];
  const slackOf = ([p, q]: number[]): number => Math.abs((x[a] - p) * (x[b] - q));
  const [best] = corners
    .filter(([p, q]) => Number.isFinite(p * q))
    .sort((first, second) => slackOf(first) - slackOf(second));
  return best ? { slopes: [best[1], best[0]], constant: -best[0] * best[1] } : null;
}

/** side·(result − plane) ≥ 0, scaled. A coefficient that is too small for the LP is replaced by its worst case. */
function cutOf({ result, operands }: Definition, { slopes, constant }: Plane, side: number, box: Box): Cut | null {
  const largest = slopes.reduce((most, slope) => Math.max(most, Math.abs(slope)), 1);
  if (!(largest < MAX_DYNAMISM) || !Number.isFinite(constant)) return null;
  const scale = side / Math.sqrt(largest);
  const [index, value] = [[result], [scale]];
  let lower = scale * constant;
  let size = Math.abs(lower);
  operands.forEach((j, k) => {
    const coefficient = -scale * slopes[k];
    if (coefficient === 0) return;
    size += Math.abs(coefficient * clamp(0, box.lower[j], box.upper[j]));
    const worst = coefficient * (coefficient > 0 ? box.upper[j] : box.lower[j]);
    if (Math.abs(slopes[k]) < largest / MAX_DYNAMISM) lower -= worst;
    else if (j === result) value[0] += coefficient;
    else [index[index.length], value[value.length]] = [j, coefficient];
  });
  return Number.isFinite(lower) ? { index, value, lower: lower - ROUNDING * size } : null;
}
