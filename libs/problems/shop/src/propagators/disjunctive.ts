// Overload checking, and on a machine edge finding, in O(n²) (Carlier and Pinson 1989; Nuijten 1994): a task that cannot
// run before or among a set of others starts after them all. The reason is the window that holds the set (Vilím 2005).
import type { Inference, Propagator } from '@nint/learning';
import type { Use } from './interval';

/** Time runs forwards or backwards. A task's `head` is its earliest start, and `−tail` its latest end. */
interface Item {
  readonly headView: number;
  readonly headOffset: number;
  readonly tailView: number;
  readonly tailOffset: number;
  readonly use: Use;
  head: number;
  latestEnd: number;
  units: number;
  work: number;
  /** The earliest end of the set's tasks from this one on, and the start of the window that gives it. */
  setEnd: number;
  setStart: number;
}

export class Disjunctive implements Propagator {
  readonly priority = 2;
  private readonly items: Item[];

  constructor(
    uses: readonly Use[],
    private readonly capacity: number,
    isMirrored: boolean,
  ) {
    this.items = uses.map((use) => {
      const ends = [
        [use.start, 0],
        [use.end ^ 1, -use.offset | 0],
      ];
      const [[headView, headOffset], [tailView, tailOffset]] = isMirrored ? ends.reverse() : ends;
      return {
        headView,
        headOffset,
        tailView,
        tailOffset,
        use,
        head: 0,
        latestEnd: 0,
        units: 0,
        work: 0,
        setEnd: 0,
        setStart: 0,
      };
    });
  }

  propagate(inference: Inference): boolean {
    const { items } = this;
    for (let k = 0; k < items.length; k++) {
      const item = items[k];
      item.head = inference.lowerOf(item.headView) + item.headOffset;
      item.latestEnd = 0 - inference.lowerOf(item.tailView) - item.tailOffset;
      item.units = inference.lowerOf(item.use.units);
      item.work = item.units * item.use.duration;
      let at = k;
      for (; at > 0 && items[at - 1].head > item.head; at--) items[at] = items[at - 1];
      items[at] = item;
    }
    inference.spend(3 * items.length * items.length);
    for (const { units, latestEnd } of items) if (units > 0 && !this.examine(inference, latestEnd)) return false;
    return true;
  }

  /** Takes as the set all tasks that end by a limit. */
  private examine(inference: Inference, limit: number): boolean {
    const { items, capacity } = this;
    let [work, setEnd, setStart] = [0, -Infinity, 0];
    for (let k = items.length - 1; k >= 0; k--) {
      const item = items[k];
      if (item.units > 0 && item.latestEnd <= limit) {
        work += item.work;
        if (work > capacity * (limit - item.head)) {
          this.explainSet(inference, item.head, item.head, limit, item.head + Math.ceil(work / capacity) - 1);
          return inference.fail();
        }
        if (item.head + work > setEnd) {
          setEnd = item.head + work;
          setStart = item.head;
        }
      }
      item.setEnd = setEnd;
      item.setStart = setStart;
    }
    if (capacity > 1) return true;
    let [earlierEnd, earlierStart] = [-Infinity, 0];
    for (const item of items) {
      if (item.units === 0) continue;
      if (item.latestEnd <= limit) {
        if (item.head + work > earlierEnd) {
          earlierEnd = item.head + work;
          earlierStart = item.head;
        }
        work -= item.work;
      } else if (earlierEnd + item.work > limit) {
        if (
          !this.pushBehind(inference, item, earlierStart, setEnd > earlierEnd ? setStart : earlierStart, setEnd, limit)
        )
          return false;
      } else if (
        item.head + work + item.work > limit &&
        !this.pushBehind(inference, item, item.head, item.setStart, item.setEnd, limit)
      )
        return false;
    }
    return true;
  }

  private pushBehind(
    inference: Inference,
    item: Item,
    from: number,
    setStart: number,
    setEnd: number,
    limit: number,
  ): boolean {
    if (setEnd <= inference.lowerOf(item.headView) + item.headOffset) return true;
    this.explainSet(inference, from, setStart, limit, limit);
    inference.because(item.headView, from - item.headOffset);
    inference.because(item.use.units, 1);
    return inference.imply(item.headView, setEnd - item.headOffset);
  }

  /** The set's tasks start from `from` on, those that can from `later` on, and all end by `end`. */
  private explainSet(inference: Inference, from: number, later: number, limit: number, end: number): void {
    for (const item of this.items) {
      if (item.units === 0 || item.latestEnd > limit || item.head < from) continue;
      inference.because(item.headView, (item.head >= later ? later : from) - item.headOffset);
      inference.because(item.tailView, -end - item.tailOffset);
      inference.because(item.use.units, item.units);
    }
  }
}
