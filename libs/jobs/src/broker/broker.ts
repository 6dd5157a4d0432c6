import type { QueueName } from '../queues';

/** A task that its taker neither finishes nor renews for this long goes to another. */
export const LEASE_MILLISECONDS = 6000;
/** The largest value in a bucket. NATS allows 1 MiB, and sends a value back in base 64. */
export const LARGEST_VALUE = 512 * 1024;

export const BUCKETS = ['jobs', 'objects', 'index', 'active', 'seats'] as const;
export type BucketName = (typeof BUCKETS)[number];

export interface Entry {
  readonly value: Uint8Array;
  readonly revision: number;
}

/** A key is words of letters, digits and hyphens, joined by dots. No key holds a user's text. */
export interface Bucket {
  get(key: string): Promise<Entry | null>;
  put(key: string, value: Uint8Array): Promise<void>;
  /** Writes only if the key is at this revision, where 0 stands for absent. Says whether it wrote. */
  swap(key: string, value: Uint8Array, revision: number): Promise<boolean>;
  /** Leaves no trace. With a revision, a later value stays. */
  remove(key: string, revision?: number): Promise<void>;
  /** Removes every key that begins with these words. */
  removeUnder(prefix: string): Promise<void>;
  /** The rest of each key that begins with these words, in no order. */
  keysUnder(prefix: string): Promise<string[]>;
  count(): Promise<number>;
}

/** A task in the hands of one taker. */
export interface Delivery {
  /** The same each time that this ticket is delivered. */
  readonly id: number;
  readonly isRedelivered: boolean;
  /** No other task was waiting. False where that is not known. */
  readonly isLast: boolean;
  readonly body: Uint8Array;
  /** Keeps it for another lease. */
  renew(): void;
  /** Takes it off the queue. If this word is lost, the task is delivered again. */
  finish(): void;
  /** Gives it back, to be delivered again after this long. */
  postpone(milliseconds: number): void;
}

export interface Depth {
  /** Tasks that were never delivered. */
  readonly waiting: number;
  /** Those that were, and are not finished. */
  readonly taken: number;
}

/** The bytes of one copy of everything. */
export interface Storage {
  readonly used: number;
  /** Null where the broker does not tell. */
  readonly limit: number | null;
}

/** Where all state is kept. Any promise may reject with a `JobError` that is `unavailable`, and may still have had its effect. */
export interface Broker {
  readonly buckets: Readonly<Record<BucketName, Bucket>>;
  /** False while it does not answer, and while it refuses writes. */
  isUp(): boolean;
  /** It also tries a write, so that `isUp` is right in a process that has nothing to store. */
  storage(): Promise<Storage>;
  /** Fails as unavailable unless a majority of the nodes answers. A leader that is cut off serves old reads for some seconds. */
  confirmMajority(): Promise<void>;
  enqueue(queue: QueueName, key: string, body: Uint8Array): Promise<void>;
  /** Whether the queue has a task with this key, waiting or taken. */
  isQueued(queue: QueueName, key: string): Promise<boolean>;
  /** The keys of its tasks, waiting or taken, in no order. */
  keysIn(queue: QueueName): Promise<string[]>;
  depth(queue: QueueName): Promise<Depth>;
  /** The oldest task that nobody holds, without waiting. */
  take(queue: QueueName): Promise<Delivery | null>;
  /** A hint that something has changed. It may be lost, so listeners also look for themselves. */
  hint(topic: string, text?: string): void;
  /**
   * Of the processes that listen in one group, only one hears each hint. After an outage every listener hears an empty
   * text. Returns the way to stop listening.
   */
  onHint(topic: string, listener: (text: string) => void, group?: string): () => void;
  close(): Promise<void>;
}
