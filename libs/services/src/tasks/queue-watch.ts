import { type Broker, type Delivery, type QueueName, QUEUES, type Taker, takerOf } from '@nint/jobs';

/** Without a hint a queue is tried this often: a hint may be lost, and none tells of a lease that has run out. */
const POLL_MILLISECONDS = 1000;

/** Takes from a service's queues, and spares the broker the pulls from those that are known to be empty. */
export class QueueWatch {
  private readonly emptySince = new Map<QueueName, number>();
  private readonly stops: (() => void)[];

  constructor(
    private readonly broker: Broker,
    taker: Taker,
    onHint: () => void,
  ) {
    const listenTo = (queue: QueueName): (() => void) =>
      broker.onHint(queue, () => {
        this.emptySince.delete(queue);
        onHint();
      });
    this.stops = QUEUES.filter((queue) => takerOf(queue) === taker).map(listenTo);
  }

  async take(queue: QueueName): Promise<Delivery | null> {
    if (performance.now() - (this.emptySince.get(queue) ?? -Infinity) < POLL_MILLISECONDS) return null;
    // Before the pull, so that a hint which comes meanwhile is not lost.
    this.emptySince.set(queue, performance.now());
    const delivery = await this.broker.take(queue);
    if (delivery && !delivery.isLast) this.emptySince.delete(queue);
    return delivery;
  }

  close(): void {
    for (const stop of this.stops) stop();
  }
}
