import type { SparseMatrix } from '@nint/model';
import type { Inequalities } from '../clique-table';
import { IndexQueue } from './index-queue';
import { ACCURACY, ROW_TOLERANCE, SUM_ERROR } from './precision';
import { halfOf, signOf } from './working-problem';

/** A bound that leaves more than one value moves only by this share of its range, or propagation could creep for ever. */
const LEAST_PROGRESS = 0.05;
/** A derived bound beyond this is useless. */
const LARGEST_DERIVED_BOUND = 1e8;

/**
 * Bound propagation over linear rows, with a trail. Each deduction is made from a fresh sum and rounded outward, so a
 * conflict is a proof. Running slacks only tell which inequalities are worth that scan.
 */
export class Propagator {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The variables whose bounds have moved since the last `commit` or `undo`, each once. */
  readonly changed: Int32Array;
  changedCount = 0;
  operations = 0;
  /** The bounds to which `undo` returns. */
  readonly baseLower: Float64Array;
  readonly baseUpper: Float64Array;

  private readonly rows: SparseMatrix;
  private readonly integer: Uint8Array;
  private readonly side: Float64Array;
  /** Line 2j lists the halves that lose slack when x_j's lower bound rises, and 2j + 1 when its upper bound falls. */
  private readonly watchers: SparseMatrix;
  /** By half: its slack less its widest term. It is scanned when this is negative. */
  private readonly margin: Float64Array;
  private readonly isChanged: Uint8Array;
  private readonly pending: IndexQueue;
  /** The halves whose margins have moved, with their margins before. */
  private readonly touched: Int32Array;
  private touchedCount = 0;
  private readonly isTouched: Uint8Array;
  private readonly baseMargin: Float64Array;

  constructor(problem: Inequalities) {
    const { variableCount: n, rowCount: m } = problem;
    this.rows = problem.rows;
    this.integer = problem.integer;
    this.lower = problem.lower.slice();
    this.upper = problem.upper.slice();
    this.baseLower = problem.lower.slice();
    this.baseUpper = problem.upper.slice();
    this.changed = new Int32Array(n);
    this.isChanged = new Uint8Array(n);
    this.side = new Float64Array(2 * m);
    this.margin = new Float64Array(2 * m);
    this.baseMargin = new Float64Array(2 * m);
    this.touched = new Int32Array(2 * m);
    this.isTouched = new Uint8Array(2 * m);
    this.pending = new IndexQueue(2 * m);
    for (let half = 0; half < 2 * m; half++) {
      this.side[half] = problem.sideOf(half);
      if (this.side[half] < Infinity) this.margin[half] = this.marginOf(half);
    }
    this.watchers = this.listWatchers(n, m);
    this.operations = 4 * this.watchers.index.length;
  }

  /** How many inequalities a literal loads. */
  watcherCount(literal: number): number {
    return this.watchers.start[literal + 1] - this.watchers.start[literal];
  }

  /** Intersects a variable's bounds with these, which must meet them. */
  narrow(j: number, lower: number, upper: number): void {
    if (!this.isChanged[j]) this.changed[this.changedCount++] = j;
    this.isChanged[j] = 1;
    if (lower > this.lower[j]) {
      this.wake(2 * j, lower - this.lower[j]);
      this.lower[j] = lower;
    }
    if (upper < this.upper[j]) {
      this.wake(2 * j + 1, this.upper[j] - upper);
      this.upper[j] = upper;
    }
  }

  /** Draws consequences until there are no more, or the operations reach the limit. False on a conflict. */
  propagate(limit: number): boolean {
    const { pending } = this;
    let isConsistent = true;
    while (isConsistent && pending.size > 0 && this.operations < limit) isConsistent = this.scan(pending.pop());
    pending.clear();
    return isConsistent;
  }

  undo(): void {
    this.copyChanged(this.baseLower, this.lower, this.baseUpper, this.upper);
    for (let k = 0; k < this.touchedCount; k++) this.margin[this.touched[k]] = this.baseMargin[this.touched[k]];
    this.forget();
  }

  commit(): void {
    this.copyChanged(this.lower, this.baseLower, this.upper, this.baseUpper);
    this.forget();
  }

  private copyChanged(
    fromLower: Float64Array,
    toLower: Float64Array,
    fromUpper: Float64Array,
    toUpper: Float64Array,
  ): void {
    for (let k = 0; k < this.changedCount; k++) {
      const j = this.changed[k];
      toLower[j] = fromLower[j];
      toUpper[j] = fromUpper[j];
      this.isChanged[j] = 0;
    }
  }

  private forget(): void {
    for (let k = 0; k < this.touchedCount; k++) this.isTouched[this.touched[k]] = 0;
    this.operations += this.changedCount + this.touchedCount;
    this.changedCount = this.touchedCount = 0;
    this.pending.clear();
  }

