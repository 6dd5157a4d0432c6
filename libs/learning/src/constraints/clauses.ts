import { grown, type PairStack } from '../literals';
import { Cause, type Trail } from '../trail';
import { ViewLists } from '../view-lists';

/** A clause's header. Its literals follow, and the first two are watched. */
const enum Header {
  End,
  /** The number of decision levels among its literals (LBD), or 0 for a clause of the model. */
  Glue,
  /** The conflict in which it last took part. */
  LastUse,
  /** Where the search for a new watch goes on (Gent, 2013), so that a long clause is not scanned from its start. */
  Cursor,
}
const HEADER = 4;
/** Clauses of this glue or less are kept for good (Audemard and Simon, 2009). */
const PERMANENT_GLUE = 2;
/** In choosing what to delete, a unit of glue counts as this many conflicts of disuse, up to `MAX_GLUE` units. */
const CONFLICTS_PER_GLUE = 1000;
const MAX_GLUE = 10;

/** Clauses of three or more bound literals, each of a different view, with two watched literals and blockers. */
export class Clauses {
  /** The learnt clauses that may be deleted. */
  deletable = 0;
  /** Records (threshold, clause, blocker's view, blocker's bound): at the threshold, a watched literal is false. */
  private readonly watches = new ViewLists(4);
  private store = new Int32Array(1024);
  private used = 0;

  constructor(private readonly trail: Trail) {}

  reserve(views: number): void {
    this.watches.reserve(views);
  }

  /** The integers that all clauses take. */
  get footprint(): number {
    return this.used;
  }

  add({ items, size }: PairStack, glue: number, now: number): number {
    const clause = this.used;
    this.used += HEADER + size;
    if (this.used > this.store.length) this.store = grown(this.store, this.used);
    const { store } = this;
    for (let k = 0; k < size; k++) store[clause + HEADER + k] = items[k];
    store[clause + Header.Glue] = glue;
    store[clause + Header.LastUse] = now;
    this.attach(clause, this.used);
    return clause;
  }

  /** Visits the clauses whose watched literal became false as a view rose from `old` to `bound`. */
  propagate(view: number, old: number, bound: number): boolean {
    const { trail, store, watches } = this;
    const { lower } = trail;
    const { spans } = watches;
    let { items } = watches;
    const end = spans[2 * view + 1];
    let kept = spans[2 * view];
    let holds = true;
    trail.operations += end - kept;
    for (let at = kept; at < end; at += 4) {
      const threshold = items[at];
      const clause = items[at + 1];
      let otherView = items[at + 2];
      let otherBound = items[at + 3];
      if (lower[otherView] < otherBound && threshold <= bound && threshold > old && holds) {
        const first = clause + HEADER;
        const own = store[first] === (view ^ 1) ? first : first + 2;
        otherView = store[2 * first + 2 - own];
        otherBound = store[2 * first + 3 - own];
        if (lower[otherView] < otherBound) {
          const found = this.findWatch(clause);
          if (found >= 0) {
            store[own] = store[found];
            store[own + 1] = store[found + 1];
            store[found] = view ^ 1;
            store[found + 1] = 1 - threshold;
            this.watch(store[own], store[own + 1], clause, otherView, otherBound);
            items = watches.items;
            continue;
          }
          if (otherBound + lower[otherView ^ 1] <= 0) trail.push(otherView, otherBound, Cause.Clause, clause, 0);
          else {
            holds = false;
            trail.conflict.size = 0;
            this.explain(clause, -1, trail.conflict);
          }
        }
      }
      items[kept] = threshold;
      items[kept + 1] = clause;
      items[kept + 2] = otherView;
      items[kept + 3] = otherBound;
      kept += 4;
    }
    spans[2 * view + 1] = kept;
    return holds;
  }

  /** Adds the negations of a clause's literals, but for the one of the implied view. */
  explain(clause: number, implied: number, reason: PairStack): void {
    const { store } = this;
    for (let at = clause + HEADER, end = store[clause + Header.End]; at < end; at += 2) {
      if (store[at] !== implied) reason.push(store[at] ^ 1, 1 - store[at + 1]);
    }
  }

