import { grown, type PairStack } from '../literals';
import type { Trail } from '../trail';
import { ViewLists } from '../view-lists';

/** Clauses of two literals, and sets of literals of which at most one holds. One literal explains each inference. */
export class Implications {
  /** Records (threshold, view, bound): at the threshold, that literal follows. A view of −1 gives a set's place. */
  private readonly lists = new ViewLists(3);
  /** Each set is its end, and then its literals. */
  private sets = new Int32Array(64);
  private used = 0;

  constructor(private readonly trail: Trail) {}

  reserve(views: number): void {
    this.lists.reserve(views);
  }

  addClause(firstView: number, firstBound: number, secondView: number, secondBound: number): void {
    this.watch(firstView ^ 1, 1 - firstBound, secondView, secondBound);
    this.watch(secondView ^ 1, 1 - secondBound, firstView, firstBound);
  }

  /** The literals must be of different variables. */
  addAtMostOne({ items, size }: PairStack): void {
    const place = this.used;
    this.used += size + 1;
    if (this.used > this.sets.length) this.sets = grown(this.sets, this.used);
    this.sets[place] = this.used;
    for (let k = 0; k < size; k++) this.sets[place + 1 + k] = items[k];
    for (let k = 0; k < size; k += 2) this.watch(items[k], items[k + 1], -1, place);
  }

  /** Draws the consequences of a view's rise from `old` to `bound`. */
  propagate(view: number, old: number, bound: number): boolean {
    const { trail } = this;
    const { lower } = trail;
    const { spans, items } = this.lists;
    const end = spans[2 * view + 1];
    trail.operations += end - spans[2 * view];
    for (let at = spans[2 * view]; at < end; at += 3) {
      const threshold = items[at];
      if (threshold > bound || threshold <= old) continue;
      const implied = items[at + 1];
      if (implied < 0) {
        if (!this.excludeOthers(items[at + 2], view, threshold)) return false;
      } else if (lower[implied] < items[at + 2] && !trail.implyBy(implied, items[at + 2], view, threshold)) {
        return false;
      }
    }
    return true;
  }

  private excludeOthers(place: number, view: number, threshold: number): boolean {
    const { trail, sets } = this;
    const { lower } = trail;
    const end = sets[place];
    trail.operations += end - place;
    for (let at = place + 1; at < end; at += 2) {
      const negated = sets[at] ^ 1;
      const bound = 1 - sets[at + 1];
      if (lower[negated] >= bound || sets[at] === view) continue;
      if (!trail.implyBy(negated, bound, view, threshold)) return false;
    }
    return true;
  }

  private watch(view: number, threshold: number, implied: number, bound: number): void {
    const at = this.lists.append(view);
    const { items } = this.lists;
    items[at] = threshold;
    items[at + 1] = implied;
    items[at + 2] = bound;
  }
}
