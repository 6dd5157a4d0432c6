import {
  OBJECTIVE,
  type Problem,
  Ranges,
  Regularity,
  type SparseMatrix,
  times,
  toleranceAt,
  transpose,
} from '@nint/model';
import { InverseRanges } from './inverse-ranges';
import { type TapedProblem, tapedProblem } from './taped-problem';

/** A variable's rows are visited again once its range has shrunk by this share, up to a limit: it could creep for ever. */
const LEAST_PROGRESS = 0.05;
const PASS_LIMIT = 10;
/** A derived bound beyond this is useless, and would swamp the sums that it enters. */
const LARGEST_DERIVED_BOUND = 1e10;
/** A bound on the relative rounding error of a sum. */
const SUM_ERROR = 1e-13;
/** A bound this close to an integer was meant to be that integer. */
const INTEGER_SLACK = 1e-9;
/** Counted operations of a visit to a row, for each entry and node. */
const PASS_COST = 25;

/** One end of the range of a sum, from which that end of any one part can be taken out again. */
class End {
  private sum = 0;
  private magnitude = 0;
  private parts = 0;
  private infinite = 0;

  /** `outward` is −1 for the least value and 1 for the greatest. */
  constructor(private readonly outward: number) {}

  clear(): void {
    this.sum = this.magnitude = this.parts = this.infinite = 0;
  }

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

/** By how much a side of a row is widened. */
export type RowSlack = (row: number, side: number) => number;

/**
 * Feasibility-based bound tightening: narrows a box by what the rows, the domains and a ceiling on the objective imply,
 * through expressions too.
 */
export class Contractor {
  readonly problem: TapedProblem;
  readonly ranges: Ranges;
  /** The least objective on the box, as of the last `contract`. */
  leastObjective = -Infinity;
  operations = 0;
  /** The rows' sides, with their slack. */
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  private readonly inverse: InverseRanges;
  private readonly costs: SparseMatrix;
  private readonly columns: SparseMatrix;
  private readonly isStale: Uint8Array;
  private readonly least = new End(-1);
  private readonly most = new End(1);
  private lower: Float64Array;
  private upper: Float64Array;
  private hasShrunk = false;

  constructor(source: Problem, slack: RowSlack = (_, side) => toleranceAt(side) / 2) {
    const problem = (this.problem = tapedProblem(source));
    this.ranges = new Ranges(problem.expressions);
    this.inverse = new InverseRanges(this.ranges, (j, least, most) => this.narrow(j, least, most));
    const index = Int32Array.from(source.cost.keys()).filter((j) => source.cost[j] !== 0);
    this.costs = { start: Int32Array.of(0, index.length), index, value: source.cost.filter((c) => c !== 0) };
    this.columns = transpose(problem.pattern, problem.variableCount);
    this.isStale = new Uint8Array(problem.rowCount);
    // The rows that spell out a domain have no tolerance.
    const slackAt = (side: number, i: number): number =>
      i < source.rowCount && Number.isFinite(side) ? slack(i, side) : 0;
    this.rowLower = problem.rowLower.map((side, i) => side - slackAt(side, i));
    this.rowUpper = problem.rowUpper.map((side, i) => side + slackAt(side, i));
    [this.lower, this.upper] = [source.lower, source.upper];
  }

  /**
   * Works in place. Returns false if the box holds no solution whose objective is at most `ceiling`. With `changed`, the
   * box was contracted before, and only those variables have been narrowed since.
   */
  contract(lower: Float64Array, upper: Float64Array, ceiling = Infinity, changed?: readonly number[]): boolean {
    const { rowLower, rowUpper, isStale } = this;
    [this.lower, this.upper] = [lower, upper];
    isStale.fill(changed ? 0 : 1);
    for (const j of changed ?? []) this.markRows(j);
    this.hasShrunk = true;
    for (let pass = 0; pass < PASS_LIMIT && this.hasShrunk; pass++) {
      this.hasShrunk = false;
      for (let i = 0; i < isStale.length; i++) {
        if (!isStale[i]) continue;
        isStale[i] = 0;
        if (!this.impose(i, rowLower[i], rowUpper[i])) return false;
      }
      if (!this.impose(OBJECTIVE, -Infinity, ceiling - this.problem.offset)) return false;
    }
    return true;
  }

