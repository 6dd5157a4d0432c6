import { type Delivery, type JobStore, type QueueName, rankOf, type Taker, workTopicOf } from '@nint/jobs';

/** A hint may be lost, so a queue is also tried unasked: soon after a task has ended here, and ever more seldom later. */
const POLL_MILLISECONDS = { least: 1000, most: 30_000 };
/** Before work of a low priority is taken, the higher queues must have been seen empty as recently as this. */
const PRIORITY_CHECK_MILLISECONDS = 100;

/**
 * Takes from a service's queues, and spares the broker the pulls from those that are known to be empty. Each new task
 * is announced to one replica that has a free thread and to one that has none, however many replicas there are.
 */
export class QueueWatch {
  private readonly emptySince = new Map<QueueName, number>();
  private readonly announced = new Set<QueueName>();
  private activeAt = performance.now();
  private isFree = true;
  private stopListening: () => void;

  constructor(
    private readonly store: JobStore,
    private readonly taker: Taker,
    private readonly onWork: () => void,
  ) {
    this.stopListening = this.listen();
  }

  setFree(isFree: boolean): void {
    if (isFree === this.isFree) return;
    const stopEarlier = this.stopListening;
    this.isFree = isFree;
    this.stopListening = this.listen();
    stopEarlier();
    // What was announced to this replica as a free one goes to another.
    if (!isFree) for (const queue of this.announced) this.store.announce(queue);
  }

  noteActivity(): void {
    this.activeAt = performance.now();
  }

  /** A task from the first of these queues that has one. */
  async takeFirst(queues: readonly QueueName[]): Promise<{ queue: QueueName; delivery: Delivery } | null> {
    const awaited = Math.min(...queues.filter((queue) => queue !== 'spare' && this.announced.has(queue)).map(rankOf));
    for (const queue of queues) {
      if (!this.isDue(queue, rankOf(queue) > awaited)) continue;
      // Before the pull, so that a hint which comes meanwhile is not lost.
      this.announced.delete(queue);
      this.emptySince.set(queue, performance.now());
      const delivery = await this.store.broker.take(queue).catch((error: unknown) => {
        this.emptySince.delete(queue);
        throw error;
      });
      if (delivery && !delivery.isLast) this.announced.add(queue);
      if (delivery) return { queue, delivery };
    }
    return null;
  }

  close(): void {
    this.stopListening();
  }

  private isDue(queue: QueueName, outranksWork: boolean): boolean {
    const since = this.emptySince.get(queue);
    if (since === undefined || this.announced.has(queue)) return true;
    const { least, most } = POLL_MILLISECONDS;
    // A busy replica that asked often would take what was announced to a free one.
    const interval = this.isFree ? Math.min(most, Math.max(least, since - this.activeAt)) : most;
    return performance.now() - since >= (outranksWork ? PRIORITY_CHECK_MILLISECONDS : interval);
  }

  private listen(): () => void {
    const hear = (queue: string): void => {
      if (queue === '') this.emptySince.clear();
      else this.announced.add(queue as QueueName);
      // A busy replica looks a moment later, so that a free one gets there first.
      if (this.isFree) this.onWork();
    };
    return this.store.broker.onHint(workTopicOf(this.taker), hear, this.isFree ? 'free' : 'busy');
  }
}
