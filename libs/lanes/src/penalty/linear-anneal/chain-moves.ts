import type { Random, Scaling } from '@nint/numerics';
import type { CompoundMove } from '../moves/compound-move';
import { LEAST_SLOPE, type SearchPoint } from '../moves/search-point';

/** A link compares at most this many variables of its row. */
const WIDEST_COMPARISON = 8;
/** The share of a general integer's moves that are longer than one, and of a continuous variable's that reach a bound. */
const LONG_STEP_SHARE = 0.3;

/** Ejection chains: one variable moves, and each further link mends a row that the move has broken. */
export class ChainMoves {
  constructor(
    private readonly point: SearchPoint,
    private readonly weight: Float64Array,
    private readonly scaling: Scaling,
    private readonly random: Random,
  ) {}

  /** A flip, a step of an integer, or a continuous step of any order of magnitude. It is 0 only for a fixed variable. */
  randomStep(variable: number): number {
    const { point, random, scaling } = this;
    const value = point.x[variable];
    const up = value <= point.lower[variable] || (value < point.upper[variable] && random.below(2) === 0);
    const width = scaling.boxUpper[variable] - scaling.boxLower[variable];
    let size: number;
    if (point.problem.integer[variable]) {
      size = width > 1 && random.next() < LONG_STEP_SHARE ? random.scaleBetween(1, width) : 1;
    } else {
      size = random.next() < LONG_STEP_SHARE ? width : width * random.scaleBetween(1e-3, 1);
    }
    return point.allowedStep(variable, up ? size : -size);
  }

  /** Adds the best of a few steps that bring the row nearer. Returns false if no variable can. */
  extend(move: CompoundMove, row: number): boolean {
    const { point, random } = this;
    const { start, index, value } = point.jacobian.rows;
    const length = start[row + 1] - start[row];
    const shortfall = point.shortfall(row);
    const offset = random.below(length);
    let comparisons = 1 + random.below(WIDEST_COMPARISON);
    let best = -1;
    let bestStep = 0;
    let leastChange = Infinity;
    let k = 0;
    for (; k < length && comparisons > 0; k++) {
      const at = start[row] + (k + offset < length ? k + offset : k + offset - length);
      const j = index[at];
      const slope = value[at];
      const isBlocked = slope * shortfall > 0 ? point.x[j] >= point.upper[j] : point.x[j] <= point.lower[j];
      if (isBlocked || move.has(j) || Math.abs(slope) < LEAST_SLOPE) continue;
      const step = point.allowedStep(j, shortfall / slope);
      const change = move.objectiveChangeWith(j, step) + point.penaltyChange(j, step, this.weight);
      comparisons--;
      if (change < leastChange) {
        leastChange = change;
        best = j;
        bestStep = step;
      }
    }
    point.operations += 2 * k + 10;
    if (best >= 0) move.add(best, bestStep);
    return best >= 0;
  }
}