  noteUse(clause: number, now: number): void {
    this.store[clause + Header.LastUse] = now;
  }

  /** At a propagated root: deletes the less useful half of the learnt clauses, and all that the root settles. */
  reduce(): void {
    const { store, used } = this;
    const { lower } = this.trail;
    const leastWorth = this.medianWorth();
    this.watches.clear();
    this.used = this.deletable = 0;
    for (let clause = 0, end: number; clause < used; clause = end) {
      end = store[clause + Header.End];
      const glue = store[clause + Header.Glue];
      if (glue > PERMANENT_GLUE && this.worthOf(clause) <= leastWorth) continue;
      const target = this.used;
      store[target + Header.LastUse] = store[clause + Header.LastUse];
      store[target + Header.Glue] = glue;
      let to = target + HEADER;
      let at = clause + HEADER;
      for (; at < end && lower[store[at]] < store[at + 1]; at += 2) {
        if (store[at + 1] + lower[store[at] ^ 1] > 0) continue;
        store[to++] = store[at];
        store[to++] = store[at + 1];
      }
      if (at === end) this.attach(target, (this.used = to));
    }
    this.trail.operations += 2 * used;
  }

  /** At the root: deletes the clauses that were added since `footprint` had this value. */
  deleteFrom(first: number): void {
    const { store } = this;
    const views = new Set<number>();
    for (let clause = first; clause < this.used; clause = store[clause + Header.End]) {
      if (store[clause + Header.Glue] > PERMANENT_GLUE) this.deletable--;
      views.add(store[clause + HEADER] ^ 1).add(store[clause + HEADER + 2] ^ 1);
    }
    const { spans, items } = this.watches;
    for (const view of views) {
      let kept = spans[2 * view];
      for (let at = kept; at < spans[2 * view + 1]; at += 4) {
        if (items[at + 1] < first) for (let k = 0; k < 4; k++) items[kept++] = items[at + k];
      }
      spans[2 * view + 1] = kept;
    }
    this.used = first;
  }

  private worthOf(clause: number): number {
    const { store } = this;
    return store[clause + Header.LastUse] - CONFLICTS_PER_GLUE * Math.min(MAX_GLUE, store[clause + Header.Glue]);
  }

  private medianWorth(): number {
    const { store } = this;
    const worths = new Int32Array(this.deletable);
    for (let clause = 0, k = 0; clause < this.used; clause = store[clause + Header.End]) {
      if (store[clause + Header.Glue] > PERMANENT_GLUE) worths[k++] = this.worthOf(clause);
    }
    return worths.length > 0 ? worths.sort()[worths.length >> 1] : 0;
  }

  /** The place of an unwatched literal that is not false, or −1. */
  private findWatch(clause: number): number {
    const { store, trail } = this;
    const { lower } = trail;
    const end = store[clause + Header.End];
    const cursor = store[clause + Header.Cursor];
    let at = cursor;
    while (at < end && store[at + 1] + lower[store[at] ^ 1] > 0) at += 2;
    trail.operations += at - cursor + 8;
    if (at === end) {
      at = clause + HEADER + 4;
      while (at < cursor && store[at + 1] + lower[store[at] ^ 1] > 0) at += 2;
      trail.operations += at - clause;
      if (at === cursor) return -1;
    }
    store[clause + Header.Cursor] = at;
    return at;
  }

  private attach(clause: number, end: number): void {
    const { store } = this;
    const first = clause + HEADER;
    store[clause + Header.End] = end;
    store[clause + Header.Cursor] = first + 4;
    if (store[clause + Header.Glue] > PERMANENT_GLUE) this.deletable++;
    this.watch(store[first], store[first + 1], clause, store[first + 2], store[first + 3]);
    this.watch(store[first + 2], store[first + 3], clause, store[first], store[first + 1]);
  }

  private watch(view: number, bound: number, clause: number, blockerView: number, blockerBound: number): void {
    const at = this.watches.append(view ^ 1);
    const { items } = this.watches;
    items[at] = 1 - bound;
    items[at + 1] = clause;
    items[at + 2] = blockerView;
    items[at + 3] = blockerBound;
  }
}
