import { entryCount, type IndexedProblem, isLinearRow, toleranceAt } from '@nint/model';
import { IndexSet } from './index-set';

/** A continuous bound moves only by at least this share of its range, or propagation could creep for ever. */
const LEAST_PROGRESS = 0.05;
/** A derived bound beyond this is useless, and would swamp the sums that it enters. */
const LARGEST_DERIVED_BOUND = 1e10;
/** A bound on the relative rounding error of a row's sum. */
const SUM_ERROR = 1e-13;
/** One call of `propagate` visits at most this many times the problem's entries. */
const PASS_LIMIT = 20;

/** The bounds of the variables, narrowed by the linear rows, with a trail to take changes back. */
export class Domain {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Entries visited so far. */
  operations = 0;
  /** Running slacks at each row's two sides. They only decide which rows are worth a scan, so drift is harmless. */
  private readonly roomAbove: Float64Array;
  private readonly roomBelow: Float64Array;
  /** The most that one variable could change each row at its last scan outside any trail. */
  private readonly widestTerm: Float64Array;
  private readonly pending: IndexSet;
  private readonly trail: number[] = [];

  constructor(private readonly problem: IndexedProblem) {
    this.lower = new Float64Array(problem.lower);
    this.upper = new Float64Array(problem.upper);
    this.roomAbove = new Float64Array(problem.rowCount);
    this.roomBelow = new Float64Array(problem.rowCount);
    this.widestTerm = new Float64Array(problem.rowCount);
    this.pending = new IndexSet(problem.rowCount);
    for (let i = problem.rowCount - 1; i >= 0; i--) {
      this.measure(i);
      if (isLinearRow(problem, i)) this.pending.add(i);
    }
  }

  isFixed(variable: number): boolean {
    return this.lower[variable] === this.upper[variable];
  }

  mark(): number {
    return this.trail.length;
  }

  undoTo(mark: number): void {
    const { trail } = this;
    for (let at = trail.length - 3; at >= mark; at -= 3) this.assign(trail[at], trail[at + 1], trail[at + 2], false);
    trail.length = mark;
    this.pending.clear();
  }

  /** Sets bounds inside the present ones. */
  narrow(variable: number, lower: number, upper: number): void {
    this.trail.push(variable, this.lower[variable], this.upper[variable]);
    this.assign(variable, lower, upper, true);
  }

  /** Draws the consequences of the changes so far. Returns false if some row cannot hold; the other rows still act. */
  propagate(stopAtConflict = true): boolean {
    const { pending } = this;
    const limit = this.operations + PASS_LIMIT * entryCount(this.problem) + 1000;
    let consistent = true;
    while (pending.size > 0 && this.operations < limit) {
      const row = pending.items[pending.size - 1];
      if (!this.scan(row)) consistent = false;
      pending.delete(row);
      if (!consistent && stopAtConflict) break;
    }
    pending.clear();
    return consistent;
  }

  private assign(variable: number, lower: number, upper: number, wake: boolean): void {
    const { columns } = this.problem;
    const { roomAbove, roomBelow, widestTerm } = this;
    const raised = lower === this.lower[variable] ? 0 : lower - this.lower[variable];
    const lowered = upper === this.upper[variable] ? 0 : this.upper[variable] - upper;
    this.lower[variable] = lower;
    this.upper[variable] = upper;
    for (let k = columns.start[variable]; k < columns.start[variable + 1]; k++) {
      const i = columns.index[k];
      const a = columns.value[k];
      const lostAbove = a > 0 ? a * raised : -a * lowered;
      const lostBelow = a > 0 ? a * lowered : -a * raised;
      roomAbove[i] -= lostAbove;
      roomBelow[i] -= lostBelow;
      if (!wake) continue;
      // A row with an unbounded term has an infinite widest term, or a room of NaN: either way it is scanned.
      const tightAbove = lostAbove > 0 && this.problem.rowUpper[i] < Infinity && !(roomAbove[i] - widestTerm[i] >= 0);
      const tightBelow = lostBelow > 0 && this.problem.rowLower[i] > -Infinity && !(roomBelow[i] - widestTerm[i] >= 0);
      if ((tightAbove || tightBelow) && isLinearRow(this.problem, i)) this.pending.add(i);
    }
    this.operations += 2 * (columns.start[variable + 1] - columns.start[variable]) + 4;
  }

  private measure(row: number): void {
    const { rows, rowLower, rowUpper } = this.problem;
    let least = 0;
    let most = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      const a = rows.value[k];
      const j = rows.index[k];
      least += a * (a > 0 ? this.lower[j] : this.upper[j]);
      most += a * (a > 0 ? this.upper[j] : this.lower[j]);
      this.widestTerm[row] = Math.max(this.widestTerm[row], Math.abs(a) * (this.upper[j] - this.lower[j]));
    }
    this.roomAbove[row] = rowUpper[row] - least;
    this.roomBelow[row] = most - rowLower[row];
  }

  private scan(row: number): boolean {
    const { rowLower, rowUpper } = this.problem;
    if (rowUpper[row] < Infinity && !this.scanSide(row, 1, rowUpper[row])) return false;
    return rowLower[row] === -Infinity || this.scanSide(row, -1, -rowLower[row]);
  }

  /** From sign·a·x ≤ limit: each term is at most the limit less the least value of the others. */
  private scanSide(row: number, sign: number, limit: number): boolean {
    const { start, index, value } = this.problem.rows;
    const { lower, upper } = this;
    let least = 0;
    let magnitude = 0;
    let unbounded = -1;
    this.operations += 2 * (start[row + 1] - start[row]) + 4;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const a = sign * value[k];
      const term = a * (a > 0 ? lower[index[k]] : upper[index[k]]);
      if (term > -Infinity) {
        least += term;
        magnitude += Math.abs(term);
      } else if (unbounded >= 0) return true;
      else unbounded = k;
    }
    const room = limit - least;
    const tolerance = toleranceAt(limit) / 2 + SUM_ERROR * magnitude;
    if (unbounded >= 0) {
      this.limitTerm(index[unbounded], sign * value[unbounded], room, tolerance);
      return true;
    }
    if (room < -tolerance) return false;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const a = sign * value[k];
      const j = index[k];
      if (Math.abs(a) * (upper[j] - lower[j]) <= room || lower[j] === upper[j]) continue;
      this.limitTerm(j, a, room + a * (a > 0 ? lower[j] : upper[j]), tolerance);
    }
    return true;
  }

  /** Imposes a·x ≤ limit. The tolerance belongs to the row, not the variable, so a big M cannot hide a fraction. */
  private limitTerm(j: number, a: number, limit: number, tolerance: number): void {
    const isInteger = this.problem.integer[j] === 1;
    // In terms of sign(a)·x, the new bound is always an upper one.
    const near = a > 0 ? this.lower[j] : -this.upper[j];
    const far = a > 0 ? this.upper[j] : -this.lower[j];
    const exact = isInteger ? Math.floor((limit + tolerance) / Math.abs(a)) : limit / Math.abs(a);
    const bound = Math.max(near, exact);
    if (bound >= far || Math.abs(bound) > LARGEST_DERIVED_BOUND) return;
    if (!isInteger && bound > near && far < Infinity) {
      const range = near > -Infinity ? far - near : Math.abs(far);
      if (far - bound < LEAST_PROGRESS * range || Math.abs(a) * (far - bound) < tolerance) return;
    }
    if (a > 0) this.narrow(j, this.lower[j], bound + 0);
    else this.narrow(j, 0 - bound, this.upper[j]);
  }
}
