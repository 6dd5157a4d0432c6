import { needsNonnegative, Op, Ranges, type Tape } from '@nint/model';

/** The first smoothing, as a share of an operand's range or of 1. */
export const FIRST_SMOOTHING = 1e-2;
/** So little that even x^0.1 is exact at zero, and enough that its cube is still a double. */
export const LAST_SMOOTHING = 1e-100;
/** A sharper kink is lost in the rounding of its operand, and stops a Newton step. */
export const SHARPEST_KINK = 1e-9;

/** A tenth at first, and then ever faster: 10⁻², 10⁻³, 10⁻⁴, 10⁻⁵, 10⁻⁷, 10⁻⁹, 10⁻¹¹, 10⁻¹⁵… */
export function nextSmoothing(smoothing: number): number {
  return Math.max(LAST_SMOOTHING, Math.min(smoothing / 10, smoothing ** 1.3));
}

interface Corner {
  readonly node: number;
  readonly share: number;
  /** Whether the operand can pass through the corner, and not only reach it. */
  readonly isKink: boolean;
}

/** The nodes of a tape that have a kink or an edge inside a box, and how far they are rounded off. */
export class Smoothing {
  private readonly corners: Corner[] = [];

  constructor(
    private readonly tape: Tape,
    lower: Float64Array,
    upper: Float64Array,
  ) {
    const { op, link, constant, weight } = tape.expressions;
    const ranges = new Ranges(tape.expressions);
    const { low, high } = ranges;
    weight.forEach((_, term) => ranges.enclose(term, lower, upper));
    for (let node = 1; node < op.length; node++) {
      const isChoice = op[node] === Op.Min || op[node] === Op.Max;
      const isEdge = needsNonnegative(op[node], constant[node]);
      if (!isChoice && !isEdge && op[node] !== Op.Abs) continue;
      const least = low[node - 1] - (isChoice ? high[node - link[node]] : 0);
      const most = high[node - 1] - (isChoice ? low[node - link[node]] : 0);
      if (isEdge ? least > 0 : least >= 0 || most <= 0) continue;
      this.corners.push({ node, share: Math.min(1, most - least) || 1, isKink: least < 0 });
    }
  }

  get isNeeded(): boolean {
    return this.corners.length > 0;
  }

  set(smoothing: number, sharpestKink = SHARPEST_KINK): void {
    for (const { node, share, isKink } of this.corners) {
      this.tape.smoothing[node] = share * (isKink ? Math.max(smoothing, sharpestKink) : smoothing);
    }
  }
}
