import { IndexedHeap } from '../indexed-heap';
import { grown, PairStack } from '../literals';
import { Cause, ENTRY, Entry, type Trail } from '../trail';
import { ViewLists } from '../view-lists';
import { RowReasons } from './row-reasons';
import { ROW, Row, RowStore } from './row-store';
import { WorkQueue } from './work-queue';

/** A view that rows have raised this often at one level may be creeping round a cycle. So may it at each doubling. */
const FIRST_CYCLE_CHECK = 2;
/** After this many rises at one level, a view moves only by `LEAST_STEP` of its range or more. */
const FREE_RISES = 200;
const LEAST_STEP = 1 / 8;
/** A row with more terms waits until the short ones are done, as each of them may wake it again. */
const LONG_ROW = 64;

/** Bound propagation on rows Σ a·view ≤ limit, by a running slack for each. All sums are exact. */
export class LinearRows {
  readonly store = new RowStore();
  readonly reasons: RowReasons;
  /** Records (row, a). */
  private readonly columns = new ViewLists(2);
  /** For each row: the limit less the least activity, and the slack below which the row can infer something. */
  private slacks = new Float64Array(32);
  private readonly shortRows = new WorkQueue();
  private readonly longRows = new WorkQueue();
  /**
   * Rows with two wide terms, such as precedences, by how far the view that woke them has risen at this level. In that
   * order a change passes through a network of them as in Dijkstra's method (Cotton and Maler, 2006).
   */
  private readonly precedences = new IndexedHeap();
  /** Each view's bound before its first rise at the level of its latest. */
  private levelBounds = new Int32Array(0);
  /** The slacks take in the entries before this position. */
  private head = 0;
  /** Pairs (row, old `Unfixed`), each followed by (level, 0). */
  private readonly undoLog = new PairStack();

  constructor(private readonly trail: Trail) {
    this.reasons = new RowReasons(trail, this.store);
  }

  reserve(views: number): void {
    this.columns.reserve(views);
    this.levelBounds = grown(this.levelBounds, views);
  }

  /** Adds a row of pairs (view, a) at the root. */
  add(terms: PairStack, limit: number): number {
    this.catchUp();
    const { lower } = this.trail;
    const row = this.store.add(terms, limit, lower);
    if (2 * row === this.slacks.length) this.slacks = grown(this.slacks, 0);
    let slack = limit;
    for (let k = 0; k < terms.size; k += 2) {
      const at = this.columns.append(terms.items[k]);
      this.columns.items[at] = row;
      this.columns.items[at + 1] = terms.items[k + 1];
      slack -= terms.items[k + 1] * lower[terms.items[k]];
    }
    this.slacks[2 * row] = slack;
    this.slacks[2 * row + 1] = this.store.widestReach(row);
    this.shortRows.reserve(row + 1);
    this.longRows.reserve(row + 1);
    this.precedences.reserve(row + 1);
    this.wake(row, 0);
    return row;
  }

  /** Lowers a row's limit, at the root. */
  tighten(row: number, limit: number): void {
    const cut = this.store.limit[row] - limit;
    if (cut <= 0) return;
    this.store.limit[row] = limit;
    this.slacks[2 * row] -= cut;
    this.wake(row, 0);
  }

  /** A row's activity with every view at its lower bound. */
  leastActivity(row: number): number {
    this.catchUp();
    return this.store.limit[row] - this.slacks[2 * row];
  }

  /** Scans rows until one infers something or none is left. Returns false on a conflict. */
  propagate(): boolean {
    const { trail, shortRows, precedences, longRows } = this;
    this.catchUp();
    while (trail.end === this.head) {
      if (shortRows.size + precedences.size + longRows.size === 0) break;
      const row = shortRows.size > 0 ? shortRows.take() : precedences.size > 0 ? precedences.pop() : longRows.take();
      if (!this.scan(row)) return false;
    }
    return true;
  }

  /** Must come before the trail's own undoing. */
  undoTo(level: number): void {
    const { trail, slacks, undoLog } = this;
    const { entries } = trail;
    const { spans, items } = this.columns;
    const start = trail.levelStart[level];
    for (let at = this.head - ENTRY; at >= start; at -= ENTRY) {
      const view = entries[at + Entry.View];
      const rise = entries[at + Entry.Bound] - entries[at + Entry.OldBound];
      for (let k = spans[2 * view], end = spans[2 * view + 1]; k < end; k += 2) {
        slacks[2 * items[k]] += items[k + 1] * rise;
      }
    }
    this.head = Math.min(this.head, start);
    for (; undoLog.size > 0 && undoLog.items[undoLog.size - 2] > level; undoLog.size -= 4) {
      this.store.rows[ROW * undoLog.items[undoLog.size - 4] + Row.Unfixed] = undoLog.items[undoLog.size - 3];
    }
    this.clearQueues();
  }

