// Conditional difference constraints, "condition ⇒ to ≥ from + lag", by Bellman-Ford relaxation with lazy explanations
// (Feydy, Schutt and Stuckey 2008). An arc that no longer fits makes its condition false.
import type { Inference, LearningSolver, Literal, Propagator } from '@nint/learning';
import { LimitError } from '@nint/model';
import { TRUE } from './interval';

/** The fields of an arc. */
const [FROM, TO, LAG, IF_VIEW, IF_BOUND, WIDTH] = [0, 1, 2, 3, 4, 5];
/** A bound that has risen so often without a step back may be running round a cycle. */
const CYCLE_SUSPICION = 16;
/** Each round takes memory. A cycle through a calendar is not noticed, and can creep across a long window. */
const MAX_ROUNDS = 1e6;

/** The arcs at each view, in compressed sparse form. */
function arcsBy(arcs: Int32Array, field: number, views: number): { first: Int32Array; list: Int32Array } {
  const first = new Int32Array(views + 1);
  for (let arc = 0; arc < arcs.length; arc += WIDTH) first[arcs[arc + field] + 1]++;
  for (let view = 0; view < views; view++) first[view + 1] += first[view];
  const [next, list] = [first.slice(), new Int32Array(arcs.length / WIDTH)];
  for (let arc = 0; arc < arcs.length; arc += WIDTH) list[next[arcs[arc + field]]++] = arc;
  return { first, list };
}

class Precedences implements Propagator {
  readonly priority = 0;
  readonly watched: number[] = [];
  private readonly leaving: ReturnType<typeof arcsBy>;
  private readonly enabled: ReturnType<typeof arcsBy>;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private size = 0;
  /** The runs since the last step back. */
  private rounds = 0;
  /** The arc that last raised each view, to what, and how often arcs have raised it. */
  private readonly parent: Int32Array;
  private readonly parentBound: Int32Array;
  private readonly rises: Int32Array;

  constructor(
    private readonly arcs: Int32Array,
    views: number,
  ) {
    this.leaving = arcsBy(arcs, FROM, views);
    this.enabled = arcsBy(arcs, IF_VIEW, views);
    this.queue = new Int32Array(views);
    this.isQueued = new Uint8Array(views);
    this.parent = new Int32Array(views).fill(-1);
    this.parentBound = new Int32Array(views);
    this.rises = new Int32Array(views);
    for (let view = 0; view < views; view++) {
      const isSource = this.leaving.first[view] < this.leaving.first[view + 1];
      if (isSource || this.enabled.first[view] < this.enabled.first[view + 1]) this.watched.push(view);
      if (isSource) this.notify(this.watched.length - 1);
    }
  }

  notify(index: number): void {
    const view = this.watched[index];
    if (this.isQueued[view] === 0) this.isQueued[(this.queue[this.size++] = view)] = 1;
  }

  backtrack(): void {
    this.rounds = 0;
    this.clearQueue();
  }

  private clearQueue(): void {
    while (this.size > 0) this.isQueued[this.queue[--this.size]] = 0;
  }

  propagate(inference: Inference): boolean {
    const { queue, leaving, enabled } = this;
    if (++this.rounds > MAX_ROUNDS)
      throw new LimitError(
        'the greatest lags and the calendars push the tasks on for too long; a larger timeUnit or an earlier end helps',
      );
    let holds = true;
    for (let k = 0; k < this.size && holds; k++)
      holds = this.relax(inference, leaving, queue[k]) && this.relax(inference, enabled, queue[k]);
    this.clearQueue();
    return holds;
  }

  explain(inference: Inference, view: number, bound: number, arc: number, position: number): void {
    const { arcs } = this;
    if (view === arcs[arc + TO]) {
      inference.because(arcs[arc + FROM], bound - arcs[arc + LAG]);
      inference.because(arcs[arc + IF_VIEW], arcs[arc + IF_BOUND]);
      return;
    }
    const room = inference.lowerBefore(arcs[arc + TO] ^ 1, position);
    const slack = inference.lowerBefore(arcs[arc + FROM], position) + arcs[arc + LAG] + room - 1;
    const weaker = room - (slack >> 1);
    inference.because(arcs[arc + TO] ^ 1, weaker);
    inference.because(arcs[arc + FROM], 1 - arcs[arc + LAG] - weaker);
  }

  private relax(inference: Inference, { first, list }: ReturnType<typeof arcsBy>, view: number): boolean {
    const { arcs } = this;
    inference.spend(4 * (first[view + 1] - first[view]));
    for (let k = first[view], end = first[view + 1]; k < end; k++) {
      const arc = list[k];
      const to = arcs[arc + TO];
      const bound = inference.lowerOf(arcs[arc + FROM]) + arcs[arc + LAG];
      const gain = bound - inference.lowerOf(to);
      // Where a calendar has got ahead of an arc, the arc still becomes the parent.
      if (gain < 0 || (gain === 0 && this.parentBound[to] === bound)) continue;
      const condition = arcs[arc + IF_VIEW];
      const needed = arcs[arc + IF_BOUND];
      if (inference.lowerOf(condition) >= needed) {
        this.parent[to] = arc;
        this.parentBound[to] = bound;
        if (++this.rises[to] % CYCLE_SUSPICION === 0 && this.isOnCycle(inference, to)) return inference.fail();
        if (!inference.implyLazily(to, bound, arc)) return false;
      } else if (bound + inference.lowerOf(to ^ 1) > 0 && !inference.implyLazily(condition ^ 1, 1 - needed, arc))
        return false;
    }
    return true;
  }

  /** Whether the arcs behind a view hold and form a cycle of positive length. If so, their conditions are the reason. */
  private isOnCycle(inference: Inference, view: number): boolean {
    const { arcs, parent } = this;
    let [at, length, steps] = [view, 0, 0];
    do {
      const arc = parent[at];
      if (arc < 0 || ++steps > this.rises[view] || steps > parent.length) return false;
      if (inference.lowerOf(arcs[arc + IF_VIEW]) < arcs[arc + IF_BOUND]) return false;
      length += arcs[arc + LAG];
      at = arcs[arc + FROM];
    } while (at !== view);
    for (; length > 0 && steps > 0; steps--, at = arcs[parent[at] + FROM])
      inference.because(arcs[parent[at] + IF_VIEW], arcs[parent[at] + IF_BOUND]);
    return length > 0;
  }
}

/** Gathers the arcs of a model, which then share one propagator. */
export class ArcList {
  private readonly arcs: number[] = [];

  /** Each arc has a mirror image, which carries upper bounds backwards. */
  add(from: number, to: number, lag: number, [view, bound]: Literal = TRUE): void {
    this.arcs.push(from, to, lag, view, bound, to ^ 1, from ^ 1, lag, view, bound);
  }

  post(solver: LearningSolver): void {
    const propagator = new Precedences(Int32Array.from(this.arcs), 2 * solver.variableCount);
    solver.addPropagator(propagator, propagator.watched);
  }
}
