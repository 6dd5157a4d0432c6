import {
  entryCount,
  OBJECTIVE,
  type Problem,
  Ranges,
  Regularity,
  type SparseMatrix,
  times,
  toleranceAt,
} from '@nint/model';
import { InverseRanges } from './inverse-ranges';
import { type TapedProblem, tapedProblem } from './taped-problem';

/** Another pass is made while some range has shrunk by this share, up to a limit: propagation could creep for ever. */
const LEAST_PROGRESS = 0.1;
const PASS_LIMIT = 10;
/** A derived bound beyond this is useless, and would swamp the sums that it enters. */
const LARGEST_DERIVED_BOUND = 1e10;
/** A bound on the relative rounding error of a sum. */
const SUM_ERROR = 1e-13;
/** A bound this close to an integer was meant to be that integer. */
const INTEGER_SLACK = 1e-9;
/** Counted operations of a pass, for each entry. */
const PASS_COST = 25;

/** One end of the range of a sum, from which that end of any one part can be taken out again. */
class End {
  private sum = 0;
  private magnitude = 0;
  private parts = 0;
  private infinite = 0;

  /** `outward` is −1 for the least value and 1 for the greatest. */
  constructor(private readonly outward: number) {}

  add(value: number): void {
    this.parts++;
    if (!Number.isFinite(value)) return void this.infinite++;
    this.sum += value;
    this.magnitude += Math.abs(value);
  }

  without(value: number): number {
    const isFinite = Number.isFinite(value);
    const rest = this.sum - (isFinite ? value : 0) + (this.parts > 1 ? this.outward * SUM_ERROR * this.magnitude : 0);
    return this.infinite > Number(!isFinite) || !Number.isFinite(rest) ? this.outward * Infinity : rest;
  }
}

/** Narrows a box by what the rows, the domains and a ceiling on the objective imply, through expressions too. */
export class Contractor {
  readonly problem: TapedProblem;
  readonly ranges: Ranges;
  /** The least objective on the box, as of the last `contract`. */
  leastObjective = -Infinity;
  operations = 0;
  private readonly inverse: InverseRanges;
  private readonly costs: SparseMatrix;
  private lower: Float64Array;
  private upper: Float64Array;
  private hasShrunk = false;

  constructor(private readonly source: Problem) {
    this.problem = tapedProblem(source);
    this.ranges = new Ranges(this.problem.expressions);
    this.inverse = new InverseRanges(this.ranges, (j, least, most) => this.narrow(j, least, most));
    const index = Int32Array.from(source.cost.keys()).filter((j) => source.cost[j] !== 0);
    this.costs = { start: Int32Array.of(0, index.length), index, value: source.cost.filter((c) => c !== 0) };
    [this.lower, this.upper] = [source.lower, source.upper];
  }

  /** Works in place. Returns false if the box holds no solution whose objective is at most `ceiling`. */
  contract(lower: Float64Array, upper: Float64Array, ceiling = Infinity): boolean {
    const { rowLower, rowUpper, offset } = this.problem;
    [this.lower, this.upper] = [lower, upper];
    this.hasShrunk = true;
    for (let pass = 0; pass < PASS_LIMIT && this.hasShrunk; pass++) {
      this.hasShrunk = false;
      this.operations += PASS_COST * entryCount(this.problem);
      for (let i = 0; i < rowLower.length; i++) {
        // The rows that spell out a domain have no tolerance.
        const slack = (side: number): number => (i < this.source.rowCount ? toleranceAt(side) / 2 : 0);
        if (!this.impose(i, rowLower[i] - slack(rowLower[i]), rowUpper[i] + slack(rowUpper[i]))) return false;
      }
      if (!this.impose(OBJECTIVE, -Infinity, ceiling - offset)) return false;
    }
    return true;
  }

  /** Each part of a sum lies within its sides less the range of the others. */
  private impose(row: number, from: number, to: number): boolean {
    const { ranges, lower, upper } = this;
    const { termStart, weight } = this.problem.expressions;
    const [{ start, index, value }, line] = row === OBJECTIVE ? [this.costs, 0] : [this.problem.rows, row];
    const lowEnd = (k: number): number => times(value[k], (value[k] > 0 ? lower : upper)[index[k]]);
    const highEnd = (k: number): number => times(value[k], (value[k] > 0 ? upper : lower)[index[k]]);
    const [least, most] = [new End(-1), new End(1)];
    for (let k = start[line]; k < start[line + 1]; k++) {
      least.add(lowEnd(k));
      most.add(highEnd(k));
    }
    for (let t = termStart[row + 1]; t < termStart[row + 2]; t++) {
      if (ranges.enclose(t, lower, upper) === Regularity.Nowhere) return false;
      const [low, high] = ranges.weighted(t);
      least.add(low);
      most.add(high);
    }
    if (row === OBJECTIVE) this.leastObjective = this.problem.offset + least.without(0);
    if (least.without(0) > to || most.without(0) < from) return false;
    if (least.without(0) >= from && most.without(0) <= to) return true;

    const share = (low: number, high: number, factor: number): [number, number] => {
      const [a, b] = [(from - most.without(high)) / factor, (to - least.without(low)) / factor];
      return factor > 0 ? [a, b] : [b, a];
    };
    for (let k = start[line]; k < start[line + 1]; k++) {
      if (!this.narrow(index[k], ...share(lowEnd(k), highEnd(k), value[k]))) return false;
    }
    for (let t = termStart[row + 1]; t < termStart[row + 2]; t++) {
      if (weight[t] !== 0 && !this.inverse.impose(t, ...share(...ranges.weighted(t), weight[t]))) return false;
    }
    return true;
  }

  private narrow(j: number, least: number, most: number): boolean {
    const { lower, upper } = this;
    const isInteger = this.problem.integer[j] === 1;
    const from = isInteger ? Math.ceil(least - INTEGER_SLACK) : least;
    const to = isInteger ? Math.floor(most + INTEGER_SLACK) : most;
    if (from > upper[j] || to < lower[j] || from > to) return false;
    const [lowerBefore, upperBefore] = [lower[j], upper[j]];
    if (from > lower[j] && Math.abs(from) <= LARGEST_DERIVED_BOUND) lower[j] = from + 0;
    if (to < upper[j] && Math.abs(to) <= LARGEST_DERIVED_BOUND) upper[j] = to + 0;
    const gained = (lower[j] - lowerBefore || 0) + (upperBefore - upper[j] || 0);
    this.hasShrunk ||= gained === Infinity || gained > LEAST_PROGRESS * (upperBefore - lowerBefore);
    return true;
  }
}
