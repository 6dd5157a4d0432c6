// The streams and consumers that hold the jobs.
import { AckPolicy, DiscardPolicy, nanos, RetentionPolicy } from 'nats';
import { QUEUES } from '../queues';
import { type BucketName, BUCKETS } from './broker';
import type { Session } from './nats-link';
import { checkReplicas } from './versions';

export const TASK_STREAM = 'nint-tasks';
export const TASK_PREFIX = 'nint.tasks';

// The names that a key-value bucket has in JetStream, so that NATS's own tools can read ours.
export const streamOf = (bucket: BucketName): string => `KV_nint-${bucket}`;
export const prefixOf = (bucket: BucketName): string => `$KV.nint-${bucket}`;

export interface Layout {
  /** The copies of every stream. */
  readonly replicas: number;
  readonly leaseMilliseconds: number;
}

/** Creates what is missing, and adds replicas where there are too few. An operator's other settings stand. */
export async function layOut(
  { manager: { streams, consumers }, requester }: Session,
  serverVersion: string,
  { replicas, leaseMilliseconds }: Layout,
): Promise<void> {
  checkReplicas(serverVersion, replicas);
  const existing = new Map<string, number>();
  for await (const { config } of streams.list()) existing.set(config.name, config.num_replicas);
  const wanted = [
    ...BUCKETS.map((bucket) => ({
      name: streamOf(bucket),
      subjects: [`${prefixOf(bucket)}.>`],
      max_msgs_per_subject: 1,
      allow_direct: bucket === 'objects',
    })),
    { name: TASK_STREAM, subjects: [`${TASK_PREFIX}.>`], retention: RetentionPolicy.Workqueue },
  ];
  const provide = async (stream: (typeof wanted)[number]): Promise<void> => {
    const present = existing.get(stream.name);
    if (present === undefined) await streams.add({ ...stream, discard: DiscardPolicy.New, num_replicas: replicas });
    else if (present < replicas) await streams.update(stream.name, { num_replicas: replicas });
  };
  await Promise.all(wanted.map(provide));
  // A full list would wait until every queue has a leader.
  const takers = new Set((await requester.ask(`$JS.API.CONSUMER.NAMES.${TASK_STREAM}`, '')).consumers);
  // There is no limit on deliveries: the job's record counts them, and can say why it failed.
  const addTaker = (queue: string): Promise<unknown> =>
    consumers.add(TASK_STREAM, {
      durable_name: queue,
      filter_subject: `${TASK_PREFIX}.${queue}.*`,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(leaseMilliseconds),
      max_ack_pending: -1,
    });
  await Promise.all(QUEUES.filter((name) => !takers.has(name)).map(addTaker));
}
