import { EventEmitter } from 'node:events';
import type { QueueName } from '../queues';
import {
  type Broker,
  type Bucket,
  type BucketName,
  BUCKETS,
  type Delivery,
  type Depth,
  type Entry,
  LEASE_MILLISECONDS,
  type Storage,
} from './broker';

class MemoryBucket implements Bucket {
  private readonly entries = new Map<string, Entry>();
  private revision = 0;
  /** The size of all its values. */
  bytes = 0;

  async get(key: string): Promise<Entry | null> {
    return this.entries.get(key) ?? null;
  }

  async put(key: string, value: Uint8Array): Promise<void> {
    this.bytes += value.length - (this.entries.get(key)?.value.length ?? 0);
    this.entries.set(key, { value: new Uint8Array(value), revision: ++this.revision });
  }

  async swap(key: string, value: Uint8Array, revision: number): Promise<boolean> {
    if ((this.entries.get(key)?.revision ?? 0) !== revision) return false;
    await this.put(key, value);
    return true;
  }

  async remove(key: string, revision = Infinity): Promise<void> {
    const entry = this.entries.get(key);
    if (!entry || entry.revision > revision) return;
    this.bytes -= entry.value.length;
    this.entries.delete(key);
  }

  async removeUnder(prefix: string): Promise<void> {
    for (const rest of await this.keysUnder(prefix)) await this.remove(`${prefix}.${rest}`);
  }

  async keysUnder(prefix: string): Promise<string[]> {
    return [...this.entries.keys()].flatMap((key) =>
      key.startsWith(`${prefix}.`) ? key.slice(prefix.length + 1) : [],
    );
  }

  async count(): Promise<number> {
    return this.entries.size;
  }
}

interface Queued {
  readonly key: string;
  readonly body: Uint8Array;
  heldUntil: number;
}

/** All state in this process, and lost with it. */
export class MemoryBroker implements Broker {
  readonly buckets = Object.fromEntries(BUCKETS.map((name) => [name, new MemoryBucket()])) as Record<
    BucketName,
    MemoryBucket
  >;
  private readonly queues = new Map<QueueName, Map<number, Queued>>();
  private readonly hints = new EventEmitter().setMaxListeners(0);
  private lastId = 0;

  constructor(private readonly leaseMilliseconds: number = LEASE_MILLISECONDS) {}

  isUp(): boolean {
    return true;
  }

  async storage(): Promise<Storage> {
    return { used: BUCKETS.reduce((sum, name) => sum + this.buckets[name].bytes, 0), limit: null };
  }

  /** It is its only node. */
  confirmMajority(): Promise<void> {
    return Promise.resolve();
  }

  async keysIn(queue: QueueName): Promise<string[]> {
    return [...this.tasksOf(queue).values()].map(({ key }) => key);
  }

  async enqueue(queue: QueueName, key: string, body: Uint8Array): Promise<void> {
    this.tasksOf(queue).set(++this.lastId, { key, body, heldUntil: 0 });
  }

  async isQueued(queue: QueueName, key: string): Promise<boolean> {
    return [...this.tasksOf(queue).values()].some((task) => task.key === key);
  }

  async depth(queue: QueueName): Promise<Depth> {
    const tasks = [...this.tasksOf(queue).values()];
    const waiting = tasks.filter(({ heldUntil }) => heldUntil === 0).length;
    return { waiting, taken: tasks.length - waiting };
  }

  async take(queue: QueueName): Promise<Delivery | null> {
    const tasks = this.tasksOf(queue);
    for (const [id, task] of tasks) {
      if (task.heldUntil > performance.now()) continue;
      const isRedelivered = task.heldUntil > 0;
      const postpone = (milliseconds: number): void => void (task.heldUntil = performance.now() + milliseconds);
      const renew = (): void => postpone(this.leaseMilliseconds);
      renew();
      return {
        id,
        isRedelivered,
        isLast: false,
        body: task.body,
        renew,
        postpone,
        finish: () => void tasks.delete(id),
      };
    }
    return null;
  }

  hint(topic: string, text = ''): void {
    this.hints.emit(topic, text);
  }

  onHint(topic: string, listener: (text: string) => void): () => void {
    this.hints.on(topic, listener);
    return () => void this.hints.off(topic, listener);
  }

  async close(): Promise<void> {
    this.hints.removeAllListeners();
  }

  private tasksOf(queue: QueueName): Map<number, Queued> {
    const tasks = this.queues.get(queue) ?? new Map<number, Queued>();
    this.queues.set(queue, tasks);
    return tasks;
  }
}
