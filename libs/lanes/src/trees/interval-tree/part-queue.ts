/** A part of the search space, with a proved bound on the objective in it. */
export interface Part {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly bound: number;
  readonly depth: number;
  /** The multipliers of a local solve in a part that holds this one, and that part's depth. */
  readonly duals: Float64Array;
  readonly solvedAt: number;
}

const comesFirst = (a: Part, b: Part): boolean => a.bound < b.bound || (a.bound === b.bound && a.depth > b.depth);

/** A binary heap: the lowest bound first, and among equals the deepest. */
export class PartQueue {
  private readonly heap: Part[] = [];

  get size(): number {
    return this.heap.length;
  }

  lowestBound(): number {
    return this.heap[0]?.bound ?? Infinity;
  }

  push(part: Part): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && comesFirst(part, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = part;
  }

  pop(): Part | undefined {
    const { heap } = this;
    const [first, last] = [heap[0], heap.pop()];
    if (!last || heap.length === 0) return first;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && comesFirst(heap[child + 1], heap[child])) child++;
      if (!comesFirst(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
  }
}
