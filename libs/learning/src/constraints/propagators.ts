import { PairStack } from '../literals';
import type { Inference, Propagator } from '../propagator';
import { Cause, ENTRY, Entry, type Trail } from '../trail';
import { ViewLists } from '../view-lists';
import { WorkQueue } from './work-queue';

const DEFAULT_PRIORITY = 1;

/** Schedules the plugged-in propagators, and keeps their reasons. */
export class Propagators implements Inference {
  private readonly all: Propagator[] = [];
  private readonly queues = [new WorkQueue(), new WorkQueue(), new WorkQueue()];
  private readonly queueOf: WorkQueue[] = [];
  /** Records (propagator, index in its watched list). */
  private readonly watchers = new ViewLists(2);
  /** The reasons of the entries on the trail, and from `pending` on, the one that is being built. */
  private readonly stored = new PairStack();
  private pending = 0;
  /** `stored.size` as each level began. */
  private readonly storedAtLevel: number[] = [];
  /** Where `because` writes. */
  private target = this.stored;
  private running = 0;
  private head = 0;

  constructor(private readonly trail: Trail) {}

  reserve(views: number): void {
    this.watchers.reserve(views);
  }

  add(propagator: Propagator, views: ArrayLike<number>): void {
    const id = this.all.push(propagator) - 1;
    const queue = this.queues[propagator.priority ?? DEFAULT_PRIORITY];
    this.queueOf.push(queue);
    queue.reserve(id + 1);
    queue.add(id);
    for (let index = 0; index < views.length; index++) {
      const at = this.watchers.append(views[index]);
      this.watchers.items[at] = id;
      this.watchers.items[at + 1] = index;
    }
  }

  /** Runs propagators until one infers something or none is left. Returns false on a conflict. */
  propagate(): boolean {
    if (this.all.length === 0) return true;
    this.catchUp();
    for (let priority = 0; priority < this.queues.length; priority++) {
      const queue = this.queues[priority];
      while (queue.size > 0 && this.head === this.trail.end) {
        this.running = queue.take();
        this.stored.size = this.pending;
        this.trail.operations += 20;
        if (!this.all[this.running].propagate(this)) return false;
      }
    }
    return true;
  }

  openLevel(): void {
    this.storedAtLevel[this.trail.level] = this.pending;
  }

  undoTo(level: number): void {
    if (this.all.length === 0) return;
    this.pending = this.storedAtLevel[level];
    this.head = Math.min(this.head, this.trail.levelStart[level]);
    this.clearQueues();
  }

  /** The bounds are those of an earlier fixed point, so no propagator need run. */
  clearQueues(): void {
    for (const queue of this.queues) queue.clear();
    for (const propagator of this.all) propagator.backtrack?.();
  }

  forgetRoot(): void {
    this.head = this.pending = 0;
  }

  explainStored(start: number, end: number, reason: PairStack): void {
    const { items } = this.stored;
    for (let at = start; at < end; at += 2) reason.push(items[at], items[at + 1]);
  }

  explainLazy(id: number, note: number, view: number, bound: number, position: number, reason: PairStack): void {
    const propagator = this.all[id];
    if (!propagator.explain) throw new Error('A propagator that implies lazily needs an explain method.');
    this.target = reason;
    propagator.explain(this, view, bound, note, position);
    this.target = this.stored;
  }

  lowerOf(view: number): number {
    return this.trail.lower[view];
  }

  lowerBefore(view: number, position: number): number {
    return this.trail.lowerBefore(view, position);
  }

  because(view: number, bound: number): void {
    if (bound > this.trail.root[view]) this.target.push(view, bound);
  }

  imply(view: number, bound: number): boolean {
    const { trail, stored } = this;
    if (bound <= trail.lower[view]) stored.size = this.pending;
    else if (bound + trail.lower[view ^ 1] > 0) {
      this.because(view ^ 1, 1 - bound);
      return this.fail();
    } else {
      trail.push(view, bound, Cause.Stored, this.pending, stored.size);
      this.pending = stored.size;
    }
    return true;
  }

  implyLazily(view: number, bound: number, note: number): boolean {
    const { trail } = this;
    if (bound <= trail.lower[view]) return true;
    if (bound + trail.lower[view ^ 1] <= 0) {
      trail.push(view, bound, Cause.Lazy, note, this.running);
      return true;
    }
    const opposed = trail.lower[view ^ 1];
    this.explainLazy(this.running, note, view, 1 - opposed, trail.end, this.stored);
    this.because(view ^ 1, opposed);
    return this.fail();
  }

  fail(): false {
    this.trail.conflict.size = 0;
    this.explainStored(this.pending, this.stored.size, this.trail.conflict);
    return false;
  }

  spend(operations: number): void {
    this.trail.operations += operations;
  }

  private catchUp(): void {
    const { trail } = this;
    const { spans, items } = this.watchers;
    for (; this.head < trail.end; this.head += ENTRY) {
      const view = trail.entries[this.head + Entry.View];
      trail.operations += spans[2 * view + 1] - spans[2 * view];
      for (let at = spans[2 * view]; at < spans[2 * view + 1]; at += 2) {
        this.all[items[at]].notify?.(items[at + 1]);
        this.queueOf[items[at]].add(items[at]);
      }
    }
  }
}
