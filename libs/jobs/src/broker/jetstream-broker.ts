import { headers, nanos } from 'nats';
import { unlessDown } from '../job-error';
import type { QueueName } from '../queues';
import {
  type Broker,
  type Bucket,
  type BucketName,
  BUCKETS,
  type Delivery,
  type Depth,
  type Entry,
  LARGEST_VALUE,
  LEASE_MILLISECONDS,
  type Storage,
} from './broker';
import { type Layout, layOut, prefixOf, streamOf, TASK_PREFIX, TASK_STREAM } from './layout';
import { type LinkOptions, NatsLink, type Session } from './nats-link';

const API = '$JS.API';
const ONE_NOW = JSON.stringify({ batch: 1, no_wait: true });
const NO_MESSAGE = 10037;
/** What the deletion of a message says if another has come first. */
const ALREADY_DELETED = [10043, 10057];
const PROBE_SUBJECT = `${prefixOf('seats')}.probe`;
/** The second is a cluster's word for a rival write that is still on its way. */
const WRONG_LAST_SEQUENCE = [10071, 10164];

/** From the stream's leader, so that a read misses no write unless that leader has just been cut off. */
async function lastOn({ requester }: Session, stream: string, subject: string): Promise<Entry | null> {
  const request = JSON.stringify({ last_by_subj: subject });
  const { message } = await requester.ask(`${API}.STREAM.MSG.GET.${stream}`, request, [NO_MESSAGE]);
  return message ? { value: Buffer.from(message.data ?? '', 'base64'), revision: message.seq } : null;
}

/** Unlike a purge, which may read a whole stream under its lock, this touches only the message's own block. */
async function deleteMessage({ requester }: Session, stream: string, seq: number): Promise<void> {
  await requester.ask(`${API}.STREAM.MSG.DELETE.${stream}`, JSON.stringify({ seq, no_erase: true }), ALREADY_DELETED);
}

/** The rest of each subject that begins so. */
async function subjectsUnder({ manager }: Session, stream: string, start: string): Promise<string[]> {
  const { state } = await manager.streams.info(stream, { subjects_filter: `${start}>` });
  return Object.keys(state.subjects ?? {}).map((subject) => subject.slice(start.length));
}

async function tryWrite(session: Session, bytes: number): Promise<void> {
  const { seq = 0 } = await session.requester.ask(PROBE_SUBJECT, new Uint8Array(bytes));
  await deleteMessage(session, streamOf('seats'), seq);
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

  get(key: string): Promise<Entry | null> {
    return this.link.call((session) => lastOn(session, this.stream, this.subject(key)));
  }

  async put(key: string, value: Uint8Array): Promise<void> {
    await this.link.call(({ requester }) => requester.ask(this.subject(key), value));
  }

  async swap(key: string, value: Uint8Array, revision: number): Promise<boolean> {
    const condition = headers();
    condition.set('Nats-Expected-Last-Subject-Sequence', String(revision));
    const subject = this.subject(key);
    return !(await this.link.call(({ requester }) => requester.ask(subject, value, WRONG_LAST_SEQUENCE, condition)))
      .error;
  }

  async remove(key: string, revision = Infinity): Promise<void> {
    const entry = await this.get(key);
    if (!entry || entry.revision > revision) return;
    await this.link.call((session) => deleteMessage(session, this.stream, entry.revision));
  }

  async removeUnder(prefix: string): Promise<void> {
    for (const rest of await this.keysUnder(prefix)) await this.remove(`${prefix}.${rest}`);
  }

  keysUnder(prefix: string): Promise<string[]> {
    return this.link.call((session) => subjectsUnder(session, this.stream, this.subject(`${prefix}.`)));
  }

  async count(): Promise<number> {
    const { state } = await this.link.call(({ requester }) => requester.ask(`${API}.STREAM.INFO.${this.stream}`, ''));
    return state?.messages ?? 0;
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
    const subject = `${API}.DIRECT.GET.${this.stream}.${this.subject(key)}`;
    const reply = await this.link.call(({ requester }) => requester.request(subject));
    const revision = Number(reply.headers?.get('Nats-Sequence'));
    // A replica that lacks it may only be behind.
    return revision > 0 ? { value: reply.data, revision } : super.get(key);
  }
}