  /** Each part of a sum lies within its sides less the range of the others. */
  private impose(row: number, from: number, to: number): boolean {
    const { ranges, lower, upper, least, most } = this;
    const { termStart, nodeStart, weight } = this.problem.expressions;
    const { start, index, value } = row === OBJECTIVE ? this.costs : this.problem.rows;
    const line = Math.max(row, 0);
    this.operations +=
      PASS_COST * (start[line + 1] - start[line] + nodeStart[termStart[row + 2]] - nodeStart[termStart[row + 1]]);
    least.clear();
    most.clear();
    for (let k = start[line]; k < start[line + 1]; k++) {
      least.add(times(value[k], (value[k] > 0 ? lower : upper)[index[k]]));
      most.add(times(value[k], (value[k] > 0 ? upper : lower)[index[k]]));
    }
    for (let t = termStart[row + 1]; t < termStart[row + 2]; t++) {
      if (ranges.enclose(t, lower, upper) === Regularity.Nowhere) return false;
      const root = nodeStart[t + 1] - 1;
      least.add(times(weight[t], (weight[t] > 0 ? ranges.low : ranges.high)[root]));
      most.add(times(weight[t], (weight[t] > 0 ? ranges.high : ranges.low)[root]));
    }
    if (row === OBJECTIVE) this.leastObjective = this.problem.offset + least.without(0);
    if (least.without(0) > to || most.without(0) < from) return false;
    if (least.without(0) >= from && most.without(0) <= to) return true;

    for (let k = start[line]; k < start[line + 1]; k++) {
      const j = index[k];
      const a = value[k];
      const p = (from - most.without(times(a, (a > 0 ? upper : lower)[j]))) / a;
      const q = (to - least.without(times(a, (a > 0 ? lower : upper)[j]))) / a;
      if (!this.narrow(j, a > 0 ? p : q, a > 0 ? q : p)) return false;
    }
    for (let t = termStart[row + 1]; t < termStart[row + 2]; t++) {
      const root = nodeStart[t + 1] - 1;
      const a = weight[t];
      const p = (from - most.without(times(a, (a > 0 ? ranges.high : ranges.low)[root]))) / a;
      const q = (to - least.without(times(a, (a > 0 ? ranges.low : ranges.high)[root]))) / a;
      if (a !== 0 && !this.inverse.impose(t, a > 0 ? p : q, a > 0 ? q : p)) return false;
    }
    return true;
  }

  private narrow(j: number, least: number, most: number): boolean {
    const { lower, upper } = this;
    const isInteger = this.problem.integer[j] === 1;
    const from = isInteger ? Math.ceil(least - INTEGER_SLACK) : least;
    const to = isInteger ? Math.floor(most + INTEGER_SLACK) : most;
    if (from > upper[j] || to < lower[j] || from > to) return false;
    const lowerBefore = lower[j];
    const upperBefore = upper[j];
    if (from > lower[j] && Math.abs(from) <= LARGEST_DERIVED_BOUND) lower[j] = from + 0;
    if (to < upper[j] && Math.abs(to) <= LARGEST_DERIVED_BOUND) upper[j] = to + 0;
    const gained = (lower[j] - lowerBefore || 0) + (upperBefore - upper[j] || 0);
    // A range that is open on one side counts by the size of its other end.
    const range =
      upperBefore - lowerBefore < Infinity
        ? upperBefore - lowerBefore
        : Math.min(Math.abs(lowerBefore), Math.abs(upperBefore));
    if (gained === Infinity || gained > (isInteger ? 0 : LEAST_PROGRESS * range)) this.markRows(j);
    return true;
  }

  private markRows(j: number): void {
    const { start, index } = this.columns;
    for (let k = start[j]; k < start[j + 1]; k++) this.isStale[index[k]] = 1;
    this.hasShrunk = true;
  }
}
