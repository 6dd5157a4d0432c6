import {
  AckPolicy,
  DiscardPolicy,
  ErrorCode,
  type JetStreamManager,
  type JsMsg,
  nanos,
  NatsError,
  RetentionPolicy,
} from 'nats';
import { type QueueName, QUEUES } from '../queues';
import {
  type Broker,
  type Bucket,
  type BucketName,
  BUCKETS,
  type Delivery,
  type Entry,
  LEASE_MILLISECONDS,
} from './broker';
import { apiCodeOf, type LinkOptions, NatsLink } from './nats-link';

const TASK_STREAM = 'nint-tasks';
const TASK_PREFIX = 'nint.tasks';
const NO_MESSAGE = 10037;
const WRONG_LAST_SEQUENCE = 10071;

// The names that a key-value bucket has in JetStream, so that NATS's own tools can read ours.
const streamOf = (bucket: BucketName): string => `KV_nint-${bucket}`;
const prefixOf = (bucket: BucketName): string => `$KV.nint-${bucket}`;

/** Leaves alone whatever exists, so that an operator's limits and replica counts stand. */
async function layOut({ streams, consumers }: JetStreamManager, leaseMilliseconds: number): Promise<void> {
  const existing = new Set<string>();
  for await (const name of streams.names()) existing.add(name);
  const layout = [
    ...BUCKETS.map((bucket) => ({
      name: streamOf(bucket),
      subjects: [`${prefixOf(bucket)}.>`],
      max_msgs_per_subject: 1,
      allow_direct: bucket === 'objects',
    })),
    { name: TASK_STREAM, subjects: [`${TASK_PREFIX}.>`], retention: RetentionPolicy.Workqueue },
  ];
  for (const stream of layout) {
    if (!existing.has(stream.name)) await streams.add({ ...stream, discard: DiscardPolicy.New });
  }
  const takers = new Set((await consumers.list(TASK_STREAM).next()).map(({ name }) => name));
  for (const queue of QUEUES.filter((name) => !takers.has(name))) {
    // There is no limit on deliveries: the job's record counts them, and can say why it failed.
    await consumers.add(TASK_STREAM, {
      durable_name: queue,
      filter_subject: `${TASK_PREFIX}.${queue}.*`,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(leaseMilliseconds),
      max_ack_pending: -1,
    });
  }
}

/** Publishes only if the subject's last message has this sequence number, and says whether it did. */
function publishAfter(link: NatsLink, subject: string, data: Uint8Array, sequence: number): Promise<boolean> {
  return link.call(async ({ stream }) => {
    try {
      await stream.publish(subject, data, { expect: { lastSubjectSequence: sequence } });
      return true;
    } catch (error) {
      if (apiCodeOf(error) === WRONG_LAST_SEQUENCE) return false;
      throw error;
    }
  });
}

/** The client's own bucket leaves a marker for each deleted key, and lists keys through a consumer. This does neither. */
class JetStreamBucket implements Bucket {
  protected readonly stream: string;
  private readonly prefix: string;

  constructor(
    protected readonly link: NatsLink,
    name: BucketName,
  ) {
    this.stream = streamOf(name);
    this.prefix = prefixOf(name);
  }

  /** From the stream's leader, so that a read never misses a write. */
  get(key: string): Promise<Entry | null> {
    return this.link.call(async ({ manager }) => {
      try {
        const { data, seq } = await manager.streams.getMessage(this.stream, { last_by_subj: this.subject(key) });
        return { value: data, revision: seq };
      } catch (error) {
        if (apiCodeOf(error) === NO_MESSAGE) return null;
        throw error;
      }
    });
  }

  async put(key: string, value: Uint8Array): Promise<void> {
    await this.link.call(({ stream }) => stream.publish(this.subject(key), value));
  }

  swap(key: string, value: Uint8Array, revision: number): Promise<boolean> {
    return publishAfter(this.link, this.subject(key), value, revision);
  }

  async remove(key: string, revision?: number): Promise<void> {
    const request = { filter: this.subject(key), ...(revision !== undefined && { seq: revision + 1 }) };
    await this.link.call(({ manager }) => manager.streams.purge(this.stream, request));
  }

  removeUnder(prefix: string): Promise<void> {
    return this.remove(`${prefix}.>`);
  }

  async keysUnder(prefix: string): Promise<string[]> {
    const start = this.subject(`${prefix}.`);
    const request = { subjects_filter: `${start}>` };
    const { state } = await this.link.call(({ manager }) => manager.streams.info(this.stream, request));
    return Object.keys(state.subjects ?? {}).map((subject) => subject.slice(start.length));
  }

  async count(): Promise<number> {
    return (await this.link.call(({ manager }) => manager.streams.info(this.stream))).state.messages;
  }

  protected subject(key: string): string {
    return `${this.prefix}.${key}`;
  }
}

/**
 * An object never changes, so any of its replicas may send it. That way it comes as plain bytes, whereas decoding the
 * leader's base 64 holds up the event loop.
 */
class ObjectBucket extends JetStreamBucket {
  override async get(key: string): Promise<Entry | null> {
    const subject = `$JS.API.DIRECT.GET.${this.stream}.${this.subject(key)}`;
    const { data, headers } = await this.link.call(({ request }) => request(subject));
    const revision = Number(headers?.get('Nats-Sequence'));
    // A replica that lacks it may only be behind.
    return revision > 0 ? { value: data, revision } : super.get(key);
  }
}

/** All state in JetStream, on a server of version 2.9 or later. It connects in the background. */
export class JetStreamBroker implements Broker {
  readonly buckets: Record<BucketName, Bucket>;
  private readonly link: NatsLink;

  constructor(options: LinkOptions, leaseMilliseconds: number = LEASE_MILLISECONDS) {
    this.link = new NatsLink(options, (manager) => layOut(manager, leaseMilliseconds));
    const buckets = BUCKETS.map(
      (name) => [name, new (name === 'objects' ? ObjectBucket : JetStreamBucket)(this.link, name)] as const,
    );
    this.buckets = Object.fromEntries<Bucket>(buckets) as Record<BucketName, Bucket>;
  }

  isUp(): boolean {
    return this.link.isUp();
  }

  async enqueue(queue: QueueName, key: string, body: Uint8Array): Promise<void> {
    await publishAfter(this.link, `${TASK_PREFIX}.${queue}.${key}`, body, 0);
  }

  /** One pull that does not wait: a standing pull could not prefer one queue to another. */
  take(queue: QueueName): Promise<Delivery | null> {
    const { link } = this;
    return link.call(async ({ stream }) => {
      try {
        const { data, reply } = (await stream.pull(TASK_STREAM, queue)) as JsMsg & { reply: string };
        // The message's own methods are tied to its connection, and a lease should outlive that.
        return { body: data, renew: () => link.tell(reply, '+WPI'), finish: () => link.tell(reply, '+ACK') };
      } catch (error) {
        const empty: string[] = [ErrorCode.JetStream404NoMessages, ErrorCode.JetStream408RequestTimeout];
        if (error instanceof NatsError && empty.includes(error.code)) return null;
        throw error;
      }
    });
  }

  hint(topic: string): void {
    this.link.hint(topic);
  }

  onHint(topic: string, listener: () => void): () => void {
    return this.link.onHint(topic, listener);
  }

  close(): Promise<void> {
    return this.link.close();
  }
}