/** All state in JetStream, on a server of version 2.9 or later. It connects in the background. */
export class JetStreamBroker implements Broker {
  readonly buckets: Record<BucketName, Bucket>;
  private readonly link: NatsLink;
  private readonly replicas: number;

  constructor(options: LinkOptions, { replicas = 1, leaseMilliseconds = LEASE_MILLISECONDS }: Partial<Layout> = {}) {
    this.replicas = replicas;
    this.link = new NatsLink(options, {
      layOut: (session, version) => layOut(session, version, { replicas, leaseMilliseconds }),
      probe: (session) => lastOn(session, streamOf('jobs'), `${prefixOf('jobs')}.probe`),
      probeWrite: (session) => tryWrite(session, LARGEST_VALUE),
    });
    const buckets = BUCKETS.map(
      (name) => [name, new (name === 'objects' ? ObjectBucket : JetStreamBucket)(this.link, name)] as const,
    );
    this.buckets = Object.fromEntries<Bucket>(buckets) as Record<BucketName, Bucket>;
  }

  isUp(): boolean {
    return this.link.isUp();
  }

  /** An account's figures count every replica. A server's own limit is not told to its clients. */
  async storage(): Promise<Storage> {
    const { storage, limits } = await this.link.call(({ manager }) => manager.getAccountInfo());
    await unlessDown(this.link.call((session) => tryWrite(session, 1)));
    return { used: storage / this.replicas, limit: limits.max_storage > 0 ? limits.max_storage / this.replicas : null };
  }

  /** Only a majority can acknowledge a write. */
  async confirmMajority(): Promise<void> {
    if (this.replicas > 1) await this.link.call((session) => tryWrite(session, 1));
  }

  keysIn(queue: QueueName): Promise<string[]> {
    return this.link.call((session) => subjectsUnder(session, TASK_STREAM, `${TASK_PREFIX}.${queue}.`));
  }

  /** With no condition: the replicas of a queue drop a finished task at different moments, and would judge it differently. */
  async enqueue(queue: QueueName, key: string, body: Uint8Array): Promise<void> {
    await this.link.call(({ requester }) => requester.ask(`${TASK_PREFIX}.${queue}.${key}`, body));
  }

  async isQueued(queue: QueueName, key: string): Promise<boolean> {
    return (await this.link.call((session) => lastOn(session, TASK_STREAM, `${TASK_PREFIX}.${queue}.${key}`))) !== null;
  }

  async depth(queue: QueueName): Promise<Depth> {
    const info = await this.link.call(({ manager }) => manager.consumers.info(TASK_STREAM, queue));
    return { waiting: info.num_pending, taken: info.num_ack_pending };
  }

  /** One pull that does not wait: a standing pull could not prefer one queue to another. */
  async take(queue: QueueName): Promise<Delivery | null> {
    const { link } = this;
    const subject = `${API}.CONSUMER.MSG.NEXT.${TASK_STREAM}.${queue}`;
    const { reply, data } = await link.call(({ requester }) => requester.pull(subject, ONE_NOW));
    // Anything else is a status: that the queue is empty, or that its leader is changing.
    if (!reply) return null;
    // After the consumer's name: the deliveries, two sequence numbers, the time, and the tasks that still wait.
    const [deliveries, id, , , waiting] = reply.split(`.${queue}.`)[1].split('.').map(Number);
    const isRedelivered = deliveries > 1;
    // The message's own methods are tied to its connection, and a lease should outlive that.
    const [renew, finish] = ['+WPI', '+ACK'].map((word) => (): void => link.tell(reply, word));
    const postpone = (milliseconds: number): void =>
      link.tell(reply, `-NAK ${JSON.stringify({ delay: nanos(Math.ceil(milliseconds)) })}`);
    return { id, isRedelivered, isLast: waiting === 0 && !isRedelivered, body: data, renew, finish, postpone };
  }

  hint(topic: string, text?: string): void {
    this.link.hint(topic, text);
  }

  onHint(topic: string, listener: (text: string) => void, group?: string): () => void {
    return this.link.onHint(topic, listener, group);
  }

  close(): Promise<void> {
    return this.link.close();
  }
}
