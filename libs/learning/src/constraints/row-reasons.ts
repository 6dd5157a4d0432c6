import { grown, type PairStack } from '../literals';
import { Cause, ENTRY_BITS, Entry, type Trail } from '../trail';
import { ROW, Row, type RowStore } from './row-store';

/** A longer cycle of rows is not looked for. */
const MAX_CYCLE = 200;

/** Explains what linear rows infer, when conflict analysis asks. */
export class RowReasons {
  /** Pairs (term, entry) for the terms whose bounds have risen since the root. */
  private risen = new Int32Array(64);

  constructor(
    private readonly trail: Trail,
    private readonly store: RowStore,
  ) {}

  /**
   * Adds literals, true before `position`, under which the row implies `implied` ≥ `bound`, or fails if `implied`
   * is −1. What the row's violation has to spare goes to dropping small terms, and then to weakening wide ones.
   */
  explain(row: number, implied: number, bound: number, position: number, reason: PairStack): void {
    const { trail, store } = this;
    const { entries, latest, root, marks } = trail;
    const { terms } = store;
    const start = store.rows[ROW * row + Row.Start];
    const end = store.rows[ROW * row + Row.End];
    if (end - start > this.risen.length) this.risen = grown(this.risen, end - start);
    const { risen } = this;
    let count = 0;
    let spare = -1 - store.limit[row];
    for (let term = end - 2; term >= start; term -= 2) {
      const view = terms[term];
      if ((view ^ 1) === implied) {
        spare += terms[term + 1] * (1 - bound);
        continue;
      }
      let at = latest[view];
      while (at >= position) at = entries[at + Entry.Previous];
      spare += terms[term + 1] * (at < 0 ? root[view] : entries[at + Entry.Bound]);
      if (at < 0) continue;
      risen[count++] = term;
      risen[count++] = at;
    }
    trail.operations += end - start + 2 * count;
    for (let k = 0; k < count; k += 2) {
      const view = terms[risen[k]];
      const a = terms[risen[k] + 1];
      let needed = entries[risen[k + 1] + Entry.Bound];
      if (spare >= a && marks[risen[k + 1] >> ENTRY_BITS] === 0) {
        const drop = Math.min(needed - root[view], Math.floor(spare / a));
        spare -= a * drop;
        needed -= drop;
      }
      if (needed > root[view]) reason.push(view, needed);
    }
  }

  /**
   * Looks behind a view's latest entry for a cycle of rows a·(u − w) + rest ≤ limit, each of which gives
   * w ≥ u + ⌈(rest − limit) / a⌉. If those steps sum to more than zero, propagation would creep round the cycle until
   * a domain is empty. The rests alone are then a conflict, which is left in the trail.
   */
  findsPositiveCycle(origin: number): boolean {
    const { trail, store } = this;
    const { entries, lower, root, conflict } = trail;
    const { terms, rows } = store;
    conflict.size = 0;
    let gain = 0;
    for (let at = trail.latest[origin], steps = 0; steps < MAX_CYCLE; steps++) {
      if (entries[at + Entry.Cause] !== Cause.Row) return false;
      const row = entries[at + Entry.Data];
      const start = rows[ROW * row + Row.Start];
      const end = rows[ROW * row + Row.End];
      const own = entries[at + Entry.View] ^ 1;
      let a = 0;
      let source = -1;
      let sourceAt = -1;
      for (let term = start; term < rows[ROW * row + Row.Binaries]; term += 2) {
        const before = trail.entryBefore(terms[term], at);
        if (terms[term] === own) a = terms[term + 1];
        else if (before > sourceAt) {
          source = term;
          sourceAt = before;
        }
      }
      trail.operations += 2 * (end - start);
      if (source < 0 || terms[source + 1] !== a) return false;
      let excess = -store.limit[row];
      for (let term = start; term < end; term += 2) {
        const view = terms[term];
        if (term === source || view === own) continue;
        excess += terms[term + 1] * lower[view];
        if (lower[view] > root[view]) conflict.push(view, lower[view]);
      }
      gain += Math.ceil(excess / a);
      if (terms[source] === origin) return gain > 0;
      at = sourceAt;
    }
    return false;
  }
}