  private listWatchers(n: number, m: number): SparseMatrix {
    const { rows, side } = this;
    const start = new Int32Array(2 * n + 1);
    for (let row = 0; row < m; row++) {
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const half = halfOf(row, rows.value[k]);
        if (side[half] < Infinity) start[2 * rows.index[k] + 1]++;
        if (side[half ^ 1] < Infinity) start[2 * rows.index[k] + 2]++;
      }
    }
    for (let line = 0; line < 2 * n; line++) start[line + 1] += start[line];
    const next = start.slice();
    const index = new Int32Array(start[2 * n]);
    const value = new Float64Array(index.length);
    for (let row = 0; row < m; row++) {
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        for (let flip = 0; flip < 2; flip++) {
          const half = halfOf(row, rows.value[k]) ^ flip;
          if (side[half] === Infinity) continue;
          const at = next[2 * rows.index[k] + flip]++;
          index[at] = half;
          value[at] = Math.abs(rows.value[k]);
        }
      }
    }
    return { start, index, value };
  }

  private marginOf(half: number): number {
    const { start, index, value } = this.rows;
    let slack = this.side[half];
    let widest = 0;
    for (let k = start[half >> 1]; k < start[(half >> 1) + 1]; k++) {
      const a = signOf(half) * value[k];
      slack -= a * (a > 0 ? this.lower[index[k]] : this.upper[index[k]]);
      widest = Math.max(widest, Math.abs(a) * (this.upper[index[k]] - this.lower[index[k]]));
    }
    return widest === Infinity ? -Infinity : slack - widest;
  }

  private wake(line: number, loss: number): void {
    const { start, index, value } = this.watchers;
    const { margin, isTouched } = this;
    for (let k = start[line], end = start[line + 1]; k < end; k++) {
      const half = index[k];
      if (!isTouched[half]) {
        isTouched[half] = 1;
        this.touched[this.touchedCount++] = half;
        this.baseMargin[half] = margin[half];
      }
      if ((margin[half] -= value[k] * loss) < 0) this.pending.push(half);
    }
    this.operations += start[line + 1] - start[line] + 2;
  }

  private scan(half: number): boolean {
    const { start, index, value } = this.rows;
    const { lower, upper } = this;
    const sign = signOf(half);
    const from = start[half >> 1];
    const to = start[(half >> 1) + 1];
    let slack = this.side[half];
    let magnitude = Math.abs(slack);
    let widest = 0;
    let unbounded = -1;
    this.operations += to - from + 4;
    for (let k = from; k < to; k++) {
      const a = sign * value[k];
      const j = index[k];
      const least = a * (a > 0 ? lower[j] : upper[j]);
      if (least > -Infinity) {
        slack -= least;
        magnitude += Math.abs(least);
        const width = Math.abs(a) * (upper[j] - lower[j]);
        if (width > widest) widest = width;
      } else if (unbounded >= 0) return true;
      else unbounded = k;
    }
    const error = SUM_ERROR * magnitude;
    if (unbounded >= 0) {
      this.limit(index[unbounded], sign * value[unbounded], 0, slack, error);
      return true;
    }
    if (slack < -error - ROW_TOLERANCE) return false;
    if (slack >= widest) return true;
    this.operations += to - from;
    for (let k = from; k < to; k++) {
      const a = sign * value[k];
      const j = index[k];
      if (Math.abs(a) * (upper[j] - lower[j]) > Math.max(slack, 0))
        this.limit(j, a, a > 0 ? lower[j] : -upper[j], Math.max(slack, 0), error);
    }
    return true;
  }

  /** Imposes sign(a)·x ≤ base + slack/|a|. */
  private limit(j: number, a: number, base: number, slack: number, error: number): void {
    const near = a > 0 ? this.lower[j] : -this.upper[j];
    const far = a > 0 ? this.upper[j] : -this.lower[j];
    let bound = base + slack / Math.abs(a);
    const padding = error / Math.abs(a);
    if (this.integer[j]) bound = Math.floor(bound + padding + ROW_TOLERANCE / Math.abs(a));
    else if (padding > ACCURACY || !Number.isInteger(slack) || !Number.isInteger(bound)) bound += padding;
    if (bound >= far || Math.abs(bound) > LARGEST_DERIVED_BOUND) return;
    if (
      bound > near &&
      far < Infinity &&
      far - bound < LEAST_PROGRESS * (near > -Infinity ? far - near : Math.abs(far) + 1)
    )
      return;
    if (a > 0) this.narrow(j, -Infinity, bound + 0);
    else this.narrow(j, 0 - bound, Infinity);
  }
}
