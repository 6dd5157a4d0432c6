// Tries every point of a small all-integer problem, depth first. With t = x − centre, the variables not yet set can add
// no less than the best of each one's own terms, plus the least value of the products among them. That last is found
// beforehand by the same search, on ever longer tails of the variables.
import {
  activityRange,
  distanceOutside,
  type IndexedProblem,
  isFeasible,
  objectiveGradient,
  objectiveValue,
  rowActivity,
  toleranceAt,
} from '@nint/model';
import { limited, roundingError, type Work } from './work';

/** With more points than 2 to this power, or more values of one variable, the search would seldom end. */
const MAX_BITS = 64;
const MAX_VALUES = 1000;
/** The search of one tail may take this many operations. The longer tails are then bounded term by term. */
const TAIL_OPERATIONS = 2e7;
const OPERATIONS_PER_STEP = 1e5;

export function suitsEnumeration({ lower, upper, integer }: IndexedProblem): boolean {
  const counts = lower.map((low, j) => upper[j] - low + 1);
  return (
    counts.every((count, j) => integer[j] === 1 && Number.isSafeInteger(lower[j]) && count <= MAX_VALUES) &&
    counts.length <= MAX_BITS &&
    counts.reduce((bits, count) => bits + Math.log2(count), 0) <= MAX_BITS
  );
}

export interface Searcher {
  /** The objective of the best solution known, or +∞. */
  best(): number;
  offer(x: Float64Array): void;
}

class Enumeration {
  private readonly size: number;
  private readonly x: Float64Array;
  private readonly radius: Float64Array;
  /** The products' coefficients, and the slopes of the variables at each depth: a row for each variable. */
  private readonly matrix: Float64Array;
  private readonly slopes: Float64Array;
  private readonly tails: Float64Array;
  /** For each variable, the rows that it is in. */
  private readonly rowsOf: number[][];
  private readonly box: { lower: Float64Array; upper: Float64Array };
  private readonly rowErrors: Float64Array;
  private readonly error: number;
  private least = Infinity;

  constructor(private readonly problem: IndexedProblem) {
    const { variableCount: size, lower, upper, products, cost, columns, productIncidence } = problem;
    this.size = size;
    this.x = new Float64Array(size);
    this.radius = lower.map((low, j) => (upper[j] - low) / 2);
    this.matrix = new Float64Array(size * size);
    products.value.forEach((q, k) => (this.matrix[products.first[k] * size + products.second[k]] = q));
    this.slopes = new Float64Array((size + 1) * size);
    this.tails = new Float64Array(size + 1);
    this.box = { lower: lower.slice(), upper: upper.slice() };
    this.rowsOf = Array.from(lower, (_, j) => [
      ...new Set([
        ...columns.index.subarray(columns.start[j], columns.start[j + 1]),
        ...productIncidence.row.subarray(productIncidence.start[j], productIncidence.start[j + 1]),
      ]),
    ]);
    const far = lower.map((low, j) => Math.max(-low, upper[j]));
    const { rows, rowProducts } = problem;
    const sizes = {
      ...problem,
      offset: Math.abs(problem.offset),
      cost: cost.map(Math.abs),
      products: { ...products, value: products.value.map(Math.abs) },
      rows: { ...rows, value: rows.value.map(Math.abs) },
      rowProducts: { ...rowProducts, value: rowProducts.value.map(Math.abs) },
    };
    this.error = 4 * roundingError(objectiveValue(sizes, far), size + products.value.length);
    this.rowErrors = problem.rowLower.map((_, i) => 2 * roundingError(rowActivity(sizes, i, far), size * size));
  }

  *run(searcher: Searcher): Work<number> {
    const { problem, size, tails, radius, matrix } = this;
    let isQuick = true;
    for (let first = size - 1; first > 0; first--) {
      this.least = Infinity;
      this.slopes.fill(0);
      isQuick &&= yield* limited(TAIL_OPERATIONS, this.search(first, 0, null));
      const reach = radius.reduce((sum, r, k) => sum + (k > first ? r * Math.abs(matrix[first * size + k]) : 0), 0);
      tails[first] = isQuick ? this.least : tails[first + 1] - radius[first] * reach;
    }
    const centre = problem.lower.map((low, j) => low + radius[j]);
    objectiveGradient(problem, centre, this.slopes.subarray(0, size));
    this.least = searcher.best();
    yield* this.search(0, objectiveValue(problem, centre), searcher);
    return this.least - this.error;
  }

  /** Lowers `least` to the best point. A tail, which has no searcher, has no rows and no squares either. */
  private *search(first: number, constant: number, searcher: Searcher | null): Work {
    const { size, x, radius, slopes, box } = this;
    const { lower, upper, squares } = this.problem;
    const [values, tried] = [new Float64Array(size + 1).fill(constant), new Int32Array(size + 1)];
    let operations = 0;
    for (let j = first; j >= first;) {
      if (tried[j] > 2 * radius[j]) {
        if (searcher) [box.lower[j], box.upper[j]] = [lower[j], upper[j]];
        j--;
        continue;
      }
      const slope = slopes[j * size + j];
      const t = slope > 0 ? tried[j]++ - radius[j] : radius[j] - tried[j]++;
      x[j] = lower[j] + radius[j] + t;
      values[j + 1] = values[j] + t * (slope + (searcher ? squares[j] * t : 0));
      const bound = values[j + 1] + this.boundAfter(j, t, searcher !== null);
      operations += 2 * (size - j) + 10;
      if (bound < this.least && searcher) operations += 40 * this.rowsOf[j].length;
      if (bound < this.least && (!searcher || this.rowsCanHold(j))) {
        if (j + 1 < size) tried[++j] = 0;
        else if (!searcher || isFeasible(this.problem, x)) {
          this.least = bound;
          searcher?.offer(x.slice());
        }
      }
      if (operations < OPERATIONS_PER_STEP) continue;
      yield operations;
      operations = 0;
      this.least = Math.min(this.least, searcher?.best() ?? Infinity);
    }
    yield operations;
  }

  /** Sets the slopes of the next depth, and returns the least that the later variables can add. */
  private boundAfter(j: number, t: number, hasSquares: boolean): number {
    const { size, slopes, matrix, radius } = this;
    const { squares } = this.problem;
    let bound = this.tails[j + 1];
    for (let k = j + 1, at = j * size + k; k < size; k++, at++) {
      const slope = Math.abs((slopes[at + size] = slopes[at] + t * matrix[at]));
      const square = hasSquares ? squares[k] : 0;
      const reach = radius[k] > 0.5 && square > 0 ? Math.min(radius[k], slope / (2 * square)) : radius[k];
      bound += reach * (square * reach - slope);
    }
    return bound;
  }

  private rowsCanHold(j: number): boolean {
    const { problem, box } = this;
    box.lower[j] = box.upper[j] = this.x[j];
    for (const i of this.rowsOf[j]) {
      const [least, most] = activityRange(problem, i, box.lower, box.upper);
      const [low, high] = [problem.rowLower[i], problem.rowUpper[i]];
      if (distanceOutside(0, low - toleranceAt(low) - most, high + toleranceAt(high) - least) > this.rowErrors[i])
        return false;
    }
    return true;
  }
}

/** Offers each better point that it meets. Returns a bound, which is +∞ where no point is feasible. */
export function enumerate(problem: IndexedProblem, searcher: Searcher): Work<number> {
  return new Enumeration(problem).run(searcher);
}