  forgetRoot(): void {
    this.head = this.undoLog.size = 0;
  }

  checkpoint(): () => void {
    const { store } = this;
    const [slacks, rows, limit] = [this.slacks.slice(), store.rows.slice(), store.limit.slice()];
    return () => {
      this.slacks.set(slacks);
      store.rows.set(rows);
      store.limit.set(limit);
      this.clearQueues();
      this.trail.operations += slacks.length;
    };
  }

  private clearQueues(): void {
    this.shortRows.clear();
    this.precedences.clear();
    this.longRows.clear();
  }

  private catchUp(): void {
    const { trail, slacks, levelBounds } = this;
    const { entries } = trail;
    const { spans, items } = this.columns;
    for (let at = this.head; at < trail.end; at += ENTRY) {
      const view = entries[at + Entry.View];
      const rise = entries[at + Entry.Bound] - entries[at + Entry.OldBound];
      const previous = entries[at + Entry.Previous];
      if (previous < 0 || entries[previous + Entry.Level] < trail.level)
        levelBounds[view] = entries[at + Entry.OldBound];
      const wholeRise = entries[at + Entry.Bound] - levelBounds[view];
      const end = spans[2 * view + 1];
      trail.operations += 2 * (end - spans[2 * view]);
      for (let k = spans[2 * view]; k < end; k += 2) {
        const row = items[k];
        const slack = slacks[2 * row] - items[k + 1] * rise;
        slacks[2 * row] = slack;
        if (slack < slacks[2 * row + 1]) this.wake(row, wholeRise);
      }
    }
    this.head = trail.end;
  }

  private wake(row: number, rise: number): void {
    const { rows } = this.store;
    const start = rows[ROW * row + Row.Start];
    if (this.slacks[2 * row] < 0) this.shortRows.add(row);
    else if (rise > 1 && rows[ROW * row + Row.Binaries] - start === 4) this.precedences.offer(row, rise);
    else (rows[ROW * row + Row.End] - start > 2 * LONG_ROW ? this.longRows : this.shortRows).add(row);
  }

  private scan(row: number): boolean {
    const { trail } = this;
    const { lower } = trail;
    const { rows, terms, reach } = this.store;
    const slack = this.slacks[2 * row];
    if (slack < 0) {
      trail.conflict.size = 0;
      this.reasons.explain(row, -1, 0, trail.end, trail.conflict);
      return false;
    }
    const start = rows[ROW * row + Row.Start];
    const binaries = rows[ROW * row + Row.Binaries];
    let term = start;
    for (; term < binaries && reach[term >> 1] > slack; term += 2) {
      const view = terms[term];
      const range = -lower[view ^ 1] - lower[view];
      if (terms[term + 1] * range <= slack) continue;
      if (!this.narrow(row, view ^ 1, range, Math.floor(slack / terms[term + 1]))) return false;
    }
    trail.operations += term - start + 12;
    const unfixed = rows[ROW * row + Row.Unfixed];
    const end = rows[ROW * row + Row.End];
    for (term = unfixed; term < end && terms[term + 1] > slack; term += 2) {
      const view = terms[term];
      if (lower[view] + lower[view ^ 1] < 0) trail.push(view ^ 1, -lower[view] | 0, Cause.Row, row, 0);
    }
    trail.operations += term - unfixed;
    if (term - unfixed > 8) {
      rows[ROW * row + Row.Unfixed] = term;
      this.undoLog.push(row, unfixed);
      this.undoLog.push(trail.level, 0);
    }
    return true;
  }

  /** Raises a wide view until its range is `allowed`. Leaving that out is safe: a negative slack is always seen. */
  private narrow(row: number, view: number, range: number, allowed: number): boolean {
    const { trail } = this;
    const { entries } = trail;
    const last = trail.latest[view];
    const isRepeat =
      last >= 0 && entries[last + Entry.Level] === trail.level && entries[last + Entry.Cause] === Cause.Row;
    const rises = isRepeat ? entries[last + Entry.Extra] + 1 : 1;
    if (rises > FREE_RISES && range - allowed < LEAST_STEP * range) return true;
    trail.push(view, (trail.lower[view] + range - allowed) | 0, Cause.Row, row, rises);
    return rises < FIRST_CYCLE_CHECK || (rises & (rises - 1)) !== 0 || !this.reasons.findsPositiveCycle(view);
  }
}
